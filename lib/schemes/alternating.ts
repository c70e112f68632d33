/**
 * Alternating-direction schemes, which are implicit in the unmarked terms, f, and in the marked ones, L, by turns. On a
 * grid these are the terms along x and along y, so that every solve is along lines. See Vreugdenhil (1994).
 */
import { type Combination, combine, type Level, type Part, solveFor, type Tendency, writePlan } from "./plan.ts";
import { type Scheme, schemeOf } from "./scheme.ts";

/** Each part with the other. */
const TURNS = [["explicit", "implicit"], ["implicit", "explicit"]] as const;

/** S⁻¹ (Δt F + carry), where S = I − weight Δt J for each of some parts. */
function factored(
  tendency: Tendency,
  at: Level & { part?: Part },
  weight: number,
  factors: readonly Part[],
  carry: Combination = [],
): Combination {
  const about = { state: at.state, time: at.time };
  return tendency({ ...at, diagonal: weight, linearised: { about, carry, pace: 0, factors, approximate: true } });
}

function alternating(name: string, step: string, write: (old: Combination, tendency: Tendency) => Combination): Scheme {
  return schemeOf({
    name,
    summary: "alternating directions, F = f + L",
    details: [["step", step]],
    plan: () => writePlan(1, ([old], tendency) => [write(old, tendency)]),
  });
}

/** The θ scheme with its matrix in two factors, after Douglas and Gunn (1964). */
export function deltaForm(theta: number): Scheme {
  return alternating(
    theta === 1 / 2 ? "ADI" : `ADI(θ = ${theta})`,
    `(I − θΔt f′)(I − θΔt L′)(y[n+1] − y[n]) = Δt F(y[n]), θ = ${theta}`,
    (state, tendency) => combine([1, state], [1, factored(tendency, { state, time: theta }, theta, TURNS[0])]),
  );
}

/** Peaceman and Rachford's (1955) two half steps, each solved in full. */
export const PEACEMAN_RACHFORD: Scheme = alternating(
  "Peaceman-Rachford",
  "y* = y[n] + Δt/2 (f(y*) + L(y[n]))\ny[n+1] = y* + Δt/2 (f(y*) + L(y[n+1]))",
  (old, tendency) => {
    const begun = combine([1, old], [1 / 2, tendency({ state: old, time: 0, part: "implicit" })]);
    const middle = solveFor(tendency, { state: begun, time: 1 / 2, part: "explicit" }, 1 / 2);
    return solveFor(tendency, { state: combine([2, middle], [-1, begun]), time: 1, part: "implicit" }, 1 / 2);
  },
);

/** The same half steps with one linear solve each, after Leendertse (1967). */
export const LEENDERTSE: Scheme = alternating(
  "Leendertse",
  "(I − Δt/2 f′)(y* − y[n]) = Δt/2 F(y[n])\n(I − Δt/2 L′)(y[n+1] − y*) = Δt/2 F(y*)",
  (old, tendency) =>
    TURNS.reduce(
      (state, [part]) => combine([1, state], [1 / 2, factored(tendency, { state, time: 1 / 2 }, 1 / 2, [part])]),
      old,
    ),
);

/** The half steps with two iterations each, as Stelling (1983) takes them, which centres what the matrices leave out. */
export const STELLING: Scheme = alternating(
  "Stelling",
  "the half steps of Peaceman and Rachford, each by two iterations with the matrix of Leendertse",
  (old, tendency) =>
    TURNS.reduce((start, [part, other], half) => {
      const held = tendency({ state: start, time: half / 2, part: other });
      return [0, 1].reduce((state) => {
        const carry = combine([1, held], [2, start], [-2, state]);
        return combine([1, state], [
          1 / 2,
          factored(tendency, { state, time: (half + 1) / 2, part }, 1 / 2, [part], carry),
        ]);
      }, start);
    }, old),
);
