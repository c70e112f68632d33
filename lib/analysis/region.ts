import { RadiusTracker } from "../numerics/mod.ts";
import { checkedScheme, isSplit, type Scheme } from "../schemes/mod.ts";
import { type Chart, Checks, Described, type Description, formatNumber, type Mark } from "../support/mod.ts";
import { decayLimit, oscillationLimit } from "./limits.ts";
import { ScalarStep } from "./step_matrix.ts";

const PLANES = ["explicit", "implicit", "frequencies"] as const;

/** The plane in which a stability region is drawn. */
export type Plane = "explicit" | "implicit" | "frequencies";

/** Options of {@linkcode stabilityRegion}. */
export interface RegionOptions {
  /**
   * The complex λΔt of the unmarked terms (`"explicit"`, the default) or of those marked as `"implicit"`, which differ
   * only for a split scheme; or `"frequencies"`, with the unmarked, slow ωΔt across and the marked, fast one up.
   */
  plane?: Plane;
  /** The span across. Default: enough to show the limits. */
  x?: readonly [number, number];
  /** The span upwards. */
  y?: readonly [number, number];
  /** The points along each side. Default 300. */
  size?: number;
}

/** Growth below this is rounding. */
const NEUTRAL = 1 + 1e-7;

/** What {@linkcode stabilityRegion} returns. */
export class StabilityRegion extends Described {
  /** Users call `stabilityRegion`. */
  constructor(
    /** The scheme. */
    readonly scheme: Scheme,
    /** What the axes stand for. */
    readonly plane: Plane,
    /** The positions across. */
    readonly x: readonly number[],
    /** The positions upwards. */
    readonly y: readonly number[],
    /** The largest |A| at each point, row after row from the lowest y. */
    readonly growth: Float64Array,
  ) {
    super();
  }

  /** The window, and how much of it is stable. */
  override describe(): Description {
    const span = (axis: readonly number[]): string => `${formatNumber(axis[0])} to ${formatNumber(axis.at(-1)!)}`;
    const stable = this.growth.filter((value) => value <= NEUTRAL).length / this.growth.length;
    const [across, up] = this.#labels;
    return {
      headline: `Stability region of ${this.scheme.name}`,
      details: [[across, span(this.x)], [up, span(this.y)], [
        "stable",
        `${formatNumber(100 * stable, 3)}% of the window`,
      ]],
    };
  }

  get #labels(): string[] {
    return this.plane === "frequencies" ? ["slow ωΔt", "fast ωΔt"] : ["Re λΔt", "Im λΔt"];
  }

  /** The stable area, tinted. A two-frequency map also has contours of the largest |A|. */
  override chart(): Chart {
    const { x, y, scheme, plane } = this;
    const lattice = { x, y, values: this.growth.map((value) => Math.min(value, 10)) };
    const marks: Mark[] = [{ type: "region", below: NEUTRAL, ...lattice }];
    if (plane === "frequencies") {
      marks.push({
        type: "contours",
        levels: [0.5, 0.7, 0.9, 1.01, 1.2, 1.5],
        numbered: true,
        colour: "ink",
        ...lattice,
      });
    } else marks.push({ type: "rule", x: 0 }, { type: "rule", y: 0 });
    // The region of a neutral scheme is a line, which no lattice can show.
    const edge = plane === "explicit" && decayLimit(scheme) === 0 ? Math.min(oscillationLimit(scheme), 1e6) : 0;
    if (edge > 0) marks.push({ type: "curve", x: [0, 0], y: [Math.max(-edge, y[0]), Math.min(edge, y.at(-1)!)] });
    const [across, up] = this.#labels;
    return {
      title: scheme.name + (isSplit(scheme.plan()) && plane !== "frequencies" ? `, ${plane} half` : ""),
      x: { label: across, range: [x[0], x.at(-1)!] },
      y: { label: up, range: [y[0], y.at(-1)!] },
      trueShape: plane !== "frequencies",
      marks,
    };
  }
}

function defaultWindow(scheme: Scheme, plane: Plane): [x: [number, number], y: [number, number]] {
  const limits = [decayLimit(scheme), oscillationLimit(scheme)];
  const bounded = limits.every(Number.isFinite) && !(plane === "implicit" && isSplit(scheme.plan()));
  const size = bounded ? 1.25 * Math.max(0.5, ...limits) : 5;
  if (plane === "frequencies") return [[-1.2 * size, 1.2 * size], [0, 3]];
  return [[-size, bounded ? size / 2 : size], [-size, size]];
}

/**
 * The largest amplification factor over a plane of steps.
 *
 * @example Euler's disc
 * ```ts
 * import { assertAlmostEquals } from "@std/assert";
 * import { scheme, stabilityRegion } from "../../mod.ts";
 *
 * const { growth } = stabilityRegion(scheme("Euler"), { x: [-2, 0], y: [-1, 1] });
 * assertAlmostEquals(growth.filter((value) => value <= 1).length / growth.length, Math.PI / 4, 0.01);
 * ```
 */
export function stabilityRegion(scheme: Scheme, options: RegionOptions = {}): StabilityRegion {
  const check = new Checks("find stability region");
  const scalar = new ScalarStep(checkedScheme(check, scheme).plan());
  check.options(options, ["plane", "x", "y", "size"]);
  const plane = check.choice("plane", options.plane ?? "explicit", PLANES);
  const size = check.number("size", options.size ?? 300, { min: 2, max: 4000, integer: true });
  const [x, y] = (["x", "y"] as const).map((name, axis) => {
    const [low, high] = check.interval(name, options[name] ?? defaultWindow(scheme, plane)[axis]);
    return Array.from({ length: size }, (_, k) => (low * (size - 1 - k) + high * k) / (size - 1));
  });
  const { step } = scalar;
  const [growth, tracker] = [new Float64Array(size * size), new RadiusTracker(step.plan.next.length * step.fields)];
  const [z, zImplicit] = [{ re: 0, im: 0 }, { re: 0, im: 0 }];
  const [moving, mirrored] = [plane === "implicit" ? zImplicit : z, plane !== "frequencies" && y[0] === -y[size - 1]];
  for (let j = 0; j < (mirrored ? size / 2 : size); j++) {
    for (let k = 0; k < size; k++) {
      // Back and forth, so that each point is next to the last.
      const i = j % 2 === 0 ? k : size - 1 - k;
      if (plane === "frequencies") z.im = x[i], zImplicit.im = y[j];
      else moving.re = x[i], moving.im = y[j];
      const matrix = step.matrix(scalar.system(z, zImplicit), 1);
      const radius = matrix ? tracker.radius(matrix) : Infinity;
      growth[j * size + i] = step.span === 1 ? radius : radius ** (1 / step.span);
    }
    if (mirrored) growth.copyWithin((size - 1 - j) * size, j * size, (j + 1) * size);
  }
  return new StabilityRegion(scheme, plane, x, y, growth);
}
