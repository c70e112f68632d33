/** `shallowWater` on a curvilinear grid: its options, carried over to a grid of unit squares. */
import {
  asRelief,
  boxOf,
  CellFans,
  CENTRE,
  checkedVarying,
  type CurvilinearGrid,
  DEGREE,
  EARTH_ROTATION,
  Field,
  Forcing,
  formatPoint,
  MeshField,
  planeGrid,
  pointSampler,
  type Quantity,
  Series,
  type StructuredGrid,
  type VaryingQuantity,
  waterMask,
} from "../../../grids/mod.ts";
import { PointValues } from "../../../kernels/mod.ts";
import type { Model } from "../../../solvers/mod.ts";
import { type Checks, mapValues, quoteAll } from "../../../support/mod.ts";
import { buildModel } from "../../build_model.ts";
import {
  checkedFriction,
  listed,
  Parameters,
  placeSegments,
  readForces,
  readSides,
  type Segment,
} from "../../sea/mod.ts";
import { memoryField, requireSubcritical } from "../open_sides.ts";
import { refuseOthers, type ShallowWaterOptions, WIND_DIVISORS } from "../options.ts";
import { readRelief, requireWater } from "../relief.ts";
import { curvilinearEquations } from "./equations.ts";
import { CurvedModel } from "./model.ts";

const TAKEN = [
  ...["bed", "depth", "minimumDepth", "linear", "windDivisor", "drag", "linearDrag", "viscosity", "slip", "initial"],
  ...["gravity", "density", "coriolis", "windStress", "airPressure", "referencePressure", "rain", "boundaries"],
];
const KINDS = ["wall", "periodic", "level", "velocity", "discharge", "incoming", "flather", "radiation"];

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

/** Values over the real grid as values over its unit squares. */
class Carrier {
  constructor(readonly grid: CurvilinearGrid, readonly squares: StructuredGrid, readonly check: Checks) {}

  /** A quantity for use at the middles of the cells. It is not read on land. */
  steady(name: string, quantity: unknown): Quantity {
    const { grid, check } = this, mask = waterMask(this.squares);
    const read = pointSampler(check, name, quantity, grid.geographic);
    if (typeof quantity === "number") return quantity;
    return (i, j) => mask?.[Math.floor(j) * grid.size[0] + Math.floor(i)] === 0 ? NaN : read(...grid.position(i, j));
  }

  varying(name: string, given: VaryingQuantity | undefined): VaryingQuantity | undefined {
    if (given === undefined || given instanceof MeshField) return given && this.steady(name, given);
    const value = checkedVarying(this.check, name, given, boxOf(this.grid));
    if (!(value instanceof Forcing)) return value instanceof Series ? value : this.steady(name, value);
    const { frames } = value;
    return new Forcing({ ...frames, frame: (time) => this.steady(`${name} at t = ${time} s`, frames.frame(time, 2)) });
  }

  /** A bed or a depth. One from a field stays a field, and is missing where that is. */
  relief(name: "bed" | "depth", given: unknown): Quantity | undefined {
    const { grid, check, squares: { x, y } } = this;
    if (given === undefined) return;
    const relief = asRelief(given, name === "bed" ? "up" : "down", name, check);
    if (!(relief instanceof Field || relief instanceof MeshField)) return this.steady(name, relief);
    const read = pointSampler(check, name, relief, grid.geographic, true);
    return new Field({ x, y, values: y.flatMap((j) => x.map((i) => read(...grid.position(i, j)))) });
  }
}

/** The flow at the start along each cell's two extents, and outwards through the sides whose level is given. */
function startingFlow(
  { grid, squares }: Carrier,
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
  refuseOthers(options, TAKEN, "a curvilinear grid", check);
  const sides = readSides(planeGrid({ size: grid.size, extent: grid.size }), options.boundaries, check);
  sides.grid.periodic.forEach((wraps, axis) => wraps && requireJoinable(grid, axis, check));
  for (const { name, boundary: { kind } } of sides.entries) {
    if (KINDS.includes(kind)) continue;
    throw check.range(`${name} cannot be "${kind}" on a curvilinear grid; use one of ${quoteAll(KINDS)}`);
  }
  const bare = new Carrier(grid, sides.grid, check);
  const relief = readRelief(sides.grid, {
    ...{ bed: bare.relief("bed", options.bed), depth: bare.relief("depth", options.depth) },
    minimumDepth: options.minimumDepth,
  }, check);
  const carry = new Carrier(grid, relief.grid, check),
    given = new Parameters(relief.grid),
    mask = waterMask(relief.grid);
  const earth = (_: number, y: number): number => 2 * EARTH_ROTATION * Math.sin(y * DEGREE);
  const forces = readForces(
    {
      ...options,
      coriolis: carry.steady("coriolis", options.coriolis ?? (grid.geographic ? earth : 0)),
      windStress: mapValues(
        check.options(options.windStress ?? {}, ["x", "y"], "windStress"),
        (stress, key) => carry.varying(`windStress.${key}`, stress),
      ),
      airPressure: carry.varying("airPressure", options.airPressure),
      rain: carry.varying("rain", options.rain),
    },
    given,
    sides.open,
    check,
  );
  const { gravity } = forces, { depthAt } = relief;
  const openings = placeSegments(sides, given, { gravity, depthAt, curved: grid }, check);
  requireSubcritical(openings, check);

  const linear = check.boolean("linear", options.linear ?? false);
  const floored = relief.minimumDepth > 0, exchanges = sides.open || forces.rains;
  const windDivisor = check.choice("windDivisor", options.windDivisor ?? "h", WIND_DIVISORS);
  const start = check.options(options.initial ?? {}, ["eta", "u", "v"], "initial");
  const [eta, u, v] = (["eta", "u", "v"] as const).map((key) => carry.steady(`initial.${key}`, start[key] ?? 0));
  if (!linear && !floored) requireWater(relief, eta, check, (i, j) => formatPoint(...grid.position(i, j)));
  const flow = startingFlow(carry, [u, v], openings);

  const frames = Array.from({ length: grid.size[0] * grid.size[1] }, (_, cell) => grid.frame(cell));
  const areas = frames.map(([a, b, c, d]) => Math.abs(a * d - b * c));
  const inCells = (value: (cell: number) => number): PointValues =>
    new PointValues(CENTRE, (i, j) => value(j * grid.size[0] + i));
  const friction = (name: "drag" | "linearDrag", usual: number): Quantity =>
    checkedFriction(relief.grid, name, carry.steady(name, options[name] ?? usual), check);
  const parameters = {
    ...Object.fromEntries(
      ["xAlong", "yAlong", "xAcross", "yAcross"].map((name, k) => [name, inCells((cell) => frames[cell][k])]),
    ),
    handedness: grid.handedness,
    waterArea: areas.reduce((sum, area, cell) => mask?.[cell] === 0 ? sum : sum + area, 0),
    waveRate: inCells((cell) => Math.sqrt(gravity * depthAt(cell)) * Math.hypot(...frames[cell]) / areas[cell]),
    H: relief.depth,
    thinnest: relief.minimumDepth / 5,
    drag: friction("drag", relief.real && !linear ? 0.0025 : 0),
    linearDrag: friction("linearDrag", 0),
    viscosity: check.number("viscosity", options.viscosity ?? 0, { min: 0 }),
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
        [
          "friction",
          listed(
            ["quadratic drag", parameters.drag, ""],
            ["linear drag", parameters.linearDrag, "1/s"],
            ["viscosity", parameters.viscosity, "m²/s"],
          ),
        ],
      ],
    },
  }, check);
  return new CurvedModel(inner, new CellFans(grid, mask), Object.keys(shown));
}
