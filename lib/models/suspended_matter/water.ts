/** The water that carries the matter: its depth, its layers and its flow. */
import {
  cellWidth,
  CENTRE,
  checkedQuantity,
  type Quantity,
  sampleQuantity,
  shapeAt,
  type StructuredGrid,
  waterMask,
  waterTest,
  withLand,
} from "../../grids/mod.ts";
import { RunResult } from "../../solvers/mod.ts";
import { type Checks, formatNumber, isPlainObject } from "../../support/mod.ts";
import { checkedVelocity, type Input, isSteady, rangeOf, type Reader, readerOf, recordedField } from "../readers.ts";
import { checkedSides, type OpenSide } from "../transport/problem.ts";
import type { SuspendedMatterOptions } from "./options.ts";

/** The properties of the matter and the mixing that may vary from place to place. */
export const PROPERTIES = ["settling", "deposition", "diffusivity", "verticalDiffusivity"] as const;

/** Each layer's speed over the depth mean, from the bed up. */
function speedProfile(profile: SuspendedMatterOptions["profile"] = "uniform", layers: number, check: Checks): number[] {
  if (!isPlainObject(profile)) {
    return new Array<number>(layers).fill(Number(check.choice("profile", profile, ["uniform"]) === "uniform"));
  }
  const { roughness } = check.options(profile as { roughness: number }, ["roughness"], "profile");
  const z0 = check.number("profile.roughness, a share of the depth,", roughness, { above: 0, below: 0.5 });
  const flowBelow = (height: number): number => (height + z0) * Math.log(1 + height / z0) - height;
  return Array.from(
    { length: layers },
    (_, k) => layers * (flowBelow((k + 1) / layers) - flowBelow(k / layers)) / flowBelow(1),
  );
}

/** For the faces across one axis, the cells below and above each, or −1 beyond an open side. Closed faces have −1 twice. */
function facePairs(grid: StructuredGrid, axis: number, sides: readonly OpenSide[]): Int32Array {
  const [[width, height], [columns, rows], wet] = [shapeAt(grid, 1 << axis), grid.size, waterTest(grid, CENTRE, "all")];
  const pairs = new Int32Array(2 * width * height).fill(-1);
  for (let j = 0, at = 0; j < height; j++) {
    for (let i = 0; i < width; i++, at += 2) {
      const [a, b] = [i - 1 + axis, j - axis], along = axis ? j : i;
      const open = sides.some((side) => side.axis.index === axis && along === (side.inward > 0 ? 0 : grid.size[axis]));
      if (!open && !(wet(a, b) && wet(i, j))) continue;
      if (wet(a, b)) pairs[at] = (b + rows) % rows * columns + (a + columns) % columns;
      if (wet(i, j)) pairs[at + 1] = j * columns + i;
    }
  }
  return pairs;
}

/** The depth of still water in each cell, from `bed` or `depth`; `missing` where they have no value. */
function givenDepth(grid: StructuredGrid, options: SuspendedMatterOptions, check: Checks, missing = 0): Float64Array {
  if ((options.bed === undefined) === (options.depth === undefined)) throw check.type("give either bed or depth");
  const [name, sign] = options.bed === undefined ? ["depth", 1] as const : ["bed", -1] as const;
  return sampleQuantity(checkedQuantity(check, name, options[name]), grid, CENTRE, { name, check, allowMissing: true })
    .map((value) => Number.isNaN(value) ? missing : sign * value);
}

/** The greatest depth of each cell in a result that floods and dries. A given bed adds only its missing values, as land. */
function deepestOf(
  result: RunResult,
  grid: StructuredGrid,
  given: SuspendedMatterOptions,
  check: Checks,
): Float64Array {
  const read = readerOf("velocity", recordedField("velocity", result, "depth", check), grid, CENTRE, check);
  const bed = (given.bed ?? given.depth) === undefined ? undefined : givenDepth(grid, given, check, NaN);
  const deepest = new Float64Array(grid.x.length * grid.y.length);
  for (const { time } of result.snapshots.length > 1 ? result.snapshots : [result]) {
    read(time).forEach((depth, at) => void (deepest[at] = Number.isNaN(bed?.[at]) ? 0 : Math.max(deepest[at], depth)));
  }
  return deepest;
}

/** A checked basin with its flow. Arrays run row after row. */
export class Water {
  readonly grid: StructuredGrid;
  readonly layers: number;
  readonly sides: readonly OpenSide[];
  readonly profile: readonly number[];
  /** For each of the `layers` + 1 interfaces: the upward flow over the convergence of the whole column's. */
  readonly lift: readonly number[];
  /** For each interface, the vertical diffusivity over its mean. It is zero at bed and surface. */
  readonly mixing: readonly number[];
  readonly properties: Readonly<Record<typeof PROPERTIES[number], Quantity>>;
  /** The inputs of the flow, by the names that users know. */
  readonly inputs: Readonly<Record<string, Input>>;
  readonly steady: boolean;
  /** See {@linkcode facePairs}. */
  readonly pairs: readonly Int32Array[];
  /** The area of each cell of water, m², and zero on land. */
  readonly areas: Float64Array;
  /** The depth of still water or, where a flow floods and dries, the greatest depth, m. */
  readonly stillDepth: Float64Array;
  readonly minimumDepth: number;
  /** The depth is the sum of these two. */
  readonly #underDatum: Float64Array;
  readonly #level: Reader;
  readonly #velocity: readonly Reader[];

  constructor(whole: StructuredGrid, options: SuspendedMatterOptions, readonly check: Checks) {
    const { velocity = {} } = options, result = velocity instanceof RunResult ? velocity : undefined;
    const floods = result !== undefined && "depth" in result.fields;
    const still = this.stillDepth = floods
      ? deepestOf(result, whole, options, check)
      : givenDepth(whole, options, check);
    const grid = this.grid = withLand(whole, (at) => still[at] <= 0), mask = waterMask(grid);
    if (mask?.includes(1) === false) {
      throw check.range("every cell is land; a bed is negative under water, and a depth positive");
    }
    const layers = this.layers = check.number("levels", options.levels ?? 10, { min: 1, max: 1000, integer: true });
    this.minimumDepth = check.number("minimumDepth", options.minimumDepth ?? 0.1, { above: 0 });
    this.sides = checkedSides(grid, options.boundaries, check);
    for (const { name, kind, value } of this.sides) {
      if (kind === "value") throw check.type(`boundaries.${name} cannot hold a value; give { inflow }`);
      check.number(`boundaries.${name}.inflow`, value, { min: 0 });
    }
    const profile = this.profile = speedProfile(options.profile, layers, check);
    const heights = Array.from({ length: layers + 1 }, (_, k) => k / layers);
    this.lift = heights.map((height, k) => k % layers && profile.slice(0, k).reduce((a, b) => a + b) / layers - height);
    const parabolic =
      check.choice("verticalMixing", options.verticalMixing ?? "uniform", ["uniform", "parabolic"]) === "parabolic";
    this.mixing = heights.map((height, k) => k % layers && (parabolic ? 6 * height * (1 - height) : 1));
    this.properties = Object.fromEntries(
      PROPERTIES.map((key) => [key, this.#property(key, options[key])]),
    ) as Water["properties"];

    const [x, y] = checkedVelocity(check, "velocity", velocity, grid);
    const level = result && (floods || "eta" in result.fields)
      ? recordedField("velocity", result, floods ? "depth" : "eta", check)
      : 0;
    this.#underDatum = floods ? still.map(() => 0) : still;
    this.inputs = { "velocity.x": x, "velocity.y": y, "the water level": level };
    this.steady = Object.values(this.inputs).every(isSteady);
    this.#level = readerOf("the water level", level, grid, CENTRE, check);
    this.#velocity = [x, y].map((part, axis) => readerOf(`velocity.${"xy"[axis]}`, part, grid, 1 << axis, check));
    this.pairs = [0, 1].map((axis) => facePairs(grid, axis, this.sides));
    const areas = grid.y.map((north) => cellWidth(grid, 0, north) * cellWidth(grid, 1, north));
    this.areas = still.map((_, at) => (mask?.[at] ?? 1) * areas[Math.floor(at / grid.x.length)]);
  }

  #property(name: typeof PROPERTIES[number], given: Quantity = Number(name === "deposition")): Quantity {
    const { grid, check } = this,
      value = checkedQuantity(check, name, given),
      most = name === "deposition" ? 1 : Infinity;
    const [low, high] = rangeOf(
      sampleQuantity(value, grid, CENTRE, { name, check }).filter((_, at) => waterMask(grid)?.[at] !== 0),
    );
    if (low >= 0 && high <= most) return value;
    throw check.range(
      `${name} must be ${most === 1 ? "from 0 to 1" : "at least 0"}, but reaches ${formatNumber(low < 0 ? low : high)}`,
    );
  }

  /** A property at the points of a place. */
  sample(name: typeof PROPERTIES[number], place = CENTRE): Float64Array {
    return readerOf(name, this.properties[name], this.grid, place, this.check)(0);
  }

  /** The depth of each column, m. On land it is merely positive. */
  depth(time: number): Float64Array {
    const level = this.#level(time), under = this.#underDatum, depth = new Float64Array(level.length);
    for (let at = 0; at < depth.length; at++) depth[at] = Math.max(under[at] + level[at], this.minimumDepth);
    return depth;
  }

  /** The flow through the faces across each axis, m²/s. */
  transports(time: number): Float64Array[] {
    const depth = this.depth(time);
    return this.pairs.map((pairs, axis) => {
      const flow = this.#velocity[axis](time).slice();
      for (let at = 0; at < flow.length; at++) {
        const low = pairs[2 * at],
          high = pairs[2 * at + 1],
          a = depth[low < 0 ? high : low],
          b = depth[high < 0 ? low : high];
        // Beside a cliff the mean depth would drain the shallow cell in a tiny step.
        flow[at] = low < 0 && high < 0 ? 0 : flow[at] * Math.min((a + b) / 2, 2 * a, 2 * b);
      }
      return flow;
    });
  }

  /** Visits each open face with the cells beside it, its length and the distance between the cells, m. */
  eachFace(
    visit: (axis: number, face: number, low: number, high: number, length: number, distance: number) => void,
  ): void {
    const { grid } = this;
    this.pairs.forEach((pairs, axis) => {
      const [width, height] = shapeAt(grid, 1 << axis);
      for (let j = 0, at = 0; j < height; j++) {
        const north = grid.origin[1] + (j + (axis ? 0 : 0.5)) * grid.spacing[1];
        const length = cellWidth(grid, 1 - axis, north), distance = cellWidth(grid, axis, north);
        for (let i = 0; i < width; i++, at++) {
          if (pairs[2 * at] >= 0 || pairs[2 * at + 1] >= 0) {
            visit(axis, at, pairs[2 * at], pairs[2 * at + 1], length, distance);
          }
        }
      }
    });
  }
}
