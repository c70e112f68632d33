/** The differential equation that one mode of a discrete model solves exactly (Warming and Hyett 1974). */
import { luSolver } from "../numerics/mod.ts";
import { type Checks, Described, type Description, formatNumber } from "../support/mod.ts";
import type { WaveFamily } from "./local_waves.ts";
import { superscript } from "./series_errors.ts";

/** ∂u/∂t = Σ coefficients[n] ∂ⁿu/∂sⁿ, where s is the distance along the direction of the waves. */
export class ModifiedEquation extends Described {
  /** Users call `modifiedEquation` on a dispersion relation. */
  constructor(
    /** In mⁿ/s. Minus the second is the speed, and the third the diffusivity. One that is lost in rounding is 0. */
    readonly coefficients: readonly number[],
  ) {
    super();
  }

  /** The equation. */
  override describe(): Description {
    const terms = this.coefficients.flatMap((value, n) => {
      const derivative = n === 0 ? "u" : `∂${superscript(n)}u/∂s${superscript(n)}`;
      return value === 0 ? [] : [`${value < 0 ? "−" : "+"} ${formatNumber(Math.abs(value), 6)} ${derivative}`];
    });
    return { headline: `∂u/∂t = ${terms.join(" ").replace(/^\+ /, "").replace(/^− /, "−") || "0"} + …`, details: [] };
  }
}

const NODES = 8;
const CHEBYSHEV = Array.from({ length: NODES }, (_, k) => Math.sin(Math.PI * (2 * k + 1) / (4 * NODES)));

/** The Taylor coefficients in ik of a mode's rate, from waves up to a share of the largest wavenumber. */
function fitted(waves: WaveFamily, mode: number, share: number): number[] {
  const rates = waves.rates(CHEBYSHEV.map((node) => share * node)).map(({ physical }) => physical[mode]);
  // The equations are real, so the real part of the rate is even in k and the imaginary part odd.
  const [even, odd] = [0, 1].map((parity) => {
    const values = Float64Array.from(rates, ({ re, im }) => parity ? im : re);
    luSolver(CHEBYSHEV.map((node) => Float64Array.from(CHEBYSHEV, (_, term) => node ** (2 * term + parity))))!(values);
    return values;
  });
  return Array.from(
    { length: 2 * NODES },
    (_, n) => (n % 4 < 2 ? 1 : -1) * (n % 2 ? odd : even)[n >> 1] / (share * waves.largest) ** n,
  );
}

/** The modified equation of a mode, up to a derivative. */
export function modifiedEquationOf(waves: WaveFamily, mode: number, highest: number, check: Checks): ModifiedEquation {
  // Wide fits suffer from truncation and narrow ones from rounding: the two neighbours that agree best are trusted.
  const shares = Array.from({ length: 12 }, (_, k) => 0.25 / 1.6 ** k);
  const fits = shares.map((share) => fitted(waves, mode, share));
  const { physical } = waves.rates([shares.at(-1)!])[0];
  const size = Math.hypot(physical[mode].re, physical[mode].im) + 1e6 * waves.rounding;
  const best = Array.from({ length: highest + 1 }, (_, n) =>
    fits.slice(1).map((fit, k) => {
      const rounding = waves.rounding * 8 ** Math.min(n + 1, 5) / (shares[k + 1] * waves.largest) ** n;
      return { value: fit[n], doubt: Math.abs(fit[n] - fits[k][n]) + rounding };
    }).reduce((least, one) => one.doubt < least.doubt ? one : least));
  if (!(best[1].doubt * shares.at(-1)! * waves.largest < 1e-3 * size)) {
    throw check.range(
      "this mode oscillates even where it is uniform, so it has no equation of its own; choose another",
    );
  }
  return new ModifiedEquation(best.map(({ value, doubt }) => Math.abs(value) > 2 * doubt ? value : 0));
}
