import { positions } from "../../grids/mod.ts";
import type { Machine, Variable } from "../../kernels/mod.ts";
import type { Failure } from "../model.ts";

/**
 * Among the points of an array that are not finite, if any, the one that was largest a step earlier: where the trouble
 * began. Every rank gets the same answer.
 */
export function failureIn(
  machine: Machine,
  { name, place }: Variable,
  now: number,
  before: number,
): Failure | undefined {
  const { layout, layout: { grid }, spread } = machine;
  const greatest = (value: number): number => spread?.ranks.max(Float64Array.of(value))[0] ?? value;
  const values = machine.read(now, place);
  const sizes = machine.read(before, place).map((value, at) => Number.isFinite(values[at]) ? -1 : Math.abs(value));
  const size = greatest(sizes.reduce((most, one) => Math.max(most, one), -1));
  if (size < 0) return undefined;
  const [x, y] = [positions(grid, place, 0), positions(grid, place, 1)];
  const [own, skipped] = [sizes.indexOf(size), layout.rowsAt(place)[0] * x.length];
  const worst = -greatest(own < 0 ? -Infinity : -own - skipped);
  const found = Float64Array.of(own >= 0 && own + skipped === worst ? values[own] : 0);
  const position = [x[worst % x.length], y[Math.floor(worst / x.length)]].slice(0, grid.dimensions);
  return { field: name, value: (spread?.ranks.sum(found) ?? found)[0], position };
}
