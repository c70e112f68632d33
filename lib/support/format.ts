/** A number to a few significant digits, without trailing zeros. */
export function formatNumber(value: number, digits = 4): string {
  if (!Number.isFinite(value) || value === 0) return String(value + 0);
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size >= 1e6 || size < 1e-3 ? rounded.toExponential().replace("e+", "e") : String(rounded);
}

/** A number followed by its units, if it has any. */
export function formatQuantity(value: number, units: string, digits = 4): string {
  return units ? `${formatNumber(value, digits)} ${units}` : formatNumber(value, digits);
}

/** Seconds in the largest unit that reads well. */
export function formatDuration(seconds: number, digits = 4): string {
  const size = Math.abs(seconds);
  if (size >= 2 * 86400) return formatQuantity(seconds / 86400, "days", digits);
  if (size >= 2 * 3600) return formatQuantity(seconds / 3600, "hours", digits);
  if (size >= 600) return formatQuantity(seconds / 60, "min", digits);
  return formatQuantity(seconds, "s", digits);
}

/** Metres, as kilometres where that reads better. */
export function formatLength(metres: number): string {
  return Math.abs(metres) >= 1000 ? formatQuantity(metres / 1000, "km") : formatQuantity(metres, "m");
}

/** The span of the values that are not missing, such as "-2 to 3.5 m". */
export function formatRange(values: Iterable<number>, units: string): string {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    if (value < low) low = value;
    if (value > high) high = value;
  }
  if (low > high) return "all missing";
  return low === high ? formatQuantity(low, units) : `${formatNumber(low)} to ${formatQuantity(high, units)}`;
}
