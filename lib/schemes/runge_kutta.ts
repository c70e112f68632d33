import { formatFraction } from "../numerics/mod.ts";
import { Checks, show } from "../support/mod.ts";
import { requireSum, total } from "./_consistency.ts";
import { type Combination, combine, type Part, weighted, writePlan } from "./plan.ts";
import { type Scheme, schemeOf } from "./scheme.ts";

/** The weights of a Runge-Kutta scheme. The stage times are the row sums of `a`. */
export interface StageWeights {
  /** For each stage, the weights of the stages up to itself. Zeros at the end of a row may be left off. */
  a: readonly (readonly number[])[];
  /** The weight of each stage in the result. */
  b: readonly number[];
  /** The stage times, if a printed tableau is to be checked against them. */
  c?: readonly number[];
}

/** A Butcher tableau. */
export interface ButcherTableau extends StageWeights {
  /** For an IMEX scheme, the tableau of the terms marked as implicit. The other must then be explicit. */
  implicit?: StageWeights;
  /** What to call the scheme. */
  name?: string;
}

function formatTableau({ a, b }: StageWeights): string {
  const diagonal = Number(a.some((row, index) => row[index]));
  const cells = [
    ...a.map((row, index) => [total(row), ...b.slice(0, index + diagonal).map((_, column) => row[column] ?? 0)]),
    [0, ...b],
  ].map((row) => row.map(formatFraction));
  const width = Math.max(...cells.flat().map((cell) => cell.length));
  const line = ([time, ...weights]: string[]): string =>
    `${time.padStart(width)} │ ${weights.map((cell) => cell.padStart(width)).join("  ")}`.trimEnd();
  const rule = `${"─".repeat(width + 1)}┼${"─".repeat((width + 2) * b.length)}`;
  return [...cells.slice(0, -1).map(line), rule, line(["", ...cells[cells.length - 1].slice(1)])].join("\n");
}

/** The scheme of a tableau that is known to be sound. */
export function fromTableau({ name = "Runge-Kutta", a, b, implicit }: ButcherTableau): Scheme {
  const tableaux: [Part, StageWeights][] = implicit
    ? [["implicit", implicit], ["explicit", { a, b }]]
    : [["all", { a, b }]];
  const kind = implicit ? "IMEX " : a.some((row, index) => row[index]) ? "diagonally implicit " : "";
  return schemeOf({
    name,
    summary: `${kind}Runge-Kutta, ${b.length} stage${b.length > 1 ? "s" : ""}`,
    get details() {
      return tableaux.map(([part, weights]) => [part === "all" ? "tableau" : part, formatTableau(weights)] as const);
    },
    plan: () =>
      writePlan(1, ([old], tendency) => {
        const slopes = tableaux.map((): Combination[] => []);
        const advanced = (rowOf: (weights: StageWeights) => readonly number[]): Combination =>
          combine([1, old], ...tableaux.map(([, weights], k) => [1, weighted(rowOf(weights), slopes[k])] as const));
        for (const index of b.keys()) {
          tableaux.forEach(([part, { a, b }], k) => {
            const stage = { state: advanced(({ a }) => a[index]), time: total(a[index]), part };
            const used = b[index] !== 0 || a.some((row) => row[index]);
            slopes[k].push(used ? tendency({ ...stage, diagonal: a[index][index] ?? 0 }) : []);
          });
        }
        return [advanced(({ b }) => b)];
      }),
  });
}

function checkedWeights(check: Checks, prefix: string, given: StageWeights, diagonal: boolean): StageWeights {
  const b = check.numbers(`${prefix}b`, given.b);
  if (!Array.isArray(given.a) || given.a.length !== b.length) {
    throw check.type(`${prefix}a must have ${b.length} rows, one for each weight in b; got ${show(given.a)}`);
  }
  const a = given.a.map((row, index) => {
    const weights = row?.length === 0 ? [] : check.numbers(`${prefix}a[${index}]`, row);
    if (weights.slice(index + Number(diagonal)).some((weight) => weight !== 0)) {
      const allowed = diagonal
        ? "earlier stages and its own only (stages are solved one at a time)"
        : "earlier stages only";
      throw check.range(`${prefix}a[${index}] must weigh ${allowed}, got ${show(row)}`);
    }
    return weights;
  });
  const times = given.c === undefined ? [] : check.numbers(`${prefix}c`, given.c, {}, b.length);
  times.forEach((time, row) => requireSum(check, `${prefix}a[${row}]`, a[row], time, `its time ${prefix}c[${row}]`));
  requireSum(check, `the weights ${prefix}b`, b, 1, "or the scheme is inconsistent");
  return { a, b };
}

/**
 * A Runge-Kutta scheme from its Butcher tableau: explicit, diagonally implicit, or an IMEX pair of the two.
 *
 * @example Heun's scheme
 * ```ts
 * import { assertAlmostEquals } from "@std/assert";
 * import { decayLimit, rungeKutta } from "../../mod.ts";
 *
 * assertAlmostEquals(decayLimit(rungeKutta({ a: [[], [1]], b: [1 / 2, 1 / 2] })), 2, 1e-6);
 * ```
 */
export function rungeKutta(tableau: ButcherTableau): Scheme {
  const check = new Checks("build Runge-Kutta scheme");
  const { implicit: second, name = "Runge-Kutta" } = check.options(tableau, ["a", "b", "c", "implicit", "name"]);
  const { a, b } = checkedWeights(check, "", tableau, second === undefined);
  const implicit = second === undefined
    ? undefined
    : checkedWeights(check, "implicit.", check.options(second, ["a", "b", "c"], "implicit"), true);
  if (implicit && implicit.b.length !== b.length) {
    throw check.range(`implicit must have ${b.length} stages like the other tableau, got ${implicit.b.length}`);
  }
  return fromTableau({ a, b, implicit, name: check.string("name", name) });
}

/** Forward Euler. */
export const EULER: Scheme = fromTableau({ name: "Euler", a: [[]], b: [1] });

/** The explicit midpoint rule. */
export const MIDPOINT: Scheme = fromTableau({ name: "RK2", a: [[], [1 / 2]], b: [0, 1] });

/** The classical fourth-order scheme. */
export const RK4: Scheme = fromTableau({
  name: "RK4",
  a: [[], [1 / 2], [0, 1 / 2], [0, 0, 1]],
  b: [1 / 6, 1 / 3, 1 / 3, 1 / 6],
});

/** The third-order IMEX scheme (4,4,3) of Ascher, Ruuth and Spiteri (1997). Its implicit half is L-stable. */
export const ARS443 = {
  name: "ARS(4,4,3)",
  a: [[], [1 / 2], [11 / 18, 1 / 18], [5 / 6, -5 / 6, 1 / 2], [1 / 4, 7 / 4, 3 / 4, -7 / 4]],
  b: [1 / 4, 7 / 4, 3 / 4, -7 / 4, 0],
  implicit: {
    a: [[], [0, 1 / 2], [0, 1 / 6, 1 / 2], [0, -1 / 2, 1 / 2, 1 / 2], [0, 3 / 2, -3 / 2, 1 / 2, 1 / 2]],
    b: [0, 3 / 2, -3 / 2, 1 / 2, 1 / 2],
  },
} as const;

/**
 * The classical fourth-order Runge-Kutta scheme.
 *
 * @example
 * ```ts
 * import { assertAlmostEquals } from "@std/assert";
 * import { oscillationLimit, rk4 } from "../../mod.ts";
 *
 * assertAlmostEquals(oscillationLimit(rk4()), 2 * Math.SQRT2, 1e-6);
 * ```
 */
export function rk4(): Scheme {
  return RK4;
}
