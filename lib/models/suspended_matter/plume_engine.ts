/** What both methods for suspended matter share: the fields, the budget and the stored state. */
import { CompensatedSum } from "../../numerics/mod.ts";
import type { BadValue, Engine, StoredState } from "../../solvers/mod.ts";
import { rangeOf } from "../readers.ts";
import type { Source } from "./releases.ts";
import type { Water } from "./water.ts";

/** What a plume carries from step to step. */
export interface PlumeState {
  /** The concentration, layer after layer from the bed, kg/m³. */
  readonly c: Float64Array;
  /** What lies on the bed under each column, and what has left through its open sides, kg/m². */
  readonly deposit: Float64Array;
  readonly lost: Float64Array;
}

/** The units of the diagnostics. */
export const PLUME_DIAGNOSTICS = {
  ...{ suspended: "kg", deposited: "kg", exported: "kg", released: "kg", imbalance: "kg", min: "kg/m³", max: "kg/m³" },
} as const;

/** The mass in the water, kg. */
export function suspendedMass({ areas, layers }: Water, depth: Float64Array, c: Float64Array): number {
  const total = new CompensatedSum();
  for (let at = 0; at < c.length;) {
    for (let cell = 0; cell < areas.length; cell++) total.add(areas[cell] * depth[cell] * c[at++]);
  }
  return total.value / layers;
}

/** A method for suspended matter in a run. */
export abstract class PlumeEngine implements Engine {
  /** The mass put into the water so far, with that of the first state, kg. */
  protected released: number;
  #stepsTaken: number;

  constructor(readonly water: Water, readonly sources: readonly Source[], from: StoredState) {
    this.released = from.slots[0].released[0];
    this.#stepsTaken = from.stepsTaken;
  }

  /** One part of the state, in an array that may change. */
  abstract read(name: keyof PlumeState): Float64Array;
  /** One value of a part of the state. */
  abstract readAt(name: keyof PlumeState, index: number): number;
  /** Takes a step, with its sources. */
  protected abstract advance(time: number, dt: number): BadValue | undefined;

  step(time: number, dt: number): BadValue | undefined {
    const bad = this.advance(time, dt);
    if (!bad) this.#stepsTaken++;
    return bad;
  }

  value(name: string, index: number, time: number): number {
    const { layers, areas: { length } } = this.water;
    if (name === "depth") return this.water.depth(time)[index];
    if (name !== "depthMean") return this.readAt(name === "deposit" ? name : "c", index);
    let sum = 0;
    for (let k = 0; k < layers; k++) sum += this.readAt("c", k * length + index);
    return sum / layers;
  }

  values(name: string, time: number): Float64Array {
    if (name === "depth") return this.water.depth(time);
    if (name === "c" || name === "deposit") return this.read(name);
    const [c, { layers, areas: { length } }] = [this.read("c"), this.water], sum = c.slice(0, length);
    if (name === "nearBed") return sum;
    for (let at = length; at < c.length;) for (let cell = 0; cell < length; cell++) sum[cell] += c[at++];
    return sum.map((value) => value / layers);
  }

  diagnostics(time: number): Record<string, number> {
    const { water, released } = this, { areas } = water, c = this.read("c");
    const [deposited, exported] = (["deposit", "lost"] as const).map((name) =>
      this.read(name).reduce((sum, value, cell) => sum + value * areas[cell], 0)
    );
    const suspended = suspendedMass(water, water.depth(time), c);
    const [min, max] = rangeOf(areas.includes(0) ? c.filter((_, at) => areas[at % areas.length] > 0) : c);
    return {
      suspended,
      deposited,
      exported,
      released,
      imbalance: suspended + deposited + exported - released,
      min,
      max,
    };
  }

  store(): StoredState {
    const [c, deposit, lost] = (["c", "deposit", "lost"] as const).map((name) => this.read(name).slice());
    return { stepsTaken: this.#stepsTaken, slots: [{ c, deposit, lost, released: Float64Array.of(this.released) }] };
  }
}
