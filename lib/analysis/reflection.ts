import { type Complex, complex } from "../numerics/mod.ts";
import { Checks } from "../support/mod.ts";

/** The wave that meets a boundary. */
export interface ReflectionOptions {
  /** Between its direction and the boundary's normal, anticlockwise, degrees. Default 0. */
  angle?: number;
  /** Of an absorbing boundary: 1 or 2. Default 2. */
  order?: number;
  /** In seconds. Needed with friction or rotation. */
  period?: number;
  /** The rate of linear drag, 1/s. Default 0. */
  linearDrag?: number;
  /** The Coriolis parameter, 1/s. Default 0. */
  coriolis?: number;
}

const KINDS = ["wall", "velocity", "discharge", "level", "radiation", "flather", "incoming", "absorbing"] as const;

/**
 * The level of the wave that a boundary sends back, over that of the long wave that meets it, in the linear equations
 * before they are put on a grid. See Vreugdenhil (1994), section 5.4. Time goes as exp(−iωt).
 *
 * @param kind As in a model's `boundaries`.
 *
 * @example At 45° the second-order condition reflects the square of what the first does
 * ```ts
 * import { assertAlmostEquals } from "@std/assert";
 * import { reflectionCoefficient } from "../../mod.ts";
 *
 * assertAlmostEquals(reflectionCoefficient("radiation", { angle: 45 }).re, -0.171573, 1e-6);
 * assertAlmostEquals(reflectionCoefficient("absorbing", { angle: 45 }).re, -0.029437, 1e-6);
 * ```
 */
export function reflectionCoefficient(
  kind: "wall" | "velocity" | "discharge" | "level" | "radiation" | "flather" | "incoming" | "absorbing",
  options: ReflectionOptions = {},
): Complex {
  const check = new Checks("find reflection coefficient");
  check.choice("the kind", kind, KINDS);
  const { angle = 0, order = 2, period, linearDrag = 0, coriolis = 0 } = check.options(options, [
    "angle",
    "order",
    "period",
    "linearDrag",
    "coriolis",
  ]);
  const turn = check.number("angle", angle, { above: -90, below: 90 }) * Math.PI / 180;
  check.number("order", order, { min: 1, max: 2, integer: true });
  const rates = [check.number("linearDrag", linearDrag, { min: 0 }), check.number("coriolis", coriolis)];
  const time = rates.some(Boolean) || period !== undefined
    ? check.number("period", period, { above: 0 }) / (2 * Math.PI)
    : 1;
  // From here on the frequency, gravity and the speed of long waves are 1.
  const [r, f] = rates.map((rate) => rate * time);
  if (r === 0 && Math.abs(f) >= 1) throw check.range("no free wave is slower than the inertial period; shorten period");
  const { add, subtract, multiply, divide, scale } = complex;
  const [one, minusI, damped] = [{ re: 1, im: 0 }, { re: 0, im: -1 }, { re: r, im: -1 }];
  const inertia = add(multiply(damped, damped), { re: f * f, im: 0 });
  const wavenumber = complex.squareRoot(divide(inertia, multiply(minusI, damped)));
  const along = scale(wavenumber, Math.sin(turn));
  /** What the condition leaves over for a wave of unit level that runs out (1) or in (−1). */
  const residual = (direction: number): Complex => {
    const across = scale(wavenumber, direction * Math.cos(turn));
    const velocity = (own: Complex, other: Complex, sign: number): Complex =>
      divide(multiply(minusI, add(multiply(own, damped), scale(other, sign * f))), inertia);
    const out = velocity(across, along, 1);
    if (kind === "level") return one;
    if (kind === "wall" || kind === "velocity" || kind === "discharge") return out;
    const sideways = kind === "absorbing" && order === 2 ? 0.5 : 0;
    return add(subtract(out, one), scale(multiply(along, velocity(along, across, -1)), sideways));
  };
  const { re, im } = divide(residual(1), residual(-1));
  return { re: 0 - re, im: 0 - im };
}
