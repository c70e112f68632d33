import type { Stability } from "../../analysis/mod.ts";
import type { StructuredGrid } from "../../grids/mod.ts";
import { leapfrog, raw, type Scheme, type Start } from "../../schemes/mod.ts";
import {
  type Identity,
  Model,
  type Probe,
  requireRowEach,
  type Setup,
  stencilIdentity,
  type StoredState,
} from "../../solvers/mod.ts";
import { type Checks, type Description, digest, formatDuration } from "../../support/mod.ts";
import type { OceanDefinition } from "./definition.ts";
import { foreseenLimit } from "./foresight.ts";
import { oceanProbe } from "./gauge.ts";
import { DIAGNOSTIC_UNITS, fieldUnits } from "./observer.ts";
import { OceanSimulation } from "./simulation.ts";
import { oceanStability } from "./stability.ts";

/** The hydrostatic ocean, or one column of it. */
export class OceanModel extends Model {
  readonly scheme: Scheme = leapfrog({ filter: raw({ nu: 0.1, alpha: 0.53 }) });
  readonly start: Start = "ramp";
  readonly adaptive = false;
  readonly cells: number;
  readonly fieldUnits: Readonly<Record<string, string>>;
  readonly diagnosticUnits = DIAGNOSTIC_UNITS;
  readonly timed: Model["timed"];
  readonly shape: Readonly<Record<string, string>>;
  readonly #stabilities = new WeakMap<Scheme, Stability>();
  readonly #identified: Parameters<typeof stencilIdentity>[0];

  constructor(readonly definition: OceanDefinition) {
    super();
    const { basin: { grid, count, depths, interfaces, sigma }, equations: { system }, text, initial, form } =
      definition;
    this.cells = depths[0].length * count;
    this.fieldUnits = fieldUnits(definition);
    this.timed = [...system.signals, ...system.forcings];
    this.shape = {
      "grid size": [...grid.size, count].join("×"),
      "grid origin": `${grid.origin.join(", ")} ${grid.geographic ? "degrees" : "m"}`,
      "grid extent": grid.extent.join(" × "),
      "periodic axes": grid.periodic.join(", "),
      "depths": digest([Float32Array.from(depths[0])]),
      "levels": `${sigma ? "sigma" : "z"} ${digest([Float32Array.from(interfaces)])}`,
      "surface": form.surface === "rigid-lid" ? "rigid lid" : "free",
    };
    this.#identified = {
      system,
      text: { ...text, walls: "zero" },
      initial: Object.values(initial).map((values) => values ?? 0),
    };
    Object.freeze(this);
  }

  override get domain(): StructuredGrid | undefined {
    return this.definition.column ? undefined : this.definition.basin.grid;
  }

  override identity(time: number): Identity {
    return stencilIdentity(this.#identified, time);
  }

  override stability(scheme: Scheme, times: readonly number[], state?: StoredState): Stability {
    const { definition } = this;
    if (!state && !this.#stabilities.has(scheme)) {
      this.#stabilities.set(scheme, oceanStability(definition, definition.initial, scheme));
    }
    const found = state ? oceanStability(definition, state.slots[0], scheme) : this.#stabilities.get(scheme)!;
    return {
      ...found,
      get advised(): number {
        return foreseenLimit(definition, scheme, times, found.limit);
      },
    };
  }

  override probe(name: string, position: readonly number[], field: string | undefined, check: Checks): Probe {
    return oceanProbe(this.definition, name, position, field, check);
  }

  override get spreads(): boolean {
    return true;
  }

  override open(setup: Setup): Promise<OceanSimulation> {
    requireRowEach(setup.ranks, this.definition.basin.grid);
    return OceanSimulation.open(this.definition, setup);
  }

  override describe(): Description {
    const { headline, details } = this.definition.description;
    const { limit } = this.stability(this.scheme, [0]);
    const reach = Number.isFinite(limit) ? `, stable to Δt = ${formatDuration(limit, 3)}` : "";
    return { headline, details: [...details, ["default scheme", this.scheme.name + reach]] };
  }
}
