import { formatFraction } from "../numerics/mod.ts";
import { Checks, type Description, show } from "../support/mod.ts";
import { type Combination, combine, type Level, type StepPlan, type Tendency, writePlan } from "./plan.ts";
import { Scheme } from "./scheme.ts";

/** A Butcher tableau. The stage times are the row sums of `a`. */
export interface ButcherTableau {
  /** For each stage, the weights of the stages before it. Zeros at the end of a row may be left off. */
  a: readonly (readonly number[])[];
  /** The weight of each stage in the result. */
  b: readonly number[];
  /** What to call the scheme. */
  name?: string;
}

/** A Runge-Kutta scheme. */
export class RungeKutta extends Scheme {
  readonly name: string;
  readonly a: readonly (readonly number[])[];
  readonly b: readonly number[];
  readonly c: readonly number[];

  constructor({ name = "Runge-Kutta", a, b }: ButcherTableau) {
    super();
    this.name = name;
    this.a = Object.freeze(a.map((row) => Object.freeze(b.map((_, column) => row[column] ?? 0))));
    this.b = Object.freeze([...b]);
    this.c = Object.freeze(a.map((row) => row.reduce((sum, weight) => sum + weight, 0)));
    Object.freeze(this);
  }

  /** Writes one step into a plan, and returns the new state with the first stage. */
  step({ state, time }: Level, tendency: Tendency): { state: Combination; first: Combination } {
    const stages: Combination[] = [];
    const advanced = (weights: readonly number[]): Combination =>
      combine([1, state], ...stages.map((stage, index) => [weights[index], stage] as const));
    this.a.forEach((row, index) => {
      stages.push(tendency({ state: advanced(row), time: time + this.c[index], diagonal: row[index] }));
    });
    return { state: advanced(this.b), first: stages[0] };
  }

  override plan(): StepPlan {
    return writePlan(1, ([state], tendency) => [this.step({ state, time: 0 }, tendency).state]);
  }

  override describe(): Description {
    const cells = [...this.a.map((row, index) => [this.c[index], ...row.slice(0, index)]), [0, ...this.b]]
      .map((row) => row.map(formatFraction));
    const width = Math.max(...cells.flat().map((cell) => cell.length));
    const line = ([time, ...weights]: string[]): string =>
      `${time.padStart(width)} │ ${weights.map((cell) => cell.padStart(width)).join("  ")}`.trimEnd();
    const rule = `${"─".repeat(width + 1)}┼${"─".repeat((width + 2) * this.b.length)}`;
    const tableau = [...cells.slice(0, -1).map(line), rule, line(["", ...cells[cells.length - 1].slice(1)])];
    return {
      headline: `${this.name}: Runge-Kutta, ${this.b.length} stage${this.b.length > 1 ? "s" : ""}`,
      details: [["tableau", tableau.join("\n")]],
    };
  }
}

/**
 * An explicit Runge-Kutta scheme from its Butcher tableau.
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
  check.options(tableau, ["a", "b", "name"]);
  const b = check.numbers("b", tableau.b);
  if (!Array.isArray(tableau.a) || tableau.a.length !== b.length) {
    throw check.type(`a must have ${b.length} rows, one for each weight in b, the first empty; got ${show(tableau.a)}`);
  }
  const a = tableau.a.map((row, index) => {
    const weights = row?.length === 0 ? [] : check.numbers(`a[${index}]`, row);
    if (weights.slice(index).some((weight) => weight !== 0)) {
      throw check.range(`a[${index}] must weigh earlier stages only, got ${show(row)}`);
    }
    return weights;
  });
  const total = b.reduce((sum, weight) => sum + weight);
  if (Math.abs(total - 1) > 1e-12) throw check.range(`the weights b must sum to 1, got ${total}`);
  return new RungeKutta({ a, b, name: check.string("name", tableau.name ?? "Runge-Kutta") });
}

/** Forward Euler. */
export const EULER: RungeKutta = new RungeKutta({ name: "Euler", a: [[]], b: [1] });

/** The classical fourth-order scheme. */
export const RK4: RungeKutta = new RungeKutta({
  name: "RK4",
  a: [[], [1 / 2], [0, 1 / 2], [0, 0, 1]],
  b: [1 / 6, 1 / 3, 1 / 3, 1 / 6],
});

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
