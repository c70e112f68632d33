import type { Stability } from "../../analysis/mod.ts";
import { CENTRE, checkedQuantity, Field3D, Forcing, sampleQuantity, type StructuredGrid } from "../../grids/mod.ts";
import {
  ArrayModel,
  gridLayout,
  gridPoints,
  type ModelOnLevels,
  type Points,
  type StoredState,
} from "../../solvers/mod.ts";
import { Checks, formatNumber, formatQuantity, formatRange, show, warn } from "../../support/mod.ts";
import { checkedGrid } from "../build_model.ts";
import { looksAt, resolvingStep, withPeaks } from "../looks.ts";
import { OWN_STEP, requireOwnStep } from "../own_step.ts";
import { fingerprint, firstTime, identifyInputs, largestOf, spansOf } from "../readers.ts";
import { CentredEngine, layerPeclet } from "./centred.ts";
import { LimitedEngine, sweepRates } from "./limited.ts";
import { OPTION_NAMES, type Release, type SuspendedMatterOptions } from "./options.ts";
import { PLUME_DIAGNOSTICS, suspendedMass } from "./plume_engine.ts";
import { Source } from "./releases.ts";
import { Water } from "./water.ts";

export type { Release, SuspendedMatterOptions };

/** By default a step is at most this share of the time in which matter sinks or mixes through the mean depth. */
const COLUMN_SHARE = 0.05;

/** The centres of the layers, from −1 at the bed to 0 at the surface. */
const centresOf = (layers: number): number[] => Array.from({ length: layers }, (_, k) => (k + 0.5) / layers - 1);

function firstState(water: Water, initial: SuspendedMatterOptions["initial"] = {}, time: number): StoredState {
  const { grid, check, areas, layers } = water, depth = water.depth(time), width = grid.x.length;
  const given = checkedQuantity(check, "initial.c", check.options(initial, ["c"], "initial").c ?? 0);
  const c = new Float64Array(layers * areas.length), name = "initial.c";
  centresOf(layers).forEach((share, k) => {
    const layer = c.subarray(k * areas.length, (k + 1) * areas.length);
    const upright = given instanceof Field3D ? (x: number, y: number, z: number): number => given.at(x, y, z) : given;
    if (typeof upright !== "function") sampleQuantity(upright, grid, CENTRE, { name, check, into: layer });
    for (let cell = 0; cell < layer.length; cell++) {
      const x = grid.x[cell % width], y = grid.y[Math.floor(cell / width)];
      const value = areas[cell] === 0
        ? 0
        : typeof upright === "function"
        ? (upright as (x: number, y: number, z: number) => number)(x, y, share * depth[cell])
        : layer[cell];
      layer[cell] = value >= 0 && value < Infinity ? value : check.number(`${name} at (${x}, ${y})`, value, { min: 0 });
    }
  });
  const [deposit, lost] = [0, 1].map(() => new Float64Array(areas.length));
  return { stepsTaken: 0, slots: [{ c, deposit, lost, released: Float64Array.of(suspendedMass(water, depth, c)) }] };
}

/** The points of all the layers. A gauge reads the top one. */
function layerPoints(water: Water, flat: Points): Points {
  const { grid: { x, y, geographic, period }, areas, layers } = water;
  return {
    ...flat,
    field(values, label): Field3D {
      for (let at = 0; at < values.length; at++) if (areas[at % areas.length] === 0) values[at] = NaN;
      return new Field3D({
        x,
        y,
        z: centresOf(layers),
        depth: water.depth(label.time),
        values,
        geographic,
        period,
        ...label,
      });
    },
    gauge(name, at, check) {
      const { position, weights } = flat.gauge(name, at, check);
      return { position, weights: weights.map(([cell, weight]) => [(layers - 1) * areas.length + cell, weight]) };
    },
  };
}

/** A step that follows the sources, and the settling and mixing that the implicit columns would bear at any step. */
function accurateStep(water: Water, times: readonly number[]): number {
  const wet = (values: Float64Array): Float64Array => values.filter((_, cell) => water.areas[cell] > 0);
  const [settling, mixing] = (["settling", "verticalDiffusivity"] as const).map((name) =>
    largestOf(wet(water.sample(name)))
  );
  const depths = wet(water.depth(times[0])), depth = depths.reduce((sum, one) => sum + one) / depths.length;
  const rate = settling / depth + (water.layers > 1 ? mixing / depth ** 2 : 0);
  return Math.min(resolvingStep(times), COLUMN_SHARE / rate);
}

/** The step at which a sweep, or diffusion, empties some cell. */
function sweepStability(water: Water, times: readonly number[]): Stability {
  const level = water.inputs["the water level"];
  const looks = water.steady ? times.slice(0, 1) : [
    ...withPeaks(times, water.inputs, water.grid, water.check),
    // A level that changes can make a frame the hardest without making it the fastest.
    ...level instanceof Forcing ? looksAt(level, times) : [],
  ];
  const rates = looks.map((time) => sweepRates(water, time));
  const [courant, diffusion] = (["courant", "diffusion"] as const).map((key) =>
    Math.max(...rates.map((rate) => rate[key]))
  );
  const limit = 1 / Math.max(courant, diffusion);
  return {
    limit,
    growth: (dt) => Math.max(1, 2 * dt / limit - 1),
    remark: (dt) =>
      courant >= diffusion
        ? `a Courant number of ${formatNumber(courant * dt, 3)}`
        : `a diffusion number of ${formatNumber(diffusion * dt / 4, 3)}`,
  };
}

/**
 * Suspended matter in three dimensions, in layers that follow the bed. A current carries it, turbulence mixes it, and
 * it sinks and settles. Its fields are the concentration `c` in all layers, `depthMean`, `nearBed`, `deposit` and
 * `depth`. The diagnostics `suspended`, `deposited` and `exported` add up to `released`, but for the `imbalance`.
 *
 * @example A barge dumps silt in a channel
 * ```ts
 * import { assertAlmostEquals } from "@std/assert";
 * import { minutes, planeGrid, run, suspendedMatter } from "../../../mod.ts";
 *
 * const plume = suspendedMatter(planeGrid({ size: [60, 20], extent: [1200, 400] }), {
 *   ...{ depth: 10, velocity: { x: 0.2 }, settling: 0.002, diffusivity: 1, verticalDiffusivity: 0.01 },
 *   sources: [{ at: [200, 200], mass: 1000 }],
 * });
 * const { diagnostics } = await run(plume, { until: 30 * minutes });
 * assertAlmostEquals(diagnostics.suspended + diagnostics.deposited + diagnostics.exported, 1000, 1e-9);
 * ```
 */
export function suspendedMatter(grid: StructuredGrid, options: SuspendedMatterOptions): ModelOnLevels<"c"> {
  const check = new Checks("build suspended matter model");
  checkedGrid(check, grid);
  const { sources: releases = [] } = check.options(options, OPTION_NAMES);
  if (grid.dimensions !== 2) {
    throw check.range("the grid must have two dimensions; for a vertical section give it one row");
  }
  const method = check.choice("method", options.method ?? "limited", ["limited", "peaceman-rachford"]);
  const water = new Water(grid, options, check), { layers, properties, inputs } = water;
  if (!Array.isArray(releases)) {
    throw check.type(`sources must be an array such as [{ at: [x, y], rate: 1 }], got ${show(releases)}`);
  }
  const sources = releases.map((release, index) => new Source(`sources[${index}]`, release, water));
  const begins = Math.max(...Object.values(inputs).map(firstTime)), first = firstState(water, options.initial, begins);
  const warnings = check.boolean("warnings", options.warnings ?? true);
  const peclet = warnings && method !== "limited" ? layerPeclet(water, begins) : 0;
  if (peclet > 2 * (1 + 1e-9)) {
    warn(
      `The cell Péclet number reaches ${
        formatNumber(peclet, 3)
      }, and "${method}" makes wiggles above 2: raise diffusivity, ` +
        'refine the grid or use method: "limited", or pass warnings: false',
    );
  }
  const flat = gridPoints(water.grid, CENTRE), units = "kg/m³";
  return new ArrayModel({
    layout: gridLayout(water.grid, layers),
    fields: {
      c: { points: layerPoints(water, flat), units },
      depthMean: { points: flat, units },
      nearBed: { points: flat, units },
      deposit: { points: flat, units: "kg/m²" },
      depth: { points: flat, units: "m" },
    },
    ...{ state: "c in layers, deposit", diagnosticUnits: PLUME_DIAGNOSTICS, scheme: OWN_STEP },
    spreads: method === "limited",
    timed: [...spansOf(inputs), ...sources.flatMap(({ timed }) => timed)],
    description: {
      headline: `Suspended matter in ${layers} layer${layers > 1 ? "s" : ""}`,
      details: [
        ["method", method],
        ["depth", formatRange(water.stillDepth.filter((_, cell) => water.areas[cell] > 0), "m")],
        ["settling", typeof properties.settling === "number" ? formatQuantity(properties.settling, "m/s") : "varies"],
        ["sources", String(sources.length)],
      ],
    },
    identity: (time) => ({
      values: {
        ...identifyInputs({ ...inputs, ...properties, minimumDepth: water.minimumDepth }, water.grid, time, check),
        ...{
          method,
          depth: fingerprint(water.stillDepth),
          profile: fingerprint(water.profile),
          verticalMixing: fingerprint(water.mixing),
        },
        boundaries: water.sides.map(({ name, value }) => `${name} ${value}`).join(", "),
        ...Object.fromEntries(sources.map((source) => [source.name, source.summary(time)])),
      },
      initial: fingerprint(first.slots[0].c),
    }),
    stability(scheme, times): Stability {
      requireOwnStep(scheme, method);
      const [sweeps, advised] = [sweepStability(water, times), accurateStep(water, times)];
      if (method === "limited") return { ...sweeps, advised };
      return { limit: Infinity, growth: () => 1, advised: Math.min(advised, sweeps.limit) };
    },
    open(setup) {
      requireOwnStep(setup.scheme, method);
      const from = setup.from ?? first;
      return method === "limited"
        ? LimitedEngine.open(water, sources, from, setup)
        : new CentredEngine(water, sources, from);
    },
  });
}
