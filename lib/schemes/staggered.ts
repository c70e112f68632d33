/** Schemes that advance some unknowns with the newest values of the others. */
import { type Combination, combine, type StepPlan, type Tendency, writePlan } from "./plan.ts";
import { type Scheme, schemeOf } from "./scheme.ts";

type Group = readonly (string | number)[];

/** Forward-backward: groups take turns, by default a model's fields in their order, or the two halves of a vector. */
export function forwardBackward(groups?: readonly Group[]): Scheme {
  return schemeOf({
    name: "forward-backward",
    summary: "each unknown in turn, with the newest values of those before it",
    details: [
      ["step", "u[n+1] = u[n] + Δt f(u[n], h[n])\nh[n+1] = h[n] + Δt g(u[n+1], h[n])"],
      ...groups ? [["order", groups.map((group) => group.join(" and ")).join(", ")] as const] : [],
    ],
    plan: () => ({
      ...writePlan(1, ([state], tendency) => [combine([1, state], [1, tendency({ state, time: 0, group: "each" })])]),
      groups,
    }),
  });
}

/**
 * Staggered leapfrog. Where an unknown is needed between its own levels it is extrapolated, as New et al. (1998) do.
 * The slots are the solution, with the mean of two half levels standing for the whole level between them, and the
 * latest changes of the unknowns at half and at whole levels.
 */
export function staggeredLeapfrog(half?: Group): Scheme {
  const step = ([state, kick, drift]: readonly Combination[], tendency: Tendency): Combination[] => {
    const between = combine([1, state], [1 / 2, kick], [1 / 2, drift]);
    const nextDrift = tendency({ state: between, time: 1 / 2, group: "whole" });
    const nextKick = tendency({ state: combine([1, state], [1, kick], [1, nextDrift]), time: 1, group: "half" });
    return [combine([1, state], [1, nextDrift], [1 / 2, kick], [1 / 2, nextKick]), nextKick, nextDrift];
  };
  const grouped = (plan: StepPlan): StepPlan => ({ ...plan, groups: half && [half] });
  return schemeOf({
    name: "staggered leapfrog",
    summary: "some unknowns at whole levels, the others halfway between",
    details: [
      ["step", "h[n+1] = h[n] + Δt g(u[n+1/2])\nu[n+3/2] = u[n+1/2] + Δt f(h[n+1])"],
      ["at half levels", half?.join(", ") ?? "the fields on faces, or the second half of y"],
    ],
    plan: () => grouped(writePlan(3, step)),
    startPlans: () => [grouped(writePlan(3, ([state], tendency) => {
      const slopes = (["half", "whole"] as const).map((group) => tendency({ state, time: 0, group }));
      return step([state, ...slopes], tendency);
    }))],
  });
}

/**
 * Staggered leapfrog on the values as they are stored, with one slot and no extrapolation. The group `half` is at the
 * clock's time, and the other unknowns are half a step behind it, in the initial state as in results.
 */
export function unalignedLeapfrog(half?: Group): Scheme {
  return schemeOf({
    name: "staggered leapfrog(unaligned)",
    summary: "two groups of unknowns, stored half a step apart",
    details: [
      ["step", "h[n+1/2] = h[n−1/2] + Δt g(u[n])\nu[n+1] = u[n] + Δt f(h[n+1/2])"],
      ["u stands for", half?.join(", ") ?? "the fields on faces, or the second half of y"],
    ],
    plan: () => ({
      ...writePlan(1, ([old], tendency) => {
        const state = combine([1, old], [1, tendency({ state: old, time: 0, group: "whole" })]);
        return [combine([1, state], [1, tendency({ state, time: 1 / 2, group: "half" })])];
      }),
      groups: half && [half],
    }),
    takesUnequalSteps: false,
  });
}
