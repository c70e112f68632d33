import { bisect, type Complex, complex, type ComplexMatrix, complexMatrix, eigenvalues } from "../numerics/mod.ts";
import { checkedScheme, partitioned, type Scheme, vectorUnknowns } from "../schemes/mod.ts";
import { type Chart, Checks, Described, type Description, show } from "../support/mod.ts";
import { checkedComplex, rootsPerStep } from "./amplification.ts";
import { formatLimit } from "./analyse.ts";
import { type Follower, followFromRest } from "./continuation.ts";
import { LinearStep, type LinearSystem, totalOf } from "./step_matrix.ts";
import { growsBelow, GROWTH_ALLOWED } from "./von_neumann.ts";

/** A square matrix as rows of real or complex numbers. */
export type Rows = readonly (readonly (number | Complex)[])[];

/** The linear system dy/dt = (f + implicit + lagged) y, whose matrices need not commute. Give at least one. */
export interface MatrixProblem {
  /** The unmarked terms. */
  f?: Rows;
  /** The terms that an IMEX scheme takes implicitly, and that a splitting takes second. */
  implicit?: Rows;
  /** The terms that leapfrog takes at level n−1. */
  lagged?: Rows;
}

/** Growth below this is rounding. */
const NOTICED = 1e-9;

/** What {@linkcode matrixStability} returns. */
export class MatrixStability extends Described {
  /** The eigenvalues λ of the equations, by rising imaginary part. */
  readonly rates: readonly Complex[];
  readonly #system: LinearSystem;
  readonly #step: LinearStep;
  /** The fastest rate of the whole or of a part. */
  readonly #fastest: number;
  #limit: number | undefined;

  /** Users call `matrixStability`. @internal */
  constructor(
    /** The scheme. */
    readonly scheme: Scheme,
    system: LinearSystem,
  ) {
    super();
    const { size } = system.current;
    this.#system = system;
    this.#step = new LinearStep(partitioned(scheme.plan(), vectorUnknowns(size)), size);
    this.rates = eigenvalues(totalOf(system)).sort((a, b) => a.im - b.im || a.re - b.re);
    const unmarked = eigenvalues(totalOf({ ...system, implicit: undefined }));
    this.#fastest = Math.max(...[...this.rates, ...unmarked].map(complex.modulus));
  }

  #follow(dt: number): Follower {
    const check = new Checks("find amplification factors");
    check.number("dt", dt, { above: 0 });
    const follower = followFromRest((share) => {
      const matrix = this.#step.matrix(this.#system, share * dt);
      return matrix && eigenvalues(matrix);
    }, this.rates.map((rate) => complex.scale(rate, dt * this.#step.span)));
    if (follower) return follower;
    throw check.range(`a step of ${this.scheme.name} has no finite result at dt = ${dt}; try a smaller one`);
  }

  /** All the amplification factors of a step: first the physical ones, in the order of `rates`. */
  factors(dt: number): Complex[] {
    return rootsPerStep(this.#follow(dt), this.#step.span);
  }

  /** ln A / Δt for each physical mode: what the scheme makes of each of `rates`. */
  numericalRates(dt: number): Complex[] {
    return this.#follow(dt).logarithms.map((logarithm) => complex.scale(logarithm, 1 / (dt * this.#step.span)));
  }

  /** The largest |A| of a step. */
  growth(dt: number): number {
    return this.#step.growth(this.#system, new Checks("find growth").number("dt", dt, { min: 0 }));
  }

  /** The step at which a mode first grows more than the equations allow: 0 if at any step, `Infinity` if at none. */
  get limit(): number {
    return this.#limit ??= this.#firstGrowth();
  }

  #firstGrowth(): number {
    const own = Math.max(0, ...this.rates.map(({ re }) => re));
    const excess = (dt: number): number => this.growth(dt) * Math.exp(-GROWTH_ALLOWED * own * dt);
    const stable = (dt: number): boolean => excess(dt) <= 1 + NOTICED + 1e-14 * (dt * this.#fastest) ** 2;
    for (let inside = 0, outside = 1e-3 / this.#fastest; outside * this.#fastest < 1e6; outside *= 1.02) {
      if (!stable(outside)) {
        const limit = bisect(stable, inside, outside, 1e-10);
        return inside === 0 || growsBelow(limit, excess, NOTICED) ? 0 : limit;
      }
      inside = outside;
    }
    return Infinity;
  }

  /** The size of the system, and its limit. */
  override describe(): Description {
    return {
      headline: `${this.scheme.name} on a linear system of ${this.rates.length}`,
      details: [["longest stable step", formatLimit(this.limit)]],
    };
  }

  /** The largest |A| against the step. */
  override chart(): Chart {
    const end = this.limit > 0 && this.limit < Infinity ? 1.3 * this.limit : 5 / (this.#fastest || 1);
    const x = Array.from({ length: 201 }, (_, k) => end * k / 200);
    const y = x.map((dt) => this.growth(dt)).map((value) => value < 2 ? value : NaN);
    return {
      title: this.scheme.name,
      x: { label: "Δt" },
      y: { label: "largest |A|" },
      marks: [{ type: "curve", x, y }],
    };
  }
}

function checkedMatrix(check: Checks, name: string, rows: unknown, size: number): ComplexMatrix {
  const isRow = (row: unknown): row is unknown[] => Array.isArray(row) && row.length === size && size > 0;
  if (!isRow(rows) || !rows.every(isRow)) {
    throw check.type(
      `${name} must be a square matrix${size > 0 ? ` of ${size} rows` : ""}, as an array of rows; got ${show(rows)}`,
    );
  }
  const matrix = complexMatrix(size);
  rows.flat().forEach((entry, at) => {
    const label = `${name}[${Math.floor(at / size)}][${at % size}]`;
    const value = typeof entry === "number"
      ? { re: check.number(label, entry), im: 0 }
      : checkedComplex(check, label, entry);
    [matrix.re[at], matrix.im[at]] = [value.re, value.im];
  });
  return matrix;
}

/**
 * A scheme on a linear system. The scalar test is exact only where the parts commute; this is exact always.
 *
 * @example Leapfrog with lagged friction
 * ```ts
 * import { assertAlmostEquals } from "@std/assert";
 * import { leapfrog, matrixStability } from "../../mod.ts";
 *
 * assertAlmostEquals(matrixStability(leapfrog(), { lagged: [[-0.1]] }).limit, 10, 1e-6);
 * ```
 */
export function matrixStability(scheme: Scheme, problem: MatrixProblem): MatrixStability {
  const check = new Checks("analyse matrices");
  checkedScheme(check, scheme);
  const names = ["f", "implicit", "lagged"] as const;
  const first = Object.values(check.options(problem, names, "the problem")).find((rows) => rows !== undefined);
  if (first === undefined) throw check.type("the problem has no matrix; give f, implicit or lagged");
  const size = Array.isArray(first) ? first.length : 0;
  const [current = complexMatrix(size), implicit, lagged] = names
    .map((name) => problem[name] === undefined ? undefined : checkedMatrix(check, name, problem[name], size));
  return new MatrixStability(scheme, { current, implicit, lagged });
}
