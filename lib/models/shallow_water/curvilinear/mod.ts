/** `shallowWater` on a curvilinear grid: its options, carried over to a grid of unit squares. */
import {
  CellFans,
  CENTRE,
  type CurvilinearGrid,
  Field,
  formatPoint,
  planeGrid,
  type Quantity,
  type StructuredGrid,
  waterMask,
} from "../../../grids/mod.ts";
import { PointValues } from "../../../kernels/mod.ts";
import type { Model } from "../../../solvers/mod.ts";
import { type Checks, quoteAll } from "../../../support/mod.ts";
import { buildModel } from "../../build_model.ts";
import { Parameters, placeSegments, readSides, type Segment } from "../../sea/mod.ts";
import { CARRIED_KINDS, CARRIED_OPTIONS, Carrier } from "../carrier.ts";
import { memoryField, requireSubcritical } from "../open_sides.ts";
import { refuseOthers, type ShallowWaterOptions } from "../options.ts";
import { readRelief } from "../relief.ts";
import { curvilinearEquations } from "./equations.ts";
import { CurvedModel } from "./model.ts";

/** Opposite sides can be joined if they coincide, or differ by a shift. */
function requireJoinable({ x, y, size: [nx, ny] }: CurvilinearGrid, axis: number, check: Checks): void {
  const [count, stride, across] = axis === 0 ? [ny, nx + 1, nx] : [nx, 1, ny * (nx + 1)];
  const cell = Math.hypot(x[stride] - x[0], y[stride] - y[0]);
  for (let at = 0; at <= count * stride; at += stride) {
    const [dx, dy] = [x, y].map((z) => z[at + across] - z[at] - (z[across] - z[0]));
    if (Math.hypot(dx, dy) < 1e-6 * cell) continue;
    throw check.range(
      `the ${
        axis === 0 ? "west and east" : "south and north"
      } sides cannot be periodic: they must coincide or differ ` +
        `by a shift, and do not at ${formatPoint(x[at], y[at])}`,
    );
  }
}

/** The flow at the start along each cell's two extents, and outwards through the sides whose level is given. */
function startingFlow(
  grid: CurvilinearGrid,
  squares: StructuredGrid,
  flow: readonly Quantity[],
  openings: readonly Segment[],
): Record<string, Quantity> {
  const [nx, ny] = grid.size;
  const along = (axis: number, i: number, j: number, cell = j * nx + i): number =>
    flow.reduce<number>((sum, part, k) => {
      const value = typeof part === "function" ? part(i + 0.5, j + 0.5) : part as number;
      return sum + value * grid.frame(cell)[2 * axis + k];
    }, 0);
  const onFaces = (axis: number): Quantity =>
    flow.every((part) => part === 0) ? 0 : (x, y) => {
      const [i, j] = [Math.floor(x), Math.floor(y)];
      return (along(axis, i % nx, j % ny) + along(axis, (i + nx - 1 + axis) % nx, (j + ny - axis) % ny)) / 2;
    };
  const fields: Record<string, Field> = {};
  for (const side of openings.filter(({ kind }) => kind === "level")) {
    const { data } =
      (fields[memoryField(side)!] ??= new Field({ x: squares.x, y: squares.y, values: new Float64Array(nx * ny) }))
        .values;
    for (const cell of side.cells) data[cell] = side.outward * along(side.axis, cell % nx, Math.floor(cell / nx));
  }
  return { u: onFaces(0), v: onFaces(1), ...fields };
}

/** The model. */
export function curvilinearModel(grid: CurvilinearGrid, options: ShallowWaterOptions, check: Checks): Model {
  check.choice("method", options.method ?? "C grid", ["C grid"]);
  refuseOthers(options, [...CARRIED_OPTIONS, "slip"], "a curvilinear grid", check);
  const sides = readSides(planeGrid({ size: grid.size, extent: grid.size }), options.boundaries, check);
  sides.grid.periodic.forEach((wraps, axis) => wraps && requireJoinable(grid, axis, check));
  for (const { name, boundary: { kind } } of sides.entries) {
    if (CARRIED_KINDS.includes(kind)) continue;
    throw check.range(
      `${name} cannot be "${kind}" on a curvilinear grid; use one of ${quoteAll([...CARRIED_KINDS, "periodic"])}`,
    );
  }
  const relief = readRelief(sides.grid, new Carrier(grid, sides.grid, check).relief(options), check);
  const [carry, given, mask] = [
    new Carrier(grid, relief.grid, check),
    new Parameters(relief.grid),
    waterMask(relief.grid),
  ];
  const forces = carry.forces(options, given, sides.open);
  const { gravity } = forces, { depthAt } = relief;
  const openings = placeSegments(sides, given, { gravity, depthAt, curved: grid }, check);
  requireSubcritical(openings, check);

  const { linear, windDivisor, initial: { eta, u, v }, friction, summary } = carry.water(options, relief);
  const floored = relief.minimumDepth > 0, exchanges = sides.open || forces.rains;
  const flow = startingFlow(grid, relief.grid, [u, v], openings);

  const frames = Array.from({ length: grid.size[0] * grid.size[1] }, (_, cell) => grid.frame(cell));
  const areas = frames.map(([a, b, c, d]) => Math.abs(a * d - b * c));
  const inCells = (value: (cell: number) => number): PointValues =>
    new PointValues(CENTRE, (i, j) => value(j * grid.size[0] + i));
  const parameters = {
    ...Object.fromEntries(
      ["xAlong", "yAlong", "xAcross", "yAcross"].map((name, k) => [name, inCells((cell) => frames[cell][k])]),
    ),
    handedness: grid.handedness,
    waterArea: areas.reduce((sum, area, cell) => mask?.[cell] === 0 ? sum : sum + area, 0),
    waveRate: inCells((cell) => Math.sqrt(gravity * depthAt(cell)) * Math.hypot(...frames[cell]) / areas[cell]),
    H: relief.depth,
    thinnest: relief.minimumDepth / 5,
    ...friction,
    slip: check.number("slip", options.slip ?? 0, { min: 0, max: 2 }),
  };
  const carried = [...exchanges ? ["entered"] : [], ...Object.keys(flow).slice(2)];
  const shown = {
    eta: { of: "eta", units: "m" },
    u: { of: "eastward", units: "m/s" },
    v: { of: "northward", units: "m/s" },
    speed: { of: "speed", units: "m/s" },
    vorticity: { of: "vorticity", units: "1/s" },
  };
  const inner = buildModel(relief.grid, {
    fields: { u: 1, v: 2, eta: CENTRE, ...Object.fromEntries(carried.map((name) => [name, CENTRE])) },
    equations: `${forces.equations}\n${curvilinearEquations({ linear, floored, windDivisor, openings, exchanges })}`,
    parameters: { ...parameters, ...given.values },
    labels: { ...given.labels, drag: "drag", linearDrag: "linearDrag" },
    walls: "zero",
    initial: { eta, ...flow },
    main: "eta",
    longStep: 8,
    shown: { ...shown, crossingRate: { of: "crossingRate", units: "1/s" } },
    budgets: {
      volume: { of: "column", units: "m³" },
      ...exchanges ? { inflow: { of: "entered", units: "m³" } } : {},
      kineticEnergy: { of: "kinetic", units: "J/m²" },
      potentialEnergy: { of: "potential", units: "J/m²" },
      energy: { of: "energy", units: "J/m²" },
    },
    description: {
      headline: linear ? "Linear shallow water" : "Shallow water",
      details: [
        ["depth", relief.summary],
        ["sides", sides.summary],
        ...forces.details,
        ["friction", summary],
      ],
    },
  }, check);
  return new CurvedModel(inner, new CellFans(grid, mask), Object.keys(shown));
}
