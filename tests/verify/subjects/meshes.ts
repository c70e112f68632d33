import elementChecks from "../meshes/elements.ts";

export default async function* () {
  yield* elementChecks();
}
