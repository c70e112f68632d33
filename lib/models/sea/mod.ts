/** What the shallow-water models share: open boundaries, tides and the forces on the surface. */
export { AXES, type Axis } from "./axes.ts";
export {
  dampingOf,
  openSegments,
  outerTerms,
  overZones,
  placeSegments,
  readSides,
  type Segment,
  zoneOf,
} from "./boundaries.ts";
export {
  type Boundaries,
  type Boundary,
  type BoundaryKind,
  checkedBoundary,
  isOpen,
  type Side,
  SIDES,
} from "./boundary_options.ts";
export { checkedFriction, type Forces, listed, readForces, SEA_OPTIONS, type SeaOptions } from "./forces.ts";
export type { BoundaryValue } from "./outer_values.ts";
export { Parameters, sumOf } from "./parameters.ts";
export { CONSTITUENTS, frequencyOf, type Harmonic, type TidalPotential, type Tide } from "./tides.ts";
