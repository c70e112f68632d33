import { type Field, valuesOf, withValues } from "../../../grids/mod.ts";
import { type Checks, mapValues } from "../../../support/mod.ts";
import { checkedFieldNames, type Model, observeOnDomain } from "../../model.ts";
import type { Carried } from "../continuation.ts";
import type { Reports } from "../result.ts";
import type { Observer, Watched } from "./observer.ts";

/** Which fields to average in time. */
export interface MeansOptions {
  /** Default: all. */
  fields?: readonly string[];
  /** The time at which averaging begins, so as to leave out a spin-up. Default 0. */
  after?: number;
  /** The time between samples. Default: every step. */
  every?: number;
}

/** Checked options. */
export type MeansSettings = MeansOptions & Required<Pick<MeansOptions, "fields" | "after">>;

/** Time integrals by the trapezoidal rule, so far. */
export interface MeansState {
  /** The step that was last looked at. */
  step: number;
  /** The time that the integrals cover, and the time since the latest sample. */
  covered: number;
  waiting: number;
  /** Empty until the first sample. */
  fields: Record<string, { integral: Float64Array; latest: Float64Array }>;
}

/** Checks the `means` option. */
export function checkedMeans(model: Model, options: MeansOptions, check: Checks): MeansSettings {
  const { fields, after = 0, every } = check.options(options, ["fields", "after", "every"], "means");
  return {
    fields: checkedFieldNames(check, model, "means.fields", fields),
    after: check.number("means.after", after, { min: 0 }),
    every: every === undefined ? undefined : check.number("means.every", every, { above: 0 }),
  };
}

const copied = (state: MeansState): MeansState => ({
  ...state,
  fields: mapValues(state.fields, ({ integral, latest }) => ({ integral: integral.slice(), latest })),
});

/** Running means of fields. A point that is missing in any sample is missing in the mean. */
export class Means implements Observer {
  readonly #state: MeansState;
  #points: Readonly<Record<string, Field>> | undefined;

  constructor(readonly run: Watched, readonly options: MeansSettings) {
    const { from } = run.settings;
    const same = from?.means && JSON.stringify(from.asked.means) === JSON.stringify(options);
    this.#state = same ? copied(from.means!) : { step: -1, covered: 0, waiting: 0, fields: {} };
  }

  #observe(): Readonly<Record<string, Field>> {
    const { simulation, clock } = this.run;
    return this.#points = observeOnDomain(simulation, clock.time, clock.dt, this.options.fields, false).fields;
  }

  #sample(): void {
    const state = this.#state;
    const [begun, half] = [Object.keys(state.fields).length > 0, state.waiting / 2];
    state.fields = mapValues(this.#observe(), (field, name) => {
      const now = valuesOf(field);
      if (!begun) return { integral: new Float64Array(now.length), latest: now };
      const { integral, latest } = state.fields[name];
      for (let at = 0; at < now.length; at++) integral[at] += half * (latest[at] + now[at]);
      return { integral, latest: now };
    });
    [state.covered, state.waiting] = [begun ? state.covered + state.waiting : 0, 0];
  }

  record(): void {
    const [{ clock }, { after, every }, state] = [this.run, this.options, this.#state];
    if (state.step === clock.step) return;
    state.step = clock.step;
    if (!clock.hasReached(after)) return;
    state.waiting += clock.dt;
    if (every === undefined || clock.isDue(every) || Object.keys(state.fields).length === 0) this.#sample();
  }

  /** The means up to the latest sample; missing everywhere before the first. */
  get fields(): Record<string, Field> {
    const { covered, fields } = this.#state;
    return mapValues(this.#points ?? this.#observe(), (field, name) => {
      const { integral, latest } = Object.hasOwn(fields, name)
        ? fields[name]
        : { integral: undefined, latest: undefined };
      const values = covered > 0
        ? integral!.map((sum) => sum / covered)
        : latest?.slice() ?? valuesOf(field).map(() => NaN);
      return withValues(field, values, this.run.clock.time);
    });
  }

  carry(): Partial<Carried> {
    return { means: copied(this.#state) };
  }

  finish(): void {
    if (this.#state.waiting > 0) this.#sample();
  }

  report(): Partial<Reports> {
    return { means: this.fields };
  }
}
