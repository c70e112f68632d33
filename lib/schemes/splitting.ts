/** Schemes that take the unmarked terms, f, and those marked as implicit, L, one after the other. */
import { type Combination, combine, embed, type Part, type StepPlan, writePlan } from "./plan.ts";
import { type Scheme, schemeOf } from "./scheme.ts";

const GAMMA = 1 / 2 + Math.sqrt(3) / 6;

/** The two-stage Rosenbrock scheme of third order, whole or with its matrix in two factors. See Lanser et al. (2001). */
export function ros3(factored: boolean): Scheme {
  const factors: Part[] = factored ? ["explicit", "implicit"] : ["all"];
  return schemeOf({
    name: factored ? "Ros3-AMF" : "Ros3",
    summary: `Rosenbrock, 2 stages${factored ? ", with approximate matrix factorisation" : ""}`,
    details: [
      ["stages", "S k1 = Δt F(y[n])\nS k2 = Δt F(y[n] + 2/3 k1) − 4/3 k1"],
      ["step", "y[n+1] = y[n] + 5/4 k1 + 3/4 k2"],
      ["matrix", `S = ${factored ? "(I − γΔt f′)(I − γΔt L′), F = f + L" : "I − γΔt F′"}, γ = 1/2 + √3/6`],
    ],
    plan: () =>
      writePlan(1, ([old], tendency) => {
        const stage = (state: Combination, time: number, carry: Combination, pace: number): Combination =>
          tendency({
            state,
            time,
            diagonal: GAMMA,
            linearised: { about: { state: old, time: 0 }, carry, pace, factors },
          });
        const first = stage(old, 0, [], 1);
        const second = stage(combine([1, old], [2 / 3, first]), 2 / 3, combine([-4 / 3, first]), -1 / 3);
        return [combine([1, old], [5 / 4, first], [3 / 4, second])];
      }),
  });
}

/** What advances one part: a one-step scheme, or the exact solution. */
export type Substep = Scheme | "exact";

const EXACT = writePlan(1, ([state], tendency) => [combine([1, state], [1, tendency({ state, time: 0, flow: 1 })])]);

/** Lie's splitting, f and then L, or Strang's, with half a step of f on either side of L. */
export function splitting(kind: "Lie" | "Strang", first: Substep, second: Substep): Scheme {
  const [outer, inner] = [first, second].map((substep): StepPlan => substep === "exact" ? EXACT : substep.plan());
  const [outerName, innerName] = [first, second].map((substep) => substep === "exact" ? substep : substep.name);
  const share = kind === "Lie" ? 1 : 1 / 2;
  return schemeOf({
    name: `${kind}(${outerName}, ${innerName})`,
    summary: "operator splitting",
    details: [
      ["step", kind === "Lie" ? "f for Δt, then L for Δt" : "f for Δt/2, L for Δt, f for Δt/2"],
      ["substeps", `${outerName} for f, ${innerName} for L`],
    ],
    plan: () =>
      writePlan(1, ([old], tendency) => {
        const begun = embed(outer, { state: old, time: 0 }, tendency, share, "explicit");
        const state = embed(inner, { state: begun, time: 0 }, tendency, 1, "implicit");
        return [kind === "Lie" ? state : embed(outer, { state, time: share }, tendency, share, "explicit")];
      }),
  });
}
