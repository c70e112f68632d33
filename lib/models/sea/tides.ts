/** Tidal constituents, and the equilibrium tide that they make up. */
import { DEGREE, type Quantity } from "../../grids/mod.ts";
import { TimeFunction } from "../../kernels/mod.ts";
import { type Checks, show } from "../../support/mod.ts";
import { type Parameters, sumOf } from "./parameters.ts";

/** One wave of a tide: amplitude × cos(ωt − phase), with t the model's time. */
export interface Harmonic<Value = Quantity> {
  /** Half the range. */
  amplitude: Value;
  /** Of the amplitude. Default: SI. */
  units?: string;
  /** The lag, degrees. Default 0. */
  phase?: Value;
  /** In seconds. Needed only for a name that is not a known constituent. */
  period?: number;
}

/** A tide by the names of its constituents, such as `{ M2: { amplitude: 1.2, phase: 40 } }`. */
export type Tide = Readonly<Record<string, Harmonic>>;

/** Options of the tide-raising force. */
export interface TidalPotential {
  /** Default: M2, S2, N2, K2, K1, O1, P1 and Q1. */
  constituents?: readonly string[];
  /** The date at t = 0. Default: none, and every constituent then peaks over Greenwich at t = 0. */
  epoch?: Date;
}

/**
 * The mean sun's hour angle at Greenwich, and the mean longitudes of the moon, the sun and the lunar perigee: degrees
 * at noon on 1 January 2000, and degrees per hour.
 */
const ANGLES = [[0, 15], [218.3165, 0.54901652], [280.4665, 0.04106864], [83.3532, 0.00464181]];
const NOON_2000 = Date.UTC(2000, 0, 1, 12);

/** The multiples of the four angles in each argument, after Schureman (1958). */
const ARGUMENTS: Readonly<Record<string, readonly number[]>> = {
  M2: [2, -2, 2, 0],
  S2: [2, 0, 0, 0],
  N2: [2, -3, 2, 1],
  K1: [1, 0, 1, 0],
  O1: [1, -2, 1, 0],
  M4: [4, -4, 4, 0],
  K2: [2, 0, 2, 0],
  P1: [1, 0, -1, 0],
  Q1: [1, -3, 1, 1],
  MS4: [4, -2, 2, 0],
  MN4: [4, -5, 4, 1],
  M6: [6, -6, 6, 0],
  "2N2": [2, -4, 2, 2],
  MU2: [2, -4, 4, 0],
  NU2: [2, -3, 4, -1],
  L2: [2, -1, 2, -1],
  M3: [3, -3, 3, 0],
  S4: [4, 0, 0, 0],
  Mf: [0, 2, 0, 0],
  Mm: [0, 1, 0, -1],
  Ssa: [0, 0, 2, 0],
  Sa: [0, 0, 1, 0],
};

/** The equilibrium amplitude, m, the share of it that the yielding Earth leaves (Wahr 1981), and a phase, degrees. */
const EQUILIBRIUM: Readonly<Record<string, readonly [amplitude: number, share: number, offset: number]>> = {
  M2: [0.242334, 0.693, 0],
  S2: [0.112743, 0.693, 0],
  N2: [0.046397, 0.693, 0],
  K2: [0.030684, 0.693, 0],
  K1: [0.141565, 0.736, -90],
  O1: [0.100661, 0.695, 90],
  P1: [0.046848, 0.706, 90],
  Q1: [0.019273, 0.695, 90],
};

/** The names of the known constituents. */
export const CONSTITUENTS: readonly string[] = Object.keys(ARGUMENTS);

const argument = (name: string, part: number): number =>
  ARGUMENTS[name].reduce((sum, multiple, angle) => sum + multiple * ANGLES[angle][part], 0);

/** The angular frequency of a known constituent, rad/s. */
export function frequencyOf(name: string): number {
  return argument(name, 1) * DEGREE / 3600;
}

/** The level at which the sea would stand under the moon and sun, as a term of the equations. */
export function equilibriumTide(given: boolean | TidalPotential, parameters: Parameters, check: Checks): string {
  if (given === false) return "0";
  if (!parameters.grid.geographic) throw check.range("tidalPotential needs a longitude-latitude grid");
  const known = Object.keys(EQUILIBRIUM);
  const { constituents = known, epoch } = given === true
    ? {}
    : check.options(given, ["constituents", "epoch"], "tidalPotential");
  if (!Array.isArray(constituents)) {
    throw check.type(`tidalPotential.constituents must be an array of names, got ${show(constituents)}`);
  }
  if (epoch !== undefined && !(epoch instanceof Date && Number.isFinite(epoch.getTime()))) {
    throw check.type(`tidalPotential.epoch must be a valid Date, got ${show(epoch)}`);
  }
  const waves = [...new Set(constituents)].map((name) => {
    const [amplitude, share, offset] = EQUILIBRIUM[check.choice("tidalPotential.constituents", name, known)];
    const start = epoch ? argument(name, 0) + argument(name, 1) * (epoch.getTime() - NOON_2000) / 3.6e6 + offset : 0;
    return { species: ARGUMENTS[name][0], size: amplitude * share, frequency: frequencyOf(name), start: start % 360 };
  });
  // All the waves of a species share their shape, so each species is two fixed patterns times two functions of time.
  return sumOf([1, 2].flatMap((species) => {
    const members = waves.filter((wave) => wave.species === species);
    const shape = (y: number): number => species === 1 ? Math.sin(2 * y * DEGREE) : Math.cos(y * DEGREE) ** 2;
    return members.length === 0 ? [] : [Math.cos, Math.sin].map((part, index) => {
      const pattern = (x: number, y: number): number => (1 - 2 * index) * shape(y) * part(species * x * DEGREE);
      const swing = (time: number): number =>
        members.reduce((sum, { size, frequency, start }) => sum + size * part(frequency * time + start * DEGREE), 0);
      return [pattern, new TimeFunction(swing)].map((factor) => parameters.add("tidalPotential", factor)).join(" * ");
    });
  }));
}
