import basins from "../ocean/basins.ts";
import columns from "../ocean/columns.ts";
import lake from "../ocean/lake.ts";
import world from "../ocean/world.ts";

export default async function* () {
  const worlds = world();
  for (const part of [columns, basins, lake]) yield* part();
  yield* await worlds;
}
