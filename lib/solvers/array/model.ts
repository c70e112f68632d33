/** The base of every model that works on plain arrays: spectral, semi-implicit, layered or on a mesh. */
import type { Stability } from "../../analysis/mod.ts";
import type { BackendName } from "../../kernels/mod.ts";
import type { Scheme, Start } from "../../schemes/mod.ts";
import { type Checks, type Description, formatDuration, formatQuantity, mapValues } from "../../support/mod.ts";
import {
  type Failure,
  type FieldView,
  type Identity,
  Model,
  type Observation,
  type Probe,
  type Setup,
  type Simulation,
  type StoredState,
} from "../model.ts";
import type { Layout, Points } from "./layout.ts";

/** A value that is not finite, by its field and its index there. */
export interface BadValue {
  readonly field: string;
  readonly index: number;
  readonly value: number;
  /** For a step that failed in another way. */
  readonly problem?: Failure["problem"];
}

/** What a step returns when its equations could not be solved, so that the run ends with its last good state. */
export function unsolved(what: string, cure: string): BadValue {
  return { field: "", index: 0, value: NaN, problem: { what, cure } };
}

/** What an array model must do in a run. The base adds fields, gauges, health and views. */
export interface Engine {
  /** Default `"reference"`: plain JavaScript. */
  readonly backend?: BackendName;
  readonly threads?: number;
  /** The longest next step of an adaptive model, s. */
  readonly allowedStep?: number;
  /** Takes one step. If a value stops being finite it says which, and keeps the state as it was. */
  step(time: number, dt: number): BadValue | undefined;
  /** A field's values now, in an array that may change at the next call. */
  values(name: string, time: number): Float64Array;
  /** One of those values, where that is much cheaper than all. */
  value?(name: string, index: number, time: number): number;
  diagnostics(time: number): Record<string, number>;
  store(): StoredState;
  close?(): void;
}

/** Everything that makes an array model. */
export interface ArrayDefinition {
  readonly layout: Layout;
  /** The fields of a result. The first is the one that gauges read. */
  readonly fields: Readonly<Record<string, { readonly points: Points; readonly units: string }>>;
  /** The fields that the monitor watches. Default: the first. */
  readonly evolving?: readonly string[];
  readonly diagnosticUnits: Readonly<Record<string, string>>;
  /** What its stored state holds, in a few words. A run goes on only from a model that says the same. */
  readonly state: string;
  readonly scheme: Scheme;
  /** Default `"rk4"`. */
  readonly start?: Start;
  /** Whether its engine chooses each step. Default `false`. */
  readonly adaptive?: boolean;
  /** Whether its engine takes MPI ranks, and then gives every rank the whole of what is read. Default `false`. */
  readonly spreads?: boolean;
  readonly timed?: Model["timed"];
  readonly description: Description;
  /** Default: the description. */
  identity?(time: number): Identity;
  stability(scheme: Scheme, times: readonly number[], state?: StoredState): Stability;
  open(setup: Setup): Engine | Promise<Engine>;
}

/** The first value of a field that is not finite, if any. */
export function firstBad(field: string, values: Float64Array): BadValue | undefined {
  for (let index = 0; index < values.length; index++) {
    if (!Number.isFinite(values[index])) return { field, index, value: values[index] };
  }
}

class ArraySimulation implements Simulation {
  /** The views of an engine that can read single values. They last. */
  #pointViews: readonly FieldView[] | undefined;

  constructor(readonly definition: ArrayDefinition, readonly engine: Engine, public time: number) {}

  get backend(): BackendName {
    return this.engine.backend ?? "reference";
  }

  get threads(): number {
    return this.engine.threads ?? 1;
  }

  get allowedStep(): number {
    return this.engine.allowedStep ?? Infinity;
  }

  step(time: number, dt: number): Failure | undefined {
    const bad = this.engine.step(time, dt);
    if (bad) return { ...bad, position: this.definition.fields[bad.field]?.points.position(bad.index) ?? [] };
    this.time = time + dt;
  }

  observe(time: number, _dt: number, names?: readonly string[], diagnose = true): Observation {
    const { engine, definition: { fields } } = this;
    const entries = (names ?? Object.keys(fields)).map((name) => {
      const { points, units } = fields[name];
      return [name, points.field(engine.values(name, time).slice(), { name, units, time })];
    });
    return { fields: Object.fromEntries(entries), diagnostics: diagnose ? engine.diagnostics(time) : {} };
  }

  health(): string {
    const [[name, { units }]] = Object.entries(this.definition.fields);
    const most = this.engine.values(name, this.time).reduce(
      (most, value) => Math.abs(value) > most ? Math.abs(value) : most,
      0,
    );
    return `max |${name}| ${formatQuantity(most, units, 3)}`;
  }

  views(): readonly FieldView[] {
    if (this.#pointViews) return this.#pointViews;
    const { engine, definition: { fields, evolving = Object.keys(fields).slice(0, 1) } } = this;
    const views = evolving.map((name): FieldView => {
      const [values, { width, position }] = [engine.values(name, this.time), fields[name].points];
      const shape = { name, width, height: values.length / width, position };
      return engine.value
        ? { ...shape, at: (point) => engine.value!(name, point, this.time) }
        : { ...shape, values: evolving.length > 1 ? values.slice() : values, start: 0, stride: width };
    });
    if (engine.value) this.#pointViews = views;
    return views;
  }

  store(): StoredState {
    return this.engine.store();
  }

  close(): void {
    this.engine.close?.();
  }
}

/** A model from an {@linkcode ArrayDefinition}. */
export class ArrayModel extends Model {
  readonly scheme: Scheme;
  readonly start: Start;
  readonly adaptive: boolean;
  readonly cells: number;
  readonly fieldUnits: Readonly<Record<string, string>>;
  readonly diagnosticUnits: Readonly<Record<string, string>>;
  readonly shape: Model["shape"];
  readonly timed: Model["timed"];

  constructor(readonly definition: ArrayDefinition) {
    super();
    this.scheme = definition.scheme;
    this.start = definition.start ?? "rk4";
    this.adaptive = definition.adaptive ?? false;
    this.cells = definition.layout.cells;
    this.fieldUnits = mapValues(definition.fields, ({ units }) => units);
    this.diagnosticUnits = definition.diagnosticUnits;
    this.shape = { ...definition.layout.shape, fields: definition.state };
    this.timed = definition.timed ?? [];
    Object.freeze(this);
  }

  override get domain(): Model["domain"] {
    return this.definition.layout.domain;
  }

  override get spreads(): boolean {
    return this.definition.spreads ?? false;
  }

  override identity(time: number): Identity {
    return this.definition.identity?.(time) ?? super.identity(time);
  }

  override stability(scheme: Scheme, times: readonly number[], state?: StoredState): Stability {
    return this.definition.stability(scheme, times, state);
  }

  override probe(name: string, at: readonly number[], asked: string | undefined, check: Checks): Probe {
    const names = Object.keys(this.definition.fields);
    const field = check.choice(`gauges.${name}.field`, asked ?? names[0], names);
    const { points, units } = this.definition.fields[field];
    const { position, weights } = points.gauge(name, at, check);
    const attach = (running: Simulation) => (): number => {
      const { engine, time } = running as ArraySimulation;
      const values = engine.value ? undefined : engine.values(field, time);
      return weights.reduce(
        (sum, [index, weight]) => sum + weight * (values?.[index] ?? engine.value!(field, index, time)),
        0,
      );
    };
    return { position, units, attach };
  }

  override async open(setup: Setup): Promise<Simulation> {
    return new ArraySimulation(this.definition, await this.definition.open(setup), setup.time);
  }

  override describe(): Description {
    const { description: { headline, details }, layout } = this.definition;
    const limit = this.adaptive ? Infinity : this.stability(this.scheme, [0]).limit;
    const reach = Number.isFinite(limit) ? `, stable to Δt = ${formatDuration(limit, 3)}` : "";
    return {
      headline: `${headline} on a ${layout.summary}`,
      details: [...details, ["default scheme", this.scheme.name + reach]],
    };
  }
}
