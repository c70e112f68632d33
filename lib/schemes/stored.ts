/** A scheme as plain data, for checkpoints. What has been stored must open for ever, so keys may only be added. */
import { Checks } from "../support/mod.ts";
import type { StepPlan } from "./plan.ts";
import { type Scheme, schemeOf, type Start, STARTS, type Trigger } from "./scheme.ts";

/** Everything that steers a scheme's steps. */
export interface StoredScheme {
  readonly name: string;
  readonly plan: StepPlan;
  readonly starts: Readonly<Partial<Record<Start, readonly StepPlan[]>>>;
  /** Its monitor names a diagnostic, since `run` takes no other kind. */
  readonly trigger?: Trigger;
}

/** A scheme as plain data. */
export function storeScheme(scheme: Scheme): StoredScheme {
  const starts = Object.fromEntries(STARTS.map((start) => [start, scheme.startPlans(start)]));
  return { name: scheme.name, plan: scheme.plan(), starts, trigger: scheme.trigger };
}

/** A scheme that takes the same steps as the one stored. */
export function restoreScheme({ name, plan, starts, trigger }: StoredScheme): Scheme {
  return schemeOf({
    ...{ name, trigger, summary: "weights read from a checkpoint", details: [], plan: () => plan },
    startPlans(start): readonly StepPlan[] {
      if (typeof start === "string") return starts[start] ?? starts.rk4!;
      throw new Checks("start").range(
        `${name} was read from a checkpoint, and has only the named starts; build it anew`,
      );
    },
  });
}

/** Whether a scheme takes the same steps as a stored one, so that it can use that one's older levels. */
export function takesSameSteps(scheme: Scheme, stored: StoredScheme): boolean {
  const steering = ({ name: _name, starts: _starts, ...rest }: StoredScheme): string => JSON.stringify(rest);
  return steering(storeScheme(scheme)) === steering(stored);
}
