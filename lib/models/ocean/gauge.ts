import { bracket, shapeAt } from "../../grids/mod.ts";
import { placeGauge, type Probe } from "../../solvers/mod.ts";
import { type Checks, formatNumber, show } from "../../support/mod.ts";
import type { OceanDefinition } from "./definition.ts";
import { sourceOf } from "./observer.ts";
import type { OceanSimulation } from "./simulation.ts";

const AT_DEPTH = ["temperature", "salinity", "u", "v"];

/**
 * A gauge at `[x, y]`, which reads the level or the top of another field; at `[x, y, z]`, which reads the temperature
 * unless told otherwise; or in a water column at `[z]`, which reads u.
 */
export function oceanProbe(
  definition: OceanDefinition,
  name: string,
  given: readonly number[],
  field: string | undefined,
  check: Checks,
): Probe {
  const { basin, column } = definition;
  const deep = column || given?.length === 3;
  const at = check.numbers(`gauges.${name}`, given, {}, column ? 1 : deep ? 3 : 2);
  const main = column ? "u" : deep ? "temperature" : "eta";
  const chosen = check.choice(`gauges.${name}.field`, field ?? main, deep ? AT_DEPTH : ["eta", ...AT_DEPTH]);
  const { of, place, units, content } = sourceOf(definition, chosen);
  const { position, weights } = placeGauge(basin.grid, place, name, column ? [0.5, 0.5] : at.slice(0, 2), check);
  const z = deep ? at.at(-1)! : 0;
  const [depths, [width]] = [basin.depths[place], shapeAt(basin.grid, place)];
  // At a wall the velocity is zero at every height.
  const reached = weights.filter(([point]) => z <= 0 && (-z <= depths[point] || depths[point] === 0));
  if (reached.length === 0) {
    const depth = formatNumber(Math.max(...weights.map(([point]) => depths[point])));
    throw check.range(
      `gauge ${show(name)} at z = ${z} m is out of the water, which there runs from z = -${depth} to 0 m`,
    );
  }
  const total = reached.reduce((sum, [, weight]) => sum + weight, 0);
  const points = reached.filter(([point]) => depths[point] > 0).flatMap(([point, weight]) => {
    const depth = depths[point];
    const middles = Array.from(
      { length: basin.levelsIn(depth) },
      (_, level) => basin.middle(level) * basin.scale(depth),
    );
    const [upper, lower, share] = bracket(middles, Math.min(Math.max(-z, middles[0]), middles.at(-1)!))!;
    return [[upper, 1 - share], [lower, share]].map(([level, part]) => ({
      point,
      depth,
      level,
      weight: weight * part / total,
    }));
  });
  return {
    position: column ? at : [...position, ...at.slice(2)],
    units,
    attach(running): () => number {
      const { stepper, stores, machine: { machine: { reals, layout, spread } } } = running as OceanSimulation;
      const parts = new Float64Array(points.length);
      return () => {
        const [state] = stepper.slots;
        parts.fill(0);
        points.forEach(({ point, depth, level, weight }, k) => {
          const row = Math.floor(point / width);
          if (spread && spread.ownerOf(row) !== spread.ranks.rank) return;
          const offset = row * layout.stride + point % width;
          const stretch = content ? 1 + reals[state.eta[0] + offset] / depth : 1;
          parts[k] = weight * reals[(state[of] ?? stores[of])[level] + offset] / stretch;
        });
        return (spread?.ranks.sum(parts) ?? parts).reduce((sum, part) => sum + part, 0);
      };
    },
  };
}
