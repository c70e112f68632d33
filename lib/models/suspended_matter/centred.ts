/** Centred finite volumes under the Peaceman-Rachford splitting. The unknown is the depth times the concentration. */
import { type BadValue, firstBad, type StoredState, unsolved } from "../../solvers/mod.ts";
import { PlumeEngine, type PlumeState } from "./plume_engine.ts";
import type { Source } from "./releases.ts";
import { SplitOperator } from "./splitting.ts";
import type { Water } from "./water.ts";

/** The largest cell Péclet number along the layers at a time. */
export function layerPeclet(water: Water, time: number): number {
  const [depth, transports] = [water.depth(time), water.transports(time)];
  const kappa = [1, 2].map((place) => water.sample("diffusivity", place));
  let most = 0;
  water.eachFace((axis, face, low, high, _, distance) => {
    const peclet = Math.abs(transports[axis][face]) * distance / (kappa[axis][face] * (depth[low] + depth[high]) / 2);
    if (peclet > most) most = peclet;
  });
  return most * Math.max(...water.profile);
}

/** See the top of this file. */
export class CentredEngine extends PlumeEngine {
  readonly #state: PlumeState;
  readonly #operator: SplitOperator;
  /** For each point, the rate at which its matter leaves through open sides, and at which matter enters. */
  readonly #leaving: Float64Array;
  readonly #entering: Float64Array;
  /** For each column, the rate at which the lowest layer's matter stays on the bed. */
  readonly #landing: Float64Array;
  #assembled = false;

  constructor(water: Water, sources: readonly Source[], from: StoredState) {
    super(water, sources, from);
    const [{ c, deposit, lost }] = from.slots;
    this.#state = { c: c.slice(), deposit: deposit.slice(), lost: lost.slice() };
    this.#operator = new SplitOperator(water.grid.size[0], water.grid.size[1], water.layers);
    [this.#leaving, this.#entering, this.#landing] = [c, c, deposit].map(({ length }) => new Float64Array(length));
  }

  override read(name: keyof PlumeState): Float64Array {
    return this.#state[name];
  }

  override readAt(name: keyof PlumeState, index: number): number {
    return this.#state[name][index];
  }

  /** Fills the layers' weights, and returns the divergence of each column's flow. */
  #assembleLayers(time: number, depth: Float64Array): Float64Array {
    const { water } = this,
      { areas, profile, sides } = water,
      { own, west, east, south, north } = this.#operator.weights;
    const [transports, kappa] = [water.transports(time), [1, 2].map((place) => water.sample("diffusivity", place))];
    const divergence = new Float64Array(areas.length);
    water.eachFace((axis, face, low, high, length, distance) => {
      const flow = transports[axis][face] * length,
        exchange = kappa[axis][face] * (depth[low] + depth[high]) / 2 * length / distance;
      for (
        const [cell, other, sign, weights] of [[low, high, 1, axis ? north : east], [
          high,
          low,
          -1,
          axis ? south : west,
        ]] as const
      ) {
        if (cell < 0) continue;
        divergence[cell] += sign * flow / areas[cell];
        const outer = other < 0
          ? sides.find((side) => side.axis.index === axis && side.inward === -sign)!.value as number
          : 0;
        profile.forEach((share, k) => {
          const [at, out] = [k * areas.length + cell, sign * share * flow / areas[cell]];
          const drain = (other < 0 ? Math.max(out, 0) : out / 2 + exchange / areas[cell]) / depth[cell];
          own[at] += drain;
          if (other >= 0) return void (weights[at] = (out / 2 - exchange / areas[cell]) / depth[other]);
          this.#leaving[at] += drain;
          this.#entering[at] -= Math.min(out, 0) * outer;
        });
      }
    });
    return divergence;
  }

  #assemble(time: number): void {
    const { water } = this,
      { areas, layers, lift, mixing } = water,
      { weights } = this.#operator,
      { middle, below, above } = weights;
    for (const values of [...Object.values(weights), this.#leaving, this.#entering]) values.fill(0);
    const depth = water.depth(time), divergence = this.#assembleLayers(time, depth);
    const [settling, deposition, kappa] = (["settling", "deposition", "verticalDiffusivity"] as const).map((name) =>
      water.sample(name)
    );
    for (let cell = 0; cell < areas.length; cell++) {
      const thickness = depth[cell] / layers;
      middle[cell] = this.#landing[cell] = deposition[cell] * settling[cell] / thickness;
      for (let k = 1, upper = areas.length + cell; k < layers; k++, upper += areas.length) {
        const w = -lift[k] * divergence[cell] - settling[cell];
        const exchange = Math.max(mixing[k] * kappa[cell] / thickness, Math.abs(w) / 2);
        middle[upper - areas.length] -= below[upper] = -(exchange + w / 2) / thickness;
        middle[upper] -= above[upper - areas.length] = -(exchange - w / 2) / thickness;
      }
    }
    this.#assembled = water.steady;
  }

  protected override advance(time: number, dt: number): BadValue | undefined {
    const { water } = this, { areas, layers } = water, { c, deposit, lost } = this.#state, cells = areas.length;
    if (!this.#assembled) this.#assemble(time + dt / 2);
    const [before, later, forcing] = [water.depth(time), water.depth(time + dt), this.#entering.slice()];
    const poured = this.sources.reduce(
      (sum, source) =>
        sum +
        source.pour(time, dt, (layer, cell, mass) =>
          forcing[layer * cells + cell] += mass * layers / (areas[cell] * dt)),
      0,
    );
    const y = c.map((value, at) => value * before[at % cells]), result = this.#operator.step(y, forcing, dt);
    if (!result) return unsolved("a layer could not be solved", "try a smaller dt");
    const { half, next } = result, bad = firstBad("c", next);
    if (bad) return bad;
    for (let at = 0; at < c.length; at++) {
      c[at] = next[at] / later[at % cells];
      lost[at % cells] += dt / layers * (this.#leaving[at] * half[at] - this.#entering[at]);
      if (at < cells) deposit[at] += dt / layers * this.#landing[at] * (y[at] + next[at]) / 2;
    }
    this.released += poured;
  }
}
