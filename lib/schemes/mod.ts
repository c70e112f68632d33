/** Time schemes and filters as data. */
export { adamsBashforth } from "./adams_bashforth.ts";
export { CATALOGUE, scheme } from "./catalogue.ts";
export { hora, horaw, raw, robertAsselin, TimeFilter } from "./filters.ts";
export { leapfrog } from "./leapfrog.ts";
export { type Combination, type Level, type Part, type Stage, type StepPlan, termsOf } from "./plan.ts";
export { type ButcherTableau, rk4, rungeKutta } from "./runge_kutta.ts";
export { checkedScheme, Scheme, type Start, STARTS } from "./scheme.ts";
export { restoreScheme, type StoredScheme, storeScheme, takesSameSteps } from "./stored.ts";
