/** Time schemes and filters as data. */
export { checkedOneStep } from "./_parameters.ts";
export { adamsBashforth } from "./adams_bashforth.ts";
export { CATALOGUE, scheme, SCHEME_NAMES } from "./catalogue.ts";
export { type FilterWeights, hora, horaw, raw, robertAsselin, TimeFilter, timeFilter } from "./filters.ts";
export { leapfrog } from "./leapfrog.ts";
export { multistep, type MultistepCoefficients } from "./multistep.ts";
export { onPair, partitioned, type Unknowns, vectorUnknowns } from "./partition.ts";
export {
  type Combination,
  cycleOf,
  isFusible,
  isImplicit,
  isPartitioned,
  isSplit,
  type Level,
  type Part,
  solvedParts,
  solvesByTurns,
  type Stage,
  type StepPlan,
  termsOf,
} from "./plan.ts";
export { type ButcherTableau, rk4, rungeKutta, type StageWeights } from "./runge_kutta.ts";
export { checkedScheme, Scheme, schemeOf, type Start, type Starter, STARTS, type Trigger } from "./scheme.ts";
export { KNOWN_START, startWith } from "./start.ts";
export { restoreScheme, type StoredScheme, storeScheme, takesSameSteps } from "./stored.ts";
export { combine, writePlan } from "./plan.ts";
