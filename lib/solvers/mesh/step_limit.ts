/**
 * The step of any explicit scheme on a mesh. By Gershgorin's theorem the rates of upwind finite volumes lie in a disc that
 * touches the origin, with the model's `stepRate` as its radius. A step is safe if the scheme's region holds that disc.
 */
import { type Stability, stabilityOfRates } from "../../analysis/mod.ts";
import { isFusible, type Scheme, type StepPlan } from "../../schemes/mod.ts";
import { Checks } from "../../support/mod.ts";
import type { MeshDefinition } from "./definition.ts";

const POINTS = 48;
const UNIT_DISC = Array.from({ length: POINTS }, (_, k) => {
  const angle = Math.PI * (k + 1) / POINTS;
  return { re: Math.cos(angle) - 1, im: Math.sin(angle) };
});

/** A smaller disc than this fits only by rounding. */
const LEAST_DISC = 1e-4;

const known = new WeakMap<Scheme, Stability>();

/** A plan and the one that interrupts it now and then, if any does. */
export function variantsOf({ every, ...plan }: StepPlan): StepPlan[] {
  return every ? [plan, every.instead] : [plan];
}

function onUnitDisc(scheme: Scheme): Stability {
  if (known.has(scheme)) return known.get(scheme)!;
  if (scheme.trigger || !variantsOf(scheme.plan()).every(isFusible)) {
    throw new Checks("run").range(
      `finite volumes on a mesh take only explicit schemes with fixed weights, which ${scheme.name} is not; use one ` +
        'such as scheme("SSPRK3")',
    );
  }
  const { limit, growth } = stabilityOfRates(scheme, UNIT_DISC);
  return known.set(scheme, { limit: limit < LEAST_DISC ? 0 : limit, growth }).get(scheme)!;
}

/** How a scheme fares at some step rate. */
export function meshStability(
  { stepShare, boundedShare = Infinity }: MeshDefinition,
  scheme: Scheme,
  rate: number,
): Stability & { advised: number } {
  const { limit, growth } = onUnitDisc(scheme);
  if (rate === 0) return { limit: Infinity, advised: Infinity, growth: () => 1 };
  return {
    limit: limit / rate,
    advised: Math.min(stepShare * limit, boundedShare) / rate,
    growth: (dt) => growth(dt * rate),
  };
}
