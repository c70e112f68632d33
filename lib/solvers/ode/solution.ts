import { Series } from "../../grids/mod.ts";
import type { Scheme } from "../../schemes/mod.ts";
import { Checks, Described, type Description, formatNumber } from "../../support/mod.ts";
import type { MonitorReport } from "../monitor/report.ts";

/** What a solution cost, and what was kept on the way. */
export type Effort = Pick<Solution, "evaluations" | "rejected" | "repairs" | "times" | "states">;

/** What {@linkcode solve} returns. */
export class Solution extends Described {
  /** How often the tendency, or a part of it, was evaluated, Jacobians by finite differences included. */
  readonly evaluations: number;
  /** How many steps error control took again. */
  readonly rejected: number;
  /** How often a leapfrog was deloused or restarted. */
  readonly repairs: number;
  /** The times of the states that `record` kept. */
  readonly times: readonly number[];
  /** The states that `record` kept, the initial one first. */
  readonly states: readonly Float64Array[];

  /** Keeps the outcome. */
  constructor(
    /** The last state; fully filtered, if the scheme has a filter. */
    readonly y: Float64Array,
    /** The number of steps taken. */
    readonly step: number,
    /** The time of `y`. */
    readonly time: number,
    /** The scheme that took the steps. */
    readonly scheme: Scheme,
    effort: Effort,
    /** What the monitor saw, if it was on. */
    readonly monitor?: MonitorReport,
  ) {
    super();
    this.evaluations = effort.evaluations;
    this.rejected = effort.rejected;
    this.repairs = effort.repairs;
    this.times = effort.times;
    this.states = effort.states;
  }

  /**
   * The recorded history of one quantity.
   *
   * @param quantity The index of a component, or a function of the state.
   * @param name What to call it. Default: the scheme's name.
   */
  series(quantity: number | ((y: Float64Array, t: number) => number), name: string = this.scheme.name): Series {
    const check = new Checks("make series");
    if (this.states.length === 0) throw check.range("no states were kept; pass record: true to solve");
    if (typeof quantity !== "function") {
      check.number("the index", quantity, { min: 0, below: this.y.length, integer: true });
    }
    const values = this.states.map((y, k) => typeof quantity === "function" ? quantity(y, this.times[k]) : y[quantity]);
    return new Series({ time: this.times, values, name });
  }

  /** The clock, the cost and the first few components. */
  override describe(): Description {
    const shown = Array.from(this.y.subarray(0, 6), (value) => formatNumber(value, 7));
    const rejected = this.rejected > 0 ? `, ${this.rejected} steps rejected` : "";
    return {
      headline: `Solution at t = ${formatNumber(this.time, 7)}, step ${this.step}`,
      details: [
        ["scheme", `${this.scheme.name}, ${this.evaluations} evaluations${rejected}`],
        ["y", shown.join(", ") + (this.y.length > 6 ? ", …" : "")],
      ],
    };
  }
}
