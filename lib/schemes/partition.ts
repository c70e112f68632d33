/** Turns the groups of a partitioned plan into the indices of some equations' unknowns. */
import { Checks, show, suggest } from "../support/mod.ts";
import { type Combination, combine, isPartitioned, type StepPlan, weighted, writePlan } from "./plan.ts";

/** The unknowns of some equations, and how they are grouped unless a scheme says otherwise. */
export interface Unknowns {
  readonly count: number;
  /** The names of the fields of a model. */
  readonly names?: readonly string[];
  /** The groups that take turns. */
  readonly turns: readonly (readonly number[])[];
  /** Those that live at half levels. */
  readonly half: readonly number[];
}

const upTo = (count: number): number[] => Array.from({ length: count }, (_, index) => index);

/** The components of a vector that holds positions and then as many velocities. */
export function vectorUnknowns(count: number): Unknowns {
  const halves = count % 2 === 0 ? [upTo(count / 2), upTo(count).slice(count / 2)] : [];
  return { count, turns: halves, half: halves[1] ?? [] };
}

function indexOf(entry: string | number, { count, names }: Unknowns, check: Checks): number {
  if (names) {
    if (names.includes(entry as string)) return names.indexOf(entry as string);
    throw check.range(`the scheme names ${show(entry)}, which is not a field; ${suggest(String(entry), names)}`);
  }
  if (typeof entry === "number" && entry < count) return entry;
  throw check.range(`the scheme names ${show(entry)}, but the components of y are numbered 0 to ${count - 1}`);
}

/** The plan with `only` in place of every `group`. */
export function partitioned(plan: StepPlan, unknowns: Unknowns): StepPlan {
  if (!plan.stages.some(({ group }) => group)) return plan;
  const check = new Checks("divide the unknowns");
  const chosen = plan.groups?.map((group) =>
    group.map((entry) => indexOf(entry, unknowns, check)).sort((a, b) => a - b)
  );
  const others = (groups: readonly (readonly number[])[]): number[] => {
    const taken = new Set(groups.flat());
    return upTo(unknowns.count).filter((index) => !taken.has(index));
  };
  const example = unknowns.names ? JSON.stringify(unknowns.names[0]) : "0";
  return writePlan(plan.next.length, (slots, tendency) => {
    const values = [...slots];
    for (const { group, ...stage } of plan.stages) {
      const state = weighted(stage.state, values);
      if (group === "each") {
        const turns = chosen ? [...chosen, others(chosen)].filter(({ length }) => length > 0) : unknowns.turns;
        if (turns.length === 0) {
          throw check.range(`y has no two halves to take turns; use scheme("forward-backward", { order: [[0], [1]] })`);
        }
        const sweep = (done: Combination, only: readonly number[]): Combination =>
          combine([1, done], [1, tendency({ ...stage, state: combine([1, state], [1, done]), only })]);
        values.push(turns.reduce(sweep, []));
        continue;
      }
      const half = chosen?.[0] ?? unknowns.half;
      if (half.length === 0 || half.length === unknowns.count) {
        throw check.range(
          "some of them, but not all, must live at half levels; name them, as in " +
            `scheme("staggered leapfrog", { half: [${example}] }), or use a scheme that is not staggered, such as rk4()`,
        );
      }
      values.push(tendency({ ...stage, state, ...group && { only: group === "half" ? half : others([half]) } }));
    }
    return plan.next.map((combination) => weighted(combination, values));
  });
}

/** A partitioned plan as it acts on a pair of unknowns, one in each group. Any other plan is returned as it is. */
export function onPair(plan: StepPlan): StepPlan {
  return isPartitioned(plan) ? partitioned({ ...plan, groups: undefined }, vectorUnknowns(2)) : plan;
}
