import { type Field, profileOf } from "../../grids/mod.ts";
import { chainEigenvalue, chainMode } from "../../numerics/mod.ts";
import { type Chart, Checks, Described, type Description, formatNumber, show } from "../../support/mod.ts";
import type { Profile } from "./options.ts";
import { readProfile } from "./profile.ts";

/** Options of {@linkcode verticalModes}. */
export interface VerticalModesOptions {
  /** m. */
  depth: number;
  /** Potential density, kg/m³, as a profile or a function of the height, m, which is negative below the surface. */
  density: Profile | ((z: number) => number);
  /** The number of internal modes. Default 3. */
  count?: number;
  /** The number of equal layers that stand for the profile. Default 2000. */
  levels?: number;
  /** m/s². Default 9.81. */
  gravity?: number;
}

/** The long waves of a stratified sea with a flat bed. Mode 0 is the surface wave, and mode n has n nodes. */
export class VerticalModes extends Described {
  /** The depth of a uniform sea whose waves are as fast, for each mode, m. */
  readonly equivalentDepths: readonly number[];

  /** Users call `verticalModes`. */
  constructor(
    /** The speed of each mode, m/s. */
    readonly speeds: readonly number[],
    /** The profile of horizontal velocity of each mode, positive at the surface and with a mean square of 1. */
    readonly shapes: readonly Field[],
    gravity: number,
  ) {
    super();
    this.equivalentDepths = speeds.map((speed) => speed ** 2 / gravity);
    Object.freeze(this);
  }

  /** Speeds and equivalent depths. */
  override describe(): Description {
    const rows = this.speeds.map((speed, mode) => [mode, speed, this.equivalentDepths[mode]]);
    return {
      headline: "Vertical modes",
      details: [],
      table: { columns: ["mode", "speed (m/s)", "equivalent depth (m)"], rows },
    };
  }

  /** @internal */
  override chart(): Chart {
    return {
      title: "Vertical modes",
      ...{ x: { label: "horizontal velocity" }, y: { kind: "length", label: "z", units: "m" } },
      marks: this.shapes.map(({ name, x, values }) => ({ type: "curve", x: values.data, y: x, label: name })),
    };
  }
}

/**
 * The vertical modes of a density profile under a free surface, without the Boussinesq approximation.
 *
 * @example Two layers: c² is close to g′ h₁ h₂ / H
 * ```ts
 * import { assertAlmostEquals } from "@std/assert";
 * import { verticalModes } from "../../../mod.ts";
 *
 * const { speeds } = verticalModes({ depth: 100, density: (z) => z > -20 ? 1000 : 1001, count: 1 });
 * assertAlmostEquals(speeds[1], Math.sqrt(9.81e-3 * 16), 1e-3);
 * ```
 */
export function verticalModes(options: VerticalModesOptions): VerticalModes {
  const check = new Checks("find vertical modes");
  check.options(options, ["depth", "density", "count", "levels", "gravity"]);
  const depth = check.number("depth", options.depth, { above: 0 });
  const levels = check.number("levels", options.levels ?? 2000, { min: 2, integer: true });
  const count = check.number("count", options.count ?? 3, { min: 0, below: levels, integer: true });
  const gravity = check.number("gravity", options.gravity ?? 9.81, { above: 0 });
  const densityAt = typeof options.density === "function"
    ? options.density
    : readProfile("density", options.density, [-depth, 0], check);
  const z = Array.from({ length: levels }, (_, k) => -depth * (1 - (k + 0.5) / levels));
  const density = z.map((height) => {
    const value = densityAt(height);
    if (Number.isFinite(value) && value > 100) return value;
    throw check.range(`density is ${show(value)} at z = ${formatNumber(height)} m; give the whole density, in kg/m³`);
  });
  // The unknowns are the displacements of the tops of the layers. Each is held by the step in density across it.
  const masses = density.map((value, k) => gravity * (value - (density[k + 1] ?? 0)));
  const overturned = masses.findLastIndex((mass) => mass < -1e-9);
  if (overturned >= 0) {
    throw check.range(
      `density falls with depth at z = ${formatNumber(z[overturned])} m, so the water would overturn; smooth it`,
    );
  }
  const chain = {
    masses: masses.map((mass) => mass > 1e-9 ? mass : 0),
    springs: [...density.map((value) => value * levels / depth), 0],
  };
  const eigenvalues = Array.from({ length: count + 1 }, (_, mode) => chainEigenvalue(chain, mode));
  if (eigenvalues.includes(Infinity)) {
    const found = eigenvalues.indexOf(Infinity) - 1;
    throw check.range(
      `this profile has ${found} internal mode${found === 1 ? "" : "s"}, not ${count}; pass count: ${found}`,
    );
  }
  const shapes = eigenvalues.map((eigenvalue, mode) => {
    const velocity = chainMode(chain, eigenvalue).map((rise, k, all) => rise - (all[k - 1] ?? 0));
    const size = Math.sqrt(velocity.reduce((sum, value) => sum + value * value, 0) / levels) *
      Math.sign(velocity[levels - 1]);
    return profileOf(z, velocity.map((value) => value / size), { name: `mode ${mode}` });
  });
  return new VerticalModes(eigenvalues.map((eigenvalue) => eigenvalue ** -0.5), shapes, gravity);
}
