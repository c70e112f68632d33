/**
 * The default 2D-1D splitting: limited sweeps along each layer, then backward Euler in each column. One kernel takes a
 * layer through its sweeps and through the elimination of Thomas's algorithm, from the bed up; a second substitutes back
 * from the surface down. Their "time" is the number of the layer, by which they look up what varies with height.
 */
import { CENTRE } from "../../grids/mod.ts";
import {
  type BackendName,
  evaluationProgram,
  Graph,
  Machine,
  readSystem,
  Spread,
  type System,
  TimeFunction,
} from "../../kernels/mod.ts";
import { type BadValue, firstBad, requireRowEach, type Setup, type StoredState } from "../../solvers/mod.ts";
import { rangeOf } from "../readers.ts";
import { AXES, perAxis } from "../transport/axes.ts";
import { tracedFlux } from "../transport/one_step.ts";
import { LIMITERS } from "../transport/slopes.ts";
import { faceLines, flowLines, sideParameters } from "../transport/vocabulary.ts";
import { PlumeEngine, type PlumeState } from "./plume_engine.ts";
import type { Source } from "./releases.ts";
import type { Water } from "./water.ts";

/** The kernels' inputs, in order. `carry` and `known` are the last layer's part in Thomas's algorithm. */
const INPUTS = { c: CENTRE, carry: CENTRE, known: CENTRE, total: CENTRE, U: 1, V: 2, before: CENTRE, later: CENTRE };

function layerSystem(water: Water): System {
  const { grid, sides, layers, profile, lift, mixing, properties, check } = water;
  const byLayer = (table: readonly number[], offset = 0): TimeFunction => new TimeFunction((k) => table[k + offset]);
  const inner = mixing.map((_, k) => Number(k % layers > 0));
  const equations = `
    ${Object.keys(INPUTS).map((name) => `after(${name}) = ${name}`).join("\n")}
    u = speed * U
    v = speed * V
    ${faceLines(grid, AXES)}
    ${flowLines({ sides, moving: AXES })}
    ${
    perAxis(AXES, (axis) => `
      swept${axis.X}(f, mass, span) = carried${axis.X}(f, ${tracedFlux(LIMITERS.mc)(axis)})
      spread${axis.X} = net${axis.X}(diffusivity / ${axis.spacing} * min(${axis.low}(mass2), ${axis.high}(mass2)) * step${axis.X}(content2 / mass2))`)
  }
    fluxX = sweptX(c, before, deltaT)
    content1 = before * c - deltaT * netX(fluxX)
    mass1 = max(before - deltaT * netX(u), 1e-3 * before)
    fluxY = sweptY(content1 / mass1, mass1, deltaT)
    content2 = content1 - deltaT * netY(fluxY)
    mass2 = max(mass1 - deltaT * netY(v), 1e-3 * before)
    content = content2 + deltaT * (spreadX + spreadY)
    lost = total + deltaT / layers * (netX(insideX ? 0 : fluxX) + netY(insideY ? 0 : fluxY))

    rising(lift, inner) = -lift * (netX(U) + netY(V)) - inner * settling
    exchange(w, mixing) = max(mixing * layers * verticalDiffusivity / later, abs(w) / 2)
    wBelow = rising(liftBelow, innerBelow)
    wAbove = rising(liftAbove, innerAbove)
    reach = layers * deltaT
    fromBelow = reach * (exchange(wBelow, mixingBelow) + wBelow / 2)
    fromAbove = reach * (exchange(wAbove, mixingAbove) - wAbove / 2)
    share = 1 / (later + fromAbove + fromBelow * (1 - carry) + reach * (wAbove - wBelow + (1 - innerBelow) * deposition * settling))
    nextCarry = fromAbove * share
    nextKnown = (content + fromBelow * known) * share
    solved = known + carry * c
    deposit = total + deltaT * deposition * settling * c`;
  const tables = Object.entries({ lift, mixing, inner }).flatMap(([name, table]) =>
    [["Below", 0] as const, ["Above", 1] as const].map((
      [side, offset],
    ) => [name + side, table.some(Boolean) ? byLayer(table, offset) : 0])
  );
  return readSystem(grid, {
    ...{ equations, fields: INPUTS, walls: "mirror", outputs: ["nextCarry", "nextKnown", "lost", "solved", "deposit"] },
    labels: Object.fromEntries(Object.keys(properties).map((name) => [name, name])),
    parameters: {
      ...{ ...properties, ...sideParameters(grid, sides), ...Object.fromEntries(tables), layers, gapX: 1, gapY: 1 },
      speed: profile.every((share) => share === 1) ? 1 : byLayer(profile),
    },
  }, check);
}

/** Over the step, at a time: the largest share of a cell's water that a sweep takes out, and that diffusion exchanges. */
export function sweepRates(water: Water, time: number): { courant: number; diffusion: number } {
  const { areas } = water, [depth, transports] = [water.depth(time), water.transports(time)];
  const kappa = [1, 2].map((place) => water.sample("diffusivity", place));
  // The sweep along y finds a cell with what the sweep along x has left in it.
  const [first, second, exchange] = [0, 1, 2].map(() => new Float64Array(areas.length));
  water.eachFace((axis, face, low, high, length, distance) => {
    for (let side = 0; side < 2; side++) {
      const cell = side ? high : low,
        out = (1 - 2 * side) * transports[axis][face] * length / (areas[cell] * depth[cell]);
      if (cell < 0) continue;
      if (axis === 0) first[cell] += Math.max(out, 0);
      second[cell] += axis === 0 ? out : Math.max(out, 0);
      exchange[cell] += kappa[axis][face] * length / (distance * areas[cell]);
    }
  });
  return {
    courant: Math.max(...water.profile) * Math.max(rangeOf(first)[1], rangeOf(second)[1]),
    diffusion: rangeOf(exchange)[1],
  };
}

/** See the top of this file. */
export class LimitedEngine extends PlumeEngine {
  /** The machine's arrays: three for each layer, and then those that all layers share. */
  readonly #c: readonly number[];
  readonly #carry: readonly number[];
  readonly #known: readonly number[];
  readonly #flow: readonly number[];
  readonly #zero: number;
  #totals: { deposit: number; lost: number; spare: number[] };
  #depth?: Float64Array;

  private constructor(water: Water, sources: readonly Source[], from: StoredState, readonly machine: Machine) {
    super(water, sources, from);
    const arrays = [...machine.arrays], cells = water.areas.length, [{ c, deposit, lost }] = from.slots;
    [this.#c, this.#carry, this.#known] = [0, 1, 2].map(() => arrays.splice(0, water.layers));
    this.#flow = arrays.splice(0, 4);
    this.#zero = arrays.pop()!;
    this.#totals = { deposit: arrays.pop()!, lost: arrays.pop()!, spare: arrays };
    this.#c.forEach((array, k) => machine.write(array, CENTRE, c.subarray(k * cells, (k + 1) * cells)));
    machine.write(this.#totals.deposit, CENTRE, deposit);
    machine.write(this.#totals.lost, CENTRE, lost);
  }

  /** Compiles the kernels, and loads a state. */
  static async open(water: Water, sources: readonly Source[], from: StoredState, setup: Setup): Promise<LimitedEngine> {
    requireRowEach(setup.ranks, water.grid);
    const [system, graph] = [layerSystem(water), new Graph()], values = system.outputs.map(({ value }) => value);
    const [up, down, settle] = [values.slice(0, 3), [values[3]], [values[4]]].map((results) =>
      evaluationProgram(graph, system, results)
    );
    const defect = { kind: "add", value: graph.raw("subtract", [up.results[1], up.results[1]]) } as const;
    const machine = await Machine.open(
      system,
      [{ ...up, reductions: [defect] }, down, settle],
      3 * water.layers + 9,
      setup,
      { spread: setup.ranks && new Spread(setup.ranks, water.grid) },
    );
    return new LimitedEngine(water, sources, from, machine);
  }

  get backend(): BackendName {
    return this.machine.backend;
  }

  get threads(): number {
    return this.machine.threads;
  }

  /** The values of some arrays on the whole grid, one after another. */
  #gather(arrays: readonly number[]): Float64Array {
    const { length } = this.water.areas, all = new Float64Array(arrays.length * length);
    arrays.forEach((array, k) => this.machine.readWhole(array, CENTRE, all.subarray(k * length, (k + 1) * length)));
    return all;
  }

  override read(name: keyof PlumeState): Float64Array {
    return this.#gather(name === "c" ? this.#c : [this.#totals[name]]);
  }

  override readAt(name: keyof PlumeState, index: number): number {
    const { reals, layout: { stride }, spread } = this.machine, [width, height] = this.water.grid.size;
    const row = Math.floor(index / width), j = row % height;
    const array = name === "c" ? this.#c[Math.floor(row / height)] : this.#totals[name];
    const value = !spread || spread.ownerOf(j) === spread.ranks.rank ? reals[array + j * stride + index % width] : 0;
    return spread ? spread.ranks.sum(Float64Array.of(value))[0] : value;
  }

  /** Adds what the sources release in a step to every copy of their cells: in this process's rows and in its border. */
  #pour(time: number, dt: number, depth: Float64Array): void {
    const { machine: { reals, layout }, water: { layers, areas, grid: { size: [width, height], periodic } } } = this;
    const [[first, end], touched] = [layout.held, new Set<number>()];
    for (const source of this.sources) {
      this.released += source.pour(time, dt, (layer, cell, mass) => {
        const own = Math.floor(cell / width), array = this.#c[layer];
        const lowest = periodic[1] ? own - height * Math.floor((own - first) / height) : own;
        for (let j = lowest; j >= first && j < end; j += periodic[1] ? height : Infinity) {
          reals[array + j * layout.stride + cell % width] += mass * layers / (areas[cell] * depth[cell]);
        }
        touched.add(array);
      });
    }
    for (const array of touched) layout.wrapColumns(reals, array, first, end);
  }

  /** Loads the flow of a step, and returns the depth at its end. */
  #loadFlow(time: number, dt: number): Float64Array {
    const { water, machine } = this;
    if (water.steady && this.#depth) return this.#depth;
    const arrays = [...water.transports(time + dt / 2), water.depth(time), this.#depth = water.depth(time + dt)];
    arrays.forEach((values, k) => machine.write(this.#flow[k], [1, 2, CENTRE, CENTRE][k], values));
    return this.#depth;
  }

  protected override advance(time: number, dt: number): BadValue | undefined {
    const { machine: { launchers: [up, down, settle] }, water: { layers } } = this;
    const [c, carry, known, flow, zero] = [this.#c, this.#carry, this.#known, this.#flow, this.#zero];
    const depth = this.#loadFlow(time, dt), { deposit, lost, spare } = this.#totals;
    for (let k = 0; k < layers; k++) {
      const inputs = [c[k], carry[k - 1] ?? zero, known[k - 1] ?? zero, k === 0 ? lost : spare[k - 1 & 1], ...flow];
      if (up([...inputs, carry[k], known[k], spare[k & 1]], k, dt)[0] !== 0) {
        return firstBad("c", this.#gather([known[k]]));
      }
    }
    for (let k = layers - 1; k >= 0; k--) down([c[k + 1] ?? zero, carry[k], known[k], zero, ...flow, c[k]], k, dt);
    settle([c[0], zero, zero, deposit, ...flow, lost], 0, dt);
    this.#totals = { deposit: lost, lost: spare[layers - 1 & 1], spare: [deposit, spare[layers & 1]] };
    this.#pour(time, dt, depth);
  }

  close(): void {
    this.machine.close();
  }
}
