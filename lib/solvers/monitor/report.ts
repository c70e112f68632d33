import type { Series } from "../../grids/mod.ts";
import { Described, type Description, formatRange } from "../../support/mod.ts";

/** An instability that the monitor has recognised. */
export interface InstabilityWarning {
  /** The likely cause: a scheme's spurious root, a step that is too long, or a mode fed by a boundary or an interface. */
  readonly cause: "computational mode" | "time step" | "boundary mode";
  /** The step at which it was recognised. */
  readonly step: number;
  /** That step's time, s. */
  readonly time: number;
  /** The field in which it showed, or a component such as "y[2]". */
  readonly field: string;
  /** Where it is strongest; empty for an ordinary differential equation. */
  readonly position: readonly number[];
  /** The least share of the points that holds half its energy: near 0 if it sits in one place. */
  readonly spread: number;
  /** Its size over the field's. */
  readonly share: number;
  /** Its period in steps; 2 if it changes sign at each, and `Infinity` if it never does. */
  readonly period: number;
  /** Its rate of exponential growth, 1/s. */
  readonly growthRate: number;
  /** What is likely to stop it. */
  readonly cure: string;
  /** All of this as a sentence. */
  readonly message: string;
}

/** What the monitor saw of a run or a solution. */
export class MonitorReport extends Described {
  /** Keeps the findings. */
  constructor(
    /** The part of the state that changes sign at every step, as a share of its field; the greatest of all fields. */
    readonly alternation: Series,
    /** The first instability that it recognised, if any. */
    readonly warning: InstabilityWarning | undefined,
  ) {
    super();
    Object.freeze(this);
  }

  /** The verdict, and the range of the alternation. */
  override describe(): Description {
    const { warning, alternation: { values } } = this;
    return {
      headline: warning ? `Monitor: unstable (${warning.cause})` : "Monitor: no instability seen",
      details: [["alternation", formatRange(values, "")], ...warning ? [["warning", warning.message] as const] : []],
    };
  }
}
