/** What the finite-volume models on a mesh share: slopes, limiters, boundaries by tag and options. */
export { markOf, type Tagged, taggedBoundaries } from "./boundaries.ts";
export {
  bounded,
  checkedMesh,
  FINITE_VOLUME_OPTIONS,
  type FiniteVolumeOptions,
  type MeshQuantity,
  orElse,
  withSamplers,
} from "./options.ts";
export {
  checkedReconstruction,
  type Gradient,
  type MeshLimiter,
  mirrored,
  plane,
  planeThrough,
  type Reconstruction,
  reconstructionFunctions,
} from "./reconstruction.ts";
