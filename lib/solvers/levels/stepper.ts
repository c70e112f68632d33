/** Takes the steps of any explicit scheme on volumes and planes, from the scheme's plans alone. */
import { Graph, type LevelMachine, type Program, type Store, type Stores } from "../../kernels/mod.ts";
import { type Combination, type StepPlan, termsOf } from "../../schemes/mod.ts";

/** Writes the rates of change of a state into `slope`. It may use `scratch`, a state of no meaning, as it likes. */
export type Tendency = (
  state: Stores,
  lagged: Stores,
  slope: Stores,
  scratch: Stores,
  time: number,
  dt: number,
) => void;

/** Some combinations of a step's vectors. Those that are not just a slot come from one program. */
interface Blend {
  /** For each combination, the slot that it is, or else −1. */
  readonly slots: readonly number[];
  /** The vectors that the program reads. */
  readonly inputs: readonly number[];
  /** Its place among the programs, or −1 if there is nothing to compute. */
  readonly program: number;
}

/** The plans of a run, turned into the programs that combine states. */
export class LevelScheme {
  readonly programs: Program[] = [];
  /** For each plan, one blend for each stage's own and lagged states, and then one for the next slots. */
  readonly blends: readonly (readonly Blend[])[];
  /** For each plan, the slots that it never reads. Those of a start are still empty, and lend it their room. */
  readonly unread: readonly (readonly number[])[];
  /** The most states that are in use at once. */
  readonly states: number;

  /** @param plans The start's steps, and last the scheme's own. */
  constructor(readonly plans: readonly StepPlan[]) {
    this.blends = plans.map(({ stages, next }) =>
      [...stages.map(({ state, lagged }) => lagged ? [state, lagged.state] : [state]), next]
        .map((combinations) => this.#blend(combinations, next.length))
    );
    this.unread = plans.map(({ next }, plan) => {
      const read = this.blends[plan].flatMap(({ slots, inputs }) => [...slots, ...inputs]);
      return plan < plans.length - 1 ? [...next.keys()].filter((slot) => slot > 0 && !read.includes(slot)) : [];
    });
    this.states = Math.max(
      ...plans.flatMap(({ stages, next }, plan) =>
        this.blends[plan].map(({ slots }, stage) =>
          next.length - this.unread[plan].length + slots.filter((slot) => slot < 0).length + stage +
          (stage < stages.length ? 2 : 0)
        )
      ),
    );
  }

  /** Whether a plan is explicit, the same at every step, and treats all terms and unknowns alike. */
  static takes({ stages, every, groups }: StepPlan): boolean {
    return !every && !groups &&
      stages.every(({ state: _state, time: _time, lagged: _lagged, part, diagonal, ...rest }) =>
        part === "all" && diagonal === 0 && Object.values(rest).every((value) => value === undefined)
      );
  }

  #blend(combinations: readonly Combination[], slotCount: number): Blend {
    const slots: number[] = [];
    for (const terms of combinations.map(termsOf)) {
      const [index, weight] = terms.length === 1 ? terms[0] : [-1, 0];
      slots.push(weight === 1 && index < slotCount && !slots.includes(index) ? index : -1);
    }
    const computed = combinations.filter((_, k) => slots[k] < 0).map(termsOf);
    const inputs = [...new Set(computed.flat().map(([index]) => index))];
    if (computed.length === 0) return { slots, inputs, program: -1 };
    const graph = new Graph();
    const results = computed.map((terms) =>
      graph.sum(terms.map(([index, weight]) => {
        const scale = index < slotCount ? graph.constant(1) : graph.source("timeStep");
        const factor = graph.apply("multiply", graph.constant(weight), scale);
        return graph.apply("multiply", factor, graph.source("array", inputs.indexOf(index)));
      }))
    );
    const defect = graph.sum(results.map((value) => graph.raw("subtract", [value, value])));
    const program = this.programs.push({
      inputs: inputs.length,
      results,
      reductions: [{ kind: "add", value: defect }],
    });
    return { slots, inputs, program: program - 1 };
  }
}

/** A scheme's slots, and the states that a step needs besides. */
export class LevelStepper {
  /** The steps taken since the scheme started. */
  stepsTaken = 0;
  slots: readonly Stores[];
  readonly #states: readonly Stores[];

  /** @param machine It has the scheme's programs as its further ones. */
  constructor(readonly scheme: LevelScheme, readonly machine: LevelMachine, newState: () => Stores) {
    this.#states = Array.from({ length: scheme.states }, newState);
    this.slots = this.#states.slice(0, scheme.plans[0].next.length);
  }

  /** The states that hold nothing between two steps. */
  get spare(): Stores[] {
    return this.#states.filter((state) => !this.slots.includes(state));
  }

  /** The states of a blend, taking new ones from `free`, and whether all their values are finite. */
  #form(
    { slots, inputs, program }: Blend,
    vectors: readonly Stores[],
    free: Stores[],
    dt: number,
  ): [Stores[], boolean] {
    const states = slots.map((slot) => slot < 0 ? free.shift()! : vectors[slot]);
    if (program < 0) return [states, true];
    const involved = [...inputs.map((index) => vectors[index]), ...states.filter((_, k) => slots[k] < 0)];
    const [launch, arrays] = [this.machine.launchers[program], new Int32Array(involved.length)];
    let defect = 0;
    for (const name in states[0]) {
      const stores: Store[] = involved.map((state) => state[name]);
      for (let level = 0; level < stores[0].length; level++) {
        for (let k = 0; k < stores.length; k++) arrays[k] = stores[k][level];
        defect += launch(arrays, 0, dt)[0];
      }
    }
    return [states, defect === 0];
  }

  /** Takes one step. If a value stops being finite it keeps the slots as they were, and returns the failed ones. */
  step(time: number, dt: number, tendency: Tendency): readonly Stores[] | undefined {
    const { plans, blends, unread } = this.scheme;
    const plan = Math.min(this.stepsTaken, plans.length - 1);
    const [vectors, free] = [[...this.slots], [...this.spare, ...unread[plan].map((slot) => this.slots[slot])]];
    plans[plan].stages.forEach((stage, index) => {
      vectors.push(free.shift()!);
      const left = [...free];
      const [[state, lagged = state]] = this.#form(blends[plan][index], vectors, left, dt);
      tendency(state, lagged, vectors.at(-1)!, left[0], time + stage.time * dt, dt);
    });
    const [next, finite] = this.#form(blends[plan].at(-1)!, vectors, free, dt);
    if (!finite) return next;
    this.slots = next;
    this.stepsTaken++;
  }
}
