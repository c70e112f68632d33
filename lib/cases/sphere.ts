/** The standard tests of shallow water on the sphere. Inside this file angles are in radians. */
import { days, DEGREE, lonLatGrid, type StructuredGrid } from "../grids/mod.ts";
import { globalAdvection, type GlobalShallowWaterOptions, Globe, namedGlobalFlow } from "../models/mod.ts";
import type { Model } from "../solvers/mod.ts";
import { Checks } from "../support/mod.ts";

/** Options of `cases.galewsky`. */
export interface GalewskyOptions {
  /** Cells round the equator, an even number; there are half as many from pole to pole. Default 144. */
  size?: number;
  /** The height of the bump that unsettles the jet, m. Default 120; with 0 the jet is steady. */
  bump?: number;
  /** As in `globalShallowWater`. */
  splitting?: GlobalShallowWaterOptions["splitting"];
}

/** Options of `cases.williamson`. */
export interface WilliamsonOptions extends Omit<GalewskyOptions, "bump"> {
  /** 1, the cosine bell; 2, steady geostrophic flow; 5 (the default), the mountain; 6, the Rossby-Haurwitz wave. */
  test?: 1 | 2 | 5 | 6;
  /** In tests 1 and 2, the angle between the flow's axis and the poles', degrees. Default 0. */
  tilt?: number;
}

const { sin, cos, exp, PI } = Math;
const [RADIUS, ROTATION, GRAVITY] = [6.37122e6, 7.292e-5, 9.80616];
/** Once round in twelve days. */
const ROUND_SPEED = 2 * PI * RADIUS / (12 * days);

type Formula = (longitude: number, latitude: number) => number;
interface Flow {
  readonly eta: Formula;
  readonly u: Formula;
  readonly v: Formula;
  readonly bed?: Formula;
  readonly coriolis?: Formula;
}

const inDegrees = (formula: Formula): Formula => (x, y) => formula(x * DEGREE, y * DEGREE);

function gridFor({ size = 144 }: GalewskyOptions, check: Checks): StructuredGrid {
  if (check.number("size", size, { min: 4, integer: true }) % 2 === 1) {
    throw check.range(`size must be even, so that each meridian has one opposite, got ${size}`);
  }
  return lonLatGrid({ size: [size, size / 2], x: [0, 360], y: [-90, 90] });
}

function flowModel(headline: string, flow: Flow, options: GalewskyOptions, check: Checks): Model {
  const { bed = () => 0, coriolis = (_: number, p: number) => 2 * ROTATION * sin(p) } = flow;
  return namedGlobalFlow(headline, gridFor(options, check), {
    ...{ radius: RADIUS, gravity: GRAVITY, splitting: options.splitting },
    ...{ bed: inDegrees(bed), coriolis: inDegrees(coriolis) },
    initial: { eta: inDegrees(flow.eta), u: inDegrees(flow.u), v: inDegrees(flow.v) },
  }, check);
}

/** The sine of the latitude about a tilted axis. */
const sineAbout = (tilt: number): Formula => (l, p) => sin(p) * cos(tilt) - cos(l) * cos(p) * sin(tilt);

/** Solid rotation in balance, with the planet's axis tilted as the flow's is. */
function solidRotation(speed: number, tilt: number, top: number): Flow {
  const sine = sineAbout(tilt);
  return {
    eta: (l, p) => top - (RADIUS * ROTATION * speed + speed ** 2 / 2) * sine(l, p) ** 2 / GRAVITY,
    u: (l, p) => speed * (cos(p) * cos(tilt) + sin(p) * cos(l) * sin(tilt)),
    v: (l) => -speed * sin(l) * sin(tilt),
    coriolis: (l, p) => 2 * ROTATION * sine(l, p),
  };
}

const mountain: Formula = (l, p) => 2000 * Math.max(0, 1 - Math.hypot(l - 3 * PI / 2, p - PI / 6) / (PI / 9));

function bell(l: number, p: number): number {
  const distance = 3 * Math.acos(cos(p) * cos(l - 3 * PI / 2));
  return distance < 1 ? 500 * (1 + cos(PI * distance)) : 0;
}

function rossbyHaurwitz(): Flow {
  const [w, R] = [7.848e-6, 4];
  return {
    u: (l, p) => RADIUS * w * (cos(p) + cos(p) ** (R - 1) * (R * sin(p) ** 2 - cos(p) ** 2) * cos(R * l)),
    v: (l, p) => -RADIUS * w * R * cos(p) ** (R - 1) * sin(p) * sin(R * l),
    eta(l, p): number {
      const c = cos(p);
      const A = w / 2 * (2 * ROTATION + w) * c ** 2 +
        w ** 2 / 4 * c ** (2 * R - 2) * ((R + 1) * c ** 4 + (2 * R ** 2 - R - 2) * c ** 2 - 2 * R ** 2);
      const B = 2 * (ROTATION + w) * w * c ** R * (R ** 2 + 2 * R + 2 - (R + 1) ** 2 * c ** 2) / ((R + 1) * (R + 2));
      const C = w ** 2 / 4 * c ** (2 * R) * ((R + 1) * c ** 2 - (R + 2));
      return 8000 + RADIUS ** 2 * (A + B * cos(R * l) + C * cos(2 * R * l)) / GRAVITY;
    },
  };
}

/**
 * Tests 1, 2, 5 and 6 of Williamson et al. (1992), on the cells of `globalShallowWater`. The exact answer is the initial
 * state: after 12 days in test 1, and at all times in test 2. Test 5 is run for 15 days and test 6 for 14.
 *
 * @example A steady flow over both poles stays nearly so
 * ```ts
 * import { assertAlmostEquals } from "@std/assert";
 * import { cases, days, run } from "../../mod.ts";
 *
 * const model = cases.williamson({ test: 2, size: 36, tilt: 90 });
 * const { fields } = await run(model, { dt: 3600, until: 1 * days });
 * assertAlmostEquals(fields.v.at(95, 5), -38.5, 1);
 * ```
 */
export function williamson(options: WilliamsonOptions = {}): Model {
  const check = new Checks("build Williamson test");
  const test = check.number("test", check.options(options, ["test", "size", "tilt", "splitting"]).test ?? 5);
  if (![1, 2, 5, 6].includes(test)) throw check.range(`test must be 1, 2, 5 or 6, got ${test}`);
  if (test > 2 && options.tilt !== undefined) throw check.type(`test ${test} has no tilt; leave it out`);
  const [tilt, headline] = [DEGREE * check.number("tilt", options.tilt ?? 0), `Williamson test ${test}`];
  if (test === 6) return flowModel(headline, rossbyHaurwitz(), options, check);
  if (test === 5) return flowModel(headline, { ...solidRotation(20, 0, 5960), bed: mountain }, options, check);
  if (test === 2) return flowModel(headline, solidRotation(ROUND_SPEED, tilt, 2.94e4 / GRAVITY), options, check);
  if (options.splitting !== undefined) throw check.type("test 1 has no Coriolis force to split; leave splitting out");
  const sine = inDegrees(sineAbout(tilt));
  return globalAdvection(headline, new Globe(gridFor(options, check), RADIUS, check), {
    height: inDegrees(bell),
    stream: (x, y) => -RADIUS * ROUND_SPEED * sine(x, y),
    speed: (x, y) => ROUND_SPEED * Math.sqrt(Math.max(0, 1 - sine(x, y) ** 2)),
  }, check);
}

const [JET_SOUTH, JET_NORTH] = [PI / 7, PI / 2 - PI / 7];

const jet = (p: number): number =>
  p > JET_SOUTH && p < JET_NORTH
    ? 80 * exp(1 / ((p - JET_SOUTH) * (p - JET_NORTH)) + 4 / (JET_NORTH - JET_SOUTH) ** 2)
    : 0;

/** The integral, across the jet as far as a latitude, of a weight times the fall of the surface that balances it. */
function fall(upTo: number, weight: (p: number) => number = () => 1): number {
  const count = 2000, step = (Math.min(Math.max(upTo, JET_SOUTH), JET_NORTH) - JET_SOUTH) / count;
  let sum = 0;
  for (let k = 0; k <= count; k++) {
    const p = JET_SOUTH + k * step, simpson = k === 0 || k === count ? 1 : 2 + 2 * (k & 1);
    sum += simpson * weight(p) * jet(p) * (2 * RADIUS * ROTATION * sin(p) + jet(p) * Math.tan(p));
  }
  return sum * step / 3 / GRAVITY;
}

/**
 * The unstable mid-latitude jet of Galewsky et al. (2004), without viscosity. It breaks into vortices within six days.
 *
 * @example South of the jet the layer is 10158 m deep
 * ```ts
 * import { assertAlmostEquals } from "@std/assert";
 * import { cases, run } from "../../mod.ts";
 *
 * const { fields } = await run(cases.galewsky({ size: 36 }), { steps: 0 });
 * assertAlmostEquals(fields.eta.at(185, -45), 10158.18617, 1e-5);
 * ```
 */
export function galewsky(options: GalewskyOptions = {}): Model {
  const check = new Checks("build Galewsky jet");
  const bump = check.number("bump", check.options(options, ["size", "bump", "splitting"]).bump ?? 120);
  // The share of the sphere that lies north of a latitude falls with it, and the mean depth is 10 km.
  const south = 10000 + fall(JET_NORTH, (p) => (1 - sin(p)) / 2);
  const levels = new Map<number, number>();
  return flowModel(
    "Galewsky jet",
    {
      u: (_, p) => jet(p),
      v: () => 0,
      eta(l, p): number {
        if (!levels.has(p)) levels.set(p, south - fall(p));
        return levels.get(p)! + bump * cos(p) * exp(-((3 * (l > PI ? l - 2 * PI : l)) ** 2) - (15 * (PI / 4 - p)) ** 2);
      },
    },
    options,
    check,
  );
}
