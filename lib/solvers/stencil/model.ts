import { type FieldValues, type Stability, systemStability } from "../../analysis/mod.ts";
import { PLACE_NAMES, shapeAt, type StructuredGrid, waterMask } from "../../grids/mod.ts";
import { inOrder, type System, valueAt } from "../../kernels/mod.ts";
import { isFusible, isImplicit, rk4, type Scheme, type Start } from "../../schemes/mod.ts";
import { type Checks, type Description, digest, formatDuration } from "../../support/mod.ts";
import {
  cannotSpread,
  type Identity,
  Model,
  type Probe,
  requireRowEach,
  type Setup,
  type Simulation,
  type StoredState,
} from "../model.ts";
import { LinearStages } from "../implicit/linear_stages.ts";
import type { StencilDefinition } from "./definition.ts";
import { placeGauge } from "./gauge.ts";
import { openUnfused } from "./unfused.ts";
import { stencilIdentity } from "./identity.ts";
import { pointReader } from "./point_reader.ts";
import { StencilSimulation } from "./simulation.ts";

/** The share of its limit up to which RK4 may start an implicit scheme. */
const RK4_SHARE = 0.88;

const unitsOf = (entries: Readonly<Record<string, { units?: string }>>): Record<string, string> =>
  Object.fromEntries(Object.entries(entries).map(([name, { units = "" }]) => [name, units]));

/** Whether each step is one sweep of one kernel, with the whole state in the machine's arrays. */
export function fuses({ scheme, start }: Setup): boolean {
  return !scheme.trigger && [scheme.plan(), ...scheme.startPlans(start)].every(isFusible);
}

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

  #systemUnder(scheme: Scheme): System {
    return this.definition.systemUnder?.(scheme) ?? this.system;
  }

  /** A model that chooses its steps states its own limit: limiters and dry cells have no useful linearisation. */
  #statedStability(system: System, times: readonly number[], fields: readonly FieldValues[]): Stability {
    const { value, place } = system.outputs.find(({ name }) => name === this.definition.stepRate)!;
    const widths = system.fields.map((field) => shapeAt(this.grid, field.place)[0]);
    const source = {
      ...{ time: 0, dt: 0 },
      fieldAt: (field: number, i: number, j: number): number => valueAt(fields[field], j * widths[field] + i),
    };
    const [rateAt, [width, height]] = [pointReader(system, value, source), shapeAt(this.grid, place)];
    let rate = 0;
    for (source.time of inOrder([value]).some(({ kind }) => kind === "time") ? times : times.slice(0, 1)) {
      for (let j = 0; j < height; j++) for (let i = 0; i < width; i++) rate = Math.max(rate, rateAt(i, j));
    }
    return { limit: 1 / rate, growth: (dt) => Math.max(1, 2 * dt * rate - 1) };
  }

  override stability(scheme: Scheme, times: readonly number[], state?: StoredState): Stability {
    const { longStep, longestStep = Infinity, gravest } = this.definition;
    const about = (fields: readonly FieldValues[]): Stability => {
      if (this.adaptive) return this.#statedStability(this.#systemUnder(scheme), times, fields);
      const own = systemStability(this.#systemUnder(scheme), fields, scheme, times, gravest);
      if (!isImplicit(scheme.plan())) return own;
      const accurate = longStep ? longStep * this.stability(rk4(), [0]).limit : own.advised ?? Infinity;
      return { ...own, advised: Math.min(accurate, longestStep) };
    };
    if (state) return about(this.system.fields.map(({ name }) => state.slots[0][name]));
    const known = this.#stabilities.get(scheme) ?? new Map<string, Stability>();
    this.#stabilities.set(scheme, known);
    if (!known.has(times.join())) known.set(times.join(), about(this.definition.initial));
    return known.get(times.join())!;
  }

  override probe(name: string, at: readonly number[], fieldName: string | undefined, check: Checks): Probe {
    const { system, shown, main } = this.definition;
    const chosen = check.choice(`gauges.${name}.field`, fieldName ?? main, Object.keys(shown));
    const { of, where, units } = shown[chosen];
    const { place } = [...system.fields, ...system.outputs].find((one) => one.name === of)!;
    const { position, weights } = placeGauge(this.grid, place, name, at, check);
    const [width] = shapeAt(this.grid, place);
    const points = weights.map(([index, weight]) => [index % width, Math.floor(index / width), weight]);
    const attach = (running: Simulation): () => number => {
      const simulation = running as StencilSimulation;
      const reader = (quantity: string): (i: number, j: number) => number => {
        const field = system.fields.findIndex((one) => one.name === quantity);
        if (field >= 0) return (i, j) => simulation.fieldAt(field, i, j);
        return pointReader(system, system.outputs.find((one) => one.name === quantity)!.value, simulation);
      };
      const [read, present] = [reader(of), where === undefined ? undefined : reader(where)];
      // Points where the field has no meaning are left out, unless all are: a gauge that has run dry reads the bed.
      const { spread } = simulation.machine;
      const found = new Float64Array(2 * points.length);
      return () => {
        points.forEach(([i, j], k) => {
          const own = !spread || spread.ownerOf(j) === spread.ranks.rank;
          found[2 * k] = own ? read(i, j) : 0;
          found[2 * k + 1] = own && present ? present(i, j) : 0;
        });
        spread?.ranks.sum(found);
        let [all, some, share] = [0, 0, 0];
        for (let k = 0; k < points.length; k++) {
          const part = points[k][2] * found[2 * k];
          all += part;
          if (found[2 * k + 1]) [some, share] = [some + part, share + points[k][2]];
        }
        return share > 0 ? some / share : all;
      };
    };
    return { position, units, attach };
  }

  /** An implicit scheme starts implicitly if its step is too long for RK4. */
  #safeStart({ scheme, start, dt = Infinity }: Setup): Start {
    if (start !== "rk4" || !isImplicit(scheme.plan()) || scheme.startPlans(start).length === 0) return start;
    return dt > RK4_SHARE * this.stability(rk4(), [0]).limit ? "implicit" : start;
  }

  override get spreads(): boolean {
    return true;
  }

  override async open(setup: Setup): Promise<StencilSimulation> {
    const { scheme, ranks } = setup;
    requireRowEach(ranks, this.grid);
    const definition = { ...this.definition, system: this.#systemUnder(scheme) };
    if (fuses(setup)) return StencilSimulation.open(definition, setup);
    const chosen = { ...setup, start: this.#safeStart(setup) };
    const plans = [...scheme.startPlans(chosen.start), scheme.plan()];
    const linear = scheme.trigger ? undefined : await LinearStages.open(definition.system, plans, setup);
    if (!linear && ranks) {
      throw cannotSpread(ranks, `${scheme.name} is neither explicit nor linear in its implicit part here`);
    }
    if (!linear) return openUnfused(definition, setup);
    try {
      return await StencilSimulation.open(definition, chosen, linear);
    } catch (error) {
      linear.close();
      throw error;
    }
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
