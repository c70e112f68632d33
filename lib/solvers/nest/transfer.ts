import { type Place, shapeAt } from "../../grids/mod.ts";
import type { StencilDefinition } from "../stencil/definition.ts";
import type { StencilSimulation } from "../stencil/simulation.ts";
import type { Links } from "./stencils.ts";

/** The fields that pass between grids: those that evolve and that users see. A depth comes before what it carries. */
export function exchangedFields({ system, shown, column }: StencilDefinition): string[] {
  if (column) return [column.depth, ...column.carried];
  return system.fields.filter(({ name, tendency }) => tendency && Object.hasOwn(shown, name)).map(({ name }) => name);
}

/** Where some points of a place lie in any of a simulation's arrays. */
function offsets({ machine: { layout } }: StencilSimulation, place: Place, indices: readonly number[]): Int32Array {
  const [width] = shapeAt(layout.grid, place);
  return Int32Array.from(indices, (index) => Math.floor(index / width) * layout.stride + index % width);
}

const fieldOf = ({ definition }: StencilSimulation, name: string): number =>
  definition.system.fields.findIndex((field) => field.name === name);

/**
 * Takes one field from some points of a simulation to some of another. A depth travels as a level, and what it carries
 * as a velocity or concentration, from wet cells alone: still water then stays still where the two beds differ.
 */
export class Transfer {
  readonly #targets: Int32Array;
  readonly #donors: Int32Array;
  readonly #weights: Float64Array;
  /** Where each target's donors end. */
  readonly #ends: Int32Array;
  /** For a depth, the bed under each donor and each target. */
  readonly #beds: readonly [Float64Array, Float64Array] | undefined;
  #earlier: Float64Array;
  #latest: Float64Array;

  constructor(readonly from: StencilSimulation, readonly to: StencilSimulation, readonly name: string, links: Links) {
    const { place } = from.definition.system.fields[fieldOf(from, name)];
    const [targets, donors] = [links.map(([target]) => target), links.flatMap(([, weights]) => weights)];
    this.#targets = offsets(to, place, targets);
    this.#donors = offsets(from, place, donors.map(([index]) => index));
    this.#weights = Float64Array.from(donors, ([, weight]) => weight);
    let count = 0;
    this.#ends = Int32Array.from(links, ([, weights]) => count += weights.length);
    const [giving, taking] = [from.definition.column, to.definition.column];
    if (giving?.depth === name) {
      this.#beds = [
        Float64Array.from(donors, ([cell]) => giving.bed[cell]),
        Float64Array.from(targets, (cell) => taking!.bed[cell]),
      ];
    }
    [this.#earlier, this.#latest] = [0, 1].map(() => new Float64Array(targets.length));
  }

  /** Reads the donors now, and keeps the reading before. A target with no wet donor reads NaN. */
  read(): void {
    [this.#earlier, this.#latest] = [this.#latest, this.#earlier];
    const { from } = this, { reals } = from.machine, { column } = from.definition;
    const donors = this.#donors, weights = this.#weights, ends = this.#ends, bed = this.#beds?.[0];
    const array = from.arrayOf(fieldOf(from, this.name)),
      depths = column ? from.arrayOf(fieldOf(from, column.depth)) : 0;
    for (let target = 0, k = 0; target < ends.length; target++) {
      let sum = 0, share = 0;
      for (; k < ends[target]; k++) {
        const value = reals[array + donors[k]], depth = column ? reals[depths + donors[k]] : 1;
        if (column && depth <= column.dryDepth) continue;
        sum += weights[k] * (bed ? value + bed[k] : value);
        share += bed ? weights[k] : weights[k] * depth;
      }
      this.#latest[target] = sum / share;
    }
  }

  /** Sets the targets to the values some share of the way from the earlier reading to the latest. */
  write(share: number): void {
    const { to } = this, { reals, layout } = to.machine, { column } = to.definition;
    const targets = this.#targets, earlier = this.#earlier, latest = this.#latest, bed = this.#beds?.[1];
    const array = to.arrayOf(fieldOf(to, this.name)), depths = column ? to.arrayOf(fieldOf(to, column.depth)) : 0;
    for (let k = 0; k < targets.length; k++) {
      const value = share === 1 || Number.isNaN(earlier[k]) ? latest[k] : earlier[k] + share * (latest[k] - earlier[k]);
      if (Number.isNaN(value)) continue;
      reals[array + targets[k]] = bed
        ? Math.max(0, value - bed[k])
        : column
        ? value * reals[depths + targets[k]]
        : value;
    }
    layout.wrap(reals, array);
  }
}
