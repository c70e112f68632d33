/** A direct solver for five-point operators that are used many times over. */
import type { EllipticOperator } from "./multigrid.ts";

/** Every cell, in an order that keeps the factors sparse: two halves first, and then the line that parts them. */
function dissectionOrder({ width, height, periodic }: EllipticOperator): number[] {
  const order: number[] = [];
  const add = (west: number, east: number, south: number, north: number): void => {
    for (let j = south; j < north; j++) for (let i = west; i < east; i++) order.push(j * width + i);
  };
  const split = (west: number, east: number, south: number, north: number): void => {
    if ((east - west) * (north - south) <= 2) return add(west, east, south, north);
    const [i, j] = [west + east >> 1, south + north >> 1];
    if (east - west >= north - south) {
      split(west, i, south, north);
      split(i + 1, east, south, north);
      add(i, i + 1, south, north);
    } else {
      split(west, east, south, j);
      split(west, east, j + 1, north);
      add(west, east, j, j + 1);
    }
  };
  const [seamX, seamY] = [Number(periodic[0]), Number(periodic[1])];
  split(seamX, width, seamY, height);
  add(seamX, width, 0, seamY);
  add(0, seamX, 0, height);
  return order;
}

/** A cell's four faces, as the cell beyond each (−1 past a bounded side) and its weight. */
function facesOf({ width, height, periodic, xWeights, yWeights }: EllipticOperator, cell: number): [number, number][] {
  const [i, j] = [cell % width, Math.floor(cell / width)];
  const [columns, rows] = [width + Number(!periodic[0]), height + Number(!periodic[1])];
  const beyond = (i: number, j: number): number =>
    (!periodic[0] && (i < 0 || i === width)) || (!periodic[1] && (j < 0 || j === height))
      ? -1
      : (j + height) % height * width + (i + width) % width;
  const faces: [number, number][] = [
    [beyond(i - 1, j), xWeights[j * columns + i]],
    [beyond(i + 1, j), xWeights[j * columns + (i + 1) % columns]],
    [beyond(i, j - 1), yWeights[j * width + i]],
    [beyond(i, j + 1), yWeights[(j + 1) % rows * width + i]],
  ];
  return faces.filter(([other, weight]) => weight > 0 && other !== cell);
}

/**
 * Factors an operator as L D Lᵀ in the order of George's nested dissection. On n cells that takes about n^1.5 operations
 * once, and each solve then n log n, with no tolerance and no first guess. In a basin that nothing holds, the mean of
 * the right side is left out and the solution has a mean of zero.
 */
export class DissectionSolver {
  /** The cells that take part, in the order of elimination. */
  readonly #cells: Int32Array;
  /** L below its diagonal, column after column. */
  readonly #starts: Int32Array;
  readonly #rows: Int32Array;
  readonly #entries: Float64Array;
  readonly #inverse: Float64Array;
  /** The unknowns of each basin that nothing holds. */
  readonly #floating: readonly Int32Array[];
  readonly #work: Float64Array;

  constructor(operator: EllipticOperator) {
    const own = (cell: number): number => operator.own?.[cell] ?? 0;
    const cells = this.#cells = Int32Array.from(
      dissectionOrder(operator).filter((cell) => own(cell) > 0 || facesOf(operator, cell).length > 0),
    );
    const count = cells.length;
    const rank = new Int32Array(operator.width * operator.height);
    cells.forEach((cell, k) => rank[cell] = k);

    // Row k of L has an entry at each unknown on the way up the elimination tree from k's earlier neighbours.
    const [parent, visitor, pattern] = [-1, -1, 0].map((value) => new Int32Array(count).fill(value));
    const findPattern = (k: number, faces: [number, number][]): number => {
      let length = 0;
      visitor[k] = k;
      for (const [other] of faces) {
        for (let at = other < 0 ? k : rank[other]; at < k && visitor[at] !== k; at = parent[at]) {
          if (parent[at] < 0) parent[at] = k;
          visitor[at] = k;
          pattern[length++] = at;
        }
      }
      return length;
    };
    const starts = this.#starts = new Int32Array(count + 1);
    for (let k = 0; k < count; k++) {
      for (let n = findPattern(k, facesOf(operator, cells[k])) - 1; n >= 0; n--) starts[pattern[n] + 1]++;
    }
    for (let k = 0; k < count; k++) starts[k + 1] += starts[k];

    const rows = this.#rows = new Int32Array(starts[count]);
    const entries = this.#entries = new Float64Array(starts[count]);
    const [inverse, row] = [this.#inverse, this.#work] = [new Float64Array(count), new Float64Array(count)];
    const [ends, held] = [starts.slice(0, count), new Uint8Array(count)];
    visitor.fill(-1);
    for (let k = 0; k < count; k++) {
      const faces = facesOf(operator, cells[k]);
      let pivot = own(cells[k]);
      if (pivot > 0 || faces.some(([other]) => other < 0)) held[k] = 1;
      for (const [other, weight] of faces) {
        pivot += weight;
        if (other >= 0 && rank[other] < k) row[rank[other]] -= weight;
      }
      for (const column of pattern.subarray(0, findPattern(k, faces)).sort()) {
        const value = row[column], end = ends[column]++;
        row[column] = 0;
        for (let at = starts[column]; at < end; at++) row[rows[at]] -= entries[at] * value;
        rows[end] = k;
        entries[end] = value * inverse[column];
        pivot -= entries[end] * value;
      }
      if (parent[k] >= 0) held[parent[k]] |= held[k];
      inverse[k] = parent[k] >= 0 || held[k] ? 1 / pivot : 0;
    }

    const [root, basins] = [visitor, new Map<number, number[]>()];
    for (let k = count - 1; k >= 0; k--) {
      root[k] = parent[k] < 0 ? k : root[parent[k]];
      if (root[k] === k && !held[k]) basins.set(k, []);
      basins.get(root[k])?.push(k);
    }
    this.#floating = [...basins.values()].map((basin) => Int32Array.from(basin));
  }

  #removeMeans(): void {
    const x = this.#work;
    for (const basin of this.#floating) {
      let sum = 0;
      for (let k = 0; k < basin.length; k++) sum += x[basin[k]];
      for (let k = 0, mean = sum / basin.length; k < basin.length; k++) x[basin[k]] -= mean;
    }
  }

  /** Replaces the right side, row after row, by the solution. That is zero in cells that take no part. */
  solve(values: Float64Array): Float64Array {
    const cells = this.#cells, starts = this.#starts, rows = this.#rows, entries = this.#entries, x = this.#work;
    const count = cells.length, inverse = this.#inverse;
    for (let k = 0; k < count; k++) x[k] = values[cells[k]];
    this.#removeMeans();
    for (let k = 0; k < count; k++) {
      const value = x[k];
      for (let at = starts[k], end = starts[k + 1]; at < end; at++) x[rows[at]] -= entries[at] * value;
    }
    for (let k = count - 1; k >= 0; k--) {
      let value = x[k] * inverse[k];
      for (let at = starts[k], end = starts[k + 1]; at < end; at++) value -= entries[at] * x[rows[at]];
      x[k] = value;
    }
    this.#removeMeans();
    values.fill(0);
    for (let k = 0; k < count; k++) values[cells[k]] = x[k];
    return values;
  }
}
