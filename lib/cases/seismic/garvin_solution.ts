/** The waves from an explosive line source in an elastic half-space (Garvin 1956). */
import { type Complex, complex } from "../../numerics/mod.ts";

/** A half-space and its source, whose moment rate is a Ricker wavelet of unit peak. */
export interface HalfSpace {
  readonly vp: number;
  readonly vs: number;
  readonly density: number;
  /** Of the source, m. */
  readonly depth: number;
  readonly frequency: number;
  readonly delay: number;
}

const { add, subtract, multiply, divide, scale, squareRoot } = complex;
const real = (re: number): Complex => ({ re, im: 0 });
const exponential = ({ re, im }: Complex): Complex => scale({ re: Math.cos(im), im: Math.sin(im) }, Math.exp(re));

/** The outward velocity at a distance from the source in an endless body. */
export function directVelocity({ vp, density, frequency, delay }: HalfSpace, distance: number, time: number): number {
  // ∫ w′(t − r cosh u / vp) cosh u du. The integrand is even and smooth, so the trapezoidal rule converges fast.
  const rate = Math.PI * frequency;
  const reach = Math.acosh(Math.max(1, (time - delay + 6 / rate) * vp / distance));
  const count = Math.ceil(40 + 4 * reach * rate * Math.abs(time - delay + 6 / rate));
  let sum = 0;
  for (let k = 0; k < count; k++) {
    const stretch = Math.cosh((k + 0.5) * reach / count);
    const phase = rate * (time - delay - distance * stretch / vp);
    sum += rate * phase * (4 * phase * phase - 6) * Math.exp(-phase * phase) * stretch;
  }
  return sum * reach / count / (2 * Math.PI * density * vp ** 3);
}

/** The Laplace transform of the reflected velocity, along the surface and downward, summed over wavenumbers. */
function reflected(body: HalfSpace, offset: number, depth: number, s: Complex, spacing: number): Complex[] {
  const { vp, vs, density, frequency, delay } = body;
  const [square, rate] = [multiply(s, s), Math.PI * frequency];
  const highest = 1.3 * complex.modulus(s) / vs + 16 / (body.depth + depth);
  let [along, down] = [real(0), real(0)];
  for (let k = spacing / 2; k < highest; k += spacing) {
    const [nu, gamma] = [vp, vs].map((speed) => squareRoot(add(real(k * k), scale(square, speed ** -2))));
    const q = add(real(2 * k * k), scale(square, vs ** -2));
    const [qq, cross] = [multiply(q, q), scale(multiply(nu, gamma), 4 * k * k)];
    const incident = divide(exponential(scale(nu, -body.depth)), multiply(nu, subtract(qq, cross)));
    const p = multiply(multiply(incident, add(qq, cross)), exponential(scale(nu, -depth)));
    const sv = multiply(multiply(incident, scale(multiply(nu, q), 4 * k)), exponential(scale(gamma, -depth)));
    along = add(along, scale(subtract(scale(p, k), multiply(gamma, sv)), Math.sin(k * offset)));
    down = add(down, scale(subtract(multiply(nu, p), scale(sv, k)), Math.cos(k * offset)));
  }
  const wavelet = multiply(square, exponential(subtract(scale(square, 0.25 / rate ** 2), scale(s, delay))));
  const factor = scale(wavelet, spacing / (4 * Math.sqrt(Math.PI) * rate ** 3 * density * vp * vp));
  return [multiply(along, factor), multiply(down, factor)];
}

/**
 * The velocity along the surface and outward through it, at a receiver some `offset` along and `depth` down, up to a
 * time. The reflections come from Bouchon's (1981) sum over discrete wavenumbers at complex frequencies.
 */
export function garvinVelocity(
  body: HalfSpace,
  offset: number,
  depth: number,
  until: number,
): (time: number) => [along: number, up: number] {
  // What wraps round in time is damped by e⁻¹⁰, and the images of the source are too far away to be heard.
  const period = 2 * Math.max(until, 2 * body.delay);
  const [damping, spacing] = [10 / period, 2 * Math.PI / (Math.abs(offset) + body.vp * period)];
  const spectrum = Array.from({ length: Math.ceil(4.5 * body.frequency * period) }, (_, n) => {
    const s = { re: damping, im: 2 * Math.PI * (n + 0.5) / period };
    return { s, parts: reflected(body, offset, depth, s, spacing) };
  });
  const distance = Math.hypot(offset, depth - body.depth);
  return (time) => {
    let [along, down] = [0, 0];
    for (const { s, parts } of spectrum) {
      const wave = exponential(scale(s, time));
      along += multiply(parts[0], wave).re * 2 / period;
      down += multiply(parts[1], wave).re * 2 / period;
    }
    const direct = directVelocity(body, distance, time) / distance;
    return [along + direct * offset, -down + direct * (body.depth - depth)];
  };
}
