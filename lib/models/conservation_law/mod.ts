import type { Stability } from "../../analysis/mod.ts";
import {
  cellWidth,
  CENTRE,
  checkedQuantity,
  Forcing,
  planeGrid,
  type Quantity,
  type StructuredGrid,
  waterMask,
  waterTest,
} from "../../grids/mod.ts";
import { type Scheme, scheme as named } from "../../schemes/mod.ts";
import type { Model, StencilModel } from "../../solvers/mod.ts";
import { Checks, formatDuration, formatNumber, isPlainObject, mapValues } from "../../support/mod.ts";
import { buildModel, checkedGrid } from "../build_model.ts";
import { withPeaks } from "../looks.ts";
import { bounded, MethodModel } from "../method_model.ts";
import { requireOwnStep } from "../own_step.ts";
import { rangeOf, readerOf } from "../readers.ts";
import type { TransportOptions } from "../transport/options.ts";
import { checkedSides, extremesOf } from "../transport/problem.ts";
import { LIMITERS } from "../transport/slopes.ts";
import { requireFreeNames, sideLabels, sideParameters, tracerBudgets } from "../transport/vocabulary.ts";
import { type ConservationLawMethod, type Law, LAW_METHODS, lawEquations } from "./equations.ts";
import { FluxFunction } from "./flux.ts";

/** Options of {@linkcode conservationLaw}. */
export interface ConservationLawOptions {
  /** The flux as a formula in `u`, such as `"u * u / 2"`, or on a plane `{ x, y }`. It need not be convex. */
  flux: string | { x?: string; y?: string };
  /** The other names in the flux. */
  parameters?: Readonly<Record<string, number>>;
  /** The first state. Default: zero. */
  initial?: { u?: Quantity };
  /** Default `"muscl"`. `"all-shock"` and `"nonconservative"` give wrong answers, and are there to show it. */
  method?: ConservationLawMethod;
  /** The limiter of `"muscl"`. Default `"mc"`. */
  limiter?: "minmod" | "mc" | "superbee" | "van-leer";
  /** A diffusivity, m²/s. Default 0. */
  viscosity?: number;
  /** The sides that are not periodic. Beyond an `"open"` one, the default, `u` is as in the last cell. */
  boundaries?: TransportOptions["boundaries"];
  /** The units of `u`. Default: none. */
  units?: string;
}

const breakingTimes = new WeakMap<Model, number>();

/** How many times the size of the data a wall, or a side that changes in time, is expected to take `u` at most. */
const FAR = 300;

const scaleOf = (low: number, high: number): number => Math.max(high - low, Math.abs(low), Math.abs(high)) || 1;

const between = (edges: readonly number[]): [number, number][] => edges.slice(1).map((edge, k) => [edges[k], edge]);

/** A flux's turning points among some values and well beyond them. For sides that are `changing`, also the next few. */
function turnsOf(flux: FluxFunction, edges: readonly number[], changing: boolean): number[] {
  const [low, high] = [edges[0], edges.at(-1)!], scale = scaleOf(low, high);
  const within = (...ends: number[]): number[] =>
    between(ends).flatMap(([from, to]) => flux.turningPoints(from - scale / 500, to));
  const near = within(low - 2 * scale, ...edges, high + 2 * scale);
  if (!changing) return near;
  const [below, above] = [within(low - FAR * scale, low - 2 * scale), within(high + 2 * scale, high + FAR * scale)];
  return [...below.slice(-4), ...near, ...above.slice(0, 4)];
}

/** When characteristics first cross: −1 over the least divergence of their velocity f′(u). */
function firstCrossing(grid: StructuredGrid, fluxes: readonly FluxFunction[], u: Float64Array): number {
  const [wet, width] = [waterTest(grid, CENTRE, "all"), grid.x.length];
  let steepest = 0;
  const speeds = fluxes.map((flux) => u.map((value) => flux.speed(value)));
  for (let at = 0; at < u.length; at++) {
    const [i, j] = [at % width, Math.floor(at / width)];
    const slopes = speeds.map((speed, axis) => {
      const [a, b] = [i - 1 + axis, j - axis];
      const before = (b + grid.y.length) % grid.y.length * width + (a + width) % width;
      return wet(i, j) && wet(a, b) ? (speed[before] - speed[at]) / cellWidth(grid, axis, grid.y[j]) : 0;
    });
    steepest = Math.max(steepest, slopes[0] + (slopes[1] ?? 0));
  }
  return 1 / steepest;
}

/** The same method on the narrowest cells, with the flux's greatest speeds everywhere. No state of the law is harder. */
function linearTwin(law: Law, speeds: readonly number[], viscosity: number, check: Checks): StencilModel {
  const { size, y } = law.grid;
  const extent = size.map((_, axis) => 8 * Math.min(...y.map((north) => cellWidth(law.grid, axis, north))));
  const grid = planeGrid({ size: size.map(() => 8), extent, periodic: size.map(() => true) });
  const method = law.method === "centred" || law.method === "lax-friedrichs" ? law.method : "all-shock";
  const fluxes = speeds.map((speed) => ({ text: `${speed} * u`, turns: [] }));
  return buildModel(grid, {
    equations: lawEquations({ ...law, grid, method, fluxes, sides: [] }),
    ...{
      fields: { u: CENTRE },
      parameters: { viscosity },
      walls: "mirror",
      initial: {},
      shown: {},
      budgets: {},
      main: "u",
    },
    description: { headline: "", details: [] },
  }, check);
}

/**
 * A scalar conservation law, ∂u/∂t + ∇·f(u) = ν∇²u, with its shocks. The diagnostics are those of `transport`.
 *
 * @example A shock of Burgers' equation moves at the mean of its two sides
 * ```ts
 * import { assertAlmostEquals } from "@std/assert";
 * import { conservationLaw, planeGrid, run } from "../../../mod.ts";
 *
 * const grid = planeGrid({ size: [100], extent: [1] });
 * const model = conservationLaw(grid, { flux: "u * u / 2", initial: { u: (x) => Number(x < 0.25) } });
 * const { fields } = await run(model, { until: 0.5 });
 * assertAlmostEquals(fields.u.at(0.5), 0.5, 0.01);
 * ```
 */
export function conservationLaw(grid: StructuredGrid, options: ConservationLawOptions): Model {
  const check = new Checks("build conservation law");
  checkedGrid(check, grid);
  check.options(options, ["flux", "parameters", "initial", "method", "limiter", "viscosity", "boundaries", "units"]);
  const method = check.choice("method", options.method ?? "muscl", Object.keys(LAW_METHODS) as ConservationLawMethod[]);
  const limiter = check.choice("limiter", options.limiter ?? "mc", ["minmod", "mc", "superbee", "van-leer"]);
  if (options.limiter !== undefined && method !== "muscl") {
    throw check.range(`"${method}" has no limiter; leave it out, or use "muscl"`);
  }
  const viscosity = check.number("viscosity", options.viscosity ?? 0, { min: 0 });
  const given = mapValues(
    check.record("parameters", options.parameters ?? {}),
    (value, name) => check.number(`parameters.${name}`, value),
  );
  const axes = (["x", "y"] as const).slice(0, grid.dimensions), { flux } = options;
  if (typeof flux === "string" && grid.dimensions > 1) {
    throw check.type("on a plane flux must be { x, y }, with a formula for each axis");
  }
  const fluxes = isPlainObject(flux)
    ? axes.map((axis) =>
      new FluxFunction(
        `flux.${axis}`,
        check.options(flux as Record<string, string>, axes, "flux")[axis] ?? "0",
        given,
        check,
      )
    )
    : [new FluxFunction("flux", flux as string, given, check)];
  const initial = checkedQuantity(check, "initial.u", check.options(options.initial ?? {}, ["u"], "initial").u ?? 0);
  const sides = checkedSides(grid, options.boundaries, check);

  const [wet, width] = [waterTest(grid, CENTRE, "all"), grid.x.length];
  const inWater = (values: Float64Array): Float64Array =>
    values.filter((_, at) => wet(at % width, Math.floor(at / width)));
  const first = readerOf("initial.u", initial, grid, CENTRE, check)(0);
  const valued = sides.filter(({ kind }) => kind !== "open");
  const walled = waterMask(grid) !== undefined || sides.length < 2 * grid.periodic.filter((wraps) => !wraps).length;
  /** The least and greatest value of the data, and before and after them those that walls can add. */
  const edgesAt = (u: Float64Array, times: readonly number[]): number[] => {
    const [low, high] = rangeOf([
      ...rangeOf(inWater(u)),
      ...valued.flatMap(({ name, value, axis }) => [
        ...extremesOf(`boundaries.${name}`, value, grid, check),
        ...withPeaks(times, { [`boundaries.${name}`]: value }, grid, check).flatMap((time) =>
          rangeOf(readerOf(`boundaries.${name}`, value, grid, 1 << axis.index, check)(time))
        ),
      ]),
    ]);
    if (!walled) return [low, high];
    const far = FAR * scaleOf(low, high);
    const [least, most] = rangeOf(fluxes.flatMap((one) => [one.stalled(low, -far), one.stalled(high, far)]));
    return [least, low, high, most];
  };
  const edges = edgesAt(first, []), scale = scaleOf(edges[0], edges.at(-1)!);
  const changing = valued.some(({ value }) => value instanceof Forcing);
  const turns = fluxes.map((one) => turnsOf(one, edges, changing));
  const law: Law = {
    ...{ grid, method, sides, limiter: LIMITERS[limiter] },
    fluxes: fluxes.map(({ text }, axis) => ({ text, turns: turns[axis].map((_, k) => `turn${axis}_${k}`) })),
  };
  const parameters = {
    ...{ viscosity, nudge: 2e-6 * scale, ...sideParameters(grid, sides) },
    ...Object.fromEntries(turns.flatMap((points, axis) => points.map((point, k) => [`turn${axis}_${k}`, point]))),
  };
  const [equations, units] = [lawEquations(law), check.string("units", options.units ?? "")];
  requireFreeNames(given, equations, parameters, check);
  const breaks = firstCrossing(grid, fluxes, first);
  const { scheme: schemeName, boundedShare } = LAW_METHODS[method];
  const { definition } = buildModel(grid, {
    ...{
      equations,
      fields: { u: CENTRE },
      parameters: { ...given, ...parameters },
      labels: sideLabels(sides),
      walls: "mirror",
    },
    ...{ initial: { u: initial }, shown: { u: { of: "u", units } }, main: "u", scheme: named(schemeName) },
    budgets: tracerBudgets(grid, units, "u", "u"),
    description: {
      headline: "Conservation law",
      details: [
        ["flux", fluxes.map(({ text }) => text).join(", ")],
        ["method", method === "muscl" ? `muscl, ${limiter}` : method],
        ["breaks", Number.isFinite(breaks) ? `at t = ${formatDuration(breaks)}` : "never"],
      ],
    },
  }, check);

  const model = new MethodModel(definition, {
    accept: (scheme) => void (method === "lax-friedrichs" && requireOwnStep(scheme, method, '"godunov"')),
    stability(scheme: Scheme, times, state): Stability {
      const ranges = between(edgesAt(state?.slots[0].u ?? first, times));
      const speeds = fluxes.map((one) => Math.max(...ranges.map((range) => one.fastest(...range))));
      const twin = linearTwin(law, speeds, viscosity, check), own = twin.stability(scheme, [0]);
      const rate = Math.max(...speeds.map((speed, axis) => speed / twin.grid.spacing[axis]));
      return {
        ...boundedShare ? bounded(own, twin.stability(named("Euler"), [0]), boundedShare) : own,
        remark: (dt) => `a Courant number of ${formatNumber(rate * dt, 3)}`,
      };
    },
  });
  breakingTimes.set(model, breaks);
  return model;
}

/**
 * The time at which a conservation law's characteristics first cross, so that a shock forms without viscosity.
 *
 * @returns Seconds, from the slopes between the first state's cells; `Infinity` if they never cross.
 *
 * @example
 * ```ts
 * import { assertAlmostEquals } from "@std/assert";
 * import { breakingTime, conservationLaw, planeGrid } from "../../../mod.ts";
 *
 * const ring = planeGrid({ size: [200], extent: [2 * Math.PI], periodic: [true] });
 * assertAlmostEquals(breakingTime(conservationLaw(ring, { flux: "u * u / 2", initial: { u: Math.sin } })), 1, 1e-4);
 * ```
 */
export function breakingTime(model: Model): number {
  const time = breakingTimes.get(model);
  if (time === undefined) throw new Checks("find breaking time").type("the model must come from conservationLaw()");
  return time;
}
