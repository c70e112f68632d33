import { formatFraction } from "../numerics/mod.ts";

/** A weighted sum as a textbook prints it, such as "3/2 f[n] − 1/2 f[n−1]". */
export function formatSum(weights: readonly number[], symbol: (index: number) => string): string {
  const terms = weights.flatMap((weight, index) => {
    if (weight === 0) return [];
    const size = formatFraction(Math.abs(weight));
    return [`${weight < 0 ? "−" : "+"} ${size === "1" ? symbol(index) || size : `${size} ${symbol(index)}`.trimEnd()}`];
  });
  return terms.join(" ").replace(/^\+ /, "").replace(/^− /, "−") || "0";
}

/** The index of the level `lag` steps before n. */
export function level(lag: number): string {
  return lag === 0 ? "[n]" : lag < 0 ? `[n+${-lag}]` : `[n−${lag}]`;
}

/** A family's name with the values of its parameters, such as "DLN(δ = 2/3)". */
export function withParameters(name: string, values: Readonly<Record<string, number>>): string {
  return `${name}(${
    Object.entries(values).map(([symbol, value]) => `${symbol} = ${formatFraction(value)}`).join(", ")
  })`;
}
