/** A scheme as plain data, for checkpoints. What has been stored must open for ever, so keys may only be added. */
import type { Description } from "../support/mod.ts";
import type { StepPlan } from "./plan.ts";
import { Scheme, type Start, STARTS } from "./scheme.ts";

/** Everything that steers a scheme's steps. */
export interface StoredScheme {
  readonly name: string;
  readonly plan: StepPlan;
  readonly starts: Readonly<Partial<Record<Start, readonly StepPlan[]>>>;
}

class RestoredScheme extends Scheme {
  readonly name: string;

  constructor(readonly stored: StoredScheme) {
    super();
    this.name = stored.name;
    Object.freeze(this);
  }

  override plan(): StepPlan {
    return this.stored.plan;
  }

  override startPlans(start: Start): readonly StepPlan[] {
    return this.stored.starts[start] ?? this.stored.starts.rk4!;
  }

  override describe(): Description {
    return { headline: this.name, details: [["weights", "read from a checkpoint"]] };
  }
}

/** A scheme as plain data. */
export function storeScheme(scheme: Scheme): StoredScheme {
  const starts = Object.fromEntries(STARTS.map((start) => [start, scheme.startPlans(start)]));
  return { name: scheme.name, plan: scheme.plan(), starts };
}

/** A scheme that takes the same steps as the one stored; `undefined` if that held something that data cannot. */
export function restoreScheme(stored: StoredScheme): Scheme | undefined {
  return new RestoredScheme(stored);
}

/** Whether a scheme takes the same steps as a stored one, so that it can use that one's older levels. */
export function takesSameSteps(scheme: Scheme, stored: StoredScheme): boolean {
  const steering = ({ name: _name, starts: _starts, ...rest }: StoredScheme): string => JSON.stringify(rest);
  return steering(storeScheme(scheme)) === steering(stored);
}
