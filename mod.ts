/**
 * Seiche: waves and flows in oceans, lakes and the atmosphere, and the time schemes that drive them.
 *
 * Only what this module exports is public.
 *
 * @module
 */

import { takeTurnsToFail } from "./lib/kernels/mod.ts";
import { bundleOf } from "./lib/plot/mod.ts";
import { setLibraryUrl } from "./lib/studies/mod.ts";
import { setRenderer } from "./lib/support/mod.ts";

setRenderer(bundleOf);
setLibraryUrl(import.meta.url);
takeTurnsToFail();

// What describes and draws itself
export type {
  Axis as PlotAxis,
  ColourAxis,
  Curve,
  Described,
  Description,
  Keyed as CurveKey,
  Projection,
  Table,
} from "./lib/support/mod.ts";

// Numbers
export type { Complex } from "./lib/numerics/mod.ts";

// Time schemes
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

// Grids, fields and units
export {
  cellFill,
  curvilinearGrid,
  days,
  Field,
  Field3D,
  gridOf,
  hours,
  km,
  lonLatGrid,
  MeshField,
  minutes,
  planeGrid,
  sampled,
  Series,
  TriangleMesh,
  triangleMesh,
} from "./lib/grids/mod.ts";
export type {
  AnyField,
  Attraction,
  BoundaryTags,
  BoxMeshOptions,
  CurvilinearGrid,
  CurvilinearGridOptions,
  Field3DOptions,
  FieldOptions,
  Forcing,
  GridQuality,
  GridSide,
  GridSides,
  LandTest,
  Levels,
  LonLatGridOptions,
  MeshFieldOptions,
  MeshQuality,
  MeshValues,
  PlaceName,
  PlaneGridOptions,
  PolygonMeshOptions,
  Quantity,
  Region,
  Ring,
  SeriesOptions,
  Shape,
  SpaceTimeFunction,
  StructuredGrid,
  Surface,
  TriangleMeshOptions,
  VaryingQuantity,
} from "./lib/grids/mod.ts";

// Back ends
export type { BackendName, Precision } from "./lib/kernels/mod.ts";

// Analysis of schemes
export {
  amplificationFactors,
  analyse,
  compareSchemes,
  decayLimit,
  matrixStability,
  oscillationLimit,
  reflectionCoefficient,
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
  Plane as RegionPlane,
  ReflectionOptions,
  RegionOptions,
  RootLocus,
  RootLocusOptions,
  Rows as MatrixRows,
  SchemeAnalysis,
  SchemeComparison,
  StabilityRegion,
  WaveMode,
} from "./lib/analysis/mod.ts";

// Files
export { readForcing, readGrid, readMesh, readSeries, readWind, writeNetcdf } from "./lib/io/mod.ts";
export type {
  DateOrder,
  DragLaw,
  FrameOptions,
  Missing as MissingOptions,
  Placing as PlacingOptions,
  Positions as PositionOptions,
  ReadForcingOptions,
  ReadGridOptions,
  ReadMeshOptions,
  ReadSeriesOptions,
  ReadWindOptions,
  Selecting as SelectOptions,
  TableOptions,
  TimeOptions,
} from "./lib/io/mod.ts";

// Running
export { BlowUpError, nest, run, solve, stableTimeStep } from "./lib/solvers/mod.ts";
export type {
  AdaptOptions,
  Budget,
  CheckpointOptions,
  Gauge,
  InstabilityWarning,
  Jacobian,
  MeansOptions,
  Model,
  ModelOnLevels,
  ModelOnMesh,
  ModelWith,
  MonitorOption,
  MonitorReport,
  NestOptions,
  OutputOptions,
  Problem,
  Progress,
  Restriction,
  ResultWith,
  RightSide,
  RunOptions,
  RunResult,
  Snapshot,
  Solution,
  SolveOptions,
  Tolerance,
} from "./lib/solvers/mod.ts";

// Models
export {
  boundaryLayer,
  boussinesq,
  breakingTime,
  coastalFlow,
  compressibleAtmosphere,
  conservationLaw,
  cyclone,
  elasticWaves,
  globalShallowWater,
  hydrostaticOcean,
  incompressibleFlow,
  layeredWater,
  okada,
  pde,
  quasiGeostrophic,
  radiationStress,
  shallowWater,
  suspendedMatter,
  transport,
  verticalModes,
  waterColumn,
} from "./lib/models/mod.ts";
export type {
  AtmosphereOptions,
  Boundaries,
  Boundary,
  BoundaryKind,
  BoundaryLayer,
  BoundaryLayerOptions,
  BoundaryValue,
  BoussinesqOptions,
  CoastalFlowOptions,
  ConservationLawMethod,
  ConservationLawOptions,
  Cyclone,
  CycloneOptions,
  ElasticLayer,
  ElasticMaterial,
  ElasticOptions,
  Fault,
  FilteredMethod,
  FilterSettings as FlowFilterSettings,
  FiniteVolumeOptions,
  FlowSide,
  Flux,
  GlobalShallowWaterOptions,
  Gradient,
  Harmonic,
  IncompressibleFlowOptions,
  LayeredWaterOptions,
  LevelSpacing,
  Limiter,
  MeshCoastalFlowOptions,
  MeshLimiter,
  MeshQuantity,
  MeshTransportOptions,
  Ocean,
  OceanOptions,
  PdeOptions,
  Profile,
  QuasiGeostrophicOptions,
  Release,
  SeaOptions,
  SeismicSource,
  ShallowWaterOptions,
  ShortWaves,
  Side,
  StaggeredFilter,
  SuspendedMatterOptions,
  TidalPotential,
  Tide,
  TracerSide,
  TrackPoint,
  TransportMethod,
  TransportMethodSettings,
  TransportOptions,
  Velocity,
  VerticalModes,
  VerticalModesOptions,
  VolumeQuantity,
  WaterColumnOptions,
  WaterOptions,
} from "./lib/models/mod.ts";

// What is read off a result
export { basinModes, fitTide, skill, spectrum } from "./lib/diagnostics/mod.ts";
export type { BasinModeOptions, BasinModes, Skill, Spectrum, TideFit } from "./lib/diagnostics/mod.ts";

// What takes many runs
export {
  advise,
  cheapestResolution,
  compareIterations,
  convergence,
  dispersion,
  stepSpectrum,
  sweep,
} from "./lib/studies/mod.ts";
export type {
  Advice,
  AdviceOptions,
  Cell as SweepCell,
  CheapestResolutionOptions,
  Convergence,
  ConvergenceOptions,
  DispersionOptions,
  IterationOptions,
  IterationRow,
  Library as SweepLibrary,
  MemberResult,
  Recommendation,
  Refinement,
  Resolution,
  StepSpectrum,
  SweepOptions,
  SweepRow,
  Trial,
  Waves,
} from "./lib/studies/mod.ts";

// Figures
export { plot, report } from "./lib/plot/mod.ts";
export type {
  Drawable as PlotPart,
  FieldOrName,
  Figure,
  PlotOptions,
  Report,
  ReportPart,
  Subject as PlotSubject,
} from "./lib/plot/mod.ts";

/** Named set-ups, each with its exact, printed or measured answer. */
export * as cases from "./lib/cases/mod.ts";
