/** What is read off a result or a basin: tides, spectra, skill and normal modes. */
export { type BasinModeOptions, type BasinModes, basinModes } from "./basin_modes.ts";
export { type Skill, skill } from "./skill.ts";
export { type Spectrum, spectrum } from "./spectrum.ts";
export { fitTide, type TideFit } from "./tide_fit.ts";
