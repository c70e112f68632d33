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
import { isSplit, type Part, type StepPlan } from "../schemes/mod.ts";
import { type LinearSystem, totalOf } from "./step_matrix.ts";

/** The values about which a system is linearised, each list indexed as in the system. */
export interface FrozenState {
  readonly time: number;
  readonly fields: readonly number[];
  readonly coefficients: readonly number[];
  readonly forcings: readonly number[];
}

/** The matrices for the wave exp(i(θx i + θy j)), with the angles in radians per cell. */
export type SymbolAt = (thetaX: number, thetaY: number) => LinearSystem;

/** The symbol about any state, at a time step. */
export type Symbols = (state: FrozenState, dt: number) => SymbolAt;

/** A node's perturbation gains a slope times that of an argument. */
interface Link {
  readonly to: number;
  readonly from: number;
  readonly slope: number;
  readonly offset: readonly number[];
}

type Perturbations = Readonly<Record<"re" | "im", Float64Array>>;

const ONE = [1];
const isField = (kind: Node["kind"]): boolean => kind === "field" || kind === "laggedField";

/** Differentiates a system's equations about frozen states. */
export class Linearisation {
  readonly #nodes: readonly Node[];
  readonly #args: readonly (readonly number[])[];
  readonly #roots: readonly number[];
  readonly #operations: readonly (typeof OPERATIONS.add | undefined)[];
  #perturbations: Perturbations | undefined;
  /** Whether the equations contain the time step, as those of Lax and Wendroff do. */
  readonly usesTimeStep: boolean;
  /** Whether anything but the fields changes in time. */
  readonly usesTime: boolean;
  /** Whether any term is lagged. */
  readonly hasLagged: boolean;
  /** Whether no term depends on the fields. */
  readonly isZero: boolean;

  /** @param part A part of the tendencies, or the rules that follow a step. */
  constructor(readonly system: System, part: Part | "after" = "all") {
    const graph = new Graph();
    const roots = system.fields.map(({ tendency, after }, field) =>
      part === "after"
        ? partsOf(graph, after ?? graph.source("field", field))!.all
        : partsOf(graph, tendency ?? graph.constant(0))![part]
    );
    const nodes = this.#nodes = inOrder(roots);
    const position = new Map(nodes.map((node, index) => [node, index]));
    this.#args = nodes.map(({ args }) => args.map((arg) => position.get(arg)!));
    this.#roots = roots.map((root) => position.get(root)!);
    this.usesTimeStep = nodes.some(({ kind }) => kind === "timeStep");
    this.usesTime = nodes.some(({ kind }) => kind === "time" || kind === "laggedTime");
    this.hasLagged = nodes.some(({ kind }) => kind === "laggedField");
    this.isZero = roots.every(({ varies }) => (varies & WITH_STATE) === 0);
    this.#operations = nodes.map(({ kind }) => isOperation(kind) ? OPERATIONS[kind] : undefined);
  }

  #source({ kind, value }: Node, state: FrozenState, dt: number): number {
    if (kind === "field" || kind === "laggedField") return state.fields[value];
    if (kind === "coefficient") return state.coefficients[value];
    if (kind === "forcing") return state.forcings[value];
    if (kind === "signal") return this.system.signals[value].at(state.time);
    return kind === "constant" ? value : kind === "timeStep" ? dt : state.time;
  }

  /** How the perturbations of the nodes that matter follow from those of the fields, in order. */
  #links(state: FrozenState, dt: number): Link[] {
    const nodes = this.#nodes;
    const [values, perturbed] = [new Float64Array(nodes.length), new Uint8Array(nodes.length)];
    const links: Link[] = [];
    for (let to = 0; to < nodes.length; to++) {
      const node = nodes[to], args = this.#args[to], operation = this.#operations[to];
      if (!operation && node.kind !== "shift") {
        values[to] = this.#source(node, state, dt);
        perturbed[to] = node.varies & WITH_STATE;
        continue;
      }
      const a = values[args[0]], b = args.length > 1 ? values[args[1]] : 0, c = args.length > 2 ? values[args[2]] : 0;
      values[to] = operation ? operation.evaluate(a, b, c) : a;
      const slopes = node.varies & WITH_STATE ? (operation ? operation.slopes?.(values[to], a, b, c) : ONE) : undefined;
      for (let k = 0; slopes && k < slopes.length; k++) {
        // A root has no slope at zero; there it multiplies a vanishing value, as in quadratic drag.
        if (slopes[k] === 0 || !Number.isFinite(slopes[k]) || !perturbed[args[k]]) continue;
        links.push({ to, from: args[k], slope: slopes[k], offset: node.offset });
        perturbed[to] = 1;
      }
    }
    const needed = new Uint8Array(nodes.length);
    for (const root of this.#roots) needed[root] = 1;
    return links.reverse().filter(({ to, from }) => needed[to] && (needed[from] = 1)).reverse();
  }

  /** The symbol about one state. */
  about(state: FrozenState, dt: number): SymbolAt {
    const links = this.#links(state, dt);
    const size = this.#roots.length;
    const rows = [...this.#roots.keys()].filter((row) =>
      isField(this.#nodes[this.#roots[row]].kind) || links.some(({ to }) => to === this.#roots[row])
    );
    const columns = this.hasLagged ? 2 * size : size;
    const { re, im } = this.#perturbations ??= this.#seeded(columns);
    return (thetaX, thetaY) => {
      for (let k = 0, last = -1; k < links.length; k++) {
        const { to, from, slope, offset } = links[k];
        const angle = offset[0] * thetaX + offset[1] * thetaY;
        const a = angle === 0 ? slope : slope * Math.cos(angle), b = angle === 0 ? 0 : slope * Math.sin(angle);
        const first = to !== last;
        for (let p = to * columns, q = from * columns, end = p + columns; p < end; p++, q++) {
          re[p] = (first ? 0 : re[p]) + a * re[q] - b * im[q];
          im[p] = (first ? 0 : im[p]) + a * im[q] + b * re[q];
        }
        last = to;
      }
      const [current, lagged] = [complexMatrix(size), this.hasLagged ? complexMatrix(size) : undefined];
      for (const row of rows) {
        for (let k = 0, at = this.#roots[row] * columns; k < columns; k++, at++) {
          const matrix = k < size ? current : lagged!;
          matrix.re[row * size + k % size] = re[at];
          matrix.im[row * size + k % size] = im[at];
        }
      }
      return { current, lagged };
    };
  }

  /** Room for the perturbation of each node by each field, with those of the fields themselves filled in. */
  #seeded(columns: number): Perturbations {
    const [re, im] = [0, 1].map(() => new Float64Array(this.#nodes.length * columns));
    this.#nodes.forEach(({ kind, value }, index) => {
      if (isField(kind)) re[index * columns + value + (kind === "field" ? 0 : this.#roots.length)] = 1;
    });
    return { re, im };
  }
}

/** The symbols of a system with its terms divided as a plan takes them. */
export function symbolsFor(system: System, plan: StepPlan, whole = new Linearisation(system)): Symbols {
  const marked = isSplit(plan) ? new Linearisation(system, "implicit") : undefined;
  const unmarked = marked && !marked.isZero ? new Linearisation(system, "explicit") : undefined;
  if (!unmarked) return (state, dt) => whole.about(state, dt);
  return (state, dt) => {
    const [explicitAt, implicitAt] = [unmarked.about(state, dt), marked!.about(state, dt)];
    return (x, y) => ({ ...explicitAt(x, y), implicit: totalOf(implicitAt(x, y)) });
  };
}
