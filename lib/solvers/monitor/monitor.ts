/** Watches a run for the slow instabilities that no analysis of the interior foresees. */
import { Series } from "../../grids/mod.ts";
import { type Checks, show, warn } from "../../support/mod.ts";
import type { FieldView } from "../model.ts";
import { Burst, LEVELS, type Pool } from "./burst.ts";
import { diagnose, type Patient, type Sighting } from "./diagnosis.ts";
import { type InstabilityWarning, MonitorReport } from "./report.ts";
import { type Finding, Trend } from "./trend.ts";

/** Whether to watch for instability and warn of it on the console, or a function to call with the warning instead. */
export type MonitorOption = boolean | ((warning: InstabilityWarning) => void);

/** One point in so many is read, within two bounds. */
const [THINNING, LEAST_POINTS, MOST_READ] = [400, 96, 1024];
/** A surge that grows faster than this in a step may overflow before its exact place is found. */
const URGENT = 0.25;
/** The most points among which a finding's place is sought. */
const MOST_POINTS = 2 ** 17;
/** What took n steps to emerge grows slowly enough to be read every n/16 steps, up to a longest gap. */
const [GAP_SHARE, LONGEST_GAP] = [1 / 16, 400];

/** What to call with a warning; `undefined` if there is to be no monitor. */
export function checkedMonitor(check: Checks, value: unknown): ((warning: InstabilityWarning) => void) | undefined {
  if (value === undefined || value === false) return undefined;
  if (value === true) return ({ message }) => warn(message);
  if (typeof value === "function") return value as (warning: InstabilityWarning) => void;
  throw check.type(`monitor must be true, false or a function that takes the warning, got ${show(value)}`);
}

/** The fields under watch, and what is known of them. */
export interface Subject extends Patient {
  /** The same fields each time, as they are now. */
  views(): readonly FieldView[];
  /** Set where the views hold only this process's share of the fields. All processes then see and decide alike. */
  readonly pool?: Pool;
  /** Whether each step is chosen to lie within the limit. */
  readonly choosesSteps?: boolean;
  /** Names a point of a field that has no positions. */
  label?(view: FieldView, point: number): string;
}

/** Reads a sample of each field in bursts of steps, ever further apart, and warns once. It changes nothing. */
export class Monitor {
  readonly #fields: readonly { readonly burst: Burst; readonly trend: Trend }[];
  readonly #record: { time: number[]; values: number[] } = { time: [], values: [] };
  #steps = 0;
  /** The step at which the present or next burst begins. */
  #begins = 0;
  #gap = LEVELS;
  /** When the step was last analysed, and the share of the finding that asked for it. */
  #analysed = { steps: 0, share: 0 };
  /** A finding whose place is being sought in a burst over far more points of its field. */
  #suspect: { finding: Finding; sighting: Sighting; field: number; burst: Burst } | undefined;
  #warning: InstabilityWarning | undefined;

  constructor(readonly subject: Subject, readonly warn: (warning: InstabilityWarning) => void) {
    this.#fields = subject.views().map((view) => ({
      burst: this.#burst(
        view,
        Math.min(MOST_READ, Math.max(LEAST_POINTS, Math.round(view.width * view.height / THINNING))),
      ),
      trend: new Trend(subject.limit !== undefined),
    }));
  }

  #burst(view: FieldView, most: number): Burst {
    return new Burst(view, most, this.subject.pool ?? ((own) => [own]));
  }

  /** To be called after every step, with the step's number, its end and its length. */
  afterStep(step: number, time: number, dt: number): void {
    const level = this.#steps++ - this.#begins;
    if (level >= 0) this.#take(level, step, time, dt);
  }

  #take(level: number, step: number, time: number, dt: number): void {
    const views = this.subject.views();
    for (let k = 0; k < views.length; k++) this.#fields[k].burst.take(views[k], level);
    this.#suspect?.burst.take(views[this.#suspect.field], level);
    if (level < LEVELS - 1) return;
    if (this.#suspect) {
      const { finding, field, burst } = this.#suspect;
      this.#report(finding, { step, time, dt, ...this.#locate(views[field], burst) });
    }
    let alternation = 0;
    this.#fields.forEach(({ burst, trend }, field) => {
      const reading = burst.read();
      const finding = trend.add(this.#steps, reading);
      alternation = Math.max(alternation, reading.alternation / trend.signal || 0);
      if (!finding || this.#warning || this.#suspect || (finding.doubtful && !this.#stepTooLong(finding, time, dt))) {
        return;
      }
      const [view, sighting] = [views[field], { step, time, dt, ...this.#locate(views[field], burst) }];
      const whole = view.width * view.height <= LEAST_POINTS && !this.subject.pool;
      if (whole || (finding.doubtful && finding.growth > URGENT)) this.#report(finding, sighting);
      else this.#suspect = { finding, sighting, field, burst: this.#burst(view, MOST_POINTS) };
    });
    this.#record.time.push(time);
    this.#record.values.push(alternation);
    const hurried = !this.#warning && this.#fields.some(({ trend }) => trend.hurried);
    const wanted = Math.min(hurried ? this.#gap / 4 : 2 * this.#gap, this.#steps * GAP_SHARE, LONGEST_GAP);
    // An odd gap keeps the bursts from falling in step with a scheme's own cycle.
    this.#gap = wanted > LEVELS ? Math.floor(wanted) | 1 : LEVELS;
    this.#begins += this.#suspect ? LEVELS : this.#gap;
  }

  /** The analysis is costly, so it is repeated only once the run or the noise is much larger. */
  #stepTooLong({ share }: Finding, time: number, dt: number): boolean {
    const known = this.#steps < 2 * this.#analysed.steps && share < 3 * this.#analysed.share;
    if (known || this.subject.choosesSteps) return false;
    this.#analysed = { steps: this.#steps, share };
    const limit = this.subject.limit!(time);
    return limit > 0 && dt > limit;
  }

  #locate(view: FieldView, burst: Burst): Pick<Sighting, "field" | "position" | "spread"> {
    const { point, position, spread } = burst.locate(view);
    return { field: this.subject.label?.(view, point) ?? view.name, position, spread };
  }

  #report(finding: Finding, sighting: Sighting): void {
    this.#suspect = undefined;
    this.#warning = diagnose(this.subject, finding, sighting);
    this.warn(this.#warning);
  }

  /** What has been seen so far. A finding that still waits for its exact place is reported with its rough one. */
  report(time: number): MonitorReport {
    if (this.#suspect) this.#report(this.#suspect.finding, this.#suspect.sighting);
    const record = this.#record.time.length > 0 ? this.#record : { time: [time], values: [NaN] };
    return new MonitorReport(new Series({ ...record, name: "alternation" }), this.#warning);
  }
}
