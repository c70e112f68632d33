/** The drag of the sea on the wind: τ = ρ C |U| U, with U at 10 m. */
import type { Checks } from "../../support/mod.ts";

/** The density of air, kg/m³. */
export const AIR_DENSITY = 1.225;

/** Drag levels off in hurricanes (Donelan et al. 2004), so each law keeps its value at this speed, m/s. */
const SATURATION = 33;

const LAWS = {
  /** Garratt (1977). */
  "garratt": (speed: number): number => (0.75 + 0.067 * speed) * 1e-3,
  /** Large and Pond (1981). */
  "large-pond": (speed: number): number => speed < 11 ? 1.2e-3 : (0.49 + 0.065 * speed) * 1e-3,
  /** Smith and Banke (1975). */
  "smith-banke": (speed: number): number => (0.63 + 0.066 * speed) * 1e-3,
  /** Wu (1982). */
  "wu": (speed: number): number => (0.8 + 0.065 * speed) * 1e-3,
};

/** A law by its authors, a constant coefficient, or a function from wind speed in m/s to the coefficient. */
export type DragLaw = "garratt" | "large-pond" | "smith-banke" | "wu" | number | ((speed: number) => number);

/** The coefficient as a function of speed, and its name. */
export function checkedDrag(check: Checks, law: DragLaw): [coefficient: (speed: number) => number, name: string] {
  const bounds = { min: 0, below: 0.1 };
  if (typeof law === "function") {
    return [(speed) => check.number(`drag(${speed})`, law(speed), bounds), "a given drag law"];
  }
  if (typeof law === "number") return [(check.number("drag", law, bounds), () => law), `a drag coefficient of ${law}`];
  const formula = LAWS[check.choice("drag", law, Object.keys(LAWS) as (keyof typeof LAWS)[])];
  return [(speed) => formula(Math.min(speed, SATURATION)), `the ${law} drag law`];
}
