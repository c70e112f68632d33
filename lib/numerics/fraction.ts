import { Fraction } from "npm:fraction.js@5.3.4";
import { formatNumber } from "../support/mod.ts";

/** A coefficient as a textbook prints it: "23/12" where it is a simple fraction, otherwise in decimals. */
export function formatFraction(value: number): string {
  const fraction = new Fraction(value).simplify(1e-13);
  const exact = Math.abs(fraction.valueOf() - value) <= 1e-14 * Math.abs(value);
  const decimal = fraction.d >= 50n && 10000n % fraction.d === 0n;
  return exact && fraction.d < 100000n && !decimal ? fraction.toFraction() : formatNumber(value, 8);
}
