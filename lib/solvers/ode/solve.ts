import { Checks, formatNumber } from "../../support/mod.ts";
import { BlowUpError } from "../blow_up.ts";
import { Clock, THE_START } from "../clock.ts";
import { Monitor } from "../monitor/monitor.ts";
import { vectorSubject } from "../monitor/subjects.ts";
import { ErrorControl } from "./error_control.ts";
import { type Problem, VectorSystem } from "./problem.ts";
import { SchemeStepper } from "./scheme_stepper.ts";
import { Solution } from "./solution.ts";
import { checkedSolveSettings, type SolveOptions, type SolveSettings } from "./solve_options.ts";
import { StageFailure } from "./stage_solver.ts";

/** One pass from the initial state. Its clock counts from `t0`. */
class Integration {
  readonly stepper: SchemeStepper;
  readonly clock: Clock;
  rejected = 0;
  #stopped = false;
  readonly #times: number[] = [];
  readonly #states: Float64Array[] = [];
  readonly #monitor: Monitor | undefined;

  constructor(readonly system: VectorSystem, readonly settings: SolveSettings) {
    const { scheme, dt, tolerance, end } = settings;
    this.stepper = new SchemeStepper(system, system.y0, scheme, settings);
    this.clock = new Clock(THE_START, end, THE_START, typeof dt === "number" && !tolerance ? dt : undefined);
    this.#monitor = settings.monitor &&
      new Monitor(vectorSubject(() => this.stepper.slots[0], scheme), settings.monitor);
  }

  get time(): number {
    return this.system.t0 + this.clock.time;
  }

  get finished(): boolean {
    return this.#stopped || this.clock.finished;
  }

  get solution(): Solution {
    const { stepper: { slots, repairs, scheme }, system: { evaluations }, rejected } = this;
    const effort = { evaluations, rejected, repairs, times: this.#times, states: this.#states };
    return new Solution(slots[0].slice(), this.clock.step, this.time, scheme, effort, this.#monitor?.report(this.time));
  }

  /** Shows the present state to whoever asked for it. */
  report(): void {
    const { settings: { record, onStep }, clock: { step }, stepper: { slots: [y] } } = this;
    if (step > 0) this.#monitor?.afterStep(step, this.time, this.clock.dt);
    this.#stopped = onStep?.(this.time, y, step) === "stop";
    if (record === 0 || (step % record !== 0 && !this.finished)) return;
    this.#times.push(this.time);
    this.#states.push(y.slice());
  }

  /** The error that ends the integration at the prepared step. */
  failure(problem: string, cure: string, field = "y"): BlowUpError<Solution> {
    const [step, time] = [this.clock.next.step, this.system.t0 + this.clock.next.time];
    const message = `Cannot continue: ${problem} at step ${step} (t = ${formatNumber(time, 7)}); ${cure}`;
    return new BlowUpError(message, { field, position: [], step, time, lastGood: this.solution });
  }

  /** Tries a step of at most some length, and returns what went wrong, if anything. */
  attempt(allowed: number, afterwards?: (dt: number) => void): BlowUpError<Solution> | undefined {
    try {
      const dt = this.clock.prepare(allowed);
      this.stepper.tryStep(this.time, dt);
      const [y] = this.stepper.next;
      for (let k = 0; k < y.length; k++) {
        if (!Number.isFinite(y[k])) {
          return this.failure(`y[${k}] is ${y[k]}`, "try a smaller dt, or check f", `y[${k}]`);
        }
      }
      afterwards?.(dt);
    } catch (error) {
      if (error instanceof StageFailure) return this.failure(error.message, error.cure);
      throw error;
    }
  }

  complete(): void {
    const { stepper, system } = this;
    stepper.completeStep();
    this.clock.tick();
    const monitor = stepper.scheme.trigger?.monitor;
    if (typeof monitor !== "function") return;
    stepper.monitor(system.check.number("the monitor's value", monitor(stepper.slots[0], this.time)), this.time);
  }
}

function withGivenSteps(system: VectorSystem, settings: SolveSettings): Solution {
  const { dt } = settings;
  const run = new Integration(system, settings);
  for (run.report(); !run.finished; run.report()) {
    const { step } = run.clock;
    const failure = run.attempt(
      typeof dt === "function" ? system.check.number(`dt(${step}, t)`, dt(step, run.time), { above: 0 }) : dt!,
    );
    if (failure) throw failure;
    run.complete();
  }
  return run.solution;
}

/** Takes one step within the tolerance, or else none, and returns the length to try next. */
function controlledStep(run: Integration, control: ErrorControl, allowed: number): [taken: boolean, next: number] {
  let error: number | undefined = Infinity;
  const failure = run.attempt(allowed, (dt) => error = control.error(run.time, dt));
  const next = control.nextStep(run.clock.dt, error);
  if (error === undefined || error <= 1) {
    run.complete();
    control.note(run.time);
    return [true, next];
  }
  run.rejected++;
  if (next > 1e-14 * Math.max(Math.abs(run.time), 1e-10 * run.settings.end.until)) return [false, next];
  throw failure ??
    run.failure("no step meets the tolerance", "the solution may be singular there; or loosen tolerance");
}

function withErrorControl(system: VectorSystem, settings: SolveSettings): Solution {
  const begin = (): [Integration, ErrorControl] => {
    const run = new Integration(system, settings);
    return [run, new ErrorControl(run.stepper, settings.tolerance!, run.time)];
  };
  let dt = settings.dt as number | undefined ?? settings.end.until / 1000;
  // The first steps of a multistep scheme are rehearsed, ever shorter, until the first check passes.
  for (let passed = false; !passed;) {
    const [rehearsal, control] = begin();
    dt = Math.min(dt, settings.end.until / (control.blindSteps + 2));
    passed = true;
    while (passed && control.blindSteps > 0 && !rehearsal.finished && rehearsal.clock.step <= control.blindSteps) {
      const [taken, next] = controlledStep(rehearsal, control, dt);
      if (!taken) [passed, dt] = [false, next];
    }
  }
  const [run, control] = begin();
  for (run.report(); !run.finished;) {
    const [taken, next] = controlledStep(run, control, dt);
    if (taken) run.report();
    dt = next;
  }
  return run.solution;
}

/**
 * Integrates ordinary differential equations with any scheme.
 *
 * @throws {BlowUpError} When the state stops being finite or an implicit stage cannot be solved.
 *
 * @example Exponential decay
 * ```ts
 * import { assertAlmostEquals } from "@std/assert";
 * import { adamsBashforth, solve } from "../../../mod.ts";
 *
 * const { y } = solve({ y0: [1], f: (_t, y, dydt) => dydt[0] = -y[0] }, { scheme: adamsBashforth(3), dt: 0.01, steps: 100 });
 * assertAlmostEquals(y[0], Math.exp(-1), 1e-6);
 * ```
 */
export function solve(problem: Problem, options: SolveOptions): Solution {
  const check = new Checks("solve");
  const system = new VectorSystem(problem, check);
  const settings = checkedSolveSettings(options, system, check);
  return (settings.tolerance ? withErrorControl : withGivenSteps)(system, settings);
}
