/**
 * Seiche: waves and flows in oceans, lakes and the atmosphere, and the time schemes that drive them.
 *
 * Only what this module exports is public.
 *
 * @module
 */

import { bundleOf } from "./lib/plot/mod.ts";
import { setRenderer } from "./lib/support/mod.ts";

setRenderer(bundleOf);

// Schemes and their analysis
export {
  adamsBashforth,
  hora,
  horaw,
  leapfrog,
  multistep,
  raw,
  rk4,
  robertAsselin,
  rungeKutta,
  scheme,
  timeFilter,
} from "./lib/schemes/mod.ts";
export type {
  ButcherTableau,
  FilterWeights,
  MultistepCoefficients,
  Scheme,
  StageWeights,
  Start,
  TimeFilter,
} from "./lib/schemes/mod.ts";
export type { Complex } from "./lib/numerics/mod.ts";
export {
  amplificationFactors,
  analyse,
  compareSchemes,
  decayLimit,
  matrixStability,
  oscillationLimit,
  rootLocus,
  stabilityRegion,
} from "./lib/analysis/mod.ts";
export type {
  Coefficient,
  Dispersion,
  ErrorTerm,
  MatrixProblem,
  MatrixStability,
  ModifiedEquation,
  RegionOptions,
  RootLocus,
  RootLocusOptions,
  SchemeAnalysis,
  SchemeComparison,
  StabilityRegion,
  WaveMode,
} from "./lib/analysis/mod.ts";
export { advise, convergence, dispersion, stepSpectrum } from "./lib/studies/mod.ts";
export type {
  Advice,
  AdviceOptions,
  Convergence,
  ConvergenceOptions,
  DispersionOptions,
  Recommendation,
  Refinement,
  StepSpectrum,
  Trial,
  Waves,
} from "./lib/studies/mod.ts";

// Grids and data
export { days, Field, gridOf, hours, km, lonLatGrid, minutes, planeGrid, sampled, Series } from "./lib/grids/mod.ts";
export type {
  FieldOptions,
  Forcing,
  LonLatGridOptions,
  PlaneGridOptions,
  Quantity,
  Region,
  SeriesOptions,
  StructuredGrid,
  VaryingQuantity,
} from "./lib/grids/mod.ts";
export { curvilinearGrid } from "./lib/grids/mod.ts";
export type {
  Attraction,
  CurvilinearGrid,
  CurvilinearGridOptions,
  GridQuality,
  GridSide,
  GridSides,
} from "./lib/grids/mod.ts";
export { MeshField, TriangleMesh, triangleMesh } from "./lib/grids/mod.ts";
export type {
  BoundaryTags,
  BoxMeshOptions,
  MeshFieldOptions,
  MeshQuality,
  PolygonMeshOptions,
  TriangleMeshOptions,
} from "./lib/grids/mod.ts";

export { Field3D, type Field3DOptions, type Levels, type Surface } from "./lib/grids/mod.ts";

// Files
export { readForcing, readGrid, readMesh, readSeries, readWind, writeNetcdf } from "./lib/io/mod.ts";
export type {
  ReadForcingOptions,
  ReadGridOptions,
  ReadMeshOptions,
  ReadSeriesOptions,
  ReadWindOptions,
} from "./lib/io/mod.ts";

// Running
export { BlowUpError, run, solve, stableTimeStep } from "./lib/solvers/mod.ts";
export type {
  Model,
  Problem,
  Progress,
  RunOptions,
  RunResult,
  Snapshot,
  Solution,
  SolveOptions,
} from "./lib/solvers/mod.ts";

// Models
export { pde, shallowWater } from "./lib/models/mod.ts";
export type { PdeOptions, ShallowWaterOptions } from "./lib/models/mod.ts";
export { boundaryLayer, hydrostaticOcean, layeredWater, verticalModes, waterColumn } from "./lib/models/mod.ts";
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
} from "./lib/models/mod.ts";
export { boussinesq, globalShallowWater, quasiGeostrophic } from "./lib/models/mod.ts";
export type { BoussinesqOptions, GlobalShallowWaterOptions, QuasiGeostrophicOptions } from "./lib/models/mod.ts";
export {
  cheapestResolution,
  type CheapestResolutionOptions,
  type Resolution,
} from "./lib/studies/cheapest_resolution.ts";
export { compareIterations, type IterationOptions, type IterationRow } from "./lib/studies/iterations.ts";
export * as cases from "./lib/cases/mod.ts";

// Many runs
export { type MemberResult, sweep, type SweepOptions } from "./lib/studies/sweep/sweep.ts";
export type { SweepRow } from "./lib/studies/sweep/members.ts";
import { setLibraryUrl } from "./lib/studies/sweep/sweep.ts";
setLibraryUrl(import.meta.url);

// Under mpirun
import { takeTurnsToFail } from "./lib/kernels/mod.ts";
takeTurnsToFail();
// Figures
export { plot, report } from "./lib/plot/mod.ts";
export type { Figure, PlotOptions, Report, ReportPart } from "./lib/plot/mod.ts";
// Coasts, tides and open boundaries
export { coastalFlow, cyclone, okada, radiationStress } from "./lib/models/mod.ts";
export { nest, type NestOptions } from "./lib/solvers/mod.ts";
export { reflectionCoefficient, type ReflectionOptions } from "./lib/analysis/mod.ts";
export { basinModes, fitTide, skill, spectrum } from "./lib/diagnostics/mod.ts";
export type { BasinModeOptions, BasinModes, Skill, Spectrum, TideFit } from "./lib/diagnostics/mod.ts";
export type {
  Boundaries,
  Boundary,
  BoundaryKind,
  BoundaryValue,
  CoastalFlowOptions,
  Cyclone,
  CycloneOptions,
  Fault,
  Harmonic,
  SeaOptions,
  ShortWaves,
  TidalPotential,
  Tide,
  TrackPoint,
} from "./lib/models/mod.ts";

// Transport and incompressible flow
export { breakingTime, conservationLaw, incompressibleFlow, suspendedMatter, transport } from "./lib/models/mod.ts";
export type {
  ConservationLawOptions,
  IncompressibleFlowOptions,
  Release,
  SuspendedMatterOptions,
  TransportOptions,
} from "./lib/models/mod.ts";
export { cellFill, type Shape } from "./lib/grids/mod.ts";
// Finite volumes on meshes
export { compressibleAtmosphere } from "./lib/models/mod.ts";
export type {
  AtmosphereOptions,
  FiniteVolumeOptions,
  Gradient,
  MeshCoastalFlowOptions,
  MeshLimiter,
  MeshQuantity,
  MeshTransportOptions,
} from "./lib/models/mod.ts";
export type { AdaptOptions } from "./lib/solvers/mod.ts";
// Elastic waves, and the monitor of instability
export { elasticWaves } from "./lib/models/mod.ts";
export type {
  ElasticLayer,
  ElasticMaterial,
  ElasticOptions,
  SeismicSource,
  StaggeredFilter,
} from "./lib/models/mod.ts";
export type { InstabilityWarning, MonitorReport } from "./lib/solvers/mod.ts";
