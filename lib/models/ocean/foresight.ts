/** The default step of an ocean whose currents and stratification are yet to be made by its forcing. */
import { oscillationLimit } from "../../analysis/mod.ts";
import { CENTRE, Forcing, sampleQuantity, Series } from "../../grids/mod.ts";
import type { Scheme } from "../../schemes/mod.ts";
import { Checks } from "../../support/mod.ts";
import type { OceanDefinition } from "./definition.ts";
import { perCellAt, SHARPER } from "./stability.ts";

/** The current at the surface over the friction velocity. Seas give about 30, and a thin top level with little viscosity this. */
const DRIFT = 100;

/** The least and greatest values of a driver: over all of a series, and otherwise at some times. */
function extremes({ basin: { grid }, drivers }: OceanDefinition, name: string, times: readonly number[]): number[] {
  const [label, value] = drivers[name];
  const maps = value instanceof Series ? [] : !(value instanceof Forcing) ? [value] : times.map((time) => {
    const { frames, frames: { span: [first, last] } } = value;
    return frames.frame(frames.around(Math.min(Math.max(time, first), last))[0], 2);
  });
  const sampling = { name: label, check: new Checks("run"), allowMissing: true };
  const lists = value instanceof Series
    ? [value.values]
    : maps.map((map) => sampleQuantity(map, grid, CENTRE, sampling));
  let [least, most] = [Infinity, -Infinity];
  for (const list of lists) {
    for (const one of list) if (Number.isFinite(one)) [least, most] = [Math.min(least, one), Math.max(most, one)];
  }
  return least <= most ? [least, most] : [];
}

/** The stable limit, s, once the wind has set the surface going and the restoring has stratified the water. */
export function foreseenLimit(
  definition: OceanDefinition,
  scheme: Scheme,
  times: readonly number[],
  limit: number,
): number {
  const { basin: { grid, depths: [depths] }, seawater, text: { parameters } } = definition;
  const stress = Math.hypot(
    ...["windX", "windY"].map((name) => Math.max(0, ...extremes(definition, name, times).map(Math.abs))),
  );
  const [temperatures, salinities] = ["T", "S"].map((name) => [
    parameters[`mean${name}`] as number,
    ...parameters[`restore${name}`] ? extremes(definition, `target${name}`, times) : [],
  ]);
  const densities = temperatures.flatMap((temperature) =>
    salinities.map((salinity) => seawater.density(temperature, salinity, 0))
  );
  const buoyancy = seawater.gravity * (Math.max(...densities) - Math.min(...densities)) / seawater.reference;
  const perCell = grid.y.map((y) => Math.hypot(...perCellAt(grid, y)));
  let [current, wave] = [0, 0];
  depths.forEach((depth, column) => {
    const crossing = depth && perCell[Math.floor(column / grid.x.length)];
    current = Math.max(current, SHARPER.advection * DRIFT * Math.sqrt(stress / seawater.reference) * crossing);
    wave = Math.max(wave, SHARPER.wave * Math.sqrt(buoyancy * depth) * crossing);
  });
  const reach = oscillationLimit(scheme);
  return reach > 0 ? 1 / (Math.max(1 / limit, wave / reach) + current / reach) : limit;
}
