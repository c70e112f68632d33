import { type Stability, systemStability } from "../../analysis/mod.ts";
import { PLACE_NAMES, shapeAt, type StructuredGrid, waterMask } from "../../grids/mod.ts";
import type { System } from "../../kernels/mod.ts";
import type { Scheme, Start } from "../../schemes/mod.ts";
import { type Checks, type Description, digest, formatDuration } from "../../support/mod.ts";
import { type Identity, Model, type Probe, type Setup, type Simulation, type StoredState } from "../model.ts";
import type { StencilDefinition } from "./definition.ts";
import { placeGauge } from "./gauge.ts";
import { stencilIdentity } from "./identity.ts";
import { StencilSimulation } from "./simulation.ts";

const unitsOf = (entries: Readonly<Record<string, { units?: string }>>): Record<string, string> =>
  Object.fromEntries(Object.entries(entries).map(([name, { units = "" }]) => [name, units]));

/** A model on a structured grid, written in the equation language. */
export class StencilModel extends Model {
  readonly scheme: Scheme;
  readonly start: Start;
  readonly adaptive: boolean;
  readonly cells: number;
  readonly fieldUnits: Readonly<Record<string, string>>;
  readonly diagnosticUnits: Readonly<Record<string, string>>;
  readonly timed: Model["timed"];
  readonly #stabilities = new WeakMap<Scheme, Map<string, Stability>>();

  constructor(readonly definition: StencilDefinition) {
    super();
    const { system, stepRate, shown, budgets } = definition;
    this.scheme = definition.scheme;
    this.start = definition.start;
    this.adaptive = stepRate !== undefined;
    this.cells = system.grid.x.length * system.grid.y.length;
    this.fieldUnits = unitsOf(shown);
    this.diagnosticUnits = unitsOf(budgets);
    this.timed = [...system.signals, ...system.forcings];
    Object.freeze(this);
  }

  get system(): System {
    return this.definition.system;
  }

  get grid(): StructuredGrid {
    return this.system.grid;
  }

  get shape(): Readonly<Record<string, string>> {
    const { size, origin, extent, periodic, geographic } = this.grid;
    const mask = waterMask(this.grid);
    return {
      "grid size": size.join("×"),
      "grid origin": `${origin.join(", ")} ${geographic ? "degrees" : "m"}`,
      "grid extent": extent.join(" × "),
      "periodic axes": periodic.join(", "),
      "land": mask ? `mask ${digest([mask])}` : "none",
      "fields": this.system.fields.map(({ name, place }) => `${name} (${PLACE_NAMES[place]})`).join(", "),
    };
  }

  override get domain(): StructuredGrid {
    return this.grid;
  }

  override identity(time: number): Identity {
    return stencilIdentity(this.definition, time);
  }

  override stability(scheme: Scheme, times: readonly number[], state?: StoredState): Stability {
    const { system, initial } = this.definition;
    if (state) return systemStability(system, system.fields.map(({ name }) => state.slots[0][name]), scheme, times);
    const known = this.#stabilities.get(scheme) ?? new Map<string, Stability>();
    this.#stabilities.set(scheme, known);
    if (!known.has(times.join())) known.set(times.join(), systemStability(system, initial, scheme, times));
    return known.get(times.join())!;
  }

  override probe(name: string, at: readonly number[], fieldName: string | undefined, check: Checks): Probe {
    const names = this.system.fields.map((field) => field.name);
    const chosen = check.choice(`gauges.${name}.field`, fieldName ?? this.definition.main, names);
    const field = names.indexOf(chosen);
    const { place } = this.system.fields[field];
    const { position, weights } = placeGauge(this.grid, place, name, at, check);
    const [width] = shapeAt(this.grid, place);
    const attach = (running: Simulation): () => number => {
      const simulation = running as StencilSimulation;
      const { reals, layout: { stride } } = simulation.machine;
      const offsets = weights.map(([index]) => Math.floor(index / width) * stride + index % width);
      return () => {
        let sum = 0;
        for (let k = 0; k < offsets.length; k++) sum += weights[k][1] * reals[simulation.arrayOf(field) + offsets[k]];
        return sum;
      };
    };
    return { position, units: this.fieldUnits[chosen] ?? "", attach };
  }

  override open(setup: Setup): Promise<Simulation> {
    return StencilSimulation.open(this.definition, setup);
  }

  override describe(): Description {
    const { headline, details } = this.definition.description;
    const limit = this.adaptive ? Infinity : this.stability(this.scheme, [0]).limit;
    const reach = Number.isFinite(limit) ? `, stable to Δt = ${formatDuration(limit, 3)}` : "";
    return {
      headline: `${headline} on a ${this.grid.describe().headline}`,
      details: [...details, ["default scheme", this.scheme.name + reach]],
    };
  }
}
