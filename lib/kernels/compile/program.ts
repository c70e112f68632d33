/** What a kernel is asked to compute: whole time steps, and outputs. */
import { PLACE_NAMES } from "../../grids/mod.ts";
import { type Combination, type Level, partitioned, type Stage, type StepPlan, termsOf } from "../../schemes/mod.ts";
import type { Graph } from "../graph/graph.ts";
import { type Node, WITH_STATE } from "../graph/node.ts";
import { partsOf } from "../graph/parts.ts";
import type { Box, System } from "../system.ts";
import { coreProgram } from "./core.ts";

/** All that programs need of a system, on a grid or on a mesh. */
type Evolving = Pick<System, "fields">;

/** A value gathered over the whole grid. A sum depends on the order, and so on the threads, in its last digits. */
export interface Reduction {
  readonly kind: "add" | "max";
  readonly value: Node;
}

/** One sweep over the grid. Arrays 0 to `inputs` − 1 are read; result k is written to array `inputs` + k. */
export interface Program {
  readonly inputs: number;
  readonly results: readonly Node[];
  readonly reductions: readonly Reduction[];
  /**
   * Set where an input array is also a result's, and is read in earlier rows. Such a program shifts nothing but arrays,
   * and on one thread each point's results are then stored before the next row is begun.
   */
  readonly recurrent?: boolean;
  /** Whether the caller fills the borders of the results, where it needs them. Default `false`. */
  readonly bare?: boolean;
  readonly core?: CoreProgram;
}

/** What may take a program's place within a box. Its results that are zero need not be stored each time. */
export interface CoreProgram extends Program {
  readonly box: Box;
}

/** One stored array of a run: a field's values in one of the scheme's slots. */
export interface StateEntry {
  readonly slot: number;
  readonly field: number;
}

/** The arrays that a run carries. Slot 0 comes first, and a field with no tendency needs no other. */
export function stateEntries(system: Evolving, slots: number): StateEntry[] {
  return Array.from({ length: slots }, (_, slot) => system.fields.map((_, field) => ({ slot, field }))).flat()
    .filter(({ slot, field }) => slot === 0 || system.fields[field].tendency);
}

/** A plan with its groups resolved for a system: fields take turns in their order, and faces are at half levels. */
export function planFor({ fields }: Evolving, plan: StepPlan): StepPlan {
  const indices = [...fields.keys()];
  return partitioned(plan, {
    count: fields.length,
    names: fields.map(({ name }) => name),
    turns: indices.filter((field) => fields[field].tendency).map((field) => [field]),
    half: indices.filter((field) => PLACE_NAMES[fields[field].place].endsWith("face")),
  });
}

/** A step as a program. Its first reduction is NaN if any result is not finite, and otherwise zero. */
export interface StepProgram extends Program {
  /** For each state entry, the program's array that holds it after the step. */
  readonly next: readonly number[];
  /** The sweeps that come before it, in a step with implicit stages. Each adds its results to the next one's inputs. */
  readonly pauses: readonly Pause[];
}

/** A sweep that ends in the right sides of a linear system. */
export interface Pause extends Program {
  /** Replaces those, given the program's arrays and the length of the step, by the solution. */
  solve(arrays: ArrayLike<number>, dt: number): void;
}

/** How one matrix of an implicit stage is inverted: kernels reduce the system and restore it, around one solve. */
export interface Inversion {
  reduce(right: readonly Node[]): Node[];
  solve(arrays: readonly number[], dt: number): void;
  restore(right: readonly Node[], solved: readonly Node[]): Node[];
}

/** The matrices of a stage that is linear in its unknowns, in the order in which they are solved. */
export type Invert = (graph: Graph, stage: Stage) => readonly Inversion[];

/** The fields and time that stand for a level. */
interface Values {
  readonly fields: readonly Node[];
  readonly time: Node;
}

/** Expressions of the equations, with their fields and times replaced. */
export function evaluateAt(graph: Graph, roots: readonly Node[], current: Values, lagged: Values = current): Node[] {
  return graph.substitute(roots, ({ kind, value }, args) => {
    if (kind === "field" || kind === "laggedField") return (kind === "field" ? current : lagged).fields[value];
    if (kind === "time" || kind === "laggedTime") return (kind === "time" ? current : lagged).time;
    return kind === "implicit" ? args[0] : undefined;
  });
}

/**
 * All the stages of a step, and the rules that follow it, as one graph from the old arrays to the new. On a mesh, where
 * a wide halo costs more, every stage is a sweep of its own.
 *
 * @param watched Values whose maxima after the step become further reductions.
 * @param invert Needed if any stage is implicit.
 */
export function stepProgram(
  graph: Graph,
  system: System | Evolving,
  given: StepPlan,
  watched: readonly Node[] = [],
  invert?: Invert,
): StepProgram {
  const plan = planFor(system, given);
  const entries = stateEntries(system, plan.next.length);
  const entryOf = (slot: number, field: number): number =>
    entries.findIndex((entry) => entry.field === field && entry.slot === (system.fields[field].tendency ? slot : 0));
  const dt = graph.source("timeStep");
  const times = (weight: number, node: Node): Node => graph.apply("multiply", graph.constant(weight), node);
  const vectors = plan.next.map((_, slot) =>
    system.fields.map((_, field) => graph.source("array", entryOf(slot, field)))
  );
  const form = (combination: Combination): Node[] =>
    system.fields.map(({ tendency }, field) =>
      tendency
        ? graph.sum(termsOf(combination).map(([at, weight]) => times(weight, vectors[at][field])))
        : vectors[0][field]
    );
  const valuesAt = ({ state, time }: Level): Values => (
    { fields: form(state), time: graph.sum([graph.source("time"), times(time, dt)]) }
  );

  const pauses: Pause[] = [];
  let inputs = entries.length;
  /** Ends a sweep by storing some results, and then the stages so far. */
  const pause = (results: Node[], solve: Pause["solve"]): void => {
    const stored = (value: Node): Node =>
      value.kind === "array" || !(value.varies & WITH_STATE)
        ? value
        : graph.source("array", inputs + results.push(value) - 1);
    vectors.forEach((vector, k) => vectors[k] = vector.map(stored));
    pauses.push({ inputs, results, reductions: [], solve });
    inputs += results.length;
  };
  /** Goes on with the latest stage times an inverse. */
  const solveLatest = ({ reduce, solve, restore }: Inversion): void => {
    const results = reduce(vectors.at(-1)!);
    const places = results.map((_, k) => inputs + k);
    if (results.length > 0) pause(results, (arrays, dt) => solve(places.map((at) => arrays[at]), dt));
    vectors.push(restore(vectors.pop()!, places.map((at) => graph.source("array", at))));
  };

  const parts = system.fields.map(({ tendency }) => partsOf(graph, tendency ?? graph.constant(0))!);
  for (const stage of plan.stages) {
    const tendencies = parts.map((part, field) =>
      stage.only?.includes(field) === false ? graph.constant(0) : part[stage.part]
    );
    const slopes = evaluateAt(graph, tendencies, valuesAt(stage), valuesAt(stage.lagged ?? stage));
    const carry = form(stage.linearised?.carry ?? []).map((value, field) =>
      system.fields[field].tendency ? [value] : []
    );
    vectors.push(slopes.map((slope, field) => graph.sum([graph.apply("multiply", dt, slope), ...carry[field]])));
    if (stage.diagonal !== 0) invert!(graph, stage).forEach(solveLatest);
    else if (!("grid" in system) && stage !== plan.stages.at(-1)) pause([], () => {});
  }

  const next = plan.next.map(form);
  const rules = system.fields.map(({ after }, field) => after ?? graph.source("field", field));
  const end = valuesAt({ state: plan.next[0], time: 1 });
  next[0] = evaluateAt(graph, rules, end, valuesAt({ state: [1], time: 0 }));
  const maxima = evaluateAt(graph, watched, { ...end, fields: next[0] }).map((value): Reduction => ({
    kind: "max",
    value,
  }));

  // A slot that merely moves along keeps its array, unless another slot has already taken it.
  const results: Node[] = [];
  const kept = new Set<Node>();
  const arrays = entries.map(({ slot, field }) => {
    const value = next[slot][field];
    if (value.kind !== "array" || kept.has(value)) return inputs + results.push(value) - 1;
    kept.add(value);
    return value.value;
  });
  const defect = graph.sum(results.map((value) => graph.raw("subtract", [value, value])));
  const program: Program = { inputs, results, reductions: [{ kind: "add", value: defect }, ...maxima] };
  const core = pauses.length > 0 || !("grid" in system)
    ? undefined
    : coreProgram(graph, system, program, entries.map(({ field }) => field));
  return { ...program, core, next: arrays, pauses };
}

/** Values computed from one array per field, and the maxima of others. */
export function evaluationProgram(
  graph: Graph,
  system: Evolving,
  values: readonly Node[],
  watched: readonly Node[] = [],
): Program {
  const fields = system.fields.map((_, field) => graph.source("array", field));
  const now = { fields, time: graph.source("time") };
  const reductions = evaluateAt(graph, watched, now).map((value): Reduction => ({ kind: "max", value }));
  return { inputs: fields.length, results: evaluateAt(graph, values, now), reductions };
}
