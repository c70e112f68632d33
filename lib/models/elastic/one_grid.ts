import type { Stability } from "../../analysis/mod.ts";
import { positions } from "../../grids/mod.ts";
import type { Scheme } from "../../schemes/mod.ts";
import { type GrowingMode, type Probe, type Simulation, StencilModel } from "../../solvers/mod.ts";
import type { Checks, Description } from "../../support/mod.ts";
import { buildModel } from "../build_model.ts";
import { type Block, elasticBlueprint, requireInside } from "./blueprint.ts";
import { PLACES } from "./equations.ts";
import { COMPONENTS, type Settings, UNITS } from "./settings.ts";
import { blockStability, filterRemedy } from "./stability.ts";

/** Elastic waves on one grid: a stencil model whose gauges and stable step allow for the free surface. */
export class OneGrid extends StencilModel {
  readonly #settings: Settings;
  readonly #block: Block;
  readonly #stabilities = new WeakMap<Scheme, Stability>();

  constructor(settings: Settings, block: Block, description: Description, check: Checks) {
    const blueprint = elasticBlueprint(settings, block, block.medium.fastest.vp, description, check);
    super(buildModel(block.medium.grid, blueprint, check).definition);
    this.#settings = settings;
    this.#block = block;
  }

  override stability(scheme: Scheme): Stability {
    if (!this.#stabilities.has(scheme)) {
      this.#stabilities.set(scheme, blockStability(this.#block, this.#settings.filter, scheme));
    }
    return this.#stabilities.get(scheme)!;
  }

  override probe(name: string, at: readonly number[], field: string | undefined, check: Checks): Probe {
    const component = check.choice(`gauges.${name}.field`, field ?? "vy", COMPONENTS);
    const position = check.numbers(`gauges.${name}`, at, {}, 2);
    requireInside(this.#settings, `gauges.${name}`, position, check);
    const [x, y] = [0, 1].map((axis) => positions(this.grid, PLACES[component], axis));
    const knots = this.#block.medium.knots(PLACES[component], position);
    const probes = knots.map(([i, j]) => super.probe(name, [x[i], y[j]], component, check));
    const attach = (simulation: Simulation): () => number => {
      const readers = probes.map((probe) => probe.attach(simulation));
      return () => readers.reduce((sum, read, k) => sum + knots[k][2] * read(), 0);
    };
    return { position, units: UNITS[component], attach };
  }

  override remedy(mode: GrowingMode): string {
    return filterRemedy(this.#settings.filter, mode);
  }
}
