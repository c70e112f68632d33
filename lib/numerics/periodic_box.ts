import { Fourier, waveCount } from "./fourier.ts";

/** Real fields on a periodic line or rectangle, and their spectra. A spectrum holds re and im for each mode. */
export class PeriodicBox {
  /** The number of points, and of modes. */
  readonly points: number;
  /** For each axis, each mode's wavenumber. That of the shortest wave is zero, as its derivative cannot be held. */
  readonly wavenumbers: readonly Float64Array[];
  /** Each mode's |k|². */
  readonly squares: Float64Array;
  readonly #resolved: Uint8Array;
  readonly #fourier: Fourier;
  readonly #work: Float64Array;

  /** @param size The points along each of one or two axes, whose lengths are `extent`. */
  constructor(size: readonly number[], extent: readonly number[]) {
    const [width, height = 1] = size;
    this.points = width * height;
    const counts = size.map((n, axis) =>
      new Float64Array(this.points).map((_, at) => waveCount(axis ? Math.floor(at / width) : at % width, n))
    );
    this.wavenumbers = counts.map((count, axis) =>
      count.map((k) => 2 * k === size[axis] ? 0 : 2 * Math.PI * k / extent[axis])
    );
    this.squares = counts[0].map((_, at) => this.wavenumbers.reduce((sum, k) => sum + k[at] ** 2, 0));
    this.#resolved = Uint8Array.from(
      this.squares,
      (_, at) => Number(counts.every((k, axis) => 3 * Math.abs(k[at]) < size[axis])),
    );
    this.#fourier = new Fourier(width, height);
    this.#work = new Float64Array(2 * this.points);
  }

  /** The spectrum of a field. */
  spectrum(values: Float64Array): Float64Array {
    const spectrum = new Float64Array(2 * this.points);
    for (let at = 0; at < this.points; at++) spectrum[2 * at] = values[at];
    return this.#fourier.forward(spectrum);
  }

  /** The fields of some spectra. Two cost no more than one. */
  values(...spectra: Float64Array[]): Float64Array[] {
    const work = this.#work, fields = spectra.map(() => new Float64Array(this.points));
    for (let k = 0; k < spectra.length; k += 2) {
      const second = spectra[k + 1];
      work.set(spectra[k]);
      for (let at = 0; second && at < work.length; at += 2) {
        work[at] -= second[at + 1];
        work[at + 1] += second[at];
      }
      this.#fourier.inverse(work);
      fields.slice(k, k + 2).forEach((field, part) => {
        for (let at = 0; at < field.length; at++) field[at] = work[2 * at + part];
      });
    }
    return fields;
  }

  /** The spectrum of a derivative along an axis. */
  derivative(spectrum: Float64Array, axis: number): Float64Array {
    const k = this.wavenumbers[axis], result = new Float64Array(spectrum.length);
    for (let at = 0; at < k.length; at++) {
      result[2 * at] = -k[at] * spectrum[2 * at + 1];
      result[2 * at + 1] = k[at] * spectrum[2 * at];
    }
    return result;
  }

  /** The gradient of the field of a spectrum. */
  gradient(spectrum: Float64Array): Float64Array[] {
    return this.values(...this.wavenumbers.map((_, axis) => this.derivative(spectrum, axis)));
  }

  /** The spectrum of the divergence of a vector field. */
  divergence(components: readonly Float64Array[]): Float64Array {
    const [first, second] = components.map((values, axis) => this.derivative(this.spectrum(values), axis));
    for (let at = 0; second && at < first.length; at++) first[at] += second[at];
    return first;
  }

  /** Removes from a spectrum the shortest third of the waves, which products would alias (Orszag 1971). */
  truncate(spectrum: Float64Array): Float64Array {
    const resolved = this.#resolved;
    for (let at = 0; at < resolved.length; at++) if (!resolved[at]) spectrum[2 * at] = spectrum[2 * at + 1] = 0;
    return spectrum;
  }
}
