// The part of "@std/assert" that the tests use, with the same names and meanings, over node:assert.
import nodeAssert from "node:assert/strict";

type ErrorClass<E extends Error> = abstract new (...args: never[]) => E;

export function assert(condition: unknown, message?: string): asserts condition {
  nodeAssert.ok(condition, message ?? "Expected a true condition");
}

export function assertEquals<T>(actual: T, expected: T, message?: string): void {
  if (message === undefined) nodeAssert.deepEqual(actual, expected);
  else nodeAssert.deepEqual(actual, expected, message);
}

export function assertNotEquals<T>(actual: T, expected: T, message?: string): void {
  nodeAssert.notDeepEqual(actual, expected, message ?? "Expected the values to differ");
}

export function assertAlmostEquals(actual: number, expected: number, tolerance?: number, message = ""): void {
  const allowed = tolerance ?? Math.abs(expected) * 1e-7;
  const near = Object.is(actual, expected) || Math.abs(actual - expected) <= allowed;
  assert(near, `Expected ${actual} to be within ${allowed} of ${expected} ${message}`);
}

export function assertLess(actual: number, bound: number, message = ""): void {
  assert(actual < bound, `Expected ${actual} < ${bound} ${message}`);
}

export function assertGreater(actual: number, bound: number, message = ""): void {
  assert(actual > bound, `Expected ${actual} > ${bound} ${message}`);
}

export function assertStringIncludes(actual: string, part: string): void {
  assert(actual.includes(part), `Expected ${JSON.stringify(actual)} to contain ${JSON.stringify(part)}`);
}

export function assertMatch(actual: string, pattern: RegExp): void {
  nodeAssert.match(actual, pattern);
}

function checked<E extends Error>(error: unknown, kind?: ErrorClass<E>, part?: string): E {
  if (kind) assert(error instanceof kind, `Expected a ${kind.name}, got ${(error as Error)?.stack ?? error}`);
  if (part) assertStringIncludes((error as Error).message, part);
  return error as E;
}

export function assertThrows<E extends Error>(action: () => unknown, kind?: ErrorClass<E>, part?: string): E {
  try {
    action();
  } catch (error) {
    return checked(error, kind, part);
  }
  nodeAssert.fail("Expected the function to throw");
}

export async function assertRejects<E extends Error>(
  action: () => PromiseLike<unknown>,
  kind?: ErrorClass<E>,
  part?: string,
): Promise<E> {
  const promise = action();
  try {
    await promise;
  } catch (error) {
    return checked(error, kind, part);
  }
  nodeAssert.fail("Expected the promise to reject");
}
