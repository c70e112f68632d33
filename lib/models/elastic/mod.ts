/** Elastic waves in a plane, in velocity and stress. */
import { CENTRE, planeGrid, type StructuredGrid } from "../../grids/mod.ts";
import type { Model } from "../../solvers/mod.ts";
import { Checks, type Description, formatNumber, warn } from "../../support/mod.ts";
import { checkedGrid } from "../build_model.ts";
import { type Block, requireInside } from "./blueprint.ts";
import { BLUR, levelsNear } from "./cover.ts";
import { Medium } from "./medium.ts";
import { OneGrid } from "./one_grid.ts";
import type { ElasticOptions } from "./options.ts";
import { checkedSettings, type Settings } from "./settings.ts";
import { twoBlocks, TwoGrids } from "./two_grids.ts";

export type { ElasticLayer, ElasticMaterial, ElasticOptions, SeismicSource, StaggeredFilter } from "./options.ts";

/** The grid, with more rows if the surface would otherwise touch its top wall. */
function withHeadroom({ domain, surface, level, interior }: Settings, check: Checks): StructuredGrid {
  if (!surface) return domain;
  const { size: [nx, ny], extent: [width, height], spacing: [, cell], origin, periodic } = domain;
  const [levels, top] = [domain.x.map((x) => surface(x)), origin[1] + height];
  const [lowest, highest] = [Math.min(...levels), Math.max(...levels)];
  if (highest > top + 1e-6 * cell) {
    throw check.range(`surface rises to ${formatNumber(highest, 6)}, above the grid's top at ${top}; enlarge the grid`);
  }
  if (lowest < interior[1][0] + 4 * cell) {
    throw check.range(
      `surface falls to ${formatNumber(lowest, 6)}; it must stay four cells above the bottom and its absorbing layer`,
    );
  }
  const peak = levelsNear(domain, surface, CENTRE).reduce((most, near) => Math.max(most, ...near), highest);
  const rows = Math.ceil((Math.min(peak, top + cell) - top) / cell + (level ? 0.26 : BLUR + 0.5));
  return rows > 0
    ? planeGrid({ size: [nx, ny + rows], extent: [width, height + rows * cell], origin, periodic })
    : domain;
}

/** The fewest cells to the shortest wave of any Ricker source, whose spectrum ends near 2.5 times its peak. */
function resolution({ sources }: Settings, blocks: readonly Block[]): number {
  const highest = 2.5 * Math.max(0, ...sources.map(({ frequency = 0 }) => frequency));
  return Math.min(...blocks.map(({ medium }) => medium.slowest / highest / Math.max(...medium.grid.spacing)));
}

function describe(settings: Settings, blocks: readonly Block[]): Description {
  const { order, surface, absorbing, coarse, sources, filter: { velocity, stress, adaptive } } = settings;
  const slowest = Math.min(...blocks.map(({ medium }) => medium.slowest));
  const fastest = Math.max(...blocks.map(({ medium }) => medium.fastest.vp));
  const cells = resolution(settings, blocks);
  const details: [string, string | false | undefined][] = [
    ["waves", `${formatNumber(slowest)} to ${formatNumber(fastest)} m/s`],
    ["sides", `${absorbing > 0 ? `absorbing, ${absorbing} cells` : "reflecting"}${surface ? "; a free surface" : ""}`],
    ["coarse", coarse && `${coarse.ratio} times wider cells below y = ${formatNumber(coarse.level, 6)} m`],
    ["sources", sources.length > 0 && String(sources.length)],
    ["resolution", cells < Infinity && `${formatNumber(cells, 3)} cells to the shortest wave`],
    [
      "filter",
      velocity + stress > 0 && `β = ${velocity} on velocity, ${stress} on stress${adaptive ? ", adaptive" : ""}`,
    ],
  ];
  return {
    headline: `Elastic waves of order ${order}`,
    details: details.filter((entry): entry is [string, string] => Boolean(entry[1])),
  };
}

/**
 * P and SV waves on a staggered grid: ρ ∂v/∂t = ∇·σ and ∂σ/∂t = λ (∇·v) I + μ (∇v + ∇vᵀ), with y upward. See Virieux
 * (1986) and Levander (1988). The fields are `vx`, `vy`, `sxx`, `syy` and `sxy`, and a gauge records a seismogram.
 *
 * @example An explosion under a free surface is first felt when the P wave arrives
 * ```ts
 * import { assert } from "@std/assert";
 * import { elasticWaves, planeGrid, run } from "../../../mod.ts";
 *
 * const ground = elasticWaves(planeGrid({ size: [150, 70], extent: [3000, 1400], origin: [0, -1400] }), {
 *   material: { vp: 4000, vs: 2300, density: 2500 },
 *   surface: 0,
 *   sources: [{ at: [500, -100], frequency: 5 }],
 * });
 * const { station } = (await run(ground, { until: 1.5, gauges: { station: [2500, 0] } })).gauges;
 * assert(Math.abs(station.at(0.5)) < 1e-3 * Math.abs(station.at(0.75)));
 * ```
 */
export function elasticWaves(grid: StructuredGrid, options: ElasticOptions): Model {
  const check = new Checks("build elastic model");
  const settings = checkedSettings(check, checkedGrid(check, grid), options);
  for (const { label, at } of settings.sources) requireInside(settings, label, at, check);
  const whole = withHeadroom(settings, check);
  const blocks: Block[] = settings.coarse
    ? twoBlocks(settings, whole, check)
    : [{ medium: new Medium(whole, settings, check), order: settings.order, span: [-Infinity, Infinity] }];
  const cells = resolution(settings, blocks);
  if (cells < 3) {
    warn(
      `The shortest wave of the sources spans ${
        formatNumber(cells, 2)
      } cells and will be distorted: refine the grid, ` +
        "or lower frequency, until it spans 5",
    );
  }
  const description = describe(settings, blocks);
  return settings.coarse
    ? new TwoGrids(settings, whole, blocks, description, check)
    : new OneGrid(settings, blocks[0], description, check);
}
