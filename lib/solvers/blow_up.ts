/**
 * Where and when a run or a solution stopped being finite.
 *
 * @internal
 */
export interface BlowUp<Result> {
  /** The field, or the component such as "y[2]". */
  readonly field: string;
  /** The position on the grid; empty for an ordinary differential equation. */
  readonly position: readonly number[];
  /** The first step that was not finite. */
  readonly step: number;
  /** Its time, s. */
  readonly time: number;
  /** The result up to the step before, with its gauges and snapshots. */
  readonly lastGood: Result;
}

/** Thrown when a value becomes NaN or infinite. It carries everything computed until then. */
export class BlowUpError<Result = unknown> extends Error implements BlowUp<Result> {
  /** The name of this kind of error. */
  override readonly name = "BlowUpError";
  /** The field, or the component such as "y[2]". */
  readonly field: string;
  /** The position on the grid; empty for an ordinary differential equation. */
  readonly position: readonly number[];
  /** The first step that was not finite. */
  readonly step: number;
  /** Its time, s. */
  readonly time: number;
  /** The result up to the step before, with its gauges and snapshots. */
  readonly lastGood: Result;

  /** Keeps the facts beside the message. */
  constructor(message: string, facts: BlowUp<Result>) {
    super(message);
    this.field = facts.field;
    this.position = facts.position;
    this.step = facts.step;
    this.time = facts.time;
    this.lastGood = facts.lastGood;
  }
}
