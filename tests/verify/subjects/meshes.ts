import elementChecks from "../meshes/elements.ts";
import finiteVolumeChecks from "../meshes/finite_volumes.ts";

export default async function* () {
  yield* finiteVolumeChecks();
  yield* elementChecks();
}
