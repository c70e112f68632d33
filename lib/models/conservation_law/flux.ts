/** What is known of a user's flux before a run: its slope, and where that vanishes. */
import { Linearisation } from "../../analysis/mod.ts";
import { CENTRE, planeGrid } from "../../grids/mod.ts";
import { inOrder, readSystem } from "../../kernels/mod.ts";
import { bisect } from "../../numerics/mod.ts";
import { pointReader } from "../../solvers/mod.ts";
import { type Checks, formatNumber, show } from "../../support/mod.ts";

/** The values of u at which the slope is looked at. */
const SAMPLES = 2000;

/** A flux f(u), read from its text. */
export class FluxFunction {
  /** The flux of a value. */
  readonly at: (u: number) => number;
  readonly #linear: Linearisation;

  constructor(
    readonly name: string,
    readonly text: string,
    parameters: Readonly<Record<string, number>>,
    readonly check: Checks,
  ) {
    if (typeof text !== "string") {
      throw check.type(`${name} must be a formula in u, such as "u * u / 2", got ${show(text)}`);
    }
    const grid = planeGrid({ size: [2], extent: [2], periodic: [true] });
    const system = readSystem(grid, {
      equations: `dt(u) = ${text}`,
      fields: { u: CENTRE },
      parameters,
      outputs: [],
      walls: "zero",
    }, check);
    if (
      inOrder([system.fields[0].tendency!]).some(({ kind }) =>
        ["coefficient", "time", "timeStep", "shift"].includes(kind)
      )
    ) {
      throw check.range(
        `${name} may depend only on u and on parameters; write a flux that varies in space or time with pde()`,
      );
    }
    this.#linear = new Linearisation(system);
    let value = 0;
    const read = pointReader(system, system.fields[0].tendency!, { time: 0, dt: 0, fieldAt: () => value });
    this.at = (u) => (value = u, read(0, 0));
  }

  /** The speed f′(u) of the characteristics. */
  speed(u: number): number {
    return this.#linear.about({ time: 0, fields: [u], coefficients: [], forcings: [] }, 0)(0, 0).current.re[0];
  }

  /** The greatest speed among the values from `low` to `high`. */
  fastest(low: number, high: number): number {
    // At a kink the slope is the mean of both sides, so the ends are also approached from within.
    const shares = [1e-9, 1 - 1e-9, ...Array.from({ length: SAMPLES + 1 }, (_, k) => k / SAMPLES)];
    return shares.reduce((most, share) => {
      const u = low + share * (high - low), speed = Math.abs(this.speed(u));
      if (Number.isFinite(speed + this.at(u))) return Math.max(most, speed);
      throw this.check.range(
        `${this.name} has no finite value or slope at u = ${formatNumber(u)}, which the solution can reach; ` +
          "round the formula off there, or keep u away from it",
      );
    }, 0);
  }

  /**
   * The value that a wall, which lets nothing through, can send back into the water: from `u` towards `u + reach`, the
   * first at which the flux vanishes, or else where it is weakest.
   */
  stalled(u: number, reach: number): number {
    const sign = Math.sign(this.at(u));
    let weakest = { u, flux: sign * this.at(u) };
    for (let k = 1; k <= SAMPLES && sign !== 0; k++) {
      const next = u + reach * (k / SAMPLES) ** 2, flux = sign * this.at(next), { u: from } = weakest;
      if (!(flux > 0)) return from + bisect((gone) => sign * this.at(from + gone) > 0, 0, next - from);
      if (flux < weakest.flux) weakest = { u: next, flux };
    }
    return weakest.u;
  }

  /** The values from `low` to `high` at which the flux turns. Godunov's flux is its value at one of them or at an end. */
  turningPoints(low: number, high: number): number[] {
    const points: number[] = [];
    for (let k = 0, last = { u: low, sign: 0 }; k <= SAMPLES; k++) {
      const u = low + (high - low) * k / SAMPLES, sign = Math.sign(this.speed(u));
      if (sign === 0) continue;
      const { u: from } = last;
      if (sign === -last.sign) {
        points.push(from + bisect((gone) => sign * this.speed(from + gone) < 0, 0, u - from, 1e-14));
      }
      last = { u, sign };
    }
    return points;
  }
}
