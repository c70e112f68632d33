import { Fraction } from "npm:fraction.js@5.3.4";
import { formatNumber } from "../support/mod.ts";
import type { Ring } from "./ring.ts";

/** The fraction that a number is, but for rounding, if it has a denominator up to `most`. */
function simpleFraction(value: number, most: number): Fraction | undefined {
  // The convergents of its continued fraction.
  let [numerator, denominator, lastNumerator, lastDenominator] = [1, 0, 0, 1];
  for (let rest = Math.abs(value); Number.isFinite(rest); rest = 1 / (rest % 1)) {
    const whole = Math.floor(rest);
    [numerator, lastNumerator] = [whole * numerator + lastNumerator, numerator];
    [denominator, lastDenominator] = [whole * denominator + lastDenominator, denominator];
    if (denominator > most) break;
    if (Math.abs(numerator / denominator - Math.abs(value)) > 4e-15 * Math.abs(value) + 2e-16) continue;
    return new Fraction(BigInt(Math.sign(value) * numerator), BigInt(denominator));
  }
}

/** A coefficient as a textbook prints it: "23/12" where it is a simple fraction, otherwise in decimals. */
export function formatFraction(value: number): string {
  const fraction = simpleFraction(value, 99999);
  const decimal = !fraction || (fraction.d >= 50n && 10000n % fraction.d === 0n);
  return decimal ? formatNumber(value, 8) : fraction.toFraction();
}

/** A fraction, or a floating number once anything that is no simple fraction has entered. */
export type Exact = Fraction | number;

/** Arithmetic that stays exact for as long as it can. */
export const EXACT: Ring<Exact> = {
  of: (value) => simpleFraction(value, 1e6) ?? value,
  add: (a, b) => typeof a === "number" || typeof b === "number" ? a.valueOf() + b.valueOf() : a.add(b),
  multiply: (a, b) => typeof a === "number" || typeof b === "number" ? a.valueOf() * b.valueOf() : a.mul(b),
  inverse: (a) => typeof a === "number" ? 1 / a : a.inverse(),
  size: (a) => Math.abs(a.valueOf()),
};

/** An exact number as text: its fraction if that is short enough to read, otherwise decimals. */
export function formatExact(value: Exact): string {
  return typeof value !== "number" && value.d < 10n ** 7n ? value.toFraction() : formatNumber(value.valueOf(), 8);
}
