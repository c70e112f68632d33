/** The symbol of a system: how its tendencies answer a small wave on a state that is frozen, the same everywhere. */
import {
  Graph,
  inOrder,
  isOperation,
  type Node,
  OPERATIONS,
  partsOf,
  type System,
  WITH_STATE,
} from "../kernels/mod.ts";
import { complexMatrix } from "../numerics/mod.ts";
import type { Part } from "../schemes/mod.ts";
import type { LinearSystem } from "./step_matrix.ts";

/** The values about which a system is linearised, each list indexed as in the system. */
export interface FrozenState {
  readonly time: number;
  readonly fields: readonly number[];
  readonly coefficients: readonly number[];
  readonly forcings: readonly number[];
}

/** The matrices for the wave exp(i(θx i + θy j)), with the angles in radians per cell. */
export type SymbolAt = (thetaX: number, thetaY: number) => LinearSystem;

/** Differentiates a system's equations about frozen states. */
export class Linearisation {
  readonly #nodes: readonly Node[];
  readonly #args: readonly (readonly number[])[];
  readonly #roots: readonly number[];
  /** Whether the equations contain the time step, as those of Lax and Wendroff do. */
  readonly usesTimeStep: boolean;
  /** Whether anything but the fields changes in time. */
  readonly usesTime: boolean;
  /** Whether any term is lagged. */
  readonly hasLagged: boolean;

  constructor(readonly system: System, part: Part = "all") {
    const graph = new Graph();
    const roots = system.fields.map(({ tendency }) => partsOf(graph, tendency ?? graph.constant(0))![part]);
    const nodes = this.#nodes = inOrder(roots);
    const position = new Map(nodes.map((node, index) => [node, index]));
    this.#args = nodes.map(({ args }) => args.map((arg) => position.get(arg)!));
    this.#roots = roots.map((root) => position.get(root)!);
    this.usesTimeStep = nodes.some(({ kind }) => kind === "timeStep");
    this.usesTime = nodes.some(({ kind }) => kind === "time" || kind === "laggedTime");
    this.hasLagged = nodes.some(({ kind }) => kind === "laggedField");
  }

  #source({ kind, value }: Node, state: FrozenState, dt: number): number {
    if (kind === "field" || kind === "laggedField") return state.fields[value];
    if (kind === "coefficient") return state.coefficients[value];
    if (kind === "forcing") return state.forcings[value];
    if (kind === "signal") return this.system.signals[value].at(state.time);
    return kind === "constant" ? value : kind === "timeStep" ? dt : state.time;
  }

  /** The symbol about one state. */
  about(state: FrozenState, dt: number): SymbolAt {
    const nodes = this.#nodes;
    const values = new Float64Array(nodes.length);
    // Each link says that a node's perturbation gains a slope times that of an argument.
    const links: { to: number; from: number; slope: number; offset: readonly number[] }[] = [];
    nodes.forEach((node, to) => {
      const args = this.#args[to];
      const [a, b, c] = [values[args[0]], values[args[1]], values[args[2]]];
      let slopes: readonly number[] | undefined;
      if (isOperation(node.kind)) {
        values[to] = OPERATIONS[node.kind].evaluate(a, b, c);
        if (node.varies & WITH_STATE) slopes = OPERATIONS[node.kind].slopes?.(values[to], a, b, c);
      } else if (node.kind === "shift") [values[to], slopes] = [a, [1]];
      else values[to] = this.#source(node, state, dt);
      slopes?.forEach((slope, k) => {
        // A root has no slope at zero; there it multiplies a vanishing value, as in quadratic drag.
        if (slope === 0 || !Number.isFinite(slope) || !(node.args[k].varies & WITH_STATE)) return;
        links.push({ to, from: args[k], slope, offset: node.offset });
      });
    });

    const size = this.#roots.length;
    const columns = this.hasLagged ? 2 * size : size;
    const seeds = nodes.flatMap(({ kind, value }, index) =>
      kind === "field" || kind === "laggedField" ? [index * columns + value + (kind === "field" ? 0 : size)] : []
    );
    const [re, im] = [new Float64Array(nodes.length * columns), new Float64Array(nodes.length * columns)];
    return (thetaX, thetaY) => {
      re.fill(0);
      im.fill(0);
      for (const seed of seeds) re[seed] = 1;
      for (const { to, from, slope, offset } of links) {
        const angle = offset[0] * thetaX + offset[1] * thetaY;
        const a = angle === 0 ? slope : slope * Math.cos(angle), b = angle === 0 ? 0 : slope * Math.sin(angle);
        for (let p = to * columns, q = from * columns, end = p + columns; p < end; p++, q++) {
          re[p] += a * re[q] - b * im[q];
          im[p] += a * im[q] + b * re[q];
        }
      }
      const [current, lagged] = (this.hasLagged ? [0, size] : [0]).map((first) => {
        const matrix = complexMatrix(size);
        this.#roots.forEach((root, row) => {
          for (let k = 0; k < size; k++) {
            matrix.re[row * size + k] = re[root * columns + first + k];
            matrix.im[row * size + k] = im[root * columns + first + k];
          }
        });
        return matrix;
      });
      return { current, lagged };
    };
  }
}
