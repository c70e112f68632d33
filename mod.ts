/**
 * Seiche: waves and flows in oceans, lakes and the atmosphere, and the time schemes that drive them.
 *
 * Only what this module exports is public.
 *
 * @module
 */

export { days, Field, gridOf, hours, km, lonLatGrid, minutes, planeGrid, Series } from "./lib/grids/mod.ts";
export type {
  FieldOptions,
  LonLatGridOptions,
  PlaneGridOptions,
  Region,
  SeriesOptions,
  StructuredGrid,
} from "./lib/grids/mod.ts";
