/** The scheme of a method that takes its steps in a way of its own. */
import { combine, type Scheme, schemeOf, writePlan } from "../schemes/mod.ts";

/** In a stencil model this is one Euler step of equations that hold the whole method, with inputs read half-way. */
export const OWN_STEP: Scheme = schemeOf({
  name: "the method's own step",
  summary: "space and time are discretised together",
  details: [],
  plan: () => writePlan(1, ([state], tendency) => [combine([1, state], [1, tendency({ state, time: 0.5 })])]),
});

/** Throws unless a scheme adds one explicit tendency to the state and does nothing else. `other` names a way out. */
export function requireOwnStep(scheme: Scheme, method: string, other?: string): void {
  const { stages, next } = scheme.plan();
  if (stages.length === 1 && stages[0].diagonal === 0 && next.length === 1 && next[0].join() === "1,1") return;
  throw new RangeError(
    `Cannot use ${scheme.name}: the method "${method}" has a time step of its own; leave scheme out${
      other ? `, or choose ${other}` : ""
    }`,
  );
}
