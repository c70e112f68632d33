/** The Bessel function Jₙ(x) of whole order. The midpoint rule on its periodic integral is exact to rounding. */
export function besselJ(order: number, x: number): number {
  const count = Math.ceil(0.75 * (Math.abs(x) + Math.abs(order))) + 20;
  let sum = 0;
  for (let k = 0; k < count; k++) {
    const angle = Math.PI * (k + 0.5) / count;
    sum += Math.cos(order * angle - x * Math.sin(angle));
  }
  return sum / count;
}
