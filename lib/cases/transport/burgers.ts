import { planeGrid } from "../../grids/mod.ts";
import { breakingTime, conservationLaw, type ConservationLawOptions } from "../../models/mod.ts";
import { bisect } from "../../numerics/mod.ts";
import type { Model } from "../../solvers/mod.ts";
import { Checks, Described, type Description, show } from "../../support/mod.ts";

/** Options of {@linkcode burgers}. */
export interface BurgersOptions extends Pick<ConservationLawOptions, "method" | "limiter"> {
  /** The first state on the unit interval, smooth or not. Default: sin 2πx. */
  initial?: (x: number) => number;
  /** The number of cells. Default 100. */
  size?: number;
  /** Whether the interval closes on itself. If not, the first state goes on beyond it as at its ends. Default `true`. */
  periodic?: boolean;
}

/** The integral of the first state is tabulated in this many pieces, which locates a shock to about one over it. */
const PIECES = 2 ** 13;

/** Burgers' equation with its exact solution. */
export class BurgersCase extends Described {
  /** When the first shock forms, as the model's grid resolves the first state. */
  readonly breakingTime: number;
  readonly #first: (x: number) => number;
  readonly #integral = new Float64Array(PIECES + 1);
  readonly #fastest: number;
  readonly #periodic: boolean;

  /** @internal */
  constructor(
    /** What to run. */
    readonly model: Model,
    initial: (x: number) => number,
    periodic: boolean,
  ) {
    super();
    this.breakingTime = breakingTime(model);
    this.#periodic = periodic;
    this.#first = (x) => initial(periodic ? x - Math.floor(x) : Math.min(1, Math.max(0, x)));
    const values = Array.from({ length: PIECES }, (_, k) => initial((k + 0.5) / PIECES));
    values.forEach((value, k) => this.#integral[k + 1] = this.#integral[k] + value / PIECES);
    this.#fastest = Math.max(...[...values, this.#first(0), this.#first(1)].map(Math.abs));
    Object.freeze(this);
  }

  /** The integral of the first state from 0 to k pieces. */
  #integralTo(k: number): number {
    const turns = Math.floor(k / PIECES), within = Math.min(PIECES, Math.max(0, k));
    if (this.#periodic) return turns * this.#integral[PIECES] + this.#integral[k - turns * PIECES];
    return this.#integral[within] + (k === within ? 0 : (k - within) / PIECES * this.#first(k));
  }

  /** The entropy solution, by the formula of Hopf (1950) and Lax (1957). It holds through shocks and fans. */
  exact(x: number, t: number): number {
    const check = new Checks("find exact solution");
    check.number("x", x);
    if (check.number("t", t, { min: 0 }) === 0) return this.#first(x);
    const reach = this.#fastest * t + 2 / PIECES;
    let [foot, least] = [x, Infinity];
    for (let k = Math.floor((x - reach) * PIECES); k <= (x + reach) * PIECES; k++) {
      const action = this.#integralTo(k) + (x - k / PIECES) ** 2 / (2 * t);
      if (action < least) [foot, least] = [k / PIECES, action];
    }
    const from = foot - 1.5 / PIECES;
    return (x - from - bisect((gone) => from + gone + t * this.#first(from + gone) < x, 0, 3 / PIECES)) / t;
  }

  /** The model's description. */
  override describe(): Description {
    const { headline, details } = this.model.describe();
    return { headline: headline.replace("Conservation law", "Burgers' equation, with its exact solution,"), details };
  }
}

/**
 * Burgers' equation, ∂u/∂t + ∂(u²/2)/∂x = 0, on the unit interval, from any first state.
 *
 * @example A sine wave after it has broken
 * ```ts
 * import { assertAlmostEquals } from "@std/assert";
 * import { cases, run } from "../../../mod.ts";
 *
 * const wave = cases.burgers();
 * const { fields } = await run(wave.model, { until: 2 * wave.breakingTime });
 * assertAlmostEquals(fields.u.at(0.3), wave.exact(0.3, 2 * wave.breakingTime), 1e-3);
 * ```
 */
export function burgers(options: BurgersOptions = {}): BurgersCase {
  const check = new Checks("build Burgers' equation");
  const { initial = (x: number) => Math.sin(2 * Math.PI * x), size = 100, periodic = true, method, limiter } = check
    .options(options, ["initial", "size", "periodic", "method", "limiter"]);
  if (typeof initial !== "function") throw check.type(`initial must be a function of x, got ${show(initial)}`);
  const grid = planeGrid({
    size: [check.number("size", size, { min: 2, integer: true })],
    extent: [1],
    periodic: [check.boolean("periodic", periodic)],
  });
  return new BurgersCase(
    conservationLaw(grid, { flux: "u * u / 2", initial: { u: initial }, method, limiter }),
    initial,
    periodic,
  );
}
