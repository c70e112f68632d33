import { CENTRE, type Place, shapeAt, waterMask } from "../grids/mod.ts";
import { type System, valueAt } from "../kernels/mod.ts";
import type { FrozenState } from "./linearise.ts";

/** A field's values, row after row, or their one value. */
export type FieldValues = Float64Array | number;

/** The values along row j of the grid, or their one value. */
type RowAt = (j: number) => Float64Array | number;

/** Extremes are sought in this many bands of rows, as cells narrow with latitude while the depth varies on its own. */
const BANDS = 12;
/** Cells taken regardless of their values, for limits that come from several values together. */
const SCATTERED = 100;

/** The wet cells of some rows in which a value is least and greatest. */
function extremes(rowAt: RowAt, first: number, end: number, width: number, mask?: Uint8Array): number[] {
  let [least, greatest, leastAt, greatestAt] = [Infinity, -Infinity, -1, -1];
  for (let j = first, previous; j < end; j++) {
    const row = rowAt(j);
    if (row === previous && !mask) continue;
    previous = row;
    for (let i = 0; i < width; i++) {
      if (mask?.[j * width + i] === 0) continue;
      const value = valueAt(row, i);
      if (value < least) [least, leastAt] = [value, j * width + i];
      if (value > greatest) [greatest, greatestAt] = [value, j * width + i];
      if (typeof row === "number") break;
    }
  }
  return leastAt < 0 ? [] : [leastAt, greatestAt];
}

function variesAlongRows(rowAt: RowAt, height: number): boolean {
  for (let j = 0; j < height; j++) {
    const row = rowAt(j);
    if (typeof row !== "number" && row.some((value) => value !== row[0])) return true;
  }
  return false;
}

/** The fields, the coefficients and the forcings. */
function inputsOf(system: System, fields: readonly FieldValues[], time: number): RowAt[][] {
  const { grid } = system;
  const rowsOf = (values: FieldValues, place: Place): RowAt => {
    const [columns] = shapeAt(grid, place);
    return (j) => typeof values === "number" ? values : values.subarray(j * columns, (j + 1) * columns);
  };
  // A parameter sampled at several places takes one value, or averages of it would not be consistent.
  return [
    system.fields.map(({ place }, index) => rowsOf(fields[index], place)),
    system.coefficients.map(({ name }) => {
      const versions = system.coefficients.filter((other) => other.name === name);
      const { interior, rows } = versions.find(({ place }) => place === CENTRE) ?? versions[0];
      return (j) => interior ?? rows[j];
    }),
    system.forcings.map((forcing) => rowsOf(forcing.open()(time), forcing.place)),
  ];
}

function stateIn(groups: readonly RowAt[][], i: number, j: number, time: number): FrozenState {
  const [fields, coefficients, forcings] = groups.map((group) => group.map((rowAt) => valueAt(rowAt(j), i)));
  return { time, fields, coefficients, forcings };
}

/** The state of the cell in column i and row j. */
export function frozenState(system: System, fields: readonly FieldValues[], i: number, j: number): FrozenState {
  return stateIn(inputsOf(system, fields, 0), i, j, 0);
}

/**
 * The distinct local states among which a system's most demanding one is likely to be: those of the cells where some
 * value is extreme, and of a scatter of others. Coasts and boundaries are left out.
 */
export function frozenStates(system: System, fields: readonly FieldValues[], time: number): FrozenState[] {
  const { grid } = system;
  const [width, height] = shapeAt(grid, CENTRE);
  const groups = inputsOf(system, fields, time);
  const mask = waterMask(grid);
  const cells = new Set<number>();
  const bandHeight = Math.ceil(height / BANDS);
  let varyingAlongRows = 0;
  for (const rowAt of groups.flat()) {
    for (let first = 0; first < height; first += bandHeight) {
      for (const cell of extremes(rowAt, first, Math.min(height, first + bandHeight), width, mask)) cells.add(cell);
    }
    if (variesAlongRows(rowAt, height)) varyingAlongRows++;
  }
  for (let k = 0; k < (varyingAlongRows > 1 ? SCATTERED : 0); k++) {
    const cell = Math.floor((k + 0.5) / SCATTERED * height) * width + Math.floor(k * 0.6180339887 % 1 * width);
    if (mask?.[cell] !== 0) cells.add(cell);
  }

  const states = new Map<string, FrozenState>();
  for (const cell of cells) {
    const state = stateIn(groups, cell % width, Math.floor(cell / width), time);
    states.set(Object.values(state).join(), state);
  }
  return [...states.values()];
}
