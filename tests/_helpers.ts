// Small tools that many tests share.

export const BACKENDS = ["native", "wasm", "reference"] as const;

/** The largest magnitude among the values that are not missing. */
export function largest(values: Iterable<number>): number {
  let most = 0;
  for (const value of values) if (Math.abs(value) > most) most = Math.abs(value);
  return most;
}

/** The largest difference between two lists. A value missing from only one of them makes it NaN. */
export function difference(a: ArrayLike<number>, b: ArrayLike<number>): number {
  if (a.length !== b.length) throw new Error(`Lengths differ: ${a.length} and ${b.length}`);
  let most = 0;
  for (let k = 0; k < a.length; k++) if (!Object.is(a[k], b[k])) most = Math.max(most, Math.abs(a[k] - b[k]));
  return most;
}

/** The largest difference between a field and a function of position, over the points that are not missing. */
export function errorOf(field, exact): number {
  return largest(field.map((value, x, y) => value - exact(x, y)).values.data);
}

/** The order of convergence from the errors at two resolutions a factor of two apart. */
export function observedOrder(coarse: number, fine: number): number {
  return Math.log2(coarse / fine);
}

/** A seeded stream of numbers in [0, 1). */
export function random(seed: number): () => number {
  return () => (seed = Math.imul(seed, 1664525) + 1013904223 >>> 0) / 2 ** 32;
}

/** Runs an action, and returns its result with the warnings that it gave. */
export async function withWarnings<T>(action: () => T | Promise<T>): Promise<[T, string[]]> {
  const [original, warnings] = [console.warn, [] as string[]];
  console.warn = (text) => warnings.push(text);
  try {
    return [await action(), warnings];
  } finally {
    console.warn = original;
  }
}
