import { bracket, Field } from "../../grids/mod.ts";
import { type Checks, formatNumber, show } from "../../support/mod.ts";
import type { Profile } from "./options.ts";

/**
 * A profile as a function of height. It keeps its end values beyond its ends.
 *
 * @param needed The lowest and highest heights that it must reach.
 */
export function readProfile(
  name: string,
  given: Profile,
  needed: readonly [number, number],
  check: Checks,
): (z: number) => number {
  if (given instanceof Field && given.y.length > 1) {
    throw check.type(`${name} is a map, which has no depths; give a profile, a Field3D or a function of (x, y, z)`);
  }
  if (typeof given !== "object" || given === null) {
    throw check.type(`${name} must be a number, a profile { z, values } or a function, got ${show(given)}`);
  }
  const present = (values: ArrayLike<number>): number[] =>
    Array.from(values).filter((_, k) => !Number.isNaN((given as Field).values.data[k]));
  const table = given instanceof Field
    ? { z: present(given.x), values: present(given.values.data) }
    : check.options(given, ["z", "values"], name);
  const z = check.numbers(`${name}.z`, table.z);
  const values = check.numbers(`${name}.values`, table.values, {}, z.length);
  const sign = z.at(-1)! < z[0] ? -1 : 1;
  const turn = z.findIndex((height, k) => k > 0 && sign * (height - z[k - 1]) <= 0);
  if (turn >= 0) {
    throw check.range(`${name}.z is out of order: z[${turn}] = ${z[turn]} follows ${z[turn - 1]}; sort it`);
  }
  if (sign < 0) { for (const list of [z, values]) list.reverse(); }
  const [low, high, slack] = [z[0], z.at(-1)!, -1e-9 * needed[0]];
  if (low > needed[0] + slack || high < needed[1] - slack) {
    throw check.range(
      `${name} does not span the depth: it covers z = ${formatNumber(low)} to ${formatNumber(high)} m, but is needed ` +
        `from ${formatNumber(needed[0])} to ${formatNumber(needed[1])} m; ` +
        (low >= 0 ? "z is negative below the surface" : "extend it"),
    );
  }
  return (height) => {
    const [a, b, weight] = bracket(z, Math.min(Math.max(height, low), high))!;
    return values[a] + weight * (values[b] - values[a]);
  };
}
