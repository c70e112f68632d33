// Orders and limits beside NodePy's: for its own schemes, and for the tableau of each of our other one-step schemes.
import { join } from "node:path";
import { capture, pythonWith } from "../../../lib/cli/python.ts";
import { CATALOGUE, isPartitioned, isSplit } from "../../../lib/schemes/mod.ts";
import { analyse, scheme } from "../../../mod.ts";
import { near } from "../checks.ts";

function tableauOf({ stages, next }) {
  const weights = (combination) => stages.map((_, k) => combination[k + 1] ?? 0);
  return [stages.map(({ state, diagonal }, k) => weights(state).with(k, diagonal)), weights(next[0])];
}

export default async function* () {
  const oneStep = CATALOGUE.filter((one) => {
    const plan = one.plan();
    return plan.next.length === 1 && !isSplit(plan) && !isPartitioned(plan) &&
      !plan.stages.some((stage) => stage.linearised);
  });
  const tableaux = JSON.stringify(Object.fromEntries(oneStep.map((one) => [one.name, tableauOf(one.plan())])));
  const python = await pythonWith("nodepy", ["nodepy==1.1.1", "six"]);
  const printed = await capture(python, [join(import.meta.dirname, "nodepy_peer.py"), tableaux], { MPLBACKEND: "Agg" });
  const { own, given } = JSON.parse(printed.trim().split("\n").at(-1));
  for (const [name, values] of [...Object.entries(own), ...Object.entries(given)]) {
    const ours = analyse(name in own ? scheme(name) : oneStep.find((one) => one.name === name));
    const source = name in own ? "NodePy" : "NodePy, on our tableau";
    for (const [k, key] of ["order", "oscillationLimit", "decayLimit"].entries()) {
      yield near(`${name}: ${key}`, source, ours[key], values[k] ?? Infinity, 1e-6);
    }
  }
}
