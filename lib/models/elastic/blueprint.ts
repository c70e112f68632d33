/** The elastic equations on one uniform grid, with their coefficients. */
import {
  alongY,
  CENTRE,
  checkedQuantity,
  Field,
  formatPosition,
  positions,
  type Quantity,
  sampleQuantity,
  shapeAt,
} from "../../grids/mod.ts";
import { type Core, type Parameter, PointValues, TimeFunction } from "../../kernels/mod.ts";
import { scheme } from "../../schemes/mod.ts";
import type { Checks, Description } from "../../support/mod.ts";
import type { Blueprint } from "../build_model.ts";
import { elasticEquations, type Form, isVelocity, PLACES } from "./equations.ts";
import type { Medium } from "./medium.ts";
import { type Component, COMPONENTS, type Settings, UNITS } from "./settings.ts";

/** One uniform grid of a model. */
export interface Block {
  readonly medium: Medium;
  readonly order: 2 | 4;
  /** The span of y that is its own. Beyond a finite end it takes its values from another block. */
  readonly span: readonly [number, number];
}

/** The stress stays half a step behind the velocity, so no older level is kept (Virieux 1986). */
export const STAGGERED = scheme("staggered leapfrog", { aligned: false });

type Parameters = Record<string, Parameter>;

const inverse = (value: number): number => value > 0 ? 1 / value : 0;

function materialParameters({ medium, span }: Block): Parameters {
  const { grid } = medium;
  const parameters: Parameters = {
    rigidity: new PointValues(3, (i, j) => medium.rigidity(i, j)),
    soft_shear: new PointValues(3, (i, j) => inverse(2 * medium.rigidity(i, j))),
    share: alongY((y) => Math.min(Math.max(Math.min(y - span[0], span[1] - y) / grid.spacing[1] + 0.5, 0), 1)),
  };
  for (const which of ["xx", "xy", "yy"] as const) {
    parameters[`stiff_${which}`] = new PointValues(CENTRE, (i, j) => medium.stiffness(which, i, j));
  }
  for (const which of ["sum", "difference"] as const) {
    parameters[`soft_${which}`] = new PointValues(CENTRE, (i, j) => medium.compliance(which, i, j));
  }
  for (const name of COMPONENTS) {
    const place = PLACES[name];
    const scale = (i: number, j: number): number => isVelocity(name) ? 1 : 1 / medium.carried(place, i, j);
    parameters[`scale_${name}`] = new PointValues(place, (i, j) => medium.holds(place, i, j) ? scale(i, j) : NaN);
    if (!isVelocity(name)) continue;
    parameters[`mass_${name}`] = new PointValues(place, (i, j) => medium.density(place, i, j));
    parameters[`lightness_${name}`] = new PointValues(place, (i, j) => inverse(medium.density(place, i, j)));
  }
  return parameters;
}

/** Where the differences may be of fourth order; `undefined` if that is everywhere. */
function wideParameters({ medium, span }: Block): Parameters | undefined {
  const [parameters, { grid }]: [Parameters, Medium] = [{}, medium];
  let everywhere = true;
  for (const name of COMPONENTS.filter(isVelocity)) {
    const isSmooth = medium.smoothness(PLACES[name]);
    for (const axis of [0, 1]) {
      const [place, [width, height]] = [PLACES[name], shapeAt(grid, PLACES[name])];
      const wide = new Uint8Array(width * height);
      positions(grid, place, 1).forEach((y, j) => {
        if (axis === 1 && y < span[0] + 0.75 * grid.spacing[1]) return;
        for (let i = 0; i < width; i++) wide[j * width + i] = Number(isSmooth(axis, i, j));
      });
      everywhere &&= !wide.includes(0);
      parameters[`wide_${name}_${"xy"[axis]}`] = new PointValues(place, (i, j) => wide[j * width + i]);
    }
  }
  return everywhere ? undefined : parameters;
}

/**
 * The profiles of a perfectly matched layer with a shifted frequency (Komatitsch and Martin 2007). Such a layer
 * amplifies the backward waves that a soft layer or a fine grid traps under a surface. A slight drag at its far end,
 * which other waves hardly reach, stops that.
 */
function layerParameters({ domain, interior, absorbing, sources }: Settings, speed: number): Parameters {
  // The reflection at normal incidence, were the layer continuous. A thin layer cannot resolve a steep profile.
  const decades = Math.min(2 + absorbing / 4, 9);
  const pitch = Math.min(...sources.map(({ frequency }) => frequency ?? Infinity));
  return Object.fromEntries([0, 1].flatMap((axis) => {
    const [[low, high], thickness] = [interior[axis], absorbing * domain.spacing[axis]];
    const depth = (position: number): number => Math.min(Math.max(low - position, position - high, 0) / thickness, 1);
    const detuning = Math.min(Math.PI * pitch, speed / thickness);
    const damping = 1.5 * speed * decades * Math.LN10 / thickness;
    const along = (profile: (share: number) => number): Quantity =>
      axis === 0 ? (x) => profile(depth(x)) : alongY((y) => profile(depth(y)));
    return [
      [`damping_${"xy"[axis]}`, along((share) => damping * share * share)],
      [`drag_${"xy"[axis]}`, along((share) => damping / 20 * share ** 10)],
      [`detuning_${"xy"[axis]}`, detuning],
    ];
  }));
}

function filterParameters({ filter, surface, coarse, domain }: Settings, block: Block, check: Checks): Parameters {
  const { where, velocity, stress, adaptive } = filter;
  const height = domain.spacing[1];
  const inside = (x: number, y: number): boolean => {
    if (typeof where === "function") return check.boolean("what filter.where returns", where(x, y));
    if (where === "surface") return y > surface!(x) - 3.01 * height;
    return block.span[0] > -Infinity && y < block.span[0] + (2 * coarse!.ratio + 0.01) * height;
  };
  const [low, high] = adaptive?.frequencies ?? [1, 2];
  return {
    ...{ beta_velocity: velocity, beta_stress: stress, beta_least: adaptive?.least ?? 0 },
    ...{ pitch_low: low, pitch_high: high, region: (x: number, y: number) => Number(inside(x, y)) },
  };
}

/** Refuses a source or a gauge that is outside the grid or above the surface. */
export function requireInside(settings: Settings, label: string, [x, y]: readonly number[], check: Checks): void {
  const { domain, surface } = settings;
  const fail = (problem: string): RangeError => check.range(`${label} at ${formatPosition(domain, x, y)} ${problem}`);
  const slack = 1e-6 * domain.spacing[1];
  if (surface && y > surface(x) + slack) throw fail(`is above the surface, which is at y = ${surface(x)} there`);
  settings.interior.forEach(([low, high], axis) => {
    if ([x, y][axis] >= low - slack && [x, y][axis] <= high + slack) return;
    const [from, to] = [low, high].map((value) => Number(value.toPrecision(8)));
    throw fail(
      `is outside the part of the grid that no absorbing layer takes; keep ${"xy"[axis]} from ${from} to ${to}`,
    );
  });
}

function sourceTerms(
  settings: Settings,
  { medium, span }: Block,
): [Form["sources"], Parameters, Record<string, string>] {
  const terms: Partial<Record<Component, string[]>> = {};
  const [parameters, labels]: [Parameters, Record<string, string>] = [{}, {}];
  const [area, [width]] = [medium.grid.spacing[0] * medium.grid.spacing[1], shapeAt(medium.grid, 3)];
  const own = settings.sources.filter(({ at }) => at[1] >= span[0] && at[1] <= span[1]);
  // Each term costs a little at every point, so sources that share a wavelet share one.
  [...Map.groupBy(own, ({ waveletKey }) => waveletKey).values()].forEach((group, index) => {
    parameters[`wavelet${index}`] = new TimeFunction(group[0].wavelet);
    labels[`wavelet${index}`] = `${group[0].label}.wavelet`;
    for (const name of COMPONENTS) {
      const [place, weights] = [PLACES[name], new Map<number, number>()];
      for (const { at, strengths: { [name]: strength } } of group) {
        for (const [i, j, weight] of strength ? medium.knots(place, at) : []) {
          const gain = strength! * weight / area / (isVelocity(name) ? medium.density(place, i, j) : 1);
          weights.set(j * width + i, (weights.get(j * width + i) ?? 0) + gain);
        }
      }
      if (weights.size === 0) continue;
      parameters[`source${index}_${name}`] = new PointValues(place, (i, j) => weights.get(j * width + i) ?? 0, true);
      (terms[name] ??= []).push(`source${index}_${name} * wavelet${index}`);
    }
  });
  return [terms, parameters, labels];
}

/** An initial value, kept to the points that can carry it: a stress on the free surface would act as a load for ever. */
function initialValue(medium: Medium, name: Component, given: Quantity, check: Checks): Quantity {
  const [{ grid }, place] = [medium, PLACES[name]];
  const share = (i: number, j: number): number => {
    if (medium.fades && !isVelocity(name)) {
      return medium.carried(place, i, j) * Number(place === CENTRE || medium.rigidity(i, j) > 0);
    }
    if (place === CENTRE) return name === "sxx" ? medium.fill(i, j) : Math.floor(medium.fill(i, j));
    return Math.sign(place === 3 ? medium.rigidity(i, j) : medium.density(place, i, j));
  };
  const needed = (i: number, j: number): boolean => share(i, j) > 0 && medium.holds(place, i, j);
  const label = `initial.${name}`;
  const values = sampleQuantity(checkedQuantity(check, label, given), grid, place, { name: label, check, needed });
  const [x, y] = [positions(grid, place, 0), positions(grid, place, 1)];
  const kept = values.map((value, at) => value * share(at % x.length, Math.floor(at / x.length)) || 0);
  return new Field({ x, y, values: kept });
}

/** The points between the absorbing layers, and under the surface and its filter unless that leaves out too many. */
function coreBox({ interior, surface }: Settings, { grid }: Medium): Core["box"] {
  const [[bottom, top], height] = [interior[1], grid.spacing[1]];
  const buried = Math.min(top, ...grid.x.map((x) => (surface?.(x) ?? Infinity) - 4 * height));
  const spans = [interior[0], [bottom, buried - bottom > 0.75 * (top - bottom) ? buried : top]];
  return spans.map((span, axis) => {
    const [low, high] = span.map((value) => Math.round((value - grid.origin[axis]) / grid.spacing[axis]));
    return [Math.max(low + 1, 0), Math.min(high - 1, grid.size[axis])];
  });
}

/**
 * The model of one block.
 *
 * @param speed The fastest wave of the whole model, m/s, so that the absorbing layers of all blocks agree.
 */
export function elasticBlueprint(
  settings: Settings,
  block: Block,
  speed: number,
  description: Description,
  check: Checks,
): Blueprint {
  const wide = block.order === 4 ? wideParameters(block) : undefined;
  const [sources, sourceParameters, labels] = sourceTerms(settings, block);
  const absorbs = settings.domain.periodic.map((periodic) => !periodic && settings.absorbing > 0);
  const stencil = block.order === 2 ? "second" : wide ? "narrowing" : "fourth";
  const given = Object.entries(settings.initial).filter(([, value]) => value !== undefined) as [Component, Quantity][];
  const text = elasticEquations({ stencil, absorbs, halved: block.medium.halved, filter: settings.filter, sources });
  const mayIdle = Object.keys(text.fields).filter((name) => !Object.hasOwn(PLACES, name));
  return {
    ...text,
    core: wide || absorbs.includes(true) ? { box: coreBox(settings, block.medium), mayIdle } : undefined,
    parameters: {
      ...materialParameters(block),
      ...wide,
      ...layerParameters(settings, speed),
      ...filterParameters(settings, block, check),
      ...sourceParameters,
    },
    initial: Object.fromEntries(given.map(([name, value]) => [name, initialValue(block.medium, name, value, check)])),
    shown: Object.fromEntries(COMPONENTS.map((name) => [name, { of: `shown_${name}`, units: UNITS[name] }])),
    budgets: { kineticEnergy: { of: "kinetic", units: "J/m" }, strainEnergy: { of: "strain", units: "J/m" } },
    ...{ labels, description, walls: "zero", main: "vy", scheme: STAGGERED },
  };
}
