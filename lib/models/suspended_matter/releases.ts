/** Sources of matter. */
import { cellWidth, formatPosition, ownLongitude, Series } from "../../grids/mod.ts";
import type { Model } from "../../solvers/mod.ts";
import { formatDuration, show } from "../../support/mod.ts";
import { spansOf } from "../readers.ts";
import type { Release } from "./options.ts";
import type { Water } from "./water.ts";

/** A Gaussian patch is cut off at this many standard deviations. */
const PATCH_REACH = 4;

type Footprint = readonly (readonly [cell: number, share: number])[];

/** A checked source. */
export class Source {
  readonly timed: Model["timed"];
  readonly #from: number;
  readonly #until: number;
  readonly #radius: number;
  /** The share that each layer takes. */
  readonly #layers: readonly number[];
  readonly #fixed?: Footprint;

  constructor(readonly name: string, readonly release: Release, readonly water: Water) {
    const { check, layers } = water;
    const { at, rate, mass, from = 0, until, heights = [0, 1], radius = 0 } = check.options(release, [
      "at",
      "rate",
      "mass",
      "from",
      "until",
      "heights",
      "radius",
    ], name);
    if ((rate === undefined) === (mass === undefined)) {
      throw check.type(`${name} needs either a rate (kg/s) or a mass (kg)`);
    }
    if (mass !== undefined) check.number(`${name}.mass`, mass, { min: 0 });
    else if (!(rate instanceof Series) && typeof rate !== "function") check.number(`${name}.rate`, rate, { min: 0 });
    this.#from = check.number(`${name}.from`, from, { min: 0 });
    this.#until = until === undefined
      ? (mass === undefined ? Infinity : from)
      : check.number(`${name}.until`, until, { above: from });
    this.#radius = check.number(`${name}.radius`, radius, { min: 0 });
    const [low, high] = check.interval(`${name}.heights`, heights, { min: 0, max: 1 });
    this.#layers = Array.from(
      { length: layers },
      (_, k) => Math.max(0, Math.min(high, (k + 1) / layers) - Math.max(low, k / layers)) / (high - low),
    );
    this.#fixed = typeof at === "function" ? undefined : this.#footprint(at, "");
    // A record need only cover the time in which the source runs.
    this.timed = spansOf(rate instanceof Series ? { [`${name}.rate`]: rate } : {}).map((
      { name, span: [first, last] },
    ) => (
      { name, span: [first <= from ? -Infinity : first, last >= this.#until ? Infinity : last] }
    ));
  }

  #footprint(position: readonly number[], when: string): Footprint {
    const { grid, check, areas } = this.water, [east, north] = check.numbers(`${this.name}.at${when}`, position, {}, 2);
    const place = [ownLongitude(grid, east), north].map((value, axis) =>
      (value - grid.origin[axis]) / grid.spacing[axis]
    );
    const cellAt = (...indices: number[]): number => {
      const [i, j] = indices.map((index, axis) =>
        grid.periodic[axis] ? index - grid.size[axis] * Math.floor(index / grid.size[axis]) : index
      );
      return i >= 0 && i < grid.size[0] && j >= 0 && j < grid.size[1] && areas[j * grid.size[0] + i] > 0
        ? j * grid.size[0] + i
        : -1;
    };
    const [i, j] = place.map(Math.floor);
    if (cellAt(i, j) < 0) {
      throw check.range(
        `${this.name} at ${
          formatPosition(grid, east, north)
        }${when} is on land or outside the grid; move it into the water`,
      );
    }
    const [a, b] = [0, 1].map((axis) => this.#radius / cellWidth(grid, axis, north));
    const [across, up] = [a, b].map((cells, axis) => Math.min(Math.round(PATCH_REACH * cells), grid.size[axis]));
    const cells: [number, number][] = [];
    for (let q = j - up; q <= j + up; q++) {
      for (let p = i - across; p <= i + across; p++) {
        const squares = (across && ((p + 0.5 - place[0]) / a) ** 2) + (up && ((q + 0.5 - place[1]) / b) ** 2);
        if (cellAt(p, q) >= 0) cells.push([cellAt(p, q), Math.exp(-squares / 2)]);
      }
    }
    const total = cells.reduce((sum, [, weight]) => sum + weight, 0);
    return cells.map(([cell, weight]) => [cell, weight / total]);
  }

  /** The mass released in a step, kg, and the middle of the time in which it is. */
  #amount(time: number, dt: number): [mass: number, when: number] {
    const { rate, mass } = this.release, from = this.#from, until = this.#until;
    // The slack gives an instant that falls on the edge of two steps to the later one, however their times round.
    if (from === until) return [from >= time - 1e-9 * dt && from < time + dt * (1 - 1e-9) ? mass! : 0, from];
    const [first, last] = [Math.max(time, from), Math.min(time + dt, until)], when = (first + last) / 2;
    if (last <= first) return [0, when];
    const given = rate instanceof Series
      ? rate.at(when)
      : typeof rate === "function"
      ? rate(when)
      : rate ?? mass! / (until - from);
    return [this.water.check.number(`${this.name}.rate at t = ${when} s`, given, { min: 0 }) * (last - first), when];
  }

  /** Calls `add` with the mass, kg, that a step gives to each cell of each layer. Returns their sum. */
  pour(time: number, dt: number, add: (layer: number, cell: number, mass: number) => void): number {
    const [mass, when] = this.#amount(time, dt), { at } = this.release;
    if (mass === 0) return 0;
    const cells = typeof at === "function"
      ? this.#footprint(at(when), ` at t = ${formatDuration(when)}`)
      : this.#fixed!;
    this.#layers.forEach((part, layer) => {
      if (part > 0) { for (const [cell, share] of cells) add(layer, cell, mass * part * share); }
    });
    return mass;
  }

  /** What it is up to a time, as a text. */
  summary(time: number): string {
    const { at, mass } = this.release, [amount, when] = this.#amount(0.618034 * time, time / 1000);
    const position = typeof at === "function" ? at(Math.min(Math.max(when, this.#from), this.#until)) : at;
    return `${show(position)}, ${mass ?? amount} kg, from ${this.#from} s, radius ${this.#radius} m, heights ${
      this.release.heights ?? "0,1"
    }`;
  }
}
