import { type Checks, formatNumber } from "../support/mod.ts";

/** Σ values. */
export function total(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0);
}

/** Throws unless some coefficients have the sum that consistency demands, to within rounding. */
export function requireSum(check: Checks, what: string, values: readonly number[], sum: number, reason: string): void {
  if (Math.abs(total(values) - sum) <= 1e-12 * total(values.map(Math.abs))) return;
  const [wanted, found] = [sum, total(values)].map((value) => formatNumber(value, 14));
  throw check.range(`${what} must sum to ${wanted}, ${reason}; got ${found} (write thirds as 1 / 3, not as decimals)`);
}
