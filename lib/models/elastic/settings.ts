/** Checks the options of an elastic model. */
import { checkedQuantity, Series, type StructuredGrid, waterMask } from "../../grids/mod.ts";
import { type Checks, formatNumber, show } from "../../support/mod.ts";
import type { ElasticMaterial, ElasticOptions, SeismicSource, StaggeredFilter } from "./options.ts";

/** The units of the velocities and stresses. */
export const UNITS = { vx: "m/s", vy: "m/s", sxx: "Pa", syy: "Pa", sxy: "Pa" } as const;
/** A velocity or a stress. */
export type Component = keyof typeof UNITS;
/** Every {@linkcode Component}. */
export const COMPONENTS = Object.keys(UNITS) as Component[];

/** A material down to a base, and what messages call it. */
export interface Layer extends ElasticMaterial {
  readonly label: string;
  readonly base: (x: number) => number;
}

/** A source, as what it adds to the equation of each component. */
export interface Source {
  readonly label: string;
  readonly at: readonly number[];
  readonly wavelet: (time: number) => number;
  /** The same for sources that have the same wavelet. */
  readonly waveletKey: unknown;
  /** Its peak frequency, Hz, if that is known. */
  readonly frequency: number | undefined;
  readonly strengths: Partial<Record<Component, number>>;
}

/** A filter with its defaults filled in. */
export interface Filter {
  readonly velocity: number;
  readonly stress: number;
  readonly where: NonNullable<StaggeredFilter["where"]>;
  readonly adaptive: { readonly frequencies: readonly number[]; readonly least: number } | undefined;
}

/** Checked options. */
export interface Settings {
  /** The grid as the user gave it. */
  readonly domain: StructuredGrid;
  readonly layers: readonly Layer[];
  readonly order: 2 | 4;
  /** The y of the free surface. It is level inside the absorbing layers, which need a medium that does not change. */
  readonly surface: ((x: number) => number) | undefined;
  /** Whether the surface was given as a number. */
  readonly level: boolean;
  /** For each axis, the span that lies between the absorbing layers. */
  readonly interior: readonly (readonly [number, number])[];
  readonly absorbing: number;
  readonly sources: readonly Source[];
  readonly filter: Filter;
  /** The y of the row of cell centres that the two grids share. */
  readonly coarse: { readonly level: number; readonly ratio: number } | undefined;
  readonly initial: NonNullable<ElasticOptions["initial"]>;
}

/** The Ricker wavelet, which is 1 at its peak. */
function ricker(frequency: number, delay = 1.25 / frequency): (time: number) => number {
  return (time) => {
    const square = (Math.PI * frequency * (time - delay)) ** 2;
    return square > 60 ? 0 : (1 - 2 * square) * Math.exp(-square);
  };
}

function checkedCurve(check: Checks, name: string, value: unknown): (x: number) => number {
  if (typeof value === "function") return (x) => check.number(`${name} at x = ${formatNumber(x, 6)}`, value(x));
  const level = check.number(name, value);
  return () => level;
}

function checkedLayers(check: Checks, material: ElasticOptions["material"]): Layer[] {
  const stacked = Array.isArray(material);
  const list = stacked ? material : [material];
  if (list.length === 0) throw check.range("material is empty; give at least one layer");
  let above = Infinity;
  return list.map((layer, index) => {
    const [label, last] = [stacked ? `material[${index}]` : "material", index === list.length - 1];
    check.options(layer, ["vp", "vs", "density", "base"], label);
    if (last && layer.base !== undefined) {
      throw check.range(`${label} is the last layer and reaches the bottom of the grid; leave out its base`);
    }
    if (typeof layer.base === "number") {
      if (layer.base >= above) {
        throw check.range(`${label}.base must lie below ${above}: list layers from the top down`);
      }
      above = layer.base;
    }
    const [vp, vs, density] = ["vp", "vs", "density"].map((key) =>
      checkedQuantity(check, `${label}.${key}`, layer[key])
    );
    return { label, vp, vs, density, base: last ? () => -Infinity : checkedCurve(check, `${label}.base`, layer.base) };
  });
}

function checkedWavelet(check: Checks, label: string, { frequency, delay, wavelet }: SeismicSource): Source["wavelet"] {
  if (wavelet === undefined) {
    const peak = check.number(`${label}.frequency`, frequency, { above: 0 });
    return ricker(peak, delay === undefined ? undefined : check.number(`${label}.delay`, delay, { min: 0 }));
  }
  if (frequency !== undefined || delay !== undefined) {
    throw check.type(`${label} has a wavelet of its own; leave out frequency and delay, which shape a Ricker wavelet`);
  }
  if (typeof wavelet === "function") return wavelet;
  const series = check.instance(`${label}.wavelet`, wavelet, Series, "a function of time or a Series");
  return (time) => time < series.time[0] || time > series.time[series.time.length - 1] ? 0 : series.at(time);
}

function checkedSource(check: Checks, source: SeismicSource, index: number): Source {
  const label = `sources[${index}]`;
  const { force, moment = force ? [0, 0, 0] : [1, 1, 0] } = check
    .options(source, ["at", "frequency", "delay", "wavelet", "force", "moment"], label);
  const [vx, vy] = check.numbers(`${label}.force`, force ?? [0, 0], {}, 2);
  const [sxx, syy, sxy] = check.numbers(`${label}.moment`, moment, {}, 3).map((rate) => -rate);
  return {
    label,
    at: check.numbers(`${label}.at`, source.at, {}, 2),
    wavelet: checkedWavelet(check, label, source),
    waveletKey: source.wavelet ?? `${source.frequency} ${source.delay}`,
    frequency: source.frequency,
    strengths: Object.fromEntries(Object.entries({ vx, vy, sxx, syy, sxy }).filter(([, value]) => value !== 0)),
  };
}

function checkedFilter(check: Checks, { filter = {}, surface, coarse }: ElasticOptions): Filter {
  const { where = () => true, adaptive } = check.options(filter, ["velocity", "stress", "where", "adaptive"], "filter");
  const weight = (name: string, value: number = 0): number => {
    if (check.number(`filter.${name}`, value) >= 0) return value;
    throw check.range(`filter.${name} is ${value}, which would amplify the noise; this filter's weight is positive`);
  };
  const [velocity, stress] = [weight("velocity", filter.velocity), weight("stress", filter.stress)];
  if (typeof where !== "function") {
    const onSurface = check.choice("filter.where", where, ["surface", "interface"]) === "surface";
    if ((onSurface ? surface : coarse) === undefined) {
      throw check.range(`filter.where is ${show(where)}, but there is none; give ${onSurface ? "surface" : "coarse"}`);
    }
  }
  if (filter.velocity === undefined && filter.stress === undefined && Object.keys(filter).length > 0) {
    throw check.range("filter has no weight; give filter.velocity or filter.stress, such as 0.1");
  }
  if (adaptive === undefined) return { velocity, stress, where, adaptive };
  check.options(adaptive, ["frequencies", "least"], "filter.adaptive");
  const frequencies = check.interval("filter.adaptive.frequencies", adaptive.frequencies, { above: 0 });
  const least = weight("adaptive.least", adaptive.least);
  check.number("filter.adaptive.least", least, { max: Math.min(...[velocity, stress].filter((beta) => beta > 0)) });
  return { velocity, stress, where, adaptive: { frequencies, least } };
}

function checkedCoarse(check: Checks, grid: StructuredGrid, coarse: ElasticOptions["coarse"]): Settings["coarse"] {
  if (coarse === undefined) return undefined;
  const { below, ratio = 3 } = check.options(coarse, ["below", "ratio"], "coarse");
  if (check.number("coarse.ratio", ratio, { min: 2, integer: true }) % 2 === 0) {
    throw check.range(
      `coarse.ratio is ${ratio}, but staggered grids share their points only at an odd ratio; use 3 or 5`,
    );
  }
  if (grid.size[0] % ratio !== 0) {
    throw check.range(`the grid's ${grid.size[0]} cells along x must be a multiple of coarse.ratio, ${ratio}`);
  }
  if (grid.periodic[1]) throw check.range("coarse needs a grid with a top and a bottom; make it periodic along x only");
  const [bottom, height] = [grid.origin[1], ratio * grid.spacing[1]];
  check.number("coarse.below", below, { min: bottom + 3 * height, max: bottom + grid.extent[1] - 4 * height });
  return { level: bottom + (Math.floor((below - bottom) / height) + 0.5) * height, ratio };
}

function interiorOf(check: Checks, grid: StructuredGrid, absorbing: number, free: boolean): Settings["interior"] {
  return [0, 1].map((axis) => {
    const thickness = grid.periodic[axis] ? 0 : absorbing * grid.spacing[axis];
    const low = grid.origin[axis] + thickness;
    const high = grid.origin[axis] + grid.extent[axis] - (free && axis === 1 ? 0 : thickness);
    if (high > low) return [low, high];
    throw check.range(
      `absorbing layers of ${absorbing} cells fill the grid's ${grid.size[axis]} along ${"xy"[axis]}; ` +
        "enlarge the grid, or lower absorbing",
    );
  });
}

/** Checks the options against the grid. */
export function checkedSettings(check: Checks, domain: StructuredGrid, options: ElasticOptions): Settings {
  if (domain.dimensions !== 2 || domain.geographic || waterMask(domain)) {
    throw check.range("the grid must be a plane with no land, as from planeGrid({ size: [nx, ny], extent })");
  }
  const { order = 4, sources = [], absorbing = 20 } = check
    .options(options, ["material", "order", "surface", "absorbing", "sources", "filter", "coarse", "initial"]);
  if (order !== 2 && order !== 4) throw check.range(`order must be 2 or 4, got ${show(order)}`);
  if (!Array.isArray(sources)) throw check.type(`sources must be an array, as in [{ at, frequency }]`);
  check.number("absorbing", absorbing, { min: 0, integer: true });
  const curve = options.surface === undefined ? undefined : checkedCurve(check, "surface", options.surface);
  if (curve && domain.periodic[1]) throw check.range("a grid that is periodic along y can have no surface");
  const interior = interiorOf(check, domain, absorbing, curve !== undefined);
  return {
    ...{ domain, order, absorbing, interior, level: typeof options.surface === "number" },
    layers: checkedLayers(check, options.material),
    surface: curve && ((x) => curve(Math.min(Math.max(x, interior[0][0]), interior[0][1]))),
    sources: sources.map((source, index) => checkedSource(check, source, index)),
    filter: checkedFilter(check, options),
    coarse: checkedCoarse(check, domain, options.coarse),
    initial: check.options(options.initial ?? {}, COMPONENTS, "initial"),
  };
}
