/** Named set-ups, each with its exact, printed or measured answer. Everything here is public, as `cases`. */
export { doubleGyre, type DoubleGyreOptions } from "./double_gyre.ts";
export { gowdy, type GowdyOptions } from "./relativity/gowdy.ts";
export { kasner, type KasnerOptions } from "./relativity/kasner.ts";
export type { RelativityCase } from "./relativity/relativity_case.ts";
export { schwarzschildOrbit, type SchwarzschildOrbitOptions } from "./relativity/schwarzschild_orbit.ts";
export { discontinuousGrid, type DiscontinuousGridOptions } from "./seismic/discontinuous_grid.ts";
export { garvin, type GarvinOptions } from "./seismic/garvin.ts";
export type { SeismicCase } from "./seismic/seismic_case.ts";
export { nonReflectingWave, type NonReflectingWaveOptions } from "./non_reflecting_wave.ts";
export { circularLake, type CircularLakeOptions, lockExchange, type LockExchangeOptions } from "./stratified.ts";
export { type AdvectionCaseOptions, annulusPatch, rotatingDisk, stokesFlow } from "./transport/advection.ts";
export { burgers, type BurgersCase, type BurgersOptions } from "./transport/burgers.ts";
export { lidDrivenCavity, soilDumping } from "./transport/flows.ts";
export { epitaxy, type EpitaxyOptions, reactionDiffusion } from "./transport/stiff.ts";
export { galewsky, type GalewskyOptions, williamson, type WilliamsonOptions } from "./sphere.ts";
export { channelJet, type ChannelJetOptions } from "./channel_jet.ts";
export { shearWaves, type ShearWavesOptions } from "./shear_waves.ts";
export { type QuarterAnnulus, quarterAnnulus, type QuarterAnnulusOptions } from "./quarter_annulus.ts";
