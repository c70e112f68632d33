import { Graph } from "../graph/graph.ts";
import { farthest, fold, HERE, IN_SPACE, IN_TIME, inOrder, type Node, reaches } from "../graph/node.ts";
import type { System } from "../system.ts";
import { cubeRoot } from "./cube_root.ts";
import type { Program, Reduction } from "./program.ts";
import { evaluateSteady, type Table } from "./steady.ts";

/**
 * A program with everything taken out that need not be computed at every point of every step. No number is left in it,
 * so one compiled kernel serves any grid size, time step and parameter values.
 */
export interface Kernel {
  readonly graph: Graph;
  /** What goes into which array. The arrays are the program's own, and then one for each forcing. */
  readonly stores: readonly { readonly array: number; readonly value: Node }[];
  readonly reductions: readonly Reduction[];
  /** Whether its rows must be completed in order. */
  readonly recurrent?: boolean;
  /** The number of the program's own arrays. */
  readonly arrays: number;
  /** The values that are the same everywhere, to be evaluated before each sweep. */
  readonly uniforms: readonly Node[];
  readonly tables: readonly Table[];
  /** The forcings, each at its own time, to be filled in before each sweep. */
  readonly forcings: readonly Node[];
  /** As in the program. */
  readonly bare?: boolean;
}

const isUniform = (node: Node): boolean => (node.varies & IN_SPACE) === 0;
const isSteady = (node: Node): boolean => !isUniform(node) && (node.varies & IN_TIME) === 0;
const isHoisted = (node: Node): boolean =>
  isUniform(node) || node.kind === "forcing" || (isSteady(node) && node.kind !== "shift");

const rootsOf = ({ results, reductions }: Program): Node[] => [...results, ...reductions.map(({ value }) => value)];

/**
 * Hoists several programs that share a graph, so that they share their tables too.
 *
 * @param rows The first and end rows that they will compute, if not all.
 */
export function hoist(system: System, programs: readonly Program[], rows?: readonly [number, number]): Kernel[] {
  const reach = rows ? farthest(reaches(programs.flatMap(rootsOf)).values())[1] : 0;
  const turns = system.grid.periodic[1] ? [-system.grid.size[1], 0, system.grid.size[1]] : [0];
  const matters = (j: number): boolean =>
    !rows || turns.some((turn) => j + turn >= rows[0] - reach && j + turn < rows[1] + reach);
  const steady = inOrder(programs.flatMap(rootsOf), isHoisted).filter((node) => isHoisted(node) && isSteady(node));
  const evaluated = new Map(evaluateSteady(system, steady, matters).map((table, index) => [steady[index], table]));
  return programs.map((program) => {
    const graph = new Graph();
    const [uniforms, tables, forcings]: [Node[], Table[], Node[]] = [[], [], []];
    const arrays = program.inputs + program.results.length;
    const uniform = (node: Node): Node => {
      // Zero stays in view, as it turns a choice into a plain mask.
      if (node.kind === "constant" && node.value === 0) return graph.raw("constant", [], 0, HERE, node.condition);
      if (!uniforms.includes(node)) uniforms.push(node);
      return graph.raw("uniform", [], uniforms.indexOf(node), HERE, node.condition);
    };
    const number = (value: number): Node => uniform(graph.constant(value));
    const roots = fold<Node>(rootsOf(program), (node, args) => {
      if (node.kind === "shift" && !isUniform(node)) return graph.rawShift(args[0], node.offset);
      if (!isHoisted(node) && node.kind === "cbrt") return cubeRoot(graph, args[0], number);
      if (!isHoisted(node)) return graph.raw(node.kind, args, node.value);
      if (node.kind === "forcing") return graph.source("array", arrays + forcings.push(node) - 1);
      if (isUniform(node)) return uniform(node);
      const table = evaluated.get(node)!;
      const perRow = table.distinct.every((row) => typeof row === "number");
      if (perRow && table.distinct.length === 1) {
        return uniform(graph.raw("constant", [], table.distinct[0] as number, HERE, node.condition));
      }
      return graph.raw(perRow ? "rowValue" : "table", [], tables.push(table) - 1, HERE, node.condition);
    }, isHoisted);
    const stores = program.results.map((_, index) => ({ array: program.inputs + index, value: roots[index] }));
    const reductions = program.reductions.map(({ kind }, index) => ({ kind, value: roots[stores.length + index] }));
    const { recurrent, bare } = program;
    return { graph, stores, reductions, arrays, uniforms, tables, forcings, recurrent, bare };
  });
}

/** The values that a kernel stores, and then those that it reduces. */
export function kernelRoots({ stores, reductions }: Kernel): Node[] {
  return [...stores, ...reductions].map(({ value }) => value);
}
