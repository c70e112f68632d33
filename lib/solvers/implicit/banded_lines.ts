/**
 * Many banded systems at once, among them the block-banded and cyclic ones along grid lines. Each system is a column of
 * a machine's arrays, so a vector instruction advances several. A kernel reads its own results from earlier rows.
 */
import { type Execution, Graph, type Machine, type Node, type Program } from "../../kernels/mod.ts";
import { bareMachine } from "./bare_machine.ts";

/** Names each entry of a sparse matrix: its two unknowns, where its value is found, and the sign to give that. */
export type Entries = (visit: (row: number, column: number, source: number, sign: number) => void) => void;

/** A kernel grows as the square of the band, and beyond this many diagonals on a side takes too long to compile. */
const WIDEST = 24;

/** The points of a ring in the order first, last, second, last but one, …, which makes a cyclic matrix banded. */
export function foldRing<T>(points: readonly T[]): T[] {
  return points.map((_, k) => points[k & 1 ? points.length - 1 - (k >> 1) : k >> 1]);
}

/** Doolittle's factoring of one row in place, and one row of a substitution. */
function programs(reach: number): Program[] {
  const [graph, band] = [new Graph(), 2 * reach + 1];
  const array = (index: number, back = 0): Node => graph.rawShift(graph.source("array", index), [0, -back]);
  const times = (a: Node, b: Node): Node => graph.raw("multiply", [a, b]);
  const less = (from: Node, a: Node, b: Node): Node => graph.raw("subtract", [from, times(a, b)]);
  // The factors are L D U with ones on the diagonals of L and U. A row holds L D, then 1/D, then U.
  const row = Array.from({ length: band }, (_, k) => array(k));
  for (let k = 0; k < reach; k++) {
    for (let c = 1; c <= reach; c++) row[k + c] = less(row[k + c], row[k], array(reach + c, reach - k));
  }
  const inverse = row[reach] = graph.raw("divide", [graph.constant(1), row[reach]]);
  let rest = array(reach);
  for (let k = 0; k < reach; k++) rest = less(rest, array(k), array(reach + 1, reach - k));
  return [
    { inputs: band, results: row.map((value, k) => k > reach ? times(value, inverse) : value), reductions: [] },
    { inputs: reach + 3, results: [times(rest, array(reach + 2))], reductions: [] },
    { inputs: reach + 2, results: [rest], reductions: [] },
  ].map((program) => ({ ...program, recurrent: true }));
}

/**
 * A sparse matrix of fixed pattern that couples unknowns only within their own lines. It is factored without pivoting,
 * which suits the matrices I − τJ of waves and of diffusion. It must be closed.
 */
export class BandedLines {
  /** The arrays of the three kernels. The last runs on rows in reverse order. */
  readonly #frames: readonly Int32Array[];
  readonly #bands: readonly number[];
  /** For each unknown, its place in the vector and its offsets in an array and in a reversed one. */
  readonly #unknowns: Int32Array;
  /** For each entry, its place in memory, or the complement of that if it is negated, and its source. */
  readonly #table: Int32Array;
  /** The diagonal's places in the rows that hold no unknown. */
  readonly #idle: Int32Array;

  private constructor(
    private readonly machine: Machine,
    readonly reach: number,
    lines: readonly (readonly number[])[],
    ranked: (visit: (line: number, row: number, column: number, source: number, sign: number) => void) => void,
    count: number,
  ) {
    const [{ layout: { stride, height } }, arrays] = [machine, [...machine.arrays]];
    const [bands, reversed] = [2 * reach + 1, reach].map((count) => arrays.splice(0, count));
    const [right, x] = arrays;
    this.#bands = bands;
    this.#frames = [
      [...bands, ...bands],
      [...bands.slice(0, reach), right, x, bands[reach], x],
      [...reversed, right, x, x],
    ].map((frame) => Int32Array.from(frame));
    const [unknowns, idle]: number[][] = [[], []];
    for (let row = 0; row < height; row++) {
      lines.forEach((line, k) => {
        if (line[row] >= 0) unknowns.push(line[row], row * stride + k, (height - 1 - row) * stride + k);
        else idle.push(bands[reach] + row * stride + k);
      });
    }
    [this.#unknowns, this.#idle] = [Int32Array.from(unknowns), Int32Array.from(idle)];
    const table = this.#table = new Int32Array(2 * count);
    let next = 0;
    ranked((line, row, column, source, sign) => {
      const at = bands[reach + column - row] + row * stride + line;
      table[next++] = sign < 0 ? ~at : at;
      table[next++] = source;
    });
  }

  /**
   * @param lines The unknowns of each line in order, as places in the vectors to be solved. Any other counts as zero.
   * @returns `undefined` if the band is too wide.
   */
  static async open(
    lines: readonly (readonly number[])[],
    entries: Entries,
    backend: Execution["backend"],
  ): Promise<BandedLines | undefined> {
    const end = lines.reduce((most, line) => line.reduce((a, b) => Math.max(a, b), most), 0) + 1;
    const [lineOf, rank] = [new Int32Array(end).fill(-1), new Int32Array(end)];
    lines.forEach((line, k) => line.forEach((at, row) => (lineOf[at] = k, rank[at] = row)));
    const ranked = (visit: (line: number, row: number, column: number, source: number, sign: number) => void): void =>
      entries((row, column, source, sign) => {
        if (lineOf[row] >= 0 && lineOf[row] === lineOf[column]) {
          visit(lineOf[row], rank[row], rank[column], source, sign);
        }
      });
    let [reach, count] = [1, 0];
    ranked((_, row, column) => {
      reach = Math.max(reach, Math.abs(row - column));
      count++;
    });
    if (reach > WIDEST) return undefined;
    const size = [lines.length, lines.reduce((most, { length }) => Math.max(most, length), 1)];
    const machine = await bareMachine(size, [false, false], programs(reach), 3 * reach + 3, backend);
    return new BandedLines(machine, reach, lines, ranked, count);
  }

  /** Copies the rows of one array into another in reverse order. */
  #reverse(from: number, into: number): void {
    const { reals, layout: { stride, width, height } } = this.machine;
    for (let j = 0; j < height; j++) {
      reals.copyWithin(into + (height - 1 - j) * stride, from + j * stride, from + j * stride + width);
    }
  }

  /** Gathers the entries from their sources, and factors the matrix. */
  factor(sources: ArrayLike<number>): void {
    const { reach, machine: { reals, launchers, layout: { stride, height } } } = this, table = this.#table;
    const [forFactors, , backwards] = this.#frames;
    for (const band of this.#bands) reals.fill(0, band, band + height * stride);
    for (const at of this.#idle) reals[at] = 1;
    for (let k = 0; k < table.length; k += 2) {
      const at = table[k];
      if (at >= 0) reals[at] += sources[table[k + 1]];
      else reals[~at] -= sources[table[k + 1]];
    }
    launchers[0](forFactors, 0, 0);
    for (let k = 0; k < reach; k++) this.#reverse(forFactors[forFactors.length - 1 - k], backwards[k]);
  }

  /** Replaces a right side by the solution. A zero pivot leaves values that are not finite. */
  solve(vector: Float64Array): void {
    const { reach, machine: { reals, launchers, layout: { stride, height } } } = this, unknowns = this.#unknowns;
    const [, forwards, backwards] = this.#frames, right = forwards[reach], x = forwards[reach + 1];
    if (this.#idle.length > 0) reals.fill(0, right, right + height * stride);
    for (let k = 0; k < unknowns.length; k += 3) reals[right + unknowns[k + 1]] = vector[unknowns[k]];
    launchers[1](forwards, 0, 0);
    this.#reverse(x, right);
    launchers[2](backwards, 0, 0);
    for (let k = 0; k < unknowns.length; k += 3) vector[unknowns[k]] = reals[x + unknowns[k + 2]];
  }

  close(): void {
    this.machine.close();
  }
}
