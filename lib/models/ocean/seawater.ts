/** Equations of state, each both as a function and as equation text. */
import type { Checks } from "../../support/mod.ts";
import { EQUATIONS_OF_STATE, type WaterOptions } from "./options.ts";

/** J/(kg K). */
export const HEAT_CAPACITY = 3992;

/** How density follows from potential temperature, °C, practical salinity and depth, m. */
export interface Seawater {
  /** The reference density, kg/m³. */
  readonly reference: number;
  readonly gravity: number;
  density(temperature: number, salinity: number, depth: number): number;
  /** Defines `excess(T, S, d)`, the density less the reference. */
  readonly equations: string;
  readonly summary: string;
}

/** A power of the salinity, a power of the pressure in bar, and then the polynomial in temperature that they multiply. */
type Row = readonly [salinity: 0 | 1 | 1.5 | 2, pressure: 0 | 1 | 2, ...number[]];

/** The density at the surface and the secant bulk modulus of Jackett and McDougall (1995). */
const SURFACE_DENSITY: readonly Row[] = [
  [0, 0, 999.842594, 6.793952e-2, -9.095290e-3, 1.001685e-4, -1.120083e-6, 6.536332e-9],
  [1, 0, 8.24493e-1, -4.0899e-3, 7.6438e-5, -8.2467e-7, 5.3875e-9],
  [1.5, 0, -5.72466e-3, 1.0227e-4, -1.6546e-6],
  [2, 0, 4.8314e-4],
];
const BULK_MODULUS: readonly Row[] = [
  [0, 0, 1.965933e4, 1.444304e2, -1.706103, 9.648704e-3, -4.190253e-5],
  [1, 0, 5.284855e1, -3.101089e-1, 6.283263e-3, -5.084188e-5],
  [1.5, 0, 3.886640e-1, 9.085835e-3, -4.619924e-4],
  [0, 1, 3.186519, 2.212276e-2, -2.984642e-4, 1.956415e-6],
  [1, 1, 6.704388e-3, -1.847318e-4, 2.059331e-7],
  [1.5, 1, 1.480266e-4],
  [0, 2, 2.102898e-4, -1.202016e-5, 1.394680e-7],
  [1, 2, -2.040237e-6, 6.128773e-8, 6.207323e-10],
];

function valueOf(rows: readonly Row[], temperature: number, salinity: number, pressure: number): number {
  let sum = 0;
  for (const row of rows) {
    let polynomial = 0;
    for (let k = row.length - 1; k >= 2; k--) polynomial = polynomial * temperature + row[k];
    const salty = row[0] === 1.5
      ? salinity * Math.sqrt(salinity)
      : row[0] === 2
      ? salinity * salinity
      : row[0]
      ? salinity
      : 1;
    sum += polynomial * salty * (row[1] === 2 ? pressure * pressure : row[1] ? pressure : 1);
  }
  return sum;
}

function textOf(rows: readonly Row[]): string {
  return rows.map(([salinity, pressure, ...polynomial]) =>
    `(${
      polynomial.reduceRight((rest, value) => `${value} + T * (${rest})`, "0")
    }) * S ** ${salinity} * p ** ${pressure}`
  ).join(" + ");
}

/** The equation of state that some options choose. */
export function readSeawater(options: Omit<WaterOptions, "levels">, check: Checks): Seawater {
  const reference = check.number("density", options.density ?? 1025, { above: 0 });
  const gravity = check.number("gravity", options.gravity ?? 9.81, { above: 0 });
  if (check.choice("equationOfState", options.equationOfState ?? "linear", EQUATIONS_OF_STATE) === "linear") {
    const alpha = check.number("thermalExpansion", options.thermalExpansion ?? 2e-4);
    const beta = check.number("halineContraction", options.halineContraction ?? 7.6e-4);
    return {
      ...{ reference, gravity, summary: `linear, α = ${alpha} 1/K, β = ${beta}` },
      density: (temperature, salinity) => reference * (1 + beta * (salinity - 35) - alpha * (temperature - 10)),
      equations: `excess(T, S, d) = rho * (${beta} * (S - 35) - ${alpha} * (T - 10))`,
    };
  }
  if (options.thermalExpansion !== undefined || options.halineContraction !== undefined) {
    throw check.type("thermalExpansion and halineContraction belong to the linear equation of state; leave them out");
  }
  const barsPerMetre = reference * gravity / 1e5;
  return {
    ...{ reference, gravity, summary: "nonlinear, after Jackett and McDougall (1995)" },
    density(temperature, salinity, depth): number {
      const [salt, pressure] = [Math.max(salinity, 0), barsPerMetre * depth];
      const bulk = valueOf(BULK_MODULUS, temperature, salt, pressure);
      return valueOf(SURFACE_DENSITY, temperature, salt, 0) * bulk / (bulk - pressure);
    },
    equations: `
      bulk(T, S, p) = ${textOf(BULK_MODULUS)}
      compressed(T, S, p) = (${textOf(SURFACE_DENSITY)}) * bulk(T, S, p) / (bulk(T, S, p) - p)
      excess(T, S, d) = compressed(T, max(S, 0), ${barsPerMetre} * d) - rho`,
  };
}
