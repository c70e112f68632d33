/** A cube root in vector arithmetic with no division, since Manning's friction takes one at every point and stage. */
import type { Graph } from "../graph/graph.ts";
import type { Node } from "../graph/node.ts";
import type { Precision } from "./frame.ts";

/**
 * A number's bits are nearly its logarithm, so this constant less a third of them is nearly the bits of its inverse cube
 * root. The third is a shift by 2, to which its own shifts by {@linkcode THIRD_SHIFTS} are added in turn.
 */
export const GUESS_BITS: Readonly<Record<Precision, string>> = { double: "0x553ef0ff289dd796", single: "0x54a21d2a" };
/** See {@linkcode GUESS_BITS}. */
export const THIRD_SHIFTS = [2, 4, 8] as const;

/** Refines a guess r at |x|^(−1/3) by two steps of fourth order, and returns x r², which is right to a few ulps. */
export function cubeRoot(graph: Graph, x: Node, number: (value: number) => Node): Node {
  const times = (a: Node, b: Node): Node => graph.raw("multiply", [a, b]);
  const plus = (a: Node, b: Node): Node => graph.raw("add", [a, b]);
  const size = graph.raw("abs", [x]);
  let r = graph.raw("inverseCbrtGuess", [size]);
  for (let step = 0; step < 2; step++) {
    const error = graph.raw("subtract", [number(1), times(times(size, r), times(r, r))]);
    const series = plus(number(1 / 3), times(error, plus(number(2 / 9), times(error, number(14 / 81)))));
    r = plus(r, times(times(r, error), series));
  }
  return times(times(x, r), r);
}
