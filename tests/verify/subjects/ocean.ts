import basins from "../ocean/basins.ts";
import columns from "../ocean/columns.ts";
import lake from "../ocean/lake.ts";
import world from "../ocean/world.ts";

export default async function* () {
  for (const part of [columns, basins, lake, world]) yield* part();
}
