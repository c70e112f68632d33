/** Slope limiters, as functions of the equation language. Each gives half a cell's slope from the jumps on its two sides. */

/** `clipped` holds a value between zero and a bound of either sign. */
const SHARED = `
  minmod(a, b) = max(min(a, b), min(max(a, b), 0))
  clipped(value, bound) = minmod(value, bound)`;

/** The name of a slope limiter. */
export type Limiter = "mc" | "minmod" | "van-leer" | "van-albada" | "superbee" | "first-order";

const HALF_SLOPES: Readonly<Record<Limiter, string>> = {
  "mc": "clipped((a + b) / 4, minmod(a, b))",
  "minmod": "minmod(a, b) / 2",
  "van-leer": "a * b > 0 ? a * b / (a + b) : 0",
  "van-albada": "a * b > 0 ? a * b * (a + b) / (2 * (a * a + b * b)) : 0",
  "superbee": "clipped((abs(a) > abs(b) ? a : b) / 2, minmod(a, b))",
  "first-order": "0 * a",
};

/** Every limiter's name. */
export const LIMITERS = Object.keys(HALF_SLOPES) as readonly Limiter[];

/** Defines `halfSlope(a, b)`, and `gentleSlope(a, b)`, which never lets the values at a face cross. */
export function limiterFunctions(limiter: Limiter): string {
  return `${SHARED}
  halfSlope(a, b) = ${HALF_SLOPES[limiter]}
  gentleSlope(a, b) = ${HALF_SLOPES[limiter === "first-order" ? limiter : "minmod"]}`;
}
