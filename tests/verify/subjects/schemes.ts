import filters from "../schemes/filters.ts";
import imex, { lanser } from "../schemes/imex.ts";
import nodepy from "../schemes/nodepy.ts";
import runs, { advection } from "../schemes/runs.ts";

export default async function* () {
  for (const group of [filters, imex, lanser, runs, advection, nodepy]) yield* group();
}
