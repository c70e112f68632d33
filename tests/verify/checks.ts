// What a subject of `deno task verify` yields. Each file in subjects/ has an async generator of these as its default export.

export interface Check {
  name: string;
  /** Where the expected value comes from: an author and year, a peer, or "exact". */
  source: string;
  expected: string;
  ours: string;
  outcome: "passed" | "failed" | "skipped";
}

const print = (value: number) => String(Number(value.toPrecision(8)));
const outcome = (passed: boolean) => passed ? "passed" : "failed";

/** Ours must lie within an absolute tolerance of the expected value. */
export function near(name: string, source: string, ours: number, expected: number, tolerance: number): Check {
  const passed = ours === expected || Math.abs(ours - expected) <= tolerance;
  const target = `${print(expected)} ± ${Number(tolerance.toPrecision(2))}`;
  return { name, source, expected: target, ours: print(ours), outcome: outcome(passed) };
}

/** Ours must lie between two bounds, either of which may be infinite. */
export function between(name: string, source: string, ours: number, low: number, high: number): Check {
  const expected = low === -Infinity
    ? `≤ ${print(high)}`
    : high === Infinity
    ? `≥ ${print(low)}`
    : `${print(low)} to ${print(high)}`;
  return { name, source, expected, ours: print(ours), outcome: outcome(ours >= low && ours <= high) };
}

/** Ours must not exceed a bound. */
export function atMost(name: string, source: string, ours: number, bound: number): Check {
  return between(name, source, ours, -Infinity, bound);
}

/** Ours must be the expected text. */
export function same(name: string, source: string, ours: string, expected: string): Check {
  return { name, source, expected, ours, outcome: outcome(ours === expected) };
}

/** A check that could not run, and why. */
export function skipped(name: string, reason: string): Check {
  return { name, source: "", expected: "", ours: reason, outcome: "skipped" };
}

/** For a quick test: throws unless there are some checks, and all of them passed. */
export async function assertPassed(checks: Iterable<Check> | AsyncIterable<Check>): Promise<void> {
  const all = await Array.fromAsync(checks), missed = all.filter(({ outcome }) => outcome !== "passed");
  if (all.length === 0 || missed.length > 0) {
    throw new Error(`Of ${all.length} checks: ${JSON.stringify(missed, null, 1)}`);
  }
}
