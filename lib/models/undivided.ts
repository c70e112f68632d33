import { isPartitioned, type Scheme, solvesByTurns } from "../schemes/mod.ts";
import { Checks } from "../support/mod.ts";

/**
 * Refuses the schemes that need a division which a model's equations do not have.
 *
 * @param model What to call the model.
 * @param staggered Whether its fields can take turns.
 */
export function requireUndivided(scheme: Scheme, model: string, staggered: boolean): void {
  const plan = scheme.plan();
  const need = solvesByTurns(plan)
    ? "its terms divided by direction"
    : !staggered && isPartitioned(plan) && "fields that take turns";
  if (!need) return;
  throw new Checks("run").range(
    `${scheme.name} needs a model with ${need}, which ${model} is not; it takes IMEX schemes such as ` +
      'scheme("AI2*-AB3") or scheme("T2-LF-RAW"), explicit ones such as rk4(), and implicit ones such as scheme("theta")',
  );
}
