/** Chooses a run's step, or checks the one that was asked for, and sets its clock. */
import { oscillationLimit, type Stability } from "../../analysis/mod.ts";
import { takesSameSteps } from "../../schemes/mod.ts";
import { type Checks, formatNumber, warn } from "../../support/mod.ts";
import { Clock, dividingStep, THE_START } from "../clock.ts";
import type { Model, StoredState } from "../model.ts";
import type { Settings } from "./options.ts";

/** The share of the linear limit that leaves room for the currents and levels that a run develops. */
const SAFE_SHARE = 0.8;
/** A weakly unstable scheme may run as long as no wave grows by more than this. */
const TOLERATED_GROWTH = 10;
/** Parameters that change in time are looked at this many times. */
const LOOKS = 8;

/** Throws unless every input that changes in time is known from one time to another. */
export function requireCoverage(model: Model, first: number, last: number, check: Checks): void {
  for (const { name, span } of model.timed) {
    if (span[0] <= first && span[1] >= last * (1 - 1e-12)) continue;
    throw check.range(
      `${name} covers t = ${span[0]} to ${
        span[1]
      } s, but the run needs ${first} to ${last} s; extend it, or shorten the run`,
    );
  }
}

function defaultStep(
  { limit, advised = Infinity }: Pick<Stability, "limit" | "advised">,
  { scheme }: Settings,
  intervals: readonly number[],
  check: Checks,
): number {
  if (limit === 0) {
    throw check.range(
      `${scheme.name} amplifies some wave of this model at any step; choose another scheme, or give a small dt`,
    );
  }
  const step = Math.min(SAFE_SHARE * limit, advised);
  if (step === Infinity) throw check.range("nothing in the initial state limits the step; give dt");
  return dividingStep(step, intervals);
}

function requireStable(stability: Stability, { scheme }: Settings, dt: number, steps: number, check: Checks): void {
  const { limit } = stability;
  if (dt <= limit * (1 + 1e-6)) return;
  const remark = (stability as { remark?: (dt: number) => string }).remark?.(dt);
  const asked = `dt = ${dt} s${remark ? ` (${remark})` : ""}`;
  const cure = "or pass allowUnstable: true";
  if (limit > 0 && oscillationLimit(scheme) > 0) {
    throw check.range(
      `${asked} exceeds the stable limit of ${formatNumber(limit)} s for ${scheme.name}; lower dt, ${cure}`,
    );
  }
  const growth = stability.growth(dt) ** steps;
  const problem =
    `${scheme.name} is unstable on this model ${limit > 0 ? `above dt = ${formatNumber(limit)} s` : "at any step"}` +
    `, and at ${asked} a wave may grow by a factor of ${formatNumber(growth, 3)} in ${steps} steps`;
  if (growth > TOLERATED_GROWTH) throw check.range(`${problem}; lower dt, choose another scheme, ${cure}`);
  if (growth > 1.01) warn(`${problem}: choose another scheme, ${cure}`);
}

/**
 * The clock of a run, and the state that it starts from if not the initial one. A run that goes on with the same scheme
 * and step keeps the scheme's older levels; otherwise the scheme starts afresh.
 */
export function planSteps(
  model: Model,
  settings: Settings,
  check: Checks,
): { clock: Clock; state?: StoredState } {
  const { scheme, end, from } = settings;
  const now = from ?? THE_START;
  const intervals = [settings.snapshots?.every, settings.outputInterval, settings.budgetInterval, settings.means?.every]
    .filter((every) => every !== undefined);
  const continues = from !== undefined && takesSameSteps(scheme, from.storedScheme) &&
    (settings.dt === undefined || settings.dt === from.fixedStep);
  const state = continues ? from.state : from && { stepsTaken: 0, slots: from.state.slots.slice(0, 1) };
  let dt = continues ? from.fixedStep : settings.dt;
  const lastTime = (): number => {
    if (dt === undefined) return Number.isFinite(end.until) ? end.until : now.time;
    return now.time + dt * Math.min(end.steps - now.step, Math.ceil((end.until - now.time) / dt - 1e-6));
  };
  requireCoverage(model, now.time, lastTime(), check);

  if (dt === undefined && model.adaptive) {
    if (scheme.plan().next.length > 1) {
      throw check.range(`${scheme.name} needs equal steps; give dt, or use a Runge-Kutta scheme`);
    }
    return { clock: new Clock(now, end, now, undefined, intervals), state };
  }
  const stability = (): Stability => {
    const span = lastTime() - now.time;
    // The golden ratio keeps the looks from all falling on the zeros of a periodic parameter.
    const times = Array.from({ length: span > 0 ? LOOKS : 0 }, (_, k) => now.time + span * ((k + 1) * 0.618034 % 1));
    return model.stability(scheme, [now.time, ...times, now.time + span], state);
  };
  if (dt === undefined) {
    const lengths = [end.until - now.time, ...intervals].filter((length) => length > 0 && Number.isFinite(length));
    dt = defaultStep(stability(), settings, lengths, check);
    requireCoverage(model, now.time, lastTime(), check);
    // With only `steps` given, how far the run goes, and so which inputs it meets, was not known until now.
    if (end.until === Infinity && model.timed.length > 0) {
      const { limit } = stability();
      if (dt > SAFE_SHARE * limit) dt = defaultStep({ limit }, settings, lengths, check);
    }
  } else if (!continues && !settings.allowUnstable) {
    requireStable(stability(), settings, dt, Math.round((lastTime() - now.time) / dt), check);
  }
  return { clock: new Clock(now, end, continues ? from.origin : now, dt), state };
}
