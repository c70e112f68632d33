/** A simpler program for the middle of a grid, where the terms of its margins vanish. */
import type { Graph } from "../graph/graph.ts";
import { farthest, type Node, reaches } from "../graph/node.ts";
import { valueAt } from "../graph/rows.ts";
import type { Box, Coefficient, System } from "../system.ts";
import type { CoreProgram, Program } from "./program.ts";

/** The most values in a vector. Ending the core on a multiple makes it the same on every back end. */
const WIDEST = 16;
/** A core with less than this share of the cells does not repay its extra sweeps. */
const LEAST_SHARE = 0.4;

/** A coefficient's value, if it has only one in a box. */
function onlyValue({ rows }: Coefficient, [[west, east], [south, north]]: Box): number | undefined {
  const value = valueAt(rows[south], west);
  for (const row of new Set(rows.slice(south, north))) {
    for (let i = west; i < east; i++) if (valueAt(row, i) !== value) return undefined;
  }
  return value;
}

/**
 * A program as it is in the system's core, if it has one that is worth having.
 *
 * @param fieldOf The field that each input array holds.
 */
export function coreProgram(
  graph: Graph,
  { core, grid, fields, coefficients, forcings }: System,
  { inputs, results, reductions }: Program,
  fieldOf: readonly number[],
): CoreProgram | undefined {
  // The kernels of one launch would each want the forcings in arrays of their own.
  if (!core || forcings.length > 0) return undefined;
  const roots = [...results, ...reductions.map(({ value }) => value)];
  const box = farthest(reaches(roots).values()).map((reach, axis) => {
    const [[first, end], unit] = [core.box[axis], axis === 0 ? WIDEST : 1];
    return [unit * Math.ceil((first + reach) / unit), unit * Math.floor((end - reach) / unit)] as const;
  });
  const [columns, rows] = box.map(([first, end]) => Math.max(0, end - first));
  if (columns * rows < LEAST_SHARE * grid.x.length * grid.y.length) return undefined;

  const values = coefficients.map((coefficient) => onlyValue(coefficient, core.box));
  const simplified = (nodes: readonly Node[], isZero: (node: Node) => boolean): Node[] =>
    graph.substitute(nodes, (node) => {
      const value = node.kind === "coefficient" ? values[node.value] : isZero(node) ? 0 : undefined;
      return value === undefined ? undefined : graph.constant(value);
    });
  // A field is idle if nothing drives it while it and the other idle ones are zero.
  let idle = [...fields.keys()].filter((field) => core.mayIdle.includes(fields[field].name));
  for (let before = Infinity; idle.length < before;) {
    before = idle.length;
    const isIdle = ({ kind, value }: Node): boolean => kind === "field" && idle.includes(value);
    const tendencies = simplified(idle.map((field) => fields[field].tendency!), isIdle);
    idle = idle.filter((_, k) => tendencies[k] === graph.constant(0));
  }
  const plain = simplified(roots, ({ kind, value }) => kind === "array" && idle.includes(fieldOf[value]));
  return {
    box,
    inputs,
    results: plain.slice(0, results.length),
    reductions: reductions.map(({ kind }, k) => ({ kind, value: plain[results.length + k] })),
  };
}
