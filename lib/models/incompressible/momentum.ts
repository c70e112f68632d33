/**
 * Advection and friction on the faces of a staggered grid with cut cells. Away from shores this is the scheme of Harlow
 * and Welch (1965), which conserves energy. Each face lists its four neighbours, so walls and sides are only entries.
 */
import { waterTest } from "../../grids/mod.ts";
import type { Faces } from "./faces.ts";

/** A shore nearer than this share of a cell is taken to be this far, so as not to shorten the step. */
const NEAREST_SHORE = 0.25;

/** What a face sees in one direction: a face or a fixed value, and the weights of the difference in each term. */
interface Neighbour {
  readonly at: number;
  readonly advection: number;
  readonly friction: number;
}

/** The right side of the momentum equations, without the pressure. */
export class Momentum {
  /** The fastest decay that the viscosity causes, 1/s. */
  readonly decayRate: number;
  /** The greatest speed of a moving wall along each axis, m/s. */
  readonly wallSpeeds = [0, 0];
  /** The faces whose velocity is unknown. */
  readonly #unknowns: Int32Array;
  /** For each of those, 4 entries: below and above along its axis, and then across it. */
  readonly #neighbours: Int32Array;
  readonly #advection: Float64Array;
  readonly #friction: Float64Array;
  /** For each entry, the two faces whose mean flux passes that side of the face's own cell. */
  readonly #feeders: Int32Array;
  /** The drag coefficient times the length of shore over the area, 1/m. */
  readonly #drag: Float64Array;
  /** 1 where the viscosity is raised to |u|Δx/2. Without that, noise would grow where the flow slips through cut cells. */
  readonly #upwinded: Uint8Array;
  /** The velocities, then a zero, then those of moving walls. */
  readonly #values: Float64Array;
  readonly #fluxes: Float64Array;
  readonly #walls: number[] = [0];
  readonly #alongSides = new Map<string, number[]>();

  constructor(readonly faces: Faces, readonly viscosity: number, drag: number, readonly floor: boolean) {
    const { free, gaps, whole: { spacing } } = faces, count = free.reduce((sum, one) => sum + one, 0);
    this.#unknowns = new Int32Array(count);
    this.#upwinded = new Uint8Array(count);
    this.#neighbours = new Int32Array(4 * count);
    this.#feeders = new Int32Array(8 * count);
    [this.#advection, this.#friction, this.#drag] = [4, 4, 1].map((each) => new Float64Array(each * count));
    let [k, fastest] = [0, 0];
    for (const axis of [0, 1]) {
      faces.each(axis, (i, j, at) => {
        if (!free[at]) return;
        const feeders = this.#feedersOf(axis, i, j, at);
        const openings = feeders.map(([a, b]) => ((gaps[a] ?? 0) + (gaps[b] ?? 0)) / 2);
        // Taking the gap for the volume keeps the energy, but only where the flow sticks are all gaps wide enough for that.
        const room = faces.sticks ? gaps[at] : Math.max(gaps[at], openings.reduce((a, b) => a + b) / 4);
        let rate = 0;
        feeders.forEach((pair, way) => {
          const [along, sign] = [way < 2 ? axis : 1 - axis, way & 1 ? 1 : -1];
          const { at: other, advection, friction } = this.#neighbour(axis, i, j, along, sign);
          this.#feeders.set(pair, 8 * k + 2 * way);
          this.#neighbours[4 * k + way] = other;
          this.#advection[4 * k + way] = -sign * advection / (4 * room * spacing[along]);
          this.#friction[4 * k + way] = friction / spacing[along] ** 2;
          rate += viscosity * this.#friction[4 * k + way] * (1 + (free[other] ?? 0));
        });
        const shore = Math.hypot(
          (openings[1] - openings[0]) / spacing[axis],
          (openings[3] - openings[2]) / spacing[1 - axis],
        );
        this.#drag[k] = drag * shore / (faces.outline ? room : 1);
        this.#upwinded[k] = Number(
          floor || (!faces.sticks && feeders.flat().some((face) => gaps[face] > 0 && gaps[face] < 1)),
        );
        fastest = Math.max(fastest, rate);
        this.#unknowns[k++] = at;
      });
    }
    this.decayRate = fastest;
    this.#values = new Float64Array(gaps.length + this.#walls.length);
    this.#values.set(this.#walls, gaps.length);
    this.#fluxes = new Float64Array(gaps.length + 1);
  }

  /** The greatest drag over the speed, 1/m. */
  get dragRate(): number {
    return this.#drag.reduce((most, value) => Math.max(most, value), 0);
  }

  #feedersOf(axis: number, i: number, j: number, at: number): number[][] {
    const { faces } = this, [di, dj] = [1 - axis, axis];
    const along = [-1, 1].map((sign) => [at, faces.index(axis, i + sign * di, j + sign * dj)]);
    const across = [0, 1].map((up) =>
      [0, 1].map((back) => faces.index(1 - axis, i + up * dj - back * di, j + up * di - back * dj))
    );
    // Beyond an outflow the flow is as it is just inside.
    return [...along, ...across].map(([a, b]) => [a < 0 ? b : a, b < 0 ? a : b]);
  }

  #neighbour(axis: number, i: number, j: number, along: number, sign: number): Neighbour {
    const { faces } = this, { gaps, sticks, outline, whole } = faces, zero = gaps.length;
    const [own, ni, nj] = [faces.index(axis, i, j), i + sign * (1 - along), j + sign * along];
    const at = faces.index(axis, ni, nj), none = { at: own, advection: 0, friction: 0 };
    if (at < 0) {
      const end = Number(sign > 0);
      if (along === axis || faces.sides[along][end].kind !== "given") return none;
      const key = `${along} ${end}`,
        open = (k: number): boolean => gaps[along ? faces.index(axis, k, j) : faces.index(axis, i, k)] > 0;
      if (!this.#alongSides.has(key)) this.#alongSides.set(key, faces.onSide(along, end, axis, 3, open));
      const speed = this.#alongSides.get(key)![along ? i : j];
      this.wallSpeeds[axis] = Math.max(this.wallSpeeds[axis], Math.abs(speed));
      return { at: zero + this.#walls.push(speed) - 1, advection: 2, friction: 2 };
    }
    if (gaps[at] > 0) return { at, advection: 1, friction: sticks ? 1 : Math.min(1, gaps[at] / gaps[own]) };
    const between = faces.wetShare(
      along === axis ? 0 : 3,
      along,
      ...[[i, ni], [j, nj]].map((pair) => along === axis ? Math.min(...pair) : Math.max(...pair)) as [number, number],
    );
    const stepped = !outline || between === 1;
    // At a step the closed face's zero keeps the energy, though the flow slips past it.
    if (!sticks) return stepped ? { at: zero, advection: 1, friction: Number(along === axis) } : none;
    const distance = !stepped ? between : waterTest(whole, 1 << axis, "some")(ni, nj) ? 1 : 0.5;
    return { at: zero, advection: 1, friction: 1 / Math.max(distance, NEAREST_SHORE) };
  }

  /** Writes the tendency of the unknown velocities, and leaves the other entries alone. */
  tendency(velocity: Float64Array, into: Float64Array): void {
    const { viscosity, faces: { gaps } } = this, upwinded = this.#upwinded;
    const values = this.#values, fluxes = this.#fluxes, unknowns = this.#unknowns, feeders = this.#feeders;
    const neighbours = this.#neighbours, advection = this.#advection, friction = this.#friction, drag = this.#drag;
    values.set(velocity);
    for (let at = 0; at < gaps.length; at++) fluxes[at] = gaps[at] * velocity[at];
    for (let k = 0; k < unknowns.length; k++) {
      const at = unknowns[k], own = values[at];
      let sum = 0;
      for (let entry = 4 * k, way = 0; way < 4; entry++, way++) {
        const flow = fluxes[feeders[2 * entry]] + fluxes[feeders[2 * entry + 1]];
        const carried = advection[entry] * flow, spread = viscosity * friction[entry];
        sum += (carried + (upwinded[k] ? Math.max(spread, Math.abs(carried)) : spread)) *
          (values[neighbours[entry]] - own);
      }
      if (drag[k] > 0) {
        const a = feeders[8 * k + 4], b = feeders[8 * k + 5], c = feeders[8 * k + 6], d = feeders[8 * k + 7];
        const cross = (fluxes[a] + fluxes[b] + fluxes[c] + fluxes[d]) / (gaps[a] + gaps[b] + gaps[c] + gaps[d] || 1);
        sum -= drag[k] * Math.hypot(own, cross) * own;
      }
      into[at] = sum;
    }
  }
}
