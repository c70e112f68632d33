/** What is read off a stencil model's state: the fields of a result, its budgets and its health. */
import type { Field, Place } from "../../grids/mod.ts";
import {
  evaluationProgram,
  type Graph,
  type Launcher,
  type Machine,
  type Program,
  type System,
} from "../../kernels/mod.ts";
import { formatQuantity, lazily, mapValues } from "../../support/mod.ts";
import type { Observation } from "../model.ts";
import type { StencilDefinition } from "./definition.ts";
import { fieldMaker, reduceOver } from "./observer.ts";

/** The system's outputs, so many to a program, so that they fit the arrays that a step leaves spare. */
export function outputPrograms(graph: Graph, system: System, batch: number): Program[] {
  const values = system.outputs.map(({ value }) => value);
  return Array.from(
    { length: Math.ceil(values.length / batch) },
    (_, k) => evaluationProgram(graph, system, values.slice(k * batch, (k + 1) * batch)),
  );
}

/** Values by name. Where the grid is spread over ranks, each is gathered only if it is read. */
export function gathered<Value>(
  { spread }: Machine,
  makers: Readonly<Record<string, () => Value>>,
): Record<string, Value> {
  return spread ? lazily(makers) : mapValues(makers, (make) => make());
}

/** A state as a machine holds it. */
export interface HeldState {
  readonly machine: Machine;
  /** One array for each field. */
  readonly fields: readonly number[];
  /** One for each output of a program. */
  readonly spare: readonly number[];
  /** Those of {@linkcode outputPrograms}. */
  readonly launchers: readonly Launcher[];
  readonly time: number;
  readonly dt: number;
}

/** Readings of one state, good until the next step. */
export class Readings {
  /** The program whose outputs the spare arrays hold. */
  #evaluated = -1;

  constructor(readonly definition: StencilDefinition, readonly state: HeldState) {}

  /** The array and place of a field or an output. An output's array is good until the next call. */
  #find(name: string): [array: number, place: Place] {
    const [{ system }, { fields, spare, launchers, time, dt }] = [this.definition, this.state];
    const field = system.fields.findIndex((one) => one.name === name);
    if (field >= 0) return [fields[field], system.fields[field].place];
    const output = system.outputs.findIndex((one) => one.name === name);
    const program = Math.floor(output / spare.length);
    if (program !== this.#evaluated) launchers[this.#evaluated = program]([...fields, ...spare], time, dt);
    return [spare[output % spare.length], system.outputs[output].place];
  }

  /** This process's rows of a field of the result, missing where it has no meaning. */
  #shownValues(name: string): [Float64Array, Place] {
    const [{ of, where }, { machine }] = [this.definition.shown[name], this.state];
    const [array, place] = this.#find(of);
    const values = machine.read(array, place);
    const present = where === undefined ? [] : machine.read(...this.#find(where));
    for (let at = 0; at < present.length; at++) if (present[at] === 0) values[at] = NaN;
    return [values, place];
  }

  /** Some fields, and the diagnostics if they are wanted. */
  observation(names: readonly string[], diagnose: boolean): Observation {
    const [{ system, shown, budgets }, { machine, time }] = [this.definition, this.state];
    const show = (name: string): () => Field => {
      const [values, place] = this.#shownValues(name);
      return fieldMaker(system.grid, machine.whole(values, place), place, { name, units: shown[name].units, time });
    };
    return {
      fields: gathered(machine, Object.fromEntries(names.map((name) => [name, show(name)]))),
      diagnostics: mapValues(diagnose ? budgets : {}, ({ of, take }) => reduceOver(machine, ...this.#find(of), take)),
    };
  }

  /** The largest magnitude of the main field, in words. */
  health(): string {
    const { main, shown } = this.definition;
    const largest = Float64Array.of(0);
    for (const value of this.#shownValues(main)[0]) if (Math.abs(value) > largest[0]) largest[0] = Math.abs(value);
    this.state.machine.spread?.ranks.max(largest);
    return `max |${main}| ${formatQuantity(largest[0], shown[main].units, 3)}`;
  }
}
