import { planeGrid } from "../grids/mod.ts";
import { bisect, complexMatrix, spectralRadius } from "../numerics/mod.ts";
import { type Scheme, scheme } from "../schemes/mod.ts";
import { ArrayModel, type Engine, firstBad, gridLayout, gridPoints, type Model, type Setup } from "../solvers/mod.ts";
import { Checks, formatNumber } from "../support/mod.ts";

/** Options of `cases.nonReflectingWave`. */
export interface NonReflectingWaveOptions {
  /** The intervals from x = 0 to 1. Default 10. */
  size?: number;
  /** How many intervals inside the end the outgoing wave is read. Default 3. */
  distance?: number;
  /** The weight of the filter on the displacement: negative, or 0 for none. Default −0.02. */
  beta?: number;
}

/** The centred second difference in time is forward-backward with the velocity eliminated. */
const CENTRED = scheme("forward-backward");

/** The greatest factor by which a step amplifies a wave of the interior, for a squared Courant number. */
function interiorGrowth(alpha: number, beta: number): number {
  return Math.max(...[-4, -3, -2, -1].map((gamma) => {
    // The step of (u, the filtered u before it, and the second difference of the unfiltered one).
    const matrix = complexMatrix(3);
    matrix.re.set([2 + alpha * gamma, -1, 0, 1 + beta * alpha * gamma * gamma, -beta * gamma, beta, gamma, 0, 0]);
    return spectralRadius(matrix);
  }));
}

function engine({ size, distance, beta }: Required<NonReflectingWaveOptions>, { from }: Setup): Engine {
  const stored = (name: string): Float64Array => from?.slots[0][name].slice() ?? new Float64Array(size + 1);
  let [u, filtered, bend, history] = ["u", "filtered", "bend", "history"].map(stored);
  let stepsTaken = from?.stepsTaken ?? 0;
  const second = (values: Float64Array, i: number): number =>
    i > 0 && i < size ? values[i + 1] - 2 * values[i] + values[i - 1] : 0;
  return {
    step(time: number, dt: number): ReturnType<Engine["step"]> {
      const next = u.map((value, i) => 2 * value - filtered[i] + (dt * size) ** 2 * second(u, i));
      // The end repeats what passed the inner point one travel time ago, unfiltered, and linear between steps.
      const lag = Math.max(0, Number((distance / size / dt).toPrecision(12)) - 1);
      const past = new Float64Array(Math.ceil(lag) + 1).map((_, k) =>
        k === 0 ? u[size - distance] : history[k - 1] ?? 0
      );
      next[0] = Math.sin(time + dt);
      next[size] = (1 - lag % 1) * past[Math.floor(lag)] + lag % 1 * past[Math.ceil(lag)];
      const bad = firstBad("u", next);
      if (bad) return bad;
      filtered = u.map((value, i) => value + beta * (second(next, i) - 2 * second(u, i) + bend[i]));
      [bend, u, history] = [u.map((_, i) => second(u, i)), next, past];
      stepsTaken++;
    },
    values: () => u,
    diagnostics: (time) => ({
      error: u.reduce((most, value, i) => Math.max(most, Math.abs(value - Math.sin(Math.max(0, time - i / size)))), 0),
    }),
    store: () => ({
      stepsTaken,
      slots: [{ u: u.slice(), filtered: filtered.slice(), bend: bend.slice(), history: history.slice() }],
    }),
  };
}

class NonReflectingWave extends ArrayModel {
  override remedy(): string {
    return "make beta more negative, such as -0.02, or shorten distance";
  }
}

/**
 * The wave sin(t − x) enters a string of unit length and speed, and leaves through the Kirchhoff-type boundary of
 * Givoli and Cohen (1995). That boundary feeds a slow instability, which the displacement filter of Gao, Brossier and
 * Virieux (2016) removes; they step it by 0.05. The diagnostic `error` is the largest distance from the exact wave.
 *
 * @example Unfiltered, the noise is a quarter of the wave by t = 25
 * ```ts
 * import { assert } from "@std/assert";
 * import { cases, run } from "../../mod.ts";
 *
 * const plain = await run(cases.nonReflectingWave({ beta: 0 }), { dt: 0.05, until: 25 });
 * const filtered = await run(cases.nonReflectingWave({ beta: -0.02 }), { dt: 0.05, until: 25 });
 * assert(plain.diagnostics.error > 0.1 && filtered.diagnostics.error < 0.01);
 * ```
 */
export function nonReflectingWave(options: NonReflectingWaveOptions = {}): Model {
  const check = new Checks("build non-reflecting wave");
  const { size = 10, distance = 3, beta = -0.02 } = check.options(options, ["size", "distance", "beta"]);
  check.number("size", size, { min: 2, integer: true });
  check.number("distance", distance, { min: 1, below: size, integer: true });
  if (check.number("beta", beta, { above: -0.25 }) > 0) {
    throw check.range(`beta is ${beta}, which would amplify the noise; the displacement filter's weight is negative`);
  }
  const growth = (dt: number): number => interiorGrowth((dt * size) ** 2, beta);
  const limit = bisect((dt) => growth(dt) <= 1 + 1e-7, 0, 2 / size, 1e-9);
  const requireOwn = ({ name }: Scheme): void => {
    if (name === CENTRED.name) return;
    throw new Checks("step the wave").range(`its boundary and filter are not written for ${name}; leave out scheme`);
  };
  const grid = planeGrid({ size: [size], extent: [1] });
  return new NonReflectingWave({
    layout: gridLayout(grid),
    fields: { u: { points: gridPoints(grid, 1), units: "" } },
    diagnosticUnits: { error: "" },
    state: "displacement, its filtered level and the boundary's history",
    scheme: CENTRED,
    description: {
      headline: "Wave with a non-reflecting end",
      details: [["end", `repeats x = ${formatNumber(1 - distance / size)}`], ["filter", `β = ${beta}`]],
    },
    stability(asked: Scheme): ReturnType<Model["stability"]> {
      requireOwn(asked);
      return { limit, growth };
    },
    open(setup: Setup): Engine {
      requireOwn(setup.scheme);
      return engine({ size, distance, beta }, setup);
    },
  });
}
