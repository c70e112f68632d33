/** Leapfrog whose computational mode is removed now and then, rather than filtered at every step. */
import { type Combination, combine, embed, type StepPlan, type Tendency, writePlan } from "./plan.ts";
import { MIDPOINT } from "./runge_kutta.ts";
import { type Scheme, schemeOf, type Trigger } from "./scheme.ts";
import { startWith, twoLevelStart } from "./start.ts";

/** Levels n and n−1. */
type Levels = readonly Combination[];

const LEAP = ["step", "y[n+1] = y[n−1] + 2Δt f[n]"] as const;

function leap([state, before]: Levels, tendency: Tendency): Levels {
  return [combine([1, before], [2, tendency({ state, time: 0, lagged: { state: before, time: -1 } })]), state];
}

/** Leapfrog and AB2 in turn (Magazenkov 1980). The second slot holds the older level or tendency, whichever is due. */
export const MAGAZENKOV: Scheme = schemeOf({
  name: "Magazenkov",
  summary: "leapfrog and Adams-Bashforth in turn",
  details: [["even steps", LEAP[1]], ["odd steps", "y[n+1] = y[n] + Δt (3/2 f[n] − 1/2 f[n−1])"]],
  plan: () => ({
    ...writePlan(2, ([state, earlier], tendency) => {
      return [combine([1, state], [3 / 2, tendency({ state, time: 0 })], [-1 / 2, earlier]), state];
    }),
    every: {
      steps: 2,
      instead: writePlan(2, ([state, before], tendency) => {
        const slope = tendency({ state, time: 0 });
        return [combine([1, before], [2, slope]), slope];
      }),
    },
  }),
  startPlans: (start) => twoLevelStart(start),
});

/** Leapfrog in which every so many steps a one-step scheme discards the older level. See Durran (1991). */
export function restartedLeapfrog(steps: number, restart: Scheme): Scheme {
  return schemeOf({
    name: `restarted leapfrog(${restart.name} every ${steps})`,
    summary: "leapfrog with a periodic restart",
    details: [LEAP, ["restart", `every ${steps} steps, one of ${restart.name}`]],
    plan: () => ({ ...writePlan(2, leap), every: { steps, instead: twoLevelStart(startWith(restart))[0] } }),
    startPlans: (start) => twoLevelStart(start),
  });
}

/**
 * Rebuilds two levels, `spacing` steps apart, from their mean at the time between them, so that they end one step
 * apart. The newer keeps its time, `now`.
 */
function delouse([state, before]: Levels, tendency: Tendency, now: number, spacing = 1): Levels {
  const half = spacing / 2;
  const move = (state: Combination, time: number, by: number): Combination =>
    by === 0 ? state : embed(MIDPOINT.plan(), { state, time }, tendency, by);
  const middle = combine([1 / 2, move(state, now, -half)], [1 / 2, move(before, now - spacing, half)]);
  return [move(middle, now - half, half), move(middle, now - half, half - 1)];
}

/** The deloused leapfrog of New et al. (1998). It is also deloused whenever the step changes. */
export function delousedLeapfrog(steps: number | undefined, watch: Omit<Trigger, "repair"> | undefined): Scheme {
  const when = [...steps ? [`every ${steps}`] : [], ...watch ? ["on a monitor"] : []].join(" and ");
  return schemeOf({
    name: `deloused leapfrog(${when})`,
    summary: "leapfrog whose two levels are rebuilt from their mean",
    details: [LEAP, [
      "delousing",
      "m = (R(y[n], −Δt/2) + R(y[n−1], Δt/2))/2, with R a midpoint step\ny[n] = R(m, Δt/2), y[n−1] = R(m, −Δt/2)",
    ]],
    plan([spacing = 1]): StepPlan {
      const step = (levels: Levels, tendency: Tendency): Levels =>
        leap(spacing === 1 ? levels : delouse(levels, tendency, 0, spacing), tendency);
      if (!steps) return writePlan(2, step);
      const instead = writePlan(2, (levels, tendency) => delouse(step(levels, tendency), tendency, 1));
      return { ...writePlan(2, step), every: { steps, instead } };
    },
    startPlans: (start) => twoLevelStart(start),
    takesUnequalSteps: true,
    trigger: watch && { ...watch, repair: writePlan(2, (levels, tendency) => delouse(levels, tendency, 0)) },
  });
}
