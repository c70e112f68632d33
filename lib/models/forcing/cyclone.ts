import { bracket, DEGREE, EARTH_ROTATION, Forcing, type StructuredGrid } from "../../grids/mod.ts";
import { AIR_DENSITY, checkedDrag, type DragLaw } from "../../io/mod.ts";
import { Checks, formatDuration, show } from "../../support/mod.ts";
import { checkedGrid } from "../build_model.ts";
import { offsetFrom } from "./_offsets.ts";

/** A cyclone at one time. */
export interface TrackPoint {
  /** s. */
  time: number;
  /** The centre, in the grid's coordinates. */
  x: number;
  /** See `x`. */
  y: number;
  /** At the centre, Pa. */
  pressure: number;
  /** Of the strongest wind, m. */
  radius: number;
  /** Holland's B, from 1 for a broad storm to 2.5 for a peaked one. Default 1.5. */
  shape?: number;
}

/** Options of {@linkcode cyclone}. */
export interface CycloneOptions {
  /** Two or more points in order of time. Everything is linear in between. */
  track: readonly TrackPoint[];
  /** Far from the storm, Pa. Default 101325. */
  ambientPressure?: number;
  /** The wind at 10 m over the gradient wind. Default 0.8. */
  surfaceShare?: number;
  /** How far the wind turns in towards the centre, degrees. Default 20. */
  inflowAngle?: number;
  /** The share of the storm's own motion that adds to its strongest wind. Default 0.5. */
  motionShare?: number;
  /** On a plane, the Coriolis parameter, 1/s. A negative one turns the storm clockwise. Default 0. */
  coriolis?: number;
  /** The drag of the sea. Default `"garratt"`. */
  drag?: DragLaw;
  /** The time between evaluations, s. Default: that in which the storm moves a fifth of its radius, at most 30 min. */
  every?: number;
}

/** A storm as options that spread into those of a model. */
export interface Cyclone {
  /** Pa. */
  readonly windStress: { readonly x: Forcing; readonly y: Forcing };
  /** Pa. */
  readonly airPressure: Forcing;
  /** The ambient pressure, Pa. */
  readonly referencePressure: number;
}

type Point = Required<TrackPoint>;

function checkedTrack(grid: StructuredGrid, track: readonly TrackPoint[], ambient: number, check: Checks): Point[] {
  if (!Array.isArray(track) || track.length < 2) {
    throw check.type(`track must be an array of two or more { time, x, y, pressure, radius }, got ${show(track)}`);
  }
  let previous: number | undefined;
  return track.map((point: TrackPoint, index) => {
    const name = `track[${index}]`;
    const { time, x, y, pressure, radius, shape = 1.5 } = check.options(point, [
      "time",
      "x",
      "y",
      "pressure",
      "radius",
      "shape",
    ], name);
    check.number(`${name}.x`, x);
    // A track that crosses the date line goes the short way.
    const east = grid.geographic && previous !== undefined ? x - 360 * Math.round((x - previous) / 360) : x;
    previous = east;
    return {
      time: check.number(`${name}.time`, time, { above: track[index - 1]?.time }),
      x: east,
      y: check.number(`${name}.y`, y, grid.geographic ? { min: -90, max: 90 } : {}),
      pressure: check.number(`${name}.pressure, in pascals,`, pressure, { min: 80_000, max: ambient }),
      radius: check.number(`${name}.radius, in metres,`, radius, { min: 1000 }),
      shape: check.number(`${name}.shape`, shape, { min: 0.5, max: 3 }),
    };
  });
}

/**
 * The pressure and wind stress of a moving cyclone, after Holland (1980): p = pc + Δp exp(−(R/r)^B), with the gradient
 * wind that balances it.
 *
 * @example A storm at rest lifts the sea under its eye
 * ```ts
 * import { assertGreater } from "@std/assert";
 * import { cyclone, hours, km, planeGrid, run, shallowWater } from "../../../mod.ts";
 *
 * const grid = planeGrid({ size: [31, 31], extent: [600 * km, 600 * km] });
 * const eye = { x: 300 * km, y: 300 * km, radius: 50 * km };
 * const track = [{ ...eye, time: 0, pressure: 101325 }, { ...eye, time: 6 * hours, pressure: 96000 }];
 * const { fields } = await run(shallowWater(grid, { depth: 2000, ...cyclone(grid, { track }) }), { until: 6 * hours });
 * assertGreater(fields.eta.at(eye.x, eye.y), 0.4);
 * ```
 */
export function cyclone(grid: StructuredGrid, options: CycloneOptions): Cyclone {
  const check = new Checks("build cyclone");
  checkedGrid(check, grid);
  check.options(options, [
    "track",
    "ambientPressure",
    "surfaceShare",
    "inflowAngle",
    "motionShare",
    "coriolis",
    "drag",
    "every",
  ]);
  if (grid.geographic && options.coriolis !== undefined) {
    throw check.type("coriolis comes from the track's latitude; leave it out");
  }
  const ambient = check.number("ambientPressure, in pascals,", options.ambientPressure ?? 101325, { min: 80_000 });
  const track = checkedTrack(grid, options.track, ambient, check);
  const surfaceShare = check.number("surfaceShare", options.surfaceShare ?? 0.8, { min: 0, max: 1 });
  const inflow = check.number("inflowAngle", options.inflowAngle ?? 20, { min: 0, max: 90 }) * DEGREE;
  const motionShare = check.number("motionShare", options.motionShare ?? 0.5, { min: 0, max: 1 });
  const rotation = check.number("coriolis", options.coriolis ?? 0);
  const [drag] = checkedDrag(check, options.drag ?? "garratt");
  const times = track.map(({ time }) => time);
  const motions = track.slice(1).map((to, leg) =>
    offsetFrom(grid, [track[leg].x, track[leg].y], to.x, to.y).map((metres) => metres / (to.time - times[leg]))
  );
  const brisk = motions.map((motion, leg) =>
    Math.min(track[leg].radius, track[leg + 1].radius) / 5 / Math.hypot(...motion)
  );
  const every = check.number("every", options.every ?? Math.min(1800, ...brisk), { above: 0 });

  /** The eastward stress, the northward stress or the pressure at one time. */
  const frame = (time: number, part: number): (x: number, y: number) => number => {
    const [low, high, weight] = bracket(times, time)!;
    const [centreX, centreY, central, radius, shape] = (["x", "y", "pressure", "radius", "shape"] as const)
      .map((key) => (1 - weight) * track[low][key] + weight * track[high][key]);
    const motion = motions[Math.min(low, motions.length - 1)];
    const f = grid.geographic ? 2 * EARTH_ROTATION * Math.sin(centreY * DEGREE) : rotation;
    const [spin, strength] = [(f < 0 ? -1 : 1) * Math.cos(inflow), shape * (ambient - central) / AIR_DENSITY];
    const [centre, strongest] = [[centreX, centreY] as const, Math.sqrt(strength / Math.E)];
    return (x, y = 0) => {
      const [east, north] = offsetFrom(grid, centre, x, y);
      const r = Math.max(Math.sqrt(east * east + north * north), 1e-3);
      const closeness = (radius / r) ** shape, share = Math.exp(-closeness), turning = r * Math.abs(f) / 2;
      if (part === 2) return central + (ambient - central) * share;
      const gradient = Math.sqrt(strength * closeness * share + turning * turning) - turning;
      const swirl = surfaceShare * gradient / r, drift = strongest > 0 ? motionShare * gradient / strongest : 0;
      const u = swirl * (-spin * north - Math.sin(inflow) * east) + drift * motion[0];
      const v = swirl * (spin * east - Math.sin(inflow) * north) + drift * motion[1];
      const speed = Math.sqrt(u * u + v * v);
      return AIR_DENSITY * drag(speed) * speed * (part === 0 ? u : v);
    };
  };
  const span = [times[0], times[times.length - 1]] as const;
  const nearest = (round: (steps: number) => number, time: number): number =>
    Math.min(span[1], span[0] + every * Math.max(0, round((time - span[0]) / every)));
  const [x, y, airPressure] = [0, 1, 2].map((part) =>
    new Forcing({
      summary: `a Holland cyclone, sampled every ${formatDuration(every)}`,
      span,
      around: (time) => [nearest(Math.floor, time), nearest(Math.ceil, time)],
      frame: (time) => frame(time, part),
    })
  );
  return { windStress: { x, y }, airPressure, referencePressure: ambient };
}
