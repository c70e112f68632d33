/** What follows from schemes and equations without running them. */
export { amplificationFactors } from "./amplification.ts";
export { accuracyOf } from "./order.ts";
export { isZeroStable } from "./root_series.ts";
export type { FieldValues } from "./frozen_states.ts";
export { decayLimit, oscillationLimit } from "./limits.ts";
export { type Stability, systemStability } from "./von_neumann.ts";
export { Linearisation } from "./linearise.ts";
export { stabilityOfRates, wholeStepStability } from "./wave_search.ts";
