/** A user's ordinary differential equations, as a system for the general stepper. */
import { luSolver } from "../../numerics/mod.ts";
import { type Part, partitioned, type StepPlan, vectorUnknowns } from "../../schemes/mod.ts";
import { type Checks, nearest, show } from "../../support/mod.ts";
import { type Inverse, matrixFreeInverse, type OdeSystem, type Point, type Product, VANISHED } from "./ode_system.ts";

/** Writes the tendency at a time and state into `dydt`, which starts as zeros. */
export type RightSide = (t: number, y: Float64Array, dydt: Float64Array) => void;

/** Writes the derivative of tendency i by component j into `rows[i][j]`, which start as zeros. */
export type Jacobian = (t: number, y: Float64Array, rows: Float64Array[]) => void;

/** An initial-value problem dy/dt = f + implicit + lagged. A scheme with no use for a marked term adds it to `f`. */
export interface Problem {
  /** The initial state. */
  y0: ArrayLike<number>;
  /** The time of `y0`. Default 0. */
  t0?: number;
  /** The unmarked terms. */
  f: RightSide;
  /** The terms that an IMEX scheme takes implicitly, and that a splitting takes second. */
  implicit?: RightSide;
  /** The terms that leapfrog takes at level n−1, such as friction. */
  lagged?: RightSide;
  /** The Jacobian of `f`. Default: by finite differences. */
  jacobian?: Jacobian;
  /** The Jacobian of `implicit`. Default: by finite differences. */
  implicitJacobian?: Jacobian;
  /**
   * For a large system, which is solved by GMRES: makes a function that replaces a vector by roughly (I − weight J)⁻¹
   * times it, where J is the Jacobian of the terms being solved for.
   */
  precondition?: (t: number, y: Float64Array, weight: number) => (vector: Float64Array) => void;
}

type Term = "f" | "implicit" | "lagged";

const OPTIONAL = ["implicit", "lagged", "jacobian", "implicitJacobian", "precondition"] as const;
/** Up to this size a Jacobian is formed whole, even by finite differences. */
const MOST_DENSE = 150;
const NUDGE = Math.sqrt(Number.EPSILON);

const largest = (vector: Float64Array): number => vector.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

/** A problem as a system. The problem may carry further members of its own. */
export class VectorSystem implements OdeSystem {
  readonly edges: readonly number[];
  readonly rounding = Number.EPSILON;
  readonly y0: Float64Array;
  readonly t0: number;
  /** How often a part of the tendency has been evaluated. */
  evaluations = 0;
  known?: OdeSystem["known"];
  readonly #terms: Readonly<Record<Part, readonly Term[]>>;
  readonly #term: Float64Array;
  readonly #basis: Float64Array[] = [];

  constructor(readonly problem: Problem, readonly check: Checks) {
    if (typeof problem !== "object" || problem === null || !("y0" in problem || "f" in problem)) {
      throw check.type(`the problem must be an object such as { y0: [1], f: (t, y, dydt) => … }, got ${show(problem)}`);
    }
    for (const key of Object.keys(problem)) {
      const meant = key.length > 4 && !(OPTIONAL as readonly string[]).includes(key)
        ? nearest(key, OPTIONAL)
        : undefined;
      if (meant) throw check.type(`unknown option ${show(key)} in the problem; did you mean ${show(meant)}?`);
    }
    for (const name of ["f", ...OPTIONAL] as const) {
      if (typeof problem[name] === "function" || (name !== "f" && problem[name] === undefined)) continue;
      throw check.type(`${name} must be a function${name === "f" ? " (t, y, dydt)" : ""}, got ${show(problem[name])}`);
    }
    if (problem.implicitJacobian && !problem.implicit) throw check.type("implicitJacobian needs implicit; give both");
    this.y0 = Float64Array.from(check.numbers("y0", problem.y0));
    this.t0 = check.number("t0", problem.t0 ?? 0);
    this.edges = Array.from({ length: this.y0.length + 1 }, (_, index) => index);
    const given = (...terms: Term[]): Term[] => terms.filter((term) => problem[term]);
    this.#terms = {
      all: given("f", "lagged", "implicit"),
      explicit: given("f", "lagged"),
      implicit: given("implicit"),
    };
    this.#term = this.y0.slice();
  }

  resolve(plan: StepPlan): StepPlan {
    return partitioned(plan, vectorUnknowns(this.y0.length));
  }

  /** Throws if a function that was to fill an array returned its answer instead. */
  #requireWritten(name: string, returned: unknown, written: readonly Float64Array[], example: string): void {
    if (!returned || returned === written || returned === written[0]) return;
    if (returned instanceof Promise) throw this.check.type(`${name} must not be async`);
    if (written.some((row) => row.some((value) => value !== 0))) return;
    if (![returned].flat(2).flatMap((row) => ArrayBuffer.isView(row) ? [...row as Float64Array] : row).some(Boolean)) {
      return;
    }
    throw this.check.type(`${name} returned its answer; it must write into its third argument, as in ${example}`);
  }

  #sum(terms: readonly Term[], at: Point, into: Float64Array, lagged = at): void {
    into.fill(0);
    if (terms.length > 0) this.evaluations++;
    for (let index = 0; index < terms.length; index++) {
      const term = terms[index];
      const { time, y } = term === "lagged" ? lagged : at;
      const target = index === 0 ? into : this.#term.fill(0);
      const returned: unknown = this.problem[term]!(time, y, target);
      if (returned && target[0] === 0) this.#requireWritten(term, returned, [target], "dydt[0] = -y[0]");
      for (let k = 0; index > 0 && k < into.length; k++) into[k] += target[k];
    }
  }

  tendency(part: Part, at: Point, into: Float64Array, lagged?: Point): void {
    this.#sum(this.#terms[part], at, into, lagged);
  }

  product(part: Part, { time, y }: Point): Product {
    const [moved, behind] = [y.slice(), y.slice()];
    const size = (largest(y) || 1) + VANISHED;
    // Centred differences, since GMRES needs a product that is linear to more digits than its tolerance.
    return (vector, into) => {
      const nudge = Math.cbrt(Number.EPSILON) * size / (largest(vector) || 1);
      for (const sign of [1, -1]) {
        for (let k = 0; k < y.length; k++) moved[k] = y[k] + sign * nudge * vector[k];
        this.tendency(part, { time, y: moved }, sign > 0 ? into : behind);
      }
      for (let k = 0; k < y.length; k++) into[k] = (into[k] - behind[k]) / (2 * nudge);
    };
  }

  /** Adds the Jacobian of some terms, by finite differences, to a matrix. */
  #addDifferences(terms: readonly Term[], { time, y }: Point, weight: number, rows: Float64Array[]): void {
    const [moved, here, there] = [y.slice(), y.slice(), y.slice()];
    this.#sum(terms, { time, y }, here);
    const size = (largest(y) || Math.abs(weight) * largest(here) || 1) + VANISHED;
    for (let j = 0; j < y.length; j++) {
      moved[j] += NUDGE * Math.max(Math.abs(y[j]), 1e-3 * size) * (y[j] < 0 ? -1 : 1);
      this.#sum(terms, { time, y: moved }, there);
      for (let i = 0; i < y.length; i++) rows[i][j] += (there[i] - here[i]) / (moved[j] - y[j]);
      moved[j] = y[j];
    }
  }

  inverse(part: Part, at: Point, weight: number): Inverse {
    const { problem, y0: { length } } = this;
    const terms = this.#terms[part];
    if (terms.length === 0) return () => true;
    const names = { f: "jacobian", implicit: "implicitJacobian", lagged: undefined } as const;
    const unknown = terms.filter((term) => !names[term] || !problem[names[term]]);
    if (problem.precondition || (length > MOST_DENSE && unknown.length === terms.length)) {
      const precondition = problem.precondition?.(at.time, at.y, weight);
      return matrixFreeInverse(this, this.product(part, at), weight, precondition, this.#basis);
    }
    const zeros = (): Float64Array[] => Array.from({ length }, () => new Float64Array(length));
    const rows = zeros();
    for (const name of terms.filter((term) => !unknown.includes(term)).map((term) => names[term]!)) {
      const own = zeros();
      this.#requireWritten(name, problem[name]!(at.time, at.y, own), own, "rows[0][0] = -1");
      own.forEach((row, i) => row.forEach((value, j) => rows[i][j] += value));
    }
    if (unknown.length > 0) this.#addDifferences(unknown, at, weight, rows);
    rows.forEach((row, i) => row.forEach((value, j) => row[j] = Number(i === j) - weight * value));
    const solve = luSolver(rows);
    return (vector) => {
      solve?.(vector);
      return solve !== undefined;
    };
  }
}
