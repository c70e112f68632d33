/** Systems for one field on a five-point stencil that can be made symmetric. */
import { shapeAt, waterTest } from "../../grids/mod.ts";
import type { Execution, Ranks, Stencil } from "../../kernels/mod.ts";
import { DissectionSolver, type EllipticOperator, type EllipticOutcome } from "../../numerics/mod.ts";
import { formatNumber } from "../../support/mod.ts";
import { StageFailure } from "../ode/stage_solver.ts";
import { MultigridSolver } from "./multigrid_solver.ts";
import { TransformSolver } from "./transform_solver.ts";
import { pointFinder, type ReducedSolver, type Weights } from "./weights.ts";

/** West, east, south and north: opposite sides differ in the last bit. */
const SIDES = [[-1, 0], [1, 0], [0, -1], [0, 1]];
const ASYMMETRY = 1e-9;
/** Beyond this many cells of water, factors take longer to find than multigrid takes over a short run. */
const MOST_FACTORED = 2 ** 16;
/** Factors lose digits unnoticed where a weight is this many times a cell's own, whereas multigrid checks its residual. */
const MOST_CONTRAST = 1e9;

/** Whether there is one field, coupled to no more than its four nearest neighbours. */
export function isFivePoint(rows: readonly Stencil[]): boolean {
  return rows.length === 1 && rows[0].every(({ offset }) => Math.abs(offset[0]) + Math.abs(offset[1]) <= 1);
}

/** An operator, and the factor on each row of the original that gave it: a cell's area, as a rule. */
interface Symmetric {
  readonly operator: EllipticOperator;
  readonly scales: Float64Array;
}

/** The weights as a symmetric operator that is positive definite; `undefined` if no scaling of the rows makes them so. */
function symmetrised({ grid, machine, places: [place], couplings }: Weights): Symmetric | undefined {
  const [[width, height], find, wet] = [shapeAt(grid, place), pointFinder(grid, place), waterTest(grid, place, "all")];
  const cells = width * height, { periodic } = grid;
  const [diagonal, ...sides] = [[0, 0], ...SIDES].map((wanted) => {
    const found = couplings.find(({ offset }) => `${offset}` === `${wanted}`);
    return found ? machine.read(found.array, place) : new Float64Array(cells);
  });
  const [columns, rows] = [width + Number(!periodic[0]), height + Number(!periodic[1])];
  const [xWeights, yWeights] = [new Float64Array(columns * height), new Float64Array(rows * width)];
  const [own, scales, queue] = [new Float64Array(cells), new Float64Array(cells), new Int32Array(cells)];
  for (let seed = 0, next = 0, end = 0; seed < cells; seed++) {
    if (scales[seed] > 0 || !wet(seed % width, Math.floor(seed / width))) continue;
    for (scales[queue[end++] = seed] = 1; next < end; next++) {
      const at = queue[next], i = at % width, j = (at - i) / width;
      own[at] = scales[at] * diagonal[at];
      for (let side = 0; side < 4; side++) {
        const other = find(i + SIDES[side][0], j + SIDES[side][1]);
        if (other < 0 || !wet(other % width, Math.floor(other / width))) continue;
        const out = -scales[at] * sides[side][at], back = -sides[side ^ 1][other];
        if (out === 0 && back === 0) continue;
        if (!(out > 0 && back > 0)) return undefined;
        if (scales[other] === 0) scales[queue[end++] = other] = out / back;
        if (!(Math.abs(scales[other] * back - out) <= ASYMMETRY * out)) return undefined;
        own[at] -= out;
        if (side === 0) xWeights[j * columns + i] = out;
        if (side === 2) yWeights[at] = out;
      }
      if (!(own[at] > 0)) return undefined;
    }
  }
  return { operator: { width, height, periodic, xWeights, yWeights, own }, scales };
}

/**
 * Throws if an iteration stopped short. A residual that is not finite is let through: that is a blow-up, which the step
 * reports by field and place.
 */
export function requireConverged({ iterations, residual, converged }: EllipticOutcome, tolerance: number): void {
  if (converged || !Number.isFinite(residual)) return;
  throw new StageFailure(
    `the Helmholtz solver stopped after ${iterations} iterations at a relative residual of ` +
      `${formatNumber(residual, 2)}, where ${tolerance} is needed`,
    "try a smaller dt, or even out depths or coefficients that jump by many orders of magnitude",
  );
}

/** What takes an operator, and then solves with it. */
type Method = Pick<MultigridSolver, "load" | "solve" | "close">;

/** Factors an operator when it is first needed, as a run's start may replace it before then. */
function byFactors(operator: EllipticOperator): Method {
  let factors: DissectionSolver | undefined;
  return {
    load: (next) => void ([operator, factors] = [next, undefined]),
    solve(values): EllipticOutcome {
      (factors ??= new DissectionSolver(operator)).solve(values);
      return { iterations: 1, residual: 0, converged: true };
    },
    close(): void {},
  };
}

/** The quickest way to solve with an operator. Only a steady one is worth a direct method. */
function methodFor(operator: EllipticOperator, steady: boolean): ReducedSolver["method"] {
  if (!steady) return "multigrid";
  if (TransformSolver.suits(operator)) return "transform";
  const { own, xWeights, yWeights } = operator, wet = own!.filter((value) => value > 0);
  const bound = MOST_CONTRAST * wet.reduce((least, value) => Math.min(least, value), Infinity);
  const sound = [xWeights, yWeights].every((weights) => weights.every((weight) => weight <= bound));
  return sound && wet.length <= MOST_FACTORED ? "factors" : "multigrid";
}

/** By transforms, sparse factors or multigrid. `undefined` if the operator is not symmetric. */
export async function helmholtzSolver(
  weights: Weights,
  steady: boolean,
  backend: Execution["backend"],
  ranks?: Ranks,
): Promise<ReducedSolver | undefined> {
  let current = symmetrised(weights);
  if (!current) return undefined;
  const method = methodFor(current.operator, steady);
  const solver: Method = method === "factors"
    ? byFactors(current.operator)
    : await (method === "transform" ? TransformSolver : MultigridSolver).open(current.operator, backend, ranks);
  return {
    method,
    get operator(): EllipticOperator | undefined {
      return current?.operator;
    },
    load(): void {
      current = symmetrised(weights);
      if (!current) {
        throw new StageFailure("the implicit terms have no positive operator at this step", "try a smaller dt");
      }
      solver.load(current.operator);
    },
    solve(values: Float64Array, tolerance: number): void {
      const { scales } = current!;
      for (let at = 0; at < values.length; at++) values[at] *= scales[at];
      const outcome = solver.solve(values, tolerance);
      requireConverged(outcome, tolerance);
      if (!outcome.converged) values.forEach((_, at) => values[at] = scales[at] > 0 ? NaN : 0);
    },
    close: () => solver.close(),
  };
}
