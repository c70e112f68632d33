/** Grids, and the values that live on them. */
export { bracket, DRIFT, edgesOf, isEven, meanSpacing, type Weights } from "./axis.ts";
export {
  gridOf,
  type LandTest,
  lonLatGrid,
  type LonLatGridOptions,
  planeGrid,
  type PlaneGridOptions,
} from "./build_grid.ts";
export {
  coverage,
  derive,
  Field,
  type FieldOptions,
  ownLongitude,
  pointWeights,
  type Region,
  selectRegion,
  weightedSum,
  weightsAt,
} from "./field.ts";
export { Field3D, type Field3DOptions, type Levels, optionsOf, profileOf, type Surface } from "./field_3d.ts";
export { cellWidth, positions, shapeAt, StructuredGrid, waterMask, withLand } from "./grid.ts";
export { across, CENTRE, onEdge, type Place, PLACE_NAMES, type PlaceName } from "./place.ts";
export { Series, type SeriesOptions } from "./series.ts";
export { days, DEGREE, EARTH_RADIUS, EARTH_ROTATION, hours, km, minutes } from "./units.ts";
export {
  alongY,
  Forcing,
  frameReader,
  type Frames,
  type Quantity,
  sampled,
  type SpaceTimeFunction,
  variesAlongYOnly,
  type VaryingQuantity,
} from "./forcing.ts";
export {
  boxOf,
  checkedQuantity,
  checkedVarying,
  formatPoint,
  formatPosition,
  pointSampler,
  sampleQuantity,
  waterTest,
} from "./sample.ts";
export { asRelief, factorTo, SI_UNITS, type SiUnits, sizeIn } from "./convert.ts";
export { MeshField, type MeshFieldOptions } from "./mesh_field.ts";
export { type MeshEdges, TriangleFinder } from "./mesh_topology.ts";
export { type MeshValues, TriangleMesh, type TriangleMeshOptions } from "./triangle_mesh.ts";
export { type AnyField, valuesOf, withValues } from "./any_field.ts";
export { cellFill, checkedOutline, fillAt, type Outline, type Ring, type Shape } from "./fill.ts";
export type { MeshQuality } from "./mesh_quality.ts";
export { delaunay } from "./meshing/delaunay.ts";
export { latticeTriangles } from "./meshing/lattice.ts";
export { curveOrder, renumbered } from "./meshing/locality.ts";
export type { BoundaryTags } from "./mesh_tags.ts";
export { type BoxMeshOptions, type PolygonMeshOptions, triangleMesh } from "./meshing/mod.ts";
export { CellFans } from "./curvilinear/fans.ts";
export { CurvilinearGrid, type GridQuality } from "./curvilinear/grid.ts";
export { type Attraction, curvilinearGrid, type CurvilinearGridOptions } from "./curvilinear/mod.ts";
export type { GridSide, GridSides } from "./curvilinear/sides.ts";
export { geometryOf, MeshGeometry } from "./mesh_geometry.ts";
export { Bisection, type Leaves } from "./meshing/bisection.ts";
