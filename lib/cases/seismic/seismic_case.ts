import type { Series } from "../../grids/mod.ts";
import type { Gauge, Model } from "../../solvers/mod.ts";
import { Checks, Described, type Description, formatDuration } from "../../support/mod.ts";
import { garvinVelocity, type HalfSpace } from "./garvin_solution.ts";

/** The rock and the explosion of Gao, Brossier and Virieux (2016). */
export const GAO: HalfSpace = { vp: 5640, vs: 2870, density: 1000, depth: 141, frequency: 5, delay: 0.25 };

/** A position in the plane, from the distances along the surface from the epicentre and under it. */
export function beneath(tilt: number, offset: number, depth: number): [number, number] {
  return [offset * Math.cos(tilt) + depth * Math.sin(tilt), offset * Math.sin(tilt) - depth * Math.cos(tilt)];
}

/** An explosion in a half-space, a receiver, and the exact seismograms there. */
export class SeismicCase extends Described {
  /** The receiver's two components, `vx` and `vy`, to pass to `run`. */
  readonly gauges: Readonly<Record<string, Gauge>>;
  /** A time by which the Rayleigh wave has passed the receiver, s. */
  readonly until: number;
  readonly #velocity: (time: number) => number[];

  /** @internal */
  constructor(
    /** What to run. */
    readonly model: Model,
    private readonly title: string,
    body: HalfSpace,
    { offset, depth, tilt }: { offset: number; depth: number; tilt: number },
  ) {
    super();
    const at = beneath(tilt, offset, depth);
    this.gauges = Object.freeze({ vx: { at, field: "vx" }, vy: { at, field: "vy" } });
    this.until = passingTime(body, offset);
    let velocity: ReturnType<typeof garvinVelocity> | undefined;
    this.#velocity = (time) => {
      const [along, up] = (velocity ??= garvinVelocity(body, offset, depth, this.until))(time);
      return beneath(tilt, along, -up);
    };
    Object.freeze(this);
  }

  /** The exact velocity at the receiver, m/s, at a time up to `until`. */
  exact(component: "vx" | "vy", time: number): number {
    const check = new Checks("find exact seismogram");
    const axis = check.choice("component", component, ["vx", "vy"]) === "vx" ? 0 : 1;
    return this.#velocity(check.number("time", time, { min: 0, max: this.until * 1.01 }))[axis];
  }

  /** The root-mean-square error of a run's two seismograms up to `until`, as a share of the exact ones. */
  misfit(result: { gauges: Readonly<Record<string, Series>> }): number {
    const { vx, vy } = result?.gauges ?? {};
    if (!vx || !vy) throw new Checks("find misfit").type("the run has no gauges vx and vy; pass it this case's gauges");
    let [error, signal] = [0, 0];
    vx.time.forEach((time, k) => {
      if (time > this.until) return;
      const [x, y] = this.#velocity(time);
      error += (vx.values[k] - x) ** 2 + (vy.values[k] - y) ** 2;
      signal += x * x + y * y;
    });
    return Math.sqrt(error / signal);
  }

  /** The model, and how long to run it. */
  override describe(): Description {
    return { headline: this.title, details: [["model", this.model.toString()], ["until", formatDuration(this.until)]] };
  }
}

/** When the Rayleigh wave, which is never slower than 0.87 vs for a positive Poisson's ratio, has gone by. */
export function passingTime({ vs, delay, depth }: HalfSpace, offset: number): number {
  return Math.hypot(offset, depth) / (0.87 * vs) + 2.5 * delay;
}
