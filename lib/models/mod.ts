/** One folder per physical system: its equations, options and budgets. */
export { buildModel, checkedGrid } from "./build_model.ts";
export { coastalFlow, type CoastalFlowOptions } from "./coastal_flow/mod.ts";
export { pde, type PdeOptions } from "./pde.ts";
export { planShallowWater, shallowWater, type ShallowWaterOptions } from "./shallow_water/mod.ts";
export type {
  Boundaries,
  Boundary,
  BoundaryKind,
  BoundaryValue,
  Harmonic,
  SeaOptions,
  TidalPotential,
  Tide,
} from "./sea/mod.ts";
export { breakingTime, conservationLaw, type ConservationLawOptions } from "./conservation_law/mod.ts";
export { transport, type TransportOptions } from "./transport/mod.ts";
export { elasticWaves } from "./elastic/mod.ts";
export type { ElasticLayer, ElasticMaterial, ElasticOptions, SeismicSource, StaggeredFilter } from "./elastic/mod.ts";
export { incompressibleFlow, type IncompressibleFlowOptions } from "./incompressible/mod.ts";
export { type Release, suspendedMatter, type SuspendedMatterOptions } from "./suspended_matter/mod.ts";
export { boundaryLayer, hydrostaticOcean, layeredWater, verticalModes, waterColumn } from "./ocean/mod.ts";
export type {
  BoundaryLayer,
  BoundaryLayerOptions,
  LayeredWaterOptions,
  LevelSpacing,
  OceanOptions,
  Profile,
  VerticalModes,
  VerticalModesOptions,
  VolumeQuantity,
  WaterColumnOptions,
  WaterOptions,
} from "./ocean/mod.ts";
export { CONSTITUENTS, frequencyOf, type Side, SIDES } from "./sea/mod.ts";
export { readRelief } from "./shallow_water/relief.ts";
export { type Fault, okada } from "./forcing/okada.ts";
export { radiationStress, type ShortWaves } from "./forcing/radiation_stress.ts";
export {
  globalAdvection,
  globalShallowWater,
  type GlobalShallowWaterOptions,
  Globe,
  namedGlobalFlow,
} from "./globe/mod.ts";
export { boussinesq, type BoussinesqOptions, namedBoussinesq } from "./boussinesq.ts";
export { quasiGeostrophic, type QuasiGeostrophicOptions } from "./quasi_geostrophic/mod.ts";
export { type Cyclone, cyclone, type CycloneOptions, type TrackPoint } from "./forcing/cyclone.ts";
export { type AtmosphereOptions, compressibleAtmosphere } from "./atmosphere/mod.ts";
export type { MeshCoastalFlowOptions } from "./coastal_flow/mod.ts";
export type { FiniteVolumeOptions, Gradient, MeshLimiter, MeshQuantity } from "./mesh/mod.ts";
export type { MeshTransportOptions } from "./transport/mod.ts";
export type { ConservationLawMethod } from "./conservation_law/equations.ts";
export type { FilteredMethod, FilterSettings, FlowSide } from "./incompressible/options.ts";
export type { Limiter } from "./coastal_flow/limiters.ts";
export type { TracerSide, TransportMethod, TransportMethodSettings } from "./transport/options.ts";
export type { Velocity } from "./readers.ts";
export type { Flux } from "./coastal_flow/riemann.ts";
export type { Ocean } from "./ocean/mod.ts";
