/** What follows from schemes and equations without running them. */
export { amplificationFactors } from "./amplification.ts";
export { analyse, SchemeAnalysis } from "./analyse.ts";
export { checkedSchemes, compareSchemes, type SchemeComparison } from "./compare.ts";
export { Dispersion, type ModifiedEquation, type WaveMode } from "./dispersion.ts";
export { type FieldValues, frozenState } from "./frozen_states.ts";
export { decayLimit, oscillationLimit, reach } from "./limits.ts";
export { LocalWaves } from "./local_waves.ts";
export { type MatrixProblem, type MatrixStability, matrixStability, type Rows } from "./matrix_stability.ts";
export { accuracyOf } from "./order.ts";
export { type RegionOptions, type StabilityRegion, stabilityRegion } from "./region.ts";
export { type RootLocus, rootLocus, type RootLocusOptions } from "./root_locus.ts";
export { driftOf, errorAfter } from "./response.ts";
export { isZeroStable } from "./root_series.ts";
export type { Coefficient, ErrorTerm } from "./series_errors.ts";
export { ScalarStep } from "./step_matrix.ts";
export { type Stability, systemStability } from "./von_neumann.ts";
export { Linearisation } from "./linearise.ts";
export { stabilityOfRates, wholeStepStability } from "./wave_search.ts";
