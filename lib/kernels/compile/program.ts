/** What a kernel is asked to compute: whole time steps, and outputs. */
import { PLACE_NAMES } from "../../grids/mod.ts";
import { type Combination, type Level, partitioned, type StepPlan, termsOf } from "../../schemes/mod.ts";
import type { Graph } from "../graph/graph.ts";
import type { Node } from "../graph/node.ts";
import { partsOf } from "../graph/parts.ts";
import type { System } from "../system.ts";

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
}

/** One stored array of a run: a field's values in one of the scheme's slots. */
export interface StateEntry {
  readonly slot: number;
  readonly field: number;
}

/** The arrays that a run carries. Slot 0 comes first, and a field with no tendency needs no other. */
export function stateEntries(system: System, slots: number): StateEntry[] {
  return Array.from({ length: slots }, (_, slot) => system.fields.map((_, field) => ({ slot, field }))).flat()
    .filter(({ slot, field }) => slot === 0 || system.fields[field].tendency);
}

/** A plan with its groups resolved for a system: fields take turns in their order, and faces are at half levels. */
export function planFor({ fields }: System, plan: StepPlan): StepPlan {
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
}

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
 * All the stages of an explicit step, and the rules that follow it, as one graph from the old arrays to the new.
 *
 * @param watched Values whose maxima after the step become further reductions.
 */
export function stepProgram(graph: Graph, system: System, given: StepPlan, watched: readonly Node[] = []): StepProgram {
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

  const parts = system.fields.map(({ tendency }) => partsOf(graph, tendency ?? graph.constant(0))!);
  for (const stage of plan.stages) {
    const tendencies = parts.map((part, field) =>
      stage.only?.includes(field) === false ? graph.constant(0) : part[stage.part]
    );
    const slopes = evaluateAt(graph, tendencies, valuesAt(stage), valuesAt(stage.lagged ?? stage));
    vectors.push(slopes.map((slope) => graph.apply("multiply", dt, slope)));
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
    if (value.kind !== "array" || kept.has(value)) return entries.length + results.push(value) - 1;
    kept.add(value);
    return value.value;
  });
  const defect = graph.sum(results.map((value) => graph.raw("subtract", [value, value])));
  return { inputs: entries.length, results, reductions: [{ kind: "add", value: defect }, ...maxima], next: arrays };
}

/** Values computed from one array per field, and the maxima of others. */
export function evaluationProgram(
  graph: Graph,
  system: System,
  values: readonly Node[],
  watched: readonly Node[] = [],
): Program {
  const fields = system.fields.map((_, field) => graph.source("array", field));
  const now = { fields, time: graph.source("time") };
  const reductions = evaluateAt(graph, watched, now).map((value): Reduction => ({ kind: "max", value }));
  return { inputs: fields.length, results: evaluateAt(graph, values, now), reductions };
}
