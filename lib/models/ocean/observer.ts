/** Turns an ocean's arrays into the fields and diagnostics of a result. */
import {
  cellWidth,
  CENTRE,
  Field,
  Field3D,
  type Place,
  positions,
  profileOf,
  shapeAt,
  waterTest,
} from "../../grids/mod.ts";
import type { LevelMachine, Stores } from "../../kernels/mod.ts";
import { fieldMaker, gathered, type Observation, reduceOver } from "../../solvers/mod.ts";
import { mapValues } from "../../support/mod.ts";
import type { Basin } from "./basin.ts";
import type { OceanDefinition } from "./definition.ts";

/** A field's store, its place and its units. A content is to be divided by the stretch. */
interface Shown {
  readonly of: string;
  readonly place: Place;
  readonly units: string;
  readonly content?: boolean;
}

/** The fields on levels. */
const VOLUMES: Readonly<Record<string, Shown>> = {
  u: { of: "u", place: 1, units: "m/s" },
  v: { of: "v", place: 2, units: "m/s" },
  temperature: { of: "heat", place: CENTRE, units: "°C", content: true },
  salinity: { of: "salt", place: CENTRE, units: "g/kg", content: true },
  w: { of: "shownW", place: CENTRE, units: "m/s" },
  density: { of: "shownDensity", place: CENTRE, units: "kg/m³" },
  pressure: { of: "shownPressure", place: CENTRE, units: "Pa" },
};

const BUDGETS = {
  volume: { of: "volume", take: "integral", units: "m³" },
  heat: { of: "heatContent", take: "integral", units: "J" },
  salt: { of: "saltContent", take: "integral", units: "kg" },
  kineticEnergy: { of: "kinetic", take: "mean", units: "J/m²" },
  potentialEnergy: { of: "potential", take: "mean", units: "J/m²" },
} as const;

/** The units of each field in a result. */
export function fieldUnits({ column }: OceanDefinition): Record<string, string> {
  const { w, ...inColumn } = mapValues(VOLUMES, ({ units }) => units);
  return column ? inColumn : { eta: "m", ...inColumn, w, streamFunction: "m³/s" };
}

/** The units of each diagnostic. Those of a column are for a square metre of it. */
export const DIAGNOSTIC_UNITS: Readonly<Record<string, string>> = mapValues(BUDGETS, ({ units }) => units);

/** Where a field comes from. Under a lid `eta` is the pressure on the lid, as a height of water. */
export function sourceOf({ form }: OceanDefinition, name: string): Shown {
  if (name === "eta") return { of: form.surface === "rigid-lid" ? "head" : "eta", place: CENTRE, units: "m" };
  return name === "streamFunction" ? { of: "sumU", place: 1, units: "m³/s" } : VOLUMES[name];
}

/** At each point of a place, the depth of the deepest cell that it touches and that which its levels are scaled to. */
function columnsAt({ grid, depths }: Basin, place: Place): { deepest: Float64Array; scaled: Float64Array } {
  const [[width, height], [columns]] = [shapeAt(grid, CENTRE), shapeAt(grid, place)];
  const inside = (index: number, count: number, axis: number): number =>
    grid.periodic[axis] ? (index + count) % count : Math.min(Math.max(index, 0), count - 1);
  const deepest = depths[place].map((_, at) => {
    const [i, j] = [at % columns, Math.floor(at / columns)];
    const depthAt = (i: number, j: number): number =>
      depths[CENTRE][inside(j, height, 1) * width + inside(i, width, 0)];
    return Math.max(depthAt(i, j), depthAt(i - (place & 1), j - (place >> 1)));
  });
  return { deepest, scaled: depths[place].map((depth, at) => depth || deepest[at]) };
}

/** A field from a store's values, the lowest level first, and for a content one over the stretch. */
function volumeField(
  { basin, column }: OceanDefinition,
  name: string,
  values: Float64Array,
  perStretch: Float64Array | undefined,
  time: number,
): Field {
  const [{ place, units }, { grid, count }] = [VOLUMES[name], basin];
  const { deepest, scaled } = columnsAt(basin, place);
  const wetLevels = deepest.map((depth) => basin.levelsIn(depth));
  for (let level = count - 1, at = 0; level >= 0; level--) {
    for (let point = 0; point < deepest.length; point++, at++) {
      values[at] = level < wetLevels[point] ? values[at] * (perStretch?.[point] ?? 1) : NaN;
    }
  }
  const z = Array.from({ length: count }, (_, k) => -basin.middle(count - 1 - k));
  if (column) return profileOf(z, values, { name, units, time });
  const [x, y, { geographic, period }] = [positions(grid, place, 0), positions(grid, place, 1), grid];
  return new Field3D({
    x,
    y,
    z,
    values,
    name,
    units,
    time,
    geographic,
    period,
    depth: basin.sigma ? scaled : undefined,
  });
}

/** The eastward transport summed from the northern edge, at the corners. The flow has high values on its right. */
function streamFunction({ basin: { grid } }: OceanDefinition, transport: Float64Array, time: number): Field {
  const [x, y, present] = [positions(grid, 3, 0), positions(grid, 3, 1), waterTest(grid, 3, "some")];
  const [values, sums] = [new Float64Array(x.length * y.length), new Float64Array(x.length)];
  for (let j = y.length - 1; j >= 0; j--) {
    for (let i = 0; i < x.length; i++) {
      if (j < grid.y.length) sums[i] += transport[j * x.length + i] * cellWidth(grid, 1, 0);
      values[j * x.length + i] = present(i, j) ? sums[i] : NaN;
    }
  }
  const period = [grid.period[0], undefined];
  return new Field({ x, y, values, name: "streamFunction", units: "m³/s", time, geographic: grid.geographic, period });
}

/** Puts off the making of a field. Made here, the function keeps no machine alive. */
function maker(
  definition: OceanDefinition,
  name: string,
  time: number,
  values: () => Float64Array,
  perStretch?: () => Float64Array,
): () => Field {
  if (name === "eta") return fieldMaker(definition.basin.grid, values, CENTRE, { name, units: "m", time });
  return () =>
    name === "streamFunction"
      ? streamFunction(definition, values(), time)
      : volumeField(definition, name, values(), perStretch?.(), time);
}

/** The state as users see it. `evaluate` runs sweeps on the present state. */
export function observeOcean(
  definition: OceanDefinition,
  machine: LevelMachine,
  evaluate: (sweeps: readonly string[]) => Stores,
  { time, fields = Object.keys(fieldUnits(definition)), diagnose }: {
    time: number;
    fields?: readonly string[];
    diagnose: boolean;
  },
): Observation {
  const derived = fields.some((name) => name === "streamFunction" || VOLUMES[name]?.of.startsWith("shown"));
  const stores = evaluate(["surface", ...derived ? ["columns", "growth", "show"] : [], ...diagnose ? ["budgets"] : []]);
  const show = (name: string): () => Field => {
    const { of, place, content } = sourceOf(definition, name);
    const perStretch = content ? machine.whole(stores.perS, CENTRE) : undefined;
    return maker(definition, name, time, machine.whole(stores[of].toReversed(), place), perStretch);
  };
  return {
    fields: gathered(machine.machine, Object.fromEntries(fields.map((name) => [name, show(name)]))),
    diagnostics: diagnose
      ? mapValues(BUDGETS, ({ of, take }) => reduceOver(machine.machine, stores[of][0], CENTRE, take))
      : {},
  };
}
