/** A fine grid over a coarse one, joined as by Gao, Brossier and Virieux (2016). */
import type { Stability } from "../../analysis/mod.ts";
import { planeGrid, type StructuredGrid } from "../../grids/mod.ts";
import type { Scheme } from "../../schemes/mod.ts";
import {
  type GrowingMode,
  type Identity,
  Model,
  type Probe,
  type Setup,
  type Simulation,
  type StencilModel,
} from "../../solvers/mod.ts";
import { Checks, type Description, formatDuration, formatNumber } from "../../support/mod.ts";
import { buildModel } from "../build_model.ts";
import { type Block, elasticBlueprint, requireInside, STAGGERED } from "./blueprint.ts";
import { isVelocity, PLACES } from "./equations.ts";
import { Medium } from "./medium.ts";
import { COMPONENTS, type Settings, UNITS } from "./settings.ts";
import { blockStability, filterRemedy } from "./stability.ts";
import { TwoGridSimulation } from "./two_grid_simulation.ts";

/** The fine block, whose lowest row lies on the interface, and the coarse one, which reaches two rows above it. */
export function twoBlocks(settings: Settings, grid: StructuredGrid, check: Checks): Block[] {
  const [{ level, ratio }, { origin: [west, south], extent: [width, height], size, periodic }] = [
    settings.coarse!,
    grid,
  ];
  const [fine, coarse] = [grid.spacing[1], ratio * grid.spacing[1]];
  const band = (columns: number, bottom: number, top: number, spacing: number): Medium => {
    const rows = Math.round((top - bottom) / spacing);
    const part = planeGrid({
      size: [columns, rows],
      extent: [width, rows * spacing],
      origin: [west, bottom],
      periodic,
    });
    return new Medium(part, settings, check);
  };
  if (grid.x.some((x) => (settings.surface?.(x) ?? Infinity) < level + 3 * coarse)) {
    throw check.range("the surface must stay three coarse cells above the coarse grid; lower coarse.below");
  }
  for (const { label, at } of settings.sources) {
    if (Math.abs(at[1] - level) >= 3 * coarse) continue;
    throw check.range(
      `${label} is within three coarse cells of where the grids meet, y = ${formatNumber(level, 6)}; move coarse.below`,
    );
  }
  return [
    { medium: band(size[0], level - fine / 2, south + height, fine), order: settings.order, span: [level, Infinity] },
    { medium: band(size[0] / ratio, south, level + 2.5 * coarse, coarse), order: 4, span: [-Infinity, level] },
  ];
}

/** Elastic waves on a discontinuous grid. */
export class TwoGrids extends Model {
  readonly scheme = STAGGERED;
  readonly start = "rk4";
  readonly adaptive = false;
  readonly cells: number;
  readonly fieldUnits = UNITS;
  readonly diagnosticUnits: Readonly<Record<string, string>>;
  readonly timed = [];
  readonly #parts: readonly StencilModel[];
  #stability: Stability | undefined;

  constructor(
    private readonly settings: Settings,
    private readonly grid: StructuredGrid,
    private readonly blocks: readonly Block[],
    private readonly description: Description,
    check: Checks,
  ) {
    super();
    const speed = Math.max(...blocks.map(({ medium }) => medium.fastest.vp));
    this.#parts = blocks.map((block) =>
      buildModel(block.medium.grid, elasticBlueprint(settings, block, speed, description, check), check)
    );
    this.cells = this.#parts[0].cells + this.#parts[1].cells;
    this.diagnosticUnits = this.#parts[0].diagnosticUnits;
    Object.freeze(this);
  }

  get shape(): Readonly<Record<string, string>> {
    const coarse = Object.entries(this.#parts[1].shape).map(([label, text]) => [`coarse ${label}`, text]);
    return { ...this.#parts[0].shape, ...Object.fromEntries(coarse) };
  }

  override get domain(): StructuredGrid {
    return this.grid;
  }

  override identity(time: number): Identity {
    const [fine, coarse] = this.#parts.map((part) => part.identity(time));
    const below = Object.entries(coarse.values).map(([name, text]) => [`coarse ${name}`, text]);
    return {
      ...fine,
      values: { ...fine.values, ...Object.fromEntries(below) },
      initial: `${fine.initial}; ${coarse.initial}`,
    };
  }

  #requireStaggered(scheme: Scheme): void {
    if (scheme.name === STAGGERED.name) return;
    throw new Checks("step two grids").range(
      `they exchange values between the halves of a ${STAGGERED.name} step; leave out scheme, or leave out coarse`,
    );
  }

  override stability(scheme: Scheme): Stability {
    this.#requireStaggered(scheme);
    return this.#stability ??= this.blocks.map((block) => blockStability(block, this.settings.filter, scheme))
      .reduce((a, b) => a.limit <= b.limit ? a : b);
  }

  override probe(name: string, at: readonly number[], field: string | undefined, check: Checks): Probe {
    const component = check.choice(`gauges.${name}.field`, field ?? "vy", COMPONENTS);
    const position = check.numbers(`gauges.${name}`, at, {}, 2);
    requireInside(this.settings, `gauges.${name}`, position, check);
    const which = position[1] > this.blocks[0].span[0] + this.grid.spacing[1] ? 0 : 1;
    const [{ medium }, place, index] = [this.blocks[which], PLACES[component], COMPONENTS.indexOf(component)];
    const knots = medium.knots(place, position)
      .map(([i, j, weight]) => [i, j, isVelocity(component) ? weight : weight / medium.carried(place, i, j)]);
    const attach = (simulation: Simulation): () => number => {
      const run = (simulation as TwoGridSimulation).runs[which];
      const { reals, layout: { stride } } = run.machine;
      return () => knots.reduce((sum, [i, j, weight]) => sum + weight * reals[run.arrayOf(index) + j * stride + i], 0);
    };
    return { position, units: UNITS[component], attach };
  }

  override open(setup: Setup): Promise<Simulation> {
    this.#requireStaggered(setup.scheme);
    const definitions = this.#parts.map(({ definition }) => definition);
    return TwoGridSimulation.open(definitions, this.grid, this.settings.coarse!.level, setup);
  }

  override remedy(mode: GrowingMode): string {
    return filterRemedy(this.settings.filter, mode);
  }

  override describe(): Description {
    const { headline, details } = this.description;
    const limit = formatDuration(this.stability(this.scheme).limit, 3);
    return {
      headline: `${headline} on a ${this.settings.domain.describe().headline}`,
      details: [...details, ["default scheme", `${this.scheme.name}, stable to Δt = ${limit}`]],
    };
  }
}
