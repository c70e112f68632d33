/** What takes a model or many runs: dispersion, spectra, convergence and the adviser. */
export { type Advice, type AdviceOptions, advise, type Waves } from "./advice/advise.ts";
export type { Recommendation } from "./advice/demand.ts";
export { type Convergence, convergence, type ConvergenceOptions, type Refinement, type Trial } from "./convergence.ts";
export { dispersion, type DispersionOptions } from "./dispersion.ts";
export { type StepSpectrum, stepSpectrum } from "./step_spectrum.ts";
export { cheapestResolution, type CheapestResolutionOptions, type Resolution } from "./cheapest_resolution.ts";
export { compareIterations, type IterationOptions, type IterationRow } from "./iterations.ts";
export type { Library, MemberResult, SweepOptions } from "./sweep/sweep.ts";
export { sweep } from "./sweep/sweep.ts";
export type { Cell, SweepRow } from "./sweep/members.ts";
export { setLibraryUrl } from "./sweep/sweep.ts";
