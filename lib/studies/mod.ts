/** What takes a model or many runs: dispersion, spectra, convergence and the adviser. */
export { type Advice, type AdviceOptions, advise, type Waves } from "./advice/advise.ts";
export type { Recommendation } from "./advice/demand.ts";
export { type Convergence, convergence, type ConvergenceOptions, type Refinement, type Trial } from "./convergence.ts";
export { dispersion, type DispersionOptions } from "./dispersion.ts";
export { type StepSpectrum, stepSpectrum } from "./step_spectrum.ts";
