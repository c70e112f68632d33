import { isZeroStable } from "../../analysis/mod.ts";
import {
  CATALOGUE,
  checkedOneStep,
  checkedScheme,
  KNOWN_START,
  rk4,
  Scheme,
  type Start,
  STARTS,
  startWith,
} from "../../schemes/mod.ts";
import { type Checks, show, warn } from "../../support/mod.ts";
import { checkedEnd, type End } from "../clock.ts";
import { checkedMonitor, type MonitorOption } from "../monitor/monitor.ts";
import type { Tolerance } from "./error_control.ts";
import type { VectorSystem } from "./problem.ts";
import type { Beginning } from "./scheme_stepper.ts";

/** Options of {@linkcode solve}. */
export interface SolveOptions {
  /** The time scheme. Default: RK4. */
  scheme?: Scheme;
  /** The step, or a function that gives each step from its number and time. With `tolerance`, the first step to try. */
  dt?: number | ((step: number, t: number) => number);
  /** How many steps to take. */
  steps?: number;
  /** In place of `steps`: stop at the first step that reaches this time. Steps that vary land on it. */
  until?: number;
  /** Choose the steps so that each adds at most this error. A number is both the relative and the absolute part. */
  tolerance?: number | Tolerance;
  /**
   * Where the missing first levels come from: a named start, a one-step scheme, or the exact solution as a function of
   * time. Default: RK4, or `"implicit"` where an implicit scheme's step is too long for RK4.
   */
  start?: Start | Scheme | ((t: number) => ArrayLike<number>);
  /** Keep every state, or every so many, in the solution. Default `false`. */
  record?: boolean | number;
  /** Called with the initial state and after each step; `y` is reused. Returning `"stop"` ends the integration. */
  onStep?: (t: number, y: Float64Array, step: number) => unknown;
  /** Watch for growing noise and warn of it, or call a function with the warning. Default `false`. */
  monitor?: MonitorOption;
}

/** Checked options, with the defaults filled in. */
export interface SolveSettings extends Beginning, Pick<SolveOptions, "dt" | "onStep"> {
  readonly scheme: Scheme;
  readonly end: End;
  readonly tolerance: Tolerance | undefined;
  /** The steps between recorded states; 0 for none. */
  readonly record: number;
  readonly monitor: ReturnType<typeof checkedMonitor>;
}

function checkedTolerance(check: Checks, given: number | Tolerance): Tolerance {
  const least = { min: 1e-14, below: 1 };
  if (typeof given !== "object") return { relative: check.number("tolerance", given, least), absolute: given };
  const { relative, absolute } = check.options(given, ["relative", "absolute"], "tolerance");
  return {
    relative: check.number("tolerance.relative", relative, least),
    absolute: check.number("tolerance.absolute", absolute, { above: 0 }),
  };
}

function checkedStart(check: Checks, start: SolveOptions["start"], system: VectorSystem): Beginning["start"] {
  if (start instanceof Scheme) return startWith(checkedOneStep(check, start, "start", true));
  if (typeof start !== "function") return check.choice("start", start ?? "rk4", STARTS);
  system.known = (time, into) => into.set(check.numbers(`start(${time})`, start(time), {}, into.length));
  return KNOWN_START;
}

const examined = new WeakSet<Scheme>();

function warnUnlessZeroStable(scheme: Scheme): void {
  if (examined.has(scheme)) return;
  examined.add(scheme);
  if (isZeroStable(scheme.plan())) return;
  warn(`${scheme.name} is not zero-stable, so no dt makes it converge: see analyse(scheme), or choose another`);
}

/** Checks the options against the system. */
export function checkedSolveSettings(options: SolveOptions, system: VectorSystem, check: Checks): SolveSettings {
  const keys = ["scheme", "dt", "steps", "until", "tolerance", "start", "record", "onStep", "monitor"];
  const { dt, tolerance, start, record = false, onStep, steps, until } = check.options(options, keys);
  const scheme = checkedScheme(check, options.scheme ?? rk4());
  warnUnlessZeroStable(scheme);
  if (typeof scheme.trigger?.monitor === "string") {
    throw check.type(`the scheme's monitor must be a function (y, t) here, got ${show(scheme.trigger.monitor)}`);
  }
  if (tolerance === undefined ? typeof dt !== "function" : dt !== undefined) check.number("dt", dt, { above: 0 });
  if (tolerance !== undefined && until === undefined) throw check.type("tolerance needs until; give it, and no steps");
  if ((tolerance !== undefined || typeof dt === "function") && !scheme.takesUnequalSteps) {
    const others = CATALOGUE.filter((one) => one.takesUnequalSteps && one.plan().next.length > 1);
    throw check.range(
      `${scheme.name} needs equal steps; give a fixed dt, or use a one-step scheme such as rk4(), or one of ` +
        others.map(({ name }) => name.replace(/\(.*/, "")).join(", "),
    );
  }
  if (onStep !== undefined && typeof onStep !== "function") {
    throw check.type(`onStep must be a function (t, y, step), got ${show(onStep)}`);
  }
  const duration = until === undefined ? undefined : check.number("until", until, { min: system.t0 }) - system.t0;
  return {
    ...{ scheme, dt, onStep, end: checkedEnd(check, { steps, until: duration }) },
    tolerance: tolerance === undefined ? undefined : checkedTolerance(check, tolerance),
    start: checkedStart(check, start, system),
    monitor: checkedMonitor(check, options.monitor),
    guarded: start === undefined,
    record: typeof record === "boolean" ? Number(record) : check.number("record", record, { min: 1, integer: true }),
  };
}
