import type { BackendName } from "../../kernels/mod.ts";
import type { Failure, FieldView, Observation, Setup, Simulation, StoredState } from "../model.ts";
import type { StencilModel } from "../stencil/model.ts";
import type { StencilSimulation } from "../stencil/simulation.ts";
import type { Placement, Restriction } from "./stencils.ts";
import { exchangedFields, Transfer } from "./transfer.ts";

/** One grid of a nest. Every grid comes after its parent. */
export interface Member {
  /** What its fields' names begin with: nothing for the outermost, and otherwise its name and a dot. */
  readonly prefix: string;
  readonly model: StencilModel;
  readonly within?: {
    readonly parent: Member;
    readonly placement: Placement;
    /** How its values go back to the parent, if they do. */
    readonly restriction: Restriction | undefined;
  };
}

/** The key under which a stored nest keeps the steps that each inner grid has taken. */
const STEPS = "steps taken";

/** The entries of a record, under the names that they have in a nest. */
export function prefixed<T>(prefix: string, record: Readonly<Record<string, T>>): [string, T][] {
  return Object.entries(record).map(([name, value]) => [prefix + name, value]);
}

/** One member's share of a nest's state. */
export function stateOf({ prefix, model }: Member, { stepsTaken, slots }: StoredState): StoredState {
  const own = slots.map((slot) =>
    Object.fromEntries(
      model.system.fields.flatMap(({ name }) => slot[prefix + name] ? [[name, slot[prefix + name]]] : []),
    )
  );
  return { stepsTaken: stepsTaken && (slots[0][prefix + STEPS]?.[0] ?? stepsTaken), slots: own };
}

/** A member in motion, with its children. */
interface Running {
  readonly member: Member;
  readonly simulation: StencilSimulation;
  /** Its steps in each of its parent's, unless it chooses them. */
  readonly substeps: number | undefined;
  readonly inward: readonly Transfer[];
  readonly back: readonly Transfer[];
  readonly children: Running[];
}

/** A parent takes a step, its children catch up in shorter ones while their rims follow it, and may then correct it. */
export class NestedSimulation implements Simulation {
  readonly #grids: Running[] = [];

  private constructor(readonly adaptive: boolean) {}

  /** Opens every member. `substeps` is asked only where the step is fixed. */
  static async open(
    members: readonly Member[],
    setup: Setup,
    substeps: (member: Member) => number,
  ): Promise<NestedSimulation> {
    const nest = new NestedSimulation(setup.adaptive);
    try {
      for (const member of members) {
        const simulation = await member.model.open({ ...setup, from: setup.from && stateOf(member, setup.from) });
        nest.#add(member, simulation, setup.adaptive || !member.within ? undefined : substeps(member));
      }
    } catch (error) {
      nest.close();
      throw error;
    }
    return nest;
  }

  #add(member: Member, simulation: StencilSimulation, substeps: number | undefined): void {
    const [inward, back]: Transfer[][] = [[], []];
    const running = { member, simulation, substeps, inward, back, children: [] };
    this.#grids.push(running);
    if (!member.within) return;
    const { placement, restriction } = member.within;
    const parent = this.#grids.find((grid) => grid.member === member.within!.parent)!;
    parent.children.push(running);
    for (const name of exchangedFields(simulation.definition)) {
      const { place } = member.model.system.fields.find((field) => field.name === name)!;
      inward.push(new Transfer(parent.simulation, simulation, name, placement.rim(place)));
      if (restriction) {
        back.push(new Transfer(simulation, parent.simulation, name, placement.interior(place, restriction)));
      }
    }
  }

  /** The simulation of one member. */
  simulationOf(member: Member): StencilSimulation {
    return this.#grids.find((grid) => grid.member === member)!.simulation;
  }

  get backend(): BackendName {
    return this.#grids[0].simulation.backend;
  }

  get threads(): number {
    return Math.max(...this.#grids.map(({ simulation }) => simulation.threads));
  }

  get allowedStep(): number {
    return this.#grids[0].simulation.allowedStep;
  }

  #catchUp(child: Running, time: number, dt: number): Failure | undefined {
    const { simulation, substeps, inward } = child;
    for (let done = 0, taken = 0; done < 1; taken++) {
      const left = substeps ? substeps - taken : Math.max(1, Math.ceil((1 - done) * dt / simulation.allowedStep));
      const share = substeps ? 1 / substeps : (1 - done) / left;
      const failure = this.#advance(child, time + done * dt, share * dt);
      if (failure) return failure;
      done = left === 1 ? 1 : done + share;
      for (const transfer of inward) transfer.write(done);
    }
    if (this.adaptive) simulation.reviseStep();
  }

  #advance({ member, simulation, children }: Running, time: number, dt: number): Failure | undefined {
    const readRims = (): void => children.forEach(({ inward }) => inward.forEach((transfer) => transfer.read()));
    readRims();
    const own = simulation.step(time, dt);
    if (own) return { ...own, field: member.prefix + own.field };
    readRims();
    for (const child of children) {
      const failure = this.#catchUp(child, time, dt);
      if (failure) return failure;
      for (const transfer of child.back) transfer.read();
      for (const transfer of child.back) transfer.write(1);
    }
    if (this.adaptive && children.some(({ back }) => back.length > 0)) simulation.reviseStep();
  }

  /** If an inner grid fails, the grids around it are left up to one of their own steps ahead. */
  step(time: number, dt: number): Failure | undefined {
    return this.#advance(this.#grids[0], time, dt);
  }

  observe(time: number, dt: number, names?: readonly string[], diagnose?: boolean): Observation {
    const parts = this.#grids.map(({ member: { prefix, model }, simulation }) => {
      const own = Object.keys(model.fieldUnits).filter((name) => names?.includes(prefix + name) ?? true);
      const { fields, diagnostics } = simulation.observe(time, dt, own, diagnose);
      return { fields: prefixed(prefix, fields), diagnostics: prefixed(prefix, diagnostics) };
    });
    const fields = Object.fromEntries(parts.flatMap((part) => part.fields));
    return {
      fields: names ? Object.fromEntries(names.map((name) => [name, fields[name]])) : fields,
      diagnostics: Object.fromEntries(parts.flatMap((part) => part.diagnostics)),
    };
  }

  views(): readonly FieldView[] {
    return this.#grids.flatMap(({ member, simulation }) =>
      simulation.views().map((view) => ({ ...view, name: member.prefix + view.name }))
    );
  }

  health(): string {
    return this.#grids[this.#grids.length - 1].simulation.health();
  }

  store(): StoredState {
    const slots: Record<string, Float64Array>[] = [];
    const counts = this.#grids.map(({ member: { prefix }, simulation }) => {
      const state = simulation.store();
      state.slots.forEach((slot, k) => slots[k] = { ...slots[k], ...Object.fromEntries(prefixed(prefix, slot)) });
      if (prefix) slots[0][prefix + STEPS] = Float64Array.of(state.stepsTaken);
      return state.stepsTaken;
    });
    return { stepsTaken: counts[0], slots };
  }

  close(): void {
    for (const { simulation } of this.#grids) simulation.close();
  }
}
