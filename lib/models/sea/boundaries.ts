/** Lays the `boundaries` option out on a grid. */
import { cellWidth, type CurvilinearGrid, ownLongitude, StructuredGrid, waterMask } from "../../grids/mod.ts";
import { TimeFunction } from "../../kernels/mod.ts";
import { type Checks, formatNumber } from "../../support/mod.ts";
import {
  type Boundaries,
  type Boundary,
  type BoundaryKind,
  checkedBoundary,
  isOpen,
  OUTER_VALUES,
  SIDES,
} from "./boundary_options.ts";
import { highestLevel, OuterValues, type Reach } from "./outer_values.ts";
import { type Parameters, sumOf } from "./parameters.ts";

const UNITS = { level: "m", incoming: "m", velocity: "m/s", discharge: undefined, tracer: undefined } as const;

/** A checked boundary, with its side. */
interface Entry {
  /** The option as the user typed it. */
  readonly name: string;
  readonly side: number;
  readonly boundary: Boundary & { kind: BoundaryKind };
}

/** A stretch of one side under one condition. */
export interface Segment {
  readonly name: string;
  readonly kind: BoundaryKind;
  readonly axis: number;
  /** The direction that leads out along the axis: 1 or −1. */
  readonly outward: number;
  /** The cells that lie along it. */
  readonly cells: readonly number[];
  /** Where it has a discharge: a term for the inflow per metre. */
  readonly inflow?: string;
  /** On a curvilinear grid: a term for the length of each cell's outer face, m. */
  readonly width?: string;
  /** A term that is 1 in its cells, and 0 elsewhere. */
  readonly mark: string;
  /** Terms for the values of the outer sea that were given. */
  readonly values: Partial<Record<typeof OUTER_VALUES[number], string>>;
  /** The highest ground that its values can flood, m: infinite for a discharge, and minus infinity if it has none. */
  readonly floods: number;
  /** The condition that its time is not yet over, if it has an end. */
  readonly active?: string;
  /** Of a sponge or a relaxation zone: a term for the rate of damping, 1/s. */
  readonly damping?: string;
}

/** The water at the start, which sets how a discharge is shared out and how fast a zone damps. */
export interface Water {
  readonly gravity: number;
  depthAt(cell: number): number;
  /** The grid that the cells stand for, if they are unit squares. */
  readonly curved?: CurvilinearGrid;
}

/** The checked sides of a grid. */
export interface Sides {
  /** The grid, periodic wherever the sides are. */
  readonly grid: StructuredGrid;
  readonly entries: readonly Entry[];
  /** Whether water can cross any. */
  readonly open: boolean;
  readonly summary: string;
}

/** Checks the sides against each other and the grid. */
export function readSides(grid: StructuredGrid, given: Boundaries = {}, check: Checks): Sides {
  const sides = SIDES.slice(0, 2 * grid.dimensions);
  check.options(given, sides, "boundaries");
  const lists = sides.map((label, side): Entry[] => {
    const [value, name] = [given[label], `boundaries.${label}`];
    const named: [string, unknown][] = Array.isArray(value)
      ? value.map((one, index) => [`${name}[${index}]`, one])
      : value === undefined
      ? []
      : [[name, value]];
    return named.map(([name, one]) => ({ name, side, boundary: checkedBoundary(check, name, one) }));
  });
  const entries = lists.flat();
  const periodic = grid.periodic.map((wraps, axis) =>
    wraps || entries.some(({ side, boundary }) => side >> 1 === axis && boundary.kind === "periodic")
  );
  for (const { name, side, boundary: { kind, between } } of entries) {
    if (periodic[side >> 1] && kind !== "periodic") {
      throw check.range(`${name} cannot be "${kind}" on an axis that is periodic; make both ends periodic, or neither`);
    }
    if (kind === "periodic" && between) throw check.range(`${name} cannot be periodic in part; leave out between`);
    if (kind === "periodic" && side >= 2 && grid.geographic) {
      throw check.range(`${name} cannot be periodic in latitude; use "wall" or "radiation"`);
    }
  }
  const words = (list: Entry[], side: number): string =>
    list.map(({ boundary: { kind, between } }) => kind + (between ? ` from ${between.join(" to ")}` : ""))
      .join(" and ") || (periodic[side >> 1] ? "periodic" : "wall");
  return {
    grid: new StructuredGrid({ ...grid, periodic }, waterMask(grid)),
    entries: entries.filter(({ boundary }) => boundary.kind !== "periodic"),
    open: entries.some(({ boundary }) => isOpen(boundary.kind)),
    summary: lists.map((list, side) => `${sides[side]} ${words(list, side)}`).join(", "),
  };
}

/** The weight of the outer sea some cells into a relaxation zone: that of Røed (2016) in a zone of ten cells. */
export function relaxationWeight(distance: number, cells: number): number {
  return distance < cells ? 1 - Math.tanh(5 * distance / cells) : 0;
}

/** A sponge grows exponentially from its inner edge. */
const spongeWeight = (distance: number, cells: number): number =>
  Math.max(0, Math.expm1(2 * (1 - distance / cells)) / Math.expm1(2));

/** What a boundary comes to, whether it is a zone, and how many cells wide it is. */
export function zoneOf(
  name: string,
  boundary: Entry["boundary"],
  check: Checks,
): { kind: BoundaryKind; zoned: boolean; cells: number } {
  const order = check.number(`${name}.order`, boundary.order ?? 2, { min: 1, max: 2, integer: true });
  const kind = boundary.kind === "absorbing" && order === 1 ? "radiation" : boundary.kind;
  const zoned = kind === "sponge" || kind === "relaxation";
  const cells = zoned
    ? check.number(`${name}.cells`, boundary.cells ?? (kind === "sponge" ? 20 : 10), { min: 1, integer: true })
    : 1;
  return { kind, zoned, cells };
}

/** A zone's rate of damping so many cells in, from the rate at which long waves cross a cell there. */
export function dampingOf(
  name: string,
  boundary: Entry["boundary"],
  cells: number,
  check: Checks,
): (distance: number, crossing: number) => number {
  const rate = boundary.rate === undefined ? undefined : check.number(`${name}.rate`, boundary.rate, { above: 0 });
  return (distance, crossing) =>
    boundary.kind === "sponge"
      ? (rate ?? crossing * Math.min(1, 8 / cells)) * spongeWeight(distance, cells)
      : (rate ?? crossing * 0.7) * relaxationWeight(distance, cells);
}

/** The outer sea of one boundary as terms, whose inputs join the parameters. */
export function outerTerms(
  name: string,
  boundary: Boundary,
  parameters: Parameters,
  reach: Omit<Reach, "until">,
  check: Checks,
): Pick<Segment, "values" | "floods" | "active"> & { until: number } {
  const until = boundary.until === undefined ? Infinity : check.number(`${name}.until`, boundary.until, { min: 0 });
  const outer = new OuterValues(parameters, { ...reach, until }, check);
  const ramp = check.number(`${name}.ramp`, boundary.ramp ?? 0, { min: 0 });
  const rising = (time: number): number => Math.sin(Math.PI / 2 * Math.min(1, time / ramp)) ** 2;
  const share = ramp > 0 ? parameters.add(`${name}.ramp`, new TimeFunction(rising)) : "1";
  const values = Object.fromEntries(OUTER_VALUES.flatMap((key) => {
    const value = boundary[key];
    return value === undefined
      ? []
      : [[key, `(${key === "tracer" ? 1 : share} * ${outer.term(`${name}.${key}`, value, UNITS[key])})`]];
  }));
  return {
    ...{ values, until },
    floods: values.discharge
      ? Infinity
      : values.level || values.incoming
      ? Math.max(0, highestLevel(boundary.level)) + Math.max(0, highestLevel(boundary.incoming))
      : -Infinity,
    active: until < Infinity ? `t <= ${parameters.add(`${name}.until`, until)}` : undefined,
  };
}

/** The indices along its side that an entry covers, of those not yet taken. */
function stretchOf(grid: StructuredGrid, { name, side, boundary }: Entry, taken: Set<number>, check: Checks): number[] {
  const along = side < 2 ? grid.y : grid.x;
  const ends = boundary.between && check.numbers(`${name}.between`, boundary.between, {}, 2)
    .map((end) => side < 2 ? end : ownLongitude(grid, end));
  const [low, high] = ends ? check.interval(`${name}.between`, ends) : [-Infinity, Infinity];
  const stretch = [...along.keys()].filter((at) => along[at] >= low && along[at] <= high && !taken.has(at));
  if (stretch.length === 0) {
    const [first, last] = [along[0], along[along.length - 1]].map((end) => formatNumber(end, 6));
    throw check.range(
      `${name} holds no cell of its own: the centres along that side run from ${first} to ${last}, and earlier ` +
        "entries come first",
    );
  }
  for (const at of stretch) taken.add(at);
  return stretch;
}

function segmentOf(
  { name, side, boundary }: Entry,
  stretch: ReadonlySet<number>,
  parameters: Parameters,
  water: Water,
  check: Checks,
): Segment {
  const { grid } = parameters;
  const [axis, outward, width, mask] = [side >> 1, side & 1 ? 1 : -1, grid.x.length, waterMask(grid)];
  const { kind, zoned, cells: depth } = zoneOf(name, boundary, check);
  if (depth > grid.size[axis]) {
    throw check.range(`${name} is ${depth} cells wide, but the grid only ${grid.size[axis]}; set its cells lower`);
  }
  /** How many cells lie between a cell of water and the stretch. */
  const distance = (cell: number): number => {
    const at = [cell % width, Math.floor(cell / width)];
    if (mask?.[cell] === 0 || !stretch.has(at[1 - axis])) return Infinity;
    return outward < 0 ? at[axis] : grid.size[axis] - 1 - at[axis];
  };
  const edge = outward < 0 ? 0 : grid.size[axis] - 1;
  const cells = [...stretch].map((at) => axis === 0 ? at * width + edge : edge * width + at)
    .filter((cell) => distance(cell) === 0);
  if (cells.length === 0 && OUTER_VALUES.some((key) => boundary[key] !== undefined)) {
    throw check.range(`${name} lies wholly on land, so nothing can come in there; move it to where there is water`);
  }

  const [[west, south = 0], [stepX, stepY = Infinity]] = [grid.origin, grid.spacing];
  const line = grid.origin[axis] + (outward < 0 ? 0 : grid.extent[axis]);
  const outer = outerTerms(name, boundary, parameters, {
    position: water.curved?.position.bind(water.curved),
    pointFor(x: number, y: number): [number, number] | undefined {
      if (Math.abs((axis === 0 ? x : y) - line) > depth * (axis === 0 ? stepX : stepY)) return undefined;
      const cell = Math.floor((y - south) / stepY) * width + Math.floor((x - west) / stepX);
      return distance(cell) >= depth ? undefined : zoned ? [x, y] : axis === 0 ? [line, y] : [x, line];
    },
  }, check);
  const rateAt = dampingOf(name, boundary, depth, check);
  const dampingAt = (cell: number): number => {
    if (distance(cell) >= depth) return 0;
    const width = cellWidth(grid, axis, grid.y[Math.floor(cell / grid.x.length)]);
    return rateAt(distance(cell), Math.sqrt(water.gravity * water.depthAt(cell)) / width);
  };
  return {
    ...{ name, kind, axis, outward, cells, ...outer },
    mark: parameters.cells(name, (cell) => Number(distance(cell) === 0), true),
    width: water.curved && parameters.cells(`${name} faces`, (cell) => water.curved!.faceLength(cell, axis, outward)),
    damping: zoned ? parameters.cells(`${name}.rate`, dampingAt) : undefined,
  };
}

/** The stretches that are no plain walls. */
export function placeSegments(
  { entries }: Sides,
  parameters: Parameters,
  water: Water,
  check: Checks,
): Segment[] {
  const taken = SIDES.map(() => new Set<number>());
  return entries.flatMap((entry) => {
    const stretch = new Set(stretchOf(parameters.grid, entry, taken[entry.side], check));
    if (entry.boundary.kind === "wall") return [];
    const segment = segmentOf(entry, stretch, parameters, water, check);
    return segment.kind === "discharge" ? { ...segment, inflow: inflowOf(segment, parameters, water) } : segment;
  });
}

/** The segments that water can cross, at the ends of one axis or of both. */
export function openSegments(segments: readonly Segment[], axis?: number): Segment[] {
  return segments.filter((one) => isOpen(one.kind) && (axis === undefined || one.axis === axis));
}

/** A term for the inflow per metre of a segment: its discharge, shared out by depth as Manning's law would have it. */
function inflowOf(segment: Segment, parameters: Parameters, { depthAt, curved }: Water): string {
  const { grid } = parameters;
  const { cells, axis, outward } = segment;
  const dry = cells.every((cell) => depthAt(cell) <= 0);
  const weights = new Map(cells.map((cell) => [cell, dry ? 1 : Math.max(0, depthAt(cell)) ** (5 / 3)]));
  const latitude = axis === 0 ? 0 : grid.origin[1] + (outward < 0 ? 0 : grid.extent[1]);
  const lengthOf = (cell: number): number =>
    curved?.faceLength(cell, axis, outward) ?? cellWidth(grid, 1 - axis, latitude);
  const total = [...weights].reduce((sum, [cell, weight]) => sum + lengthOf(cell) * weight, 0);
  const share = parameters.cells(`${segment.name} width`, (cell) => (weights.get(cell) ?? 0) / total, true);
  return `(${share} * ${segment.values.discharge})`;
}

/** A term that sums the damping of some zones, each times a term of its own. */
export function overZones(segments: readonly Segment[], kind: BoundaryKind, term: (zone: Segment) => string): string {
  return sumOf(segments.filter((one) => one.kind === kind).map((zone) => `${zone.damping} * (${term(zone)})`));
}
