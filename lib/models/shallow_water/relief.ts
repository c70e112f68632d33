import {
  asRelief,
  CENTRE,
  checkedQuantity,
  Field,
  formatPosition,
  type Quantity,
  sampleQuantity,
  type StructuredGrid,
  waterMask,
  withLand,
} from "../../grids/mod.ts";
import { PointValues } from "../../kernels/mod.ts";
import { type Checks, formatNumber, formatRange } from "../../support/mod.ts";
import type { ShallowWaterOptions } from "./options.ts";

/** The water that a bed leaves on a grid. */
export interface Relief {
  /** The grid with the bed's land added. */
  readonly grid: StructuredGrid;
  /** The depth at rest; any finite number on land. */
  readonly depth: number | PointValues;
  /** The depth at rest of a wet cell. */
  depthAt(cell: number): number;
  readonly minimumDepth: number;
  /** Whether it came from a `Field`. */
  readonly real: boolean;
  readonly summary: string;
}

/** The default minimum depth: a share of the mean, so that a flume keeps its own scale, up to a cap in metres. */
const MINIMUM = { share: 0.1, cap: 5 };

/** Samples `bed` or `depth`, marks the land, and deepens the shallows. */
export function readRelief(grid: StructuredGrid, options: ShallowWaterOptions, check: Checks): Relief {
  if ((options.bed === undefined) === (options.depth === undefined)) {
    throw check.type("give one of bed (elevation, positive up) and depth (positive down)");
  }
  const [name, sign] = options.bed === undefined ? ["depth", 1] as const : ["bed", -1] as const;
  const quantity = asRelief(checkedQuantity(check, name, options[name]), sign > 0 ? "down" : "up", name, check);
  const real = quantity instanceof Field;
  const asked = options.minimumDepth === undefined
    ? undefined
    : check.number("minimumDepth", options.minimumDepth, { min: 0 });
  const dry = (): RangeError =>
    check.range(
      `${name} leaves no water: it must be ${sign > 0 ? "positive" : "negative"} in the sea; ` +
        `if it is ${sign > 0 ? "an elevation, pass it as bed" : "a depth, pass it as depth"}`,
    );
  if (typeof quantity === "number") {
    if (sign * quantity <= 0) throw dry();
    const depth = Math.max(sign * quantity, asked ?? 0);
    return { grid, depth, depthAt: () => depth, minimumDepth: asked ?? 0, real, summary: `${formatNumber(depth)} m` };
  }

  const depths = sampleQuantity(quantity, grid, CENTRE, { name, check, allowMissing: real });
  for (let cell = 0; cell < depths.length; cell++) depths[cell] *= sign;
  const coasted = withLand(grid, (cell) => !(depths[cell] > 0));
  const mask = waterMask(coasted);
  let [wet, total, deepened] = [0, 0, 0];
  for (let cell = 0; cell < depths.length; cell++) {
    if (mask?.[cell] === 0) depths[cell] = NaN;
    else [wet, total] = [wet + 1, total + depths[cell]];
  }
  if (wet === 0) throw dry();
  const mean = total / wet;
  const minimumDepth = asked ?? (real ? Math.min(MINIMUM.cap, MINIMUM.share * mean) : 0);
  for (let cell = 0; cell < depths.length; cell++) if (depths[cell] < minimumDepth) deepened++;
  const depthAt = (cell: number): number => mask?.[cell] === 0 ? mean : Math.max(depths[cell], minimumDepth);
  return {
    grid: coasted,
    depth: new PointValues(CENTRE, (i, j) => depthAt(j * grid.x.length + i)),
    depthAt,
    minimumDepth,
    real,
    summary: `${formatRange(depths, "m")} in ${wet} wet cells` +
      (deepened > 0 ? `, ${deepened} of them deepened to ${formatNumber(minimumDepth, 3)} m` : ""),
  };
}

/** Refuses an initial level that leaves a cell dry. */
export function requireWater(
  { grid, depthAt }: Relief,
  level: Quantity,
  check: Checks,
  place = (x: number, y: number): string => formatPosition(grid, x, y),
): void {
  if (typeof level === "number" && level >= 0) return;
  const [mask, width] = [waterMask(grid), grid.x.length];
  const levels = sampleQuantity(level, grid, CENTRE, { name: "initial.eta", check });
  const cell = levels.findIndex((eta, index) => mask?.[index] !== 0 && eta + depthAt(index) <= 0);
  if (cell < 0) return;
  const where = place(grid.x[cell % width], grid.y[Math.floor(cell / width)]);
  throw check.range(
    `initial.eta is ${formatNumber(levels[cell])} m at ${where}, below the bed; raise it, or set minimumDepth`,
  );
}
