/** Takes a state from one mesh of a bisection to another, keeping the integral of every amount. */
import type { Leaves } from "../../grids/mod.ts";
import type { MeshColumn, MeshDefinition } from "./definition.ts";
import { MeshState } from "./state.ts";

/** Fills the new triangles from `first` to `end`, into which an old one was cut. */
type Split = (into: Float64Array, cell: number, first: number, end: number) => void;
/** The value of the union of the old triangles from `first` to `end`. */
type Merge = (first: number, end: number, cell: number) => number;

/** The way between two meshes. Wherever they differ, a triangle of one is a union of the other's. */
class Transfer {
  constructor(readonly from: Leaves, readonly to: Leaves) {}

  apply(values: Float64Array, split: Split, merge: Merge = this.mean(values)): Float64Array {
    const [old, fresh, into] = [this.from.starts, this.to.starts, new Float64Array(this.to.depths.length)];
    for (let a = 0, b = 0; b < into.length;) {
      const [firstOld, firstNew] = [a++, b++];
      while (old[a] < fresh[b]) a++;
      while (fresh[b] < old[a]) b++;
      if (b > firstNew + 1) split(into, firstOld, firstNew, b);
      else into[firstNew] = a > firstOld + 1 ? merge(firstOld, a, firstNew) : values[firstOld];
    }
    return into;
  }

  mean(values: Float64Array): Merge {
    const { areas } = this.from.geometry;
    return (first, end, cell) => {
      let sum = 0;
      for (let at = first; at < end; at++) sum += areas[at] * (values[at] - values[first]);
      return values[first] + sum / this.to.geometry.areas[cell];
    };
  }

  /** Along a plane that makes no new extremes, with the same mean under some weights. Missing neighbours are ignored. */
  sloping(values: Float64Array, weights: Float64Array = this.to.geometry.areas): Split {
    const [{ geometry }, [x, y]] = [this.from, this.to.geometry.centres];
    return (into, cell, first, end) => {
      const [[slopeX, slopeY], own] = [geometry.gradient(values, cell), values[cell]];
      let sum = 0, weight = 0, up = 0, down = 0, share = 1;
      for (let at = first; at < end; at++) {
        const [east, north] = geometry.displacement(cell, x[at], y[at]);
        sum += weights[at] * (into[at] = slopeX * east + slopeY * north);
        weight += weights[at];
      }
      for (let side = 3 * cell; side < 3 * cell + 3; side++) {
        const jump = values[geometry.neighbour(side)] - own || 0;
        [up, down] = [Math.max(up, jump), Math.min(down, jump)];
      }
      for (let at = first; at < end; at++) {
        const rise = into[at] -= sum / weight || 0;
        if (rise !== 0) share = Math.min(share, (rise > 0 ? up : down) / rise);
      }
      for (let at = first; at < end; at++) into[at] = own + share * into[at];
    };
  }
}

/** The level at which some triangles hold a volume. */
function levelHolding(volume: number, beds: Float64Array, areas: Float64Array): number {
  const order = [...beds.keys()].sort((a, b) => beds[a] - beds[b]);
  let area = 0;
  for (const [rank, at] of order.entries()) {
    area += areas[at];
    volume += areas[at] * beds[at];
    if (!(volume / area > beds[order[rank + 1]])) break;
  }
  return volume / area;
}

/** A depth that keeps its level and volume. Where the finer bed comes through, the water gathers in what is left. */
function byLevel(transfer: Transfer, depth: Float64Array, beds: readonly Float64Array[], film: number): Float64Array {
  const [{ areas }, [oldBed, bed]] = [transfer.to.geometry, beds];
  const levels = transfer.sloping(depth.map((h, cell) => h > film ? h + oldBed[cell] : NaN));
  return transfer.apply(depth, (into, cell, first, end) => {
    const own = into.subarray(first, end);
    if (!(depth[cell] > film)) return void own.fill(depth[cell]);
    const volume = depth[cell] * transfer.from.geometry.areas[cell];
    levels(into, cell, first, end);
    if (own.some((level, k) => level < bed[first + k])) {
      own.fill(levelHolding(volume, bed.subarray(first, end), areas.subarray(first, end)));
    }
    let held = 0;
    for (let at = first; at < end; at++) held += areas[at] * (into[at] = Math.max(0, into[at] - bed[at]));
    for (let at = first; at < end; at++) into[at] *= volume / held;
  });
}

/** The fields of a column of water, by name. */
function columnFields(
  transfer: Transfer,
  column: MeshColumn,
  old: MeshState,
  fresh: MeshState,
): Map<string, Float64Array> {
  const beds = [old, fresh].map((state) => state.values(column.bed));
  const depths = [column.depth, ...column.depths].map((name) => byLevel(transfer, old.values(name), beds, column.film));
  const [before, after] = [old.values(column.depth), depths[0]];
  const volumes = after.map((h, cell) => h * fresh.geometry.areas[cell]);
  const carried = column.carried.map((name) => {
    const amounts = old.values(name);
    const perDepth = transfer.sloping(
      amounts.map((amount, cell) => before[cell] > column.film ? amount / before[cell] : NaN),
      volumes,
    );
    return transfer.apply(amounts, (into, cell, first, end) => {
      if (!(before[cell] > column.film)) return void into.fill(amounts[cell], first, end);
      perDepth(into, cell, first, end);
      for (let at = first; at < end; at++) into[at] *= after[at];
    });
  });
  const names = [column.depth, ...column.depths, ...column.carried];
  return new Map([...depths, ...carried].map((values, k) => [names[k], values]));
}

/** A state on another mesh. */
export function transferred(
  { column, records = {} }: MeshDefinition,
  old: MeshState,
  from: Leaves,
  to: Leaves,
): MeshState {
  const transfer = new Transfer(from, to);
  let water: Map<string, Float64Array> | undefined;
  const fresh: MeshState = new MeshState(old.system, to.geometry, old.time, old.dt, (field) => {
    const [{ name }, values] = [old.system.fields[field], old.array(field)];
    water ??= column ? columnFields(transfer, column, old, fresh) : new Map();
    if (water.has(name)) return water.get(name)!;
    if (!Object.hasOwn(records, name)) return transfer.apply(values, transfer.sloping(values));
    const pick = records[name] === "least" ? Math.min : Math.max;
    return transfer.apply(
      values,
      (into, cell, first, end) => into.fill(values[cell], first, end),
      (first, end) => values.subarray(first, end).reduce((a, b) => a && b ? pick(a, b) : a || b),
    );
  });
  return fresh;
}

/** Values of one mesh on the finest, each in all the triangles that its own holds. */
export function onFinest({ starts }: Leaves, values: Float64Array): Float64Array {
  const spread = new Float64Array(starts[values.length]);
  values.forEach((value, cell) => spread.fill(value, starts[cell], starts[cell + 1]));
  return spread;
}
