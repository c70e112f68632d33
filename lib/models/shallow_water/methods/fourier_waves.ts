/** The linear waves of the Fourier model, which a semi-implicit scheme solves for mode by mode. */

/** Fulton's (2007) choices of unknowns. Each has one for the vortical flow, one for the divergent flow, and the level. */
export type Form = "vorticity-divergence" | "stream-function" | "potential-vorticity";

/** The state of rest that the waves are taken about. */
export interface Rest {
  readonly g: number;
  readonly depth: number;
  readonly f: number;
  /** Whether rotation is among the waves' terms. */
  readonly turning: boolean;
}

/**
 * For each mode, x′ = a y, y′ = b x + c η and η′ = d y. A vector holds the spectra of x, y and η, and then the two
 * components of the mean flow, which only turns.
 */
export class Waves {
  readonly #weights: Float64Array;
  readonly #turn: number;

  /** @param squares Each mode's |k|². */
  constructor(form: Form, { g, depth, f, turning }: Rest, squares: Float64Array) {
    const F = this.#turn = turning ? f : 0;
    const weightsOf = (k2: number): number[] =>
      form === "vorticity-divergence"
        ? [-F, F, g * k2, -depth]
        : form === "stream-function"
        ? [-F, F, -g, depth * k2]
        : [0, F * depth, g * k2 + F * f / depth, -depth];
    this.#weights = new Float64Array(4 * squares.length);
    squares.forEach((k2, mode) => k2 > 0 && this.#weights.set(weightsOf(k2), 4 * mode));
  }

  /** Adds a multiple of the waves' tendency to a vector. */
  add(share: number, state: Float64Array, into: Float64Array): void {
    const w = this.#weights, n = w.length / 2;
    for (let at = 0; at < n; at++) {
      const k = 4 * (at >> 1), y = share * state[n + at];
      into[at] += w[k] * y;
      into[n + at] += share * (w[k + 1] * state[at] + w[k + 2] * state[2 * n + at]);
      into[2 * n + at] += w[k + 3] * y;
    }
    into[3 * n] += share * this.#turn * state[3 * n + 1];
    into[3 * n + 1] -= share * this.#turn * state[3 * n];
  }

  /** Replaces a vector by (I − τL)⁻¹ times it. */
  solve(tau: number, vector: Float64Array): void {
    const w = this.#weights, n = w.length / 2;
    for (let at = 0; at < n; at++) {
      const k = 4 * (at >> 1);
      const y = vector[n + at] = (vector[n + at] + tau * (w[k + 1] * vector[at] + w[k + 2] * vector[2 * n + at])) /
        (1 - tau * tau * (w[k] * w[k + 1] + w[k + 2] * w[k + 3]));
      vector[at] += tau * w[k] * y;
      vector[2 * n + at] += tau * w[k + 3] * y;
    }
    const turn = tau * this.#turn, u = vector[3 * n] = (vector[3 * n] + turn * vector[3 * n + 1]) / (1 + turn * turn);
    vector[3 * n + 1] -= turn * u;
  }
}
