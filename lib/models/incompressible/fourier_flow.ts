/** The operators of the Navier-Stokes equations on a periodic box. A velocity is the spectrum of u and then that of v. */
import type { StructuredGrid } from "../../grids/mod.ts";
import { gmres, PeriodicBox } from "../../numerics/mod.ts";

/** Σ weight × vector. */
export function blend(...terms: readonly (readonly [weight: number, vector: Float64Array])[]): Float64Array {
  const sum = new Float64Array(terms[0][1].length);
  for (const [weight, vector] of terms) {
    for (let at = 0; weight !== 0 && at < sum.length; at++) sum[at] += weight * vector[at];
  }
  return sum;
}

/** A velocity and its gradient at the points: `slopes[i][j]` is the derivative of component i along axis j. */
export interface Sampled {
  readonly values: readonly Float64Array[];
  readonly slopes: readonly (readonly Float64Array[])[];
}

/** A Fourier-Galerkin method with the two-thirds rule. */
export class FourierFlow {
  readonly box: PeriodicBox;
  readonly #basis: Float64Array[] = [];

  constructor(readonly grid: StructuredGrid, readonly viscosity: number) {
    this.box = new PeriodicBox(grid.size, grid.extent);
  }

  /** The spectra of a velocity's two components. */
  parts(velocity: Float64Array): Float64Array[] {
    return [velocity.subarray(0, velocity.length / 2), velocity.subarray(velocity.length / 2)];
  }

  /** The velocity that has two components at the points, without the waves that are not kept. */
  from(components: readonly Float64Array[]): Float64Array {
    const { box } = this, velocity = new Float64Array(4 * box.points);
    components.forEach((values, axis) => velocity.set(box.truncate(box.spectrum(values)), 2 * axis * box.points));
    return velocity;
  }

  sample(velocity: Float64Array): Sampled {
    const parts = this.parts(velocity);
    return { values: this.box.values(...parts), slopes: parts.map((part) => this.box.gradient(part)) };
  }

  /** The integral of a · b over the box. */
  inner(a: Float64Array, b: Float64Array): number {
    let sum = 0;
    for (let at = 0; at < a.length; at++) sum += a[at] * b[at];
    return sum * this.grid.extent[0] * this.grid.extent[1] / this.box.points ** 2;
  }

  /** The spectrum of the divergence, or of the curl. */
  differentiate(velocity: Float64Array, kind: "divergence" | "curl"): Float64Array {
    const [u, v] = this.parts(velocity), { box } = this;
    return kind === "curl"
      ? blend([1, box.derivative(v, 0)], [-1, box.derivative(u, 1)])
      : blend([1, box.derivative(u, 0)], [1, box.derivative(v, 1)]);
  }

  /** The skew form a·∇b + ½(∇·a) b, or else the EMAC form 2 D(a) b + (∇·a) b of Charnyi et al. (2017). */
  convection(a: Sampled, b: Sampled, emac = false): Float64Array {
    const [[ux], [, vy]] = a.slopes, [first, second] = (emac ? b : a).values;
    return this.from([0, 1].map((i) => {
      const own = b.values[i],
        [alongX, alongY] = emac ? a.slopes[i] : b.slopes[i],
        [turnedX, turnedY] = [a.slopes[0][i], a.slopes[1][i]];
      const result = new Float64Array(own.length);
      for (let at = 0; at < own.length; at++) {
        const swelling = (ux[at] + vy[at]) * own[at], carried = first[at] * alongX[at] + second[at] * alongY[at];
        result[at] = emac
          ? carried + first[at] * turnedX[at] + second[at] * turnedY[at] + swelling
          : carried + swelling / 2;
      }
      return result;
    }));
  }

  /** Solves v − h ν∇²v + h∇p = right, with ∇·v + εp = 0. With h = 0 and ε = 0 that is the projection. */
  stokes(right: Float64Array, h: number, epsilon = 0): Float64Array {
    const { wavenumbers: [kx, ky], squares } = this.box,
      half = right.length / 2,
      result = new Float64Array(right.length);
    for (let at = 0; at < half; at++) {
      const mode = at >> 1, square = squares[mode], damping = 1 + h * this.viscosity * square;
      const removed = epsilon === 0 ? 1 : h * square / (epsilon * damping + h * square);
      const along = square === 0 ? 0 : removed * (kx[mode] * right[at] + ky[mode] * right[half + at]) / square;
      result[at] = (right[at] - along * kx[mode]) / damping;
      result[half + at] = (right[half + at] - along * ky[mode]) / damping;
    }
    return result;
  }

  /** The same with a linear term h N(v) added on the left; `undefined` if GMRES cannot solve it. */
  oseen(
    right: Float64Array,
    h: number,
    epsilon: number,
    linear: (v: Sampled) => Float64Array,
  ): Float64Array | undefined {
    const solution = this.stokes(right, h, epsilon);
    const apply = (v: Float64Array, into: Float64Array): void =>
      into.set(blend([1, v], [h, this.stokes(linear(this.sample(v)), h, epsilon)]));
    return gmres(apply, solution, 1e-11, this.#basis) <= 1e-9 ? solution : undefined;
  }

  /** The pressure over the density at the points, under a force. */
  pressure(velocity: Float64Array, force: Float64Array): Float64Array {
    const sampled = this.sample(velocity), { squares } = this.box;
    const source = this.differentiate(blend([1, this.convection(sampled, sampled)], [-1, force]), "divergence");
    return this.box.values(source.map((value, at) => squares[at >> 1] === 0 ? 0 : value / squares[at >> 1]))[0];
  }
}
