import { type Place, shapeAt } from "../../grids/mod.ts";
import type { Program } from "../compile/program.ts";
import type { Ranks } from "../ranks/ranks.ts";
import { Spread } from "../ranks/spread.ts";
import type { Launcher } from "../runtime/launcher.ts";
import { type Execution, Machine } from "../runtime/machine.ts";
import type { LevelSweep, LevelSystem } from "./read_levels.ts";

/** A machine's arrays for a volume, from the top, or its one array for a plane. A sweep may replace a plane's. */
export type Store = Int32Array;

/** The stores that stand for the arrays of a text, by name. */
export type Stores = Readonly<Record<string, Store>>;

/** How many stores a machine is to have room for. */
export interface Room {
  readonly volumes: number;
  readonly planes: number;
}

/** What is settled about a sweep before it has stores. */
interface Call {
  readonly launch: Launcher;
  /** The list of arrays to pass. */
  readonly arrays: Int32Array;
  /** For each reading and then each result, whether it is a plane. */
  readonly flat: readonly boolean[];
  /** The results whose borders the sweep itself reads at the next level, by their position. */
  readonly urgent: readonly number[];
  /** The other results whose borders some sweep reads, by name. */
  readonly later: readonly string[];
}

/** Joins the levels of a store once they are asked for. Made here, the function keeps no machine alive. */
function stacked(levels: readonly (() => Float64Array)[], size: number): () => Float64Array {
  return () => {
    const values = new Float64Array(size * levels.length);
    levels.forEach((level, k) => values.set(level(), k * size));
    return values;
  };
}

/** The sweeps of a system, compiled and given memory. It must be closed. */
export class LevelMachine {
  /** The launchers of the further programs. */
  readonly launchers: readonly Launcher[];
  readonly #free: number[];
  readonly #zero: number;
  /** Arrays that take a plane's new values while its old ones are still being read. */
  readonly #spares: Store;
  readonly #calls = new Map<string, Call>();

  private constructor(readonly equations: LevelSystem, readonly machine: Machine, spares: number) {
    const sweeps = Object.entries(equations.sweeps);
    const readsWide = ({ reads }: LevelSweep, name: string): boolean =>
      reads.some((one) => one.wide && one.name === name);
    sweeps.forEach(([name, sweep], index) => {
      const flat = [...sweep.reads.map(({ name }) => name), ...sweep.writes].map((name) => name in equations.planes);
      const { writes, direction } = sweep;
      const urgent = writes.flatMap((name, k) => direction !== "once" && readsWide(sweep, name) ? [k] : []);
      const later = writes.filter((name, k) =>
        !urgent.includes(k) && sweeps.some(([, other]) => readsWide(other, name))
      );
      const arrays = new Int32Array(flat.length);
      this.#calls.set(name, { launch: machine.launchers[index], arrays, flat, urgent, later });
    });
    this.launchers = machine.launchers.slice(sweeps.length);
    [this.#zero, ...this.#free] = machine.arrays;
    this.#spares = this.#take(spares);
  }

  /** Compiles a system's sweeps, and further flat programs that use none of its inputs. */
  static async open(
    equations: LevelSystem,
    further: readonly Program[],
    { volumes, planes }: Room,
    execution: Execution,
    ranks?: Ranks,
  ): Promise<LevelMachine> {
    const sweeps = Object.values(equations.sweeps);
    const spares = Math.max(...sweeps.map(({ writes }) => writes.length));
    const programs = [...sweeps.map(({ program }) => program), ...further];
    const arrays = 1 + spares + volumes * equations.levels + planes;
    const sharing = { spread: ranks && new Spread(ranks, equations.system.grid), skipLand: true };
    return new LevelMachine(
      equations,
      await Machine.open(equations.system, programs, arrays, execution, sharing),
      spares,
    );
  }

  #take(count: number): Store {
    if (count > this.#free.length) throw new RangeError("Cannot make an array: the machine has no room left");
    return Int32Array.from(this.#free.splice(0, count));
  }

  /** A volume of zeros. */
  newVolume(): Store {
    return this.#take(this.equations.levels);
  }

  /** A plane of zeros. */
  newPlane(): Store {
    return this.#take(1);
  }

  /**
   * Runs a sweep. Under `lagged(…)` an array is that of `lagged`, if it has one of the name. A store's neighbours may be
   * read only under the name that set it.
   */
  sweep(name: string, stores: Stores, lagged: Stores, time: number, dt: number): void {
    const { levels, sweeps: { [name]: { direction, reads, writes } } } = this.equations;
    const { launch, arrays, flat, urgent, later } = this.#calls.get(name)!, { machine } = this;
    const zero = this.#zero, spares = this.#spares, once = direction === "once", turns = once ? 1 : levels;
    const sources = reads.map(({ name, lagged: old }) => (old && lagged[name]) || stores[name]);
    const targets = writes.map((name) => stores[name]);
    for (let turn = 0; turn < turns; turn++) {
      const level = direction === "up" ? levels - 1 - turn : turn;
      for (let k = 0; k < reads.length; k++) {
        const at = level + reads[k].offset;
        if (!flat[k]) arrays[k] = at >= 0 && at < levels ? sources[k][at] : zero;
        else arrays[k] = turn === 0 && !once && targets.includes(sources[k]) ? zero : sources[k][0];
      }
      for (let k = 0, at = reads.length; k < writes.length; k++, at++) {
        arrays[at] = flat[at] ? spares[k] : targets[k][level];
      }
      launch(arrays, once ? time : level, dt);
      if (urgent.length > 0) machine.fillBorders(urgent.map((k) => arrays[reads.length + k]));
      for (let k = 0, at = reads.length; k < writes.length; k++, at++) {
        if (!flat[at]) continue;
        spares[k] = targets[k][0];
        targets[k][0] = arrays[at];
      }
    }
    machine.fillBorders(later.flatMap((name) => [...stores[name]]));
  }

  /** Copies this process's rows of a store out, and returns what gives the whole grid's, level after level. */
  whole(store: Store, place: Place): () => Float64Array {
    const { machine } = this;
    const [width, height] = shapeAt(this.equations.system.grid, place);
    const size = width * height;
    if (machine.spread) {
      return stacked(Array.from(store, (array) => machine.whole(machine.read(array, place), place)), size);
    }
    const values = new Float64Array(size * store.length);
    store.forEach((array, level) => machine.read(array, place, values.subarray(level * size, (level + 1) * size)));
    return machine.whole(values, place);
  }

  /** Copies one store into another, borders and all. */
  copy(from: Store, to: Store): void {
    const { reals, layout: { origin, length } } = this.machine;
    from.forEach((array, level) => reals.copyWithin(to[level] - origin, array - origin, array - origin + length));
  }

  /** Copies values, level after level from the top, into a store. */
  write(store: Store, place: Place, values: Float64Array): void {
    const size = values.length / store.length;
    store.forEach((array, level) =>
      this.machine.write(array, place, values.subarray(level * size, (level + 1) * size))
    );
  }
}
