import {
  asRelief,
  CENTRE,
  checkedQuantity,
  Field,
  type Quantity,
  sampleQuantity,
  type StructuredGrid,
  waterMask,
  withLand,
} from "../../grids/mod.ts";
import type { Checks } from "../../support/mod.ts";
import type { CoastalFlowOptions } from "./options.ts";

/** The bed and the initial state in every cell, row after row. All are zero inside walls. */
export interface Start {
  /** The grid, with walls where the bed is missing. */
  readonly grid: StructuredGrid;
  readonly bed: Float64Array;
  /** The level as given, which lies at or below the bed where that is dry. */
  readonly level: Float64Array;
  readonly depth: Float64Array;
  readonly u: Float64Array;
  readonly v: Float64Array;
  readonly tracer: Float64Array;
}

/** Changes values in place. It writes only those that differ, so that a field of zeros takes no memory. */
function revise(values: Float64Array, change: (value: number, cell: number) => number): Float64Array {
  for (let cell = 0; cell < values.length; cell++) {
    const value = change(values[cell], cell);
    if (!Object.is(value, values[cell])) values[cell] = value;
  }
  return values;
}

/** Samples the bed and the initial state. A level from an earlier result is missing on dry land, and may be so here. */
export function readStart(bare: StructuredGrid, options: CoastalFlowOptions, check: Checks): Start {
  if (options.bed === undefined) throw check.type("bed is needed: the elevation, positive up, such as bed: -10");
  const relief = asRelief(checkedQuantity(check, "bed", options.bed), "up", "bed", check);
  const bed = sampleQuantity(relief, bare, CENTRE, { name: "bed", check, allowMissing: relief instanceof Field });
  const grid = withLand(bare, (cell) => Number.isNaN(bed[cell]));
  const [mask, width] = [waterMask(grid), grid.x.length];
  revise(bed, (height, cell) => mask?.[cell] === 0 ? 0 : height);
  const initial = check.options(options.initial ?? {}, ["eta", "u", "v", "tracer"], "initial");
  const sample = (key: keyof typeof initial, needed: (cell: number) => boolean): Float64Array => {
    const name = `initial.${key}`;
    const quantity: Quantity = checkedQuantity(check, name, initial[key] === undefined ? 0 : initial[key]);
    const allowMissing = key === "eta" && quantity instanceof Field;
    return sampleQuantity(quantity, grid, CENTRE, {
      name,
      check,
      allowMissing,
      needed: (i, j) => needed(j * width + i),
    });
  };
  const level = revise(
    sample("eta", (cell) => mask?.[cell] !== 0),
    (eta, cell) => mask?.[cell] === 0 ? 0 : Number.isNaN(eta) ? bed[cell] : eta,
  );
  const depth = level.map((eta, cell) => Math.max(0, eta - bed[cell]));
  const [u, v, tracer] = (["u", "v", "tracer"] as const)
    .map((key) => revise(sample(key, (cell) => depth[cell] > 0), (value, cell) => depth[cell] > 0 ? value : 0));
  return { grid, bed, level, depth, u, v, tracer };
}
