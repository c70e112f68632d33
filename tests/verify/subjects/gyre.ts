import { BACKENDS } from "../../_helpers.ts";
import { GYRE_CASES, runGyreCase } from "../../cases/_gyre.ts";
import { atMost } from "../checks.ts";

export default async function* () {
  for (const gyreCase of GYRE_CASES) {
    for (const backend of BACKENDS) {
      const { error, tolerance } = await runGyreCase(gyreCase, { backend });
      yield atMost(`${gyreCase.id} on ${backend}, relative error`, "Klöwer's 2017 program", error, tolerance);
    }
  }
}
