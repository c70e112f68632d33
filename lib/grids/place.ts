/** Where in a cell a quantity lives. */
export type PlaceName = "centre" | "x-face" | "y-face" | "corner";

/** A place as one bit per axis (x is 1, y is 2), set where the quantity sits on the cell's lower edge. */
export type Place = number;

/** The names of the places, indexed by {@linkcode Place}. A third axis doubles this list. */
export const PLACE_NAMES: readonly PlaceName[] = ["centre", "x-face", "y-face", "corner"];

/** The middle of a cell. */
export const CENTRE: Place = 0;

/** Whether a place lies on cell edges along an axis. */
export function onEdge(place: Place, axis: number): boolean {
  return (place >> axis & 1) === 1;
}

/** The place half a cell along an axis. */
export function across(place: Place, axis: number): Place {
  return place ^ 1 << axis;
}
