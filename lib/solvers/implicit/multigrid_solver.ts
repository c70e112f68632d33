/** Conjugate gradients with a multigrid preconditioner, whose sweeps are kernels on any back end. */
import { CENTRE } from "../../grids/mod.ts";
import { type Execution, Graph, type Machine, type Node, type Program, type Ranks } from "../../kernels/mod.ts";
import { type EllipticOperator, type EllipticOutcome, GridLevel } from "../../numerics/mod.ts";
import { bareMachine } from "./bare_machine.ts";

/** Smaller grids are not worth a kernel. */
const FEWEST_CELLS = 600;
const MOST_ITERATIONS = 200;
/** Jacobi weights whose three sweeps make the Chebyshev polynomial that is least on the upper 3/4 of the spectrum. */
const SWEEPS = [0, 1, 2].map((k) => 1 / (1.25 + 0.75 * Math.cos(Math.PI * (k + 0.5) / 3)));

/** The kernels. Each reads the four arrays of the operator and then those of its own. */
const [DESCEND, ASCEND, SEARCH, ADVANCE] = [0, 1, 2, 3];

function programs(): Program[] {
  const graph = new Graph();
  const [west, south, diagonal, inverse, a, b, c, d] = Array.from({ length: 8 }, (_, k) => graph.source("array", k));
  const [plus, minus, times] = (["add", "subtract", "multiply"] as const)
    .map((kind) => (left: Node, right: Node): Node => graph.raw(kind, [left, right]));
  const at = (node: Node, di: number, dj: number): Node => graph.rawShift(node, [di, dj]);
  const apply = (p: Node): Node =>
    minus(
      times(diagonal, p),
      plus(
        plus(times(west, at(p, -1, 0)), times(at(west, 1, 0), at(p, 1, 0))),
        plus(times(south, at(p, 0, -1)), times(at(south, 0, 1), at(p, 0, 1))),
      ),
    );
  const relaxation = (weight: number, residual: Node): Node => times(graph.constant(weight), times(inverse, residual));
  const sweep = (p: Node, weight: number): Node => plus(p, relaxation(weight, minus(a, apply(p))));
  const program = (own: number, results: Node[], ...product: Node[]): Program => (
    { inputs: 4 + own, results, reductions: product[0] ? [{ kind: "add", value: times(product[0], product[1]) }] : [] }
  );
  // The one number that a launch can pass is the time.
  const scalar = graph.source("time");
  const zero = graph.constant(0);
  const down = SWEEPS.slice(1).reduce(sweep, relaxation(SWEEPS[0], a));
  const up = graph.raw("select", [graph.raw("less", [zero, inverse]), SWEEPS.reduce(sweep, b), zero]);
  const [direction, residual] = [plus(a, times(scalar, b)), minus(b, times(scalar, d))];
  return [
    program(1, [down, minus(a, apply(down))]),
    program(2, [up], a, up),
    program(2, [direction, apply(direction)], direction, apply(direction)),
    program(4, [plus(a, times(scalar, c)), residual], residual, residual),
  ];
}

type Rows = readonly [first: number, end: number];

/** The row that a border row repeats, along a periodic y; otherwise the row itself. */
const ownRow = ({ height, periodic }: GridLevel, j: number): number => periodic[1] ? (j % height + height) % height : j;

/** Values in memory, with point (i, j) at start + j × stride + i. */
interface Plane {
  readonly values: Float64Array;
  readonly start: number;
  readonly stride: number;
}

/** Sums the cells that a coarse one joins, for the coarse rows that begin in some fine ones. */
function restrict(
  { width, height, shifts: [sx, sy] }: GridLevel,
  fine: Plane,
  coarse: Plane,
  [first, end]: Rows,
): void {
  const from = fine.values, into = coarse.values, count = width + sx >> sx;
  for (let j = first + (first & sy); j < end; j += 1 + sy) {
    // Beyond an odd count of cells there may be a periodic image, which must not be counted.
    const row = fine.start + j * fine.stride, to = coarse.start + (j >> sy) * coarse.stride;
    const next = row + fine.stride, both = sy === 1 && j + 1 < height, pairs = sx === 1 ? width >> 1 : 0;
    for (let i = 0; i < pairs; i++) {
      const sum = from[row + 2 * i] + from[row + 2 * i + 1];
      into[to + i] = both ? sum + from[next + 2 * i] + from[next + 2 * i + 1] : sum;
    }
    for (let i = pairs; i < count; i++) into[to + i] = from[row + (i << sx)] + (both ? from[next + (i << sx)] : 0);
  }
}

/** Adds to each cell of some rows the value of the coarse one that holds it. */
function prolong(level: GridLevel, coarse: Plane, fine: Plane, [first, end]: Rows): void {
  const { width, shifts: [sx, sy] } = level;
  const from = coarse.values, into = fine.values;
  for (let j = first; j < end; j++) {
    const own = ownRow(level, j);
    if (own < 0 || own >= level.height) continue;
    const row = fine.start + j * fine.stride, source = coarse.start + (own >> sy) * coarse.stride;
    for (let i = 0; i < width; i++) into[row + i] += from[source + (i >> sx)];
  }
}

/** One grid of the hierarchy on a machine of its own. MPI ranks share the finest, and each repeats the coarser ones. */
class KernelLevel {
  readonly #frame = new Int32Array(10);
  /** The arrays that are not the operator's. */
  readonly arrays: readonly number[];

  private constructor(readonly machine: Machine, public level: GridLevel, readonly coarser?: KernelLevel) {
    this.#frame.set(machine.arrays.slice(0, 4));
    this.arrays = machine.arrays.slice(4);
  }

  static async open(
    level: GridLevel,
    backend: Execution["backend"],
    spare: number,
    ranks?: Ranks,
  ): Promise<KernelLevel> {
    const { width, height, periodic, coarser } = level;
    const machine = await bareMachine([width, height], periodic, programs(), 7 + spare, backend, ranks);
    const worthwhile = coarser !== undefined && coarser.width * coarser.height >= FEWEST_CELLS;
    return new KernelLevel(machine, level, worthwhile ? await KernelLevel.open(coarser, backend, 0) : undefined);
  }

  /** Takes the coefficients of a hierarchy with the same sizes. */
  load(level: GridLevel): void {
    const { reals, layout, arrays } = this.machine;
    const inverse = level.diagonal.map((value) => value > 0 ? 1 / value : 0);
    [level.west, level.south, level.diagonal, inverse].forEach((values, k) => {
      for (let j = layout.held[0]; j < layout.held[1]; j++) {
        const own = ownRow(level, j);
        if (own < 0 || own >= layout.height) continue;
        const first = level.index(0, own);
        reals.set(values.subarray(first, first + level.width + Number(k === 0)), arrays[k] + j * layout.stride);
      }
      layout.wrapColumns(reals, arrays[k], ...layout.held);
    });
    this.level = level;
    this.coarser?.load(level.coarser!);
  }

  plane(array: number): Plane {
    return { values: this.machine.reals as Float64Array, start: array, stride: this.machine.layout.stride };
  }

  /** Runs a kernel, and returns its dot product. Every sum over the grid comes through here. */
  launch(kernel: number, scalar: number, ...arrays: number[]): number {
    this.#frame.set(arrays, 4);
    return this.machine.launchers[kernel](this.#frame, scalar, 0)[0];
  }

  #restrict(array: number, coarse: Plane): void {
    const { level, machine: { layout, spread } } = this;
    const whole = spread &&
      coarse.values.subarray(coarse.start, coarse.start + level.coarser!.height * coarse.stride).fill(0);
    restrict(level, this.plane(array), coarse, layout.rowsAt(CENTRE));
    if (whole) spread.ranks.sum(whole);
  }

  /** One V cycle from zero. It leaves roughly A⁻¹ `right` in the second array, and returns the two's dot product. */
  cycle(right: number): number {
    const { level, coarser, machine: { layout, reals }, arrays: [, answer, guess] } = this;
    this.launch(DESCEND, 0, right, guess, answer);
    if (coarser) {
      const [residual, correction] = coarser.arrays;
      this.#restrict(answer, coarser.plane(residual));
      coarser.machine.layout.wrap(coarser.machine.reals, residual);
      coarser.cycle(residual);
      prolong(level, coarser.plane(correction), this.plane(guess), layout.held);
    } else if (level.coarser) {
      const rest = level.coarser, where = { start: rest.index(0, 0), stride: rest.stride };
      this.#restrict(answer, { values: rest.right, ...where });
      rest.cycle();
      prolong(level, { values: rest.answer, ...where }, this.plane(guess), layout.held);
    }
    layout.wrapColumns(reals, guess, ...layout.held);
    return this.launch(ASCEND, 0, right, guess, answer);
  }

  close(): void {
    this.machine.close();
    this.coarser?.close();
  }
}

/** Solves Helmholtz problems with any coasts and coefficients, as long as none is singular. It must be closed. */
export class MultigridSolver {
  private constructor(private readonly top: KernelLevel) {}

  /** Compiles the kernels, for the grids that suit an operator. */
  static async open(
    operator: EllipticOperator,
    backend: Execution["backend"],
    ranks?: Ranks,
  ): Promise<MultigridSolver> {
    const top = await KernelLevel.open(GridLevel.of(operator), backend, 6, ranks);
    top.load(top.level);
    return new MultigridSolver(top);
  }

  /** Changes to another operator on the same cells. */
  load(operator: EllipticOperator): void {
    this.top.load(GridLevel.of(operator, this.top.level));
  }

  /**
   * Replaces a right side, row after row and zero on land, by the solution.
   *
   * @param tolerance The residual at which to stop, relative to the right side.
   */
  solve(values: Float64Array, tolerance: number): EllipticOutcome {
    const { top } = this, { machine, arrays: [, answer, , product] } = top;
    let [residual, , , , x, direction, nextResidual, nextX, nextDirection] = top.arrays;
    let size = 0;
    for (let at = 0; at < values.length; at++) size += values[at] * values[at];
    machine.write(residual, CENTRE, values);
    for (const array of [x, direction]) {
      machine.reals.fill(0, array - machine.layout.origin, array - machine.layout.origin + machine.layout.length);
    }
    let [left, iterations] = [size, 0];
    for (let before = 1; left > tolerance ** 2 * size && iterations < MOST_ITERATIONS; iterations++) {
      const now = top.cycle(residual);
      const stride = now / top.launch(SEARCH, now / before, answer, direction, nextDirection, product);
      [direction, nextDirection] = [nextDirection, direction];
      left = top.launch(ADVANCE, stride, x, residual, direction, product, nextX, nextResidual);
      [x, nextX, residual, nextResidual, before] = [nextX, x, nextResidual, residual, now];
    }
    machine.readWhole(x, CENTRE, values);
    return {
      iterations,
      residual: Math.sqrt(size > 0 ? left / size : left),
      converged: left <= tolerance ** 2 * size && size < Infinity,
    };
  }

  close(): void {
    this.top.close();
  }
}
