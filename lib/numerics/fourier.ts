/** Discrete Fourier transforms of any length, in one and two dimensions. Complex values lie as re, im, re, im, … */
import RadixFour from "npm:fft.js@4.0.4";

/** Writes X[k] = Σ x[j] exp(−2πi jk/n) into another array. */
type Transform = (into: Float64Array, from: Float64Array) => void;

/** Beyond this odd factor, three padded transforms cost less than summing its terms. */
const LARGEST_DIRECT_FACTOR = 15;

function unitRoots(count: number, turns: (k: number) => number): Float64Array {
  return new Float64Array(2 * count).map((_, at) => (at & 1 ? Math.sin : Math.cos)(-2 * Math.PI * turns(at >> 1)));
}

function powerOfTwo(n: number): Transform {
  if (n === 1) return (into, from) => into.set(from);
  const plan = new RadixFour(n);
  return (into, from) => plan.transform(into, from);
}

/** One Cooley-Tukey split into `odd` interleaved transforms whose length is a power of two. */
function withOddFactor(n: number, odd: number): Transform {
  const length = n / odd, inner = powerOfTwo(length), roots = unitRoots(n, (k) => k / n);
  const [part, spectrum] = [new Float64Array(2 * length), new Float64Array(2 * length)];
  return (into, from) => {
    into.fill(0);
    for (let r = 0; r < odd; r++) {
      for (let j = 0; j < length; j++) {
        part[2 * j] = from[2 * (j * odd + r)];
        part[2 * j + 1] = from[2 * (j * odd + r) + 1];
      }
      inner(spectrum, part);
      for (let k = 0, root = 0; k < n; k++, root = root + r < n ? root + r : root + r - n) {
        const at = 2 * (k & length - 1), re = spectrum[at], im = spectrum[at + 1];
        into[2 * k] += re * roots[2 * root] - im * roots[2 * root + 1];
        into[2 * k + 1] += re * roots[2 * root + 1] + im * roots[2 * root];
      }
    }
  };
}

/** The first `count` products of two complex lists. */
function multiply(into: Float64Array, a: Float64Array, b: Float64Array, count: number): void {
  for (let at = 0; at < 2 * count; at += 2) {
    const re = a[at] * b[at] - a[at + 1] * b[at + 1];
    into[at + 1] = a[at] * b[at + 1] + a[at + 1] * b[at];
    into[at] = re;
  }
}

/** Bluestein's (1970) transform as a convolution with a chirp. */
function byChirp(n: number): Transform {
  const padded = 2 ** Math.ceil(Math.log2(2 * n)), plan = new RadixFour(padded);
  const chirp = unitRoots(n, (k) => k * k % (2 * n) / (2 * n));
  const [a, b, response] = [0, 1, 2].map(() => new Float64Array(2 * padded));
  for (let k = 0; k < n; k++) {
    for (const at of [k, (padded - k) % padded]) a.set([chirp[2 * k], -chirp[2 * k + 1]], 2 * at);
  }
  plan.transform(response, a);
  return (into, from) => {
    multiply(a.fill(0), from, chirp, n);
    plan.transform(b, a);
    multiply(b, b, response, padded);
    plan.inverseTransform(a, b);
    multiply(into, a, chirp, n);
  };
}

function transformOf(n: number): Transform {
  const odd = n / (n & -n);
  return odd === 1 ? powerOfTwo(n) : odd <= LARGEST_DIRECT_FACTOR ? withOddFactor(n, odd) : byChirp(n);
}

/** Transforms of `height` rows of `width` complex values, in place and without allocating. */
export class Fourier {
  readonly #axes: readonly { transform: Transform; line: Float64Array; result: Float64Array }[];

  constructor(readonly width: number, readonly height = 1) {
    this.#axes = [width, height].map((n) => (
      { transform: transformOf(n), line: new Float64Array(2 * n), result: new Float64Array(2 * n) }
    ));
  }

  /** Transforms every line along an axis. Swapping the real and imaginary parts turns the transform round. */
  #sweep(data: Float64Array, axis: number, swap: number, scale: number): void {
    const { width, height } = this, { transform, line, result } = this.#axes[axis];
    const count = axis === 0 ? width : height, stride = axis === 0 ? 2 : 2 * width, gap = axis === 0 ? 2 * width : 2;
    for (let first = 0, lines = width * height / count; lines > 0; lines--, first += gap) {
      for (let k = 0, at = first; k < count; k++, at += stride) {
        line[2 * k] = data[at + swap];
        line[2 * k + 1] = data[at + 1 - swap];
      }
      transform(result, line);
      for (let k = 0, at = first; k < count; k++, at += stride) {
        data[at + swap] = scale * result[2 * k];
        data[at + 1 - swap] = scale * result[2 * k + 1];
      }
    }
  }

  /** Replaces values by their plain sums, X[k] = Σ x[j] exp(−2πi jk/n). */
  forward(data: Float64Array): Float64Array {
    this.#sweep(data, 0, 0, 1);
    if (this.height > 1) this.#sweep(data, 1, 0, 1);
    return data;
  }

  /** Undoes `forward`. */
  inverse(data: Float64Array): Float64Array {
    this.#sweep(data, 0, 1, 1 / (this.width * this.height));
    if (this.height > 1) this.#sweep(data, 1, 1, 1);
    return data;
  }
}

/** The signed number of waves that entry k of a transform of length n stands for. */
export function waveCount(k: number, n: number): number {
  return 2 * k > n ? k - n : k;
}
