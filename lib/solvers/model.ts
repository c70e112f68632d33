/** What `run` needs of a model. It knows nothing else of any, so clocks, gauges and output serve them all. */
import type { Stability } from "../analysis/mod.ts";
import type { Field, StructuredGrid, TriangleMesh } from "../grids/mod.ts";
import type { BackendName, Execution, Ranks } from "../kernels/mod.ts";
import { checkedScheme, type Scheme, type Start } from "../schemes/mod.ts";
import { Checks, Described, mapValues, show } from "../support/mod.ts";

/**
 * Everything that a simulation carries from step to step, in a form that no back end or thread count affects.
 *
 * @internal
 */
export interface StoredState {
  /** The steps taken since the scheme last started. */
  readonly stepsTaken: number;
  /** For each of the scheme's slots, the values of each field that has any there. */
  readonly slots: readonly Readonly<Record<string, Float64Array>>[];
}

/**
 * How to set a model going.
 *
 * @internal
 */
export interface Setup extends Execution {
  readonly scheme: Scheme;
  readonly start: Start;
  /** Whether the model is to choose each step. */
  readonly adaptive: boolean;
  /** The length of its steps, s, unless it chooses them. */
  readonly dt?: number;
  /** The time at which it starts, s. */
  readonly time: number;
  /** The time at which the run is to end, s, beyond which its inputs may be unknown. Default: not known. */
  readonly until?: number;
  /** A state to go on from. With slot 0 alone and no steps taken, the scheme starts afresh. */
  readonly from?: StoredState;
  /** The processes to spread over, for a model that `spreads`. */
  readonly ranks?: Ranks;
}

/** A model's state at one time, as users see it. */
export interface Observation {
  readonly fields: Readonly<Record<string, Field>>;
  readonly diagnostics: Readonly<Record<string, number>>;
}

/** The first value that stopped being finite. */
export interface Failure {
  readonly field: string;
  readonly value: number;
  readonly position: readonly number[];
  /** For a step that failed in another way, such as an iteration that did not converge. */
  readonly problem?: { readonly what: string; readonly cure: string };
}

/**
 * A gauge that has been placed.
 *
 * @internal
 */
export interface Probe {
  /** Where it stands, which is not where it was asked for if that was land. */
  readonly position: readonly number[];
  readonly units: string;
  /** Makes the function that reads it from a simulation of the same model. */
  attach(simulation: Simulation): () => number;
}

/** A field's values as they lie in memory: column i of row j is at start + j × stride + i. */
export interface InMemory {
  readonly values: Float64Array | Float32Array;
  readonly start: number;
  readonly stride: number;
}

/** A field until the next step, in memory or else read point by point. Point j × width + i is column i of row j. */
export type FieldView = (InMemory | { at(point: number): number }) & {
  readonly name: string;
  readonly width: number;
  readonly height: number;
  /** Where a point lies; empty if that is not known. */
  position(point: number): readonly number[];
};

/**
 * An oscillation that grows from step to step.
 *
 * @internal
 */
export interface GrowingMode {
  /** The logarithm of the factor by which a step amplifies it. */
  readonly growth: number;
  /** How far it turns in a step, radians: π if it changes sign each time. */
  readonly angle: number;
}

/**
 * A model in motion. It must be closed.
 *
 * @internal
 */
export interface Simulation {
  readonly backend: BackendName;
  readonly threads: number;
  /** The longest next step that an adaptive model allows, s. */
  readonly allowedStep: number;
  /** Takes one step. If a value stops being finite it says which, and keeps the state as it was. */
  step(time: number, dt: number): Failure | undefined;
  /** The named fields, or else all, in new arrays; and the diagnostics, which may be left out if `diagnose` is false. */
  observe(time: number, dt: number, fields?: readonly string[], diagnose?: boolean): Observation;
  /** For a model whose mesh changes: one of the fields just observed, on the model's `domain`, which does not. */
  onDomain?(field: Field): Field;
  /** A figure for the progress line, such as "max |eta| 0.3 m". */
  health(): string;
  /** The evolving fields, without copying. */
  views(): readonly FieldView[];
  store(): StoredState;
  close(): void;
}

/** What tells a model from others of its shape. Output records it, and a checkpoint is refused if it differs. */
export interface Identity {
  /** The options and parameters, as short texts by the names that users know them by. */
  readonly values: Readonly<Record<string, string>>;
  readonly equations?: string;
  /** A fingerprint of the initial state. */
  readonly initial?: string;
}

/** Equations, parameters and an initial state: an immutable value that `run` takes. */
export abstract class Model extends Described {
  /** The scheme that `run` uses unless it is given another. */
  abstract readonly scheme: Scheme;
  /** How a scheme starts unless `run` is told otherwise. @internal */
  abstract readonly start: Start;
  /** Whether it chooses each step itself, unless `run` is given a `dt`. @internal */
  abstract readonly adaptive: boolean;
  /** The number of cells. @internal */
  abstract readonly cells: number;
  /** The units of each field in a result. @internal */
  abstract readonly fieldUnits: Readonly<Record<string, string>>;
  /** The units of each diagnostic in a result. @internal */
  abstract readonly diagnosticUnits: Readonly<Record<string, string>>;
  /** What two models must share for one to go on from the other's state, as labelled texts. @internal */
  abstract readonly shape: Readonly<Record<string, string>>;
  /** The inputs that are known only for a span of time. @internal */
  abstract readonly timed: readonly { readonly name: string; readonly span: readonly [number, number] }[];

  /** The grid or mesh that its fields lie on, so that output can say where in a cell each lives. @internal */
  get domain(): StructuredGrid | TriangleMesh | undefined {
    return undefined;
  }

  /**
   * What it is, with inputs that change in time taken up to `_time`. Default: its description, which serves only if
   * that names every parameter.
   *
   * @internal
   */
  identity(_time: number): Identity {
    const { headline, details } = this.describe();
    return { values: { kind: headline, ...Object.fromEntries(details) } };
  }

  /** How a scheme fares, about a state or else the initial one, with the parameters of some times. @internal */
  abstract stability(scheme: Scheme, times: readonly number[], state?: StoredState): Stability;

  /** Places a gauge on a field, or else on the model's main one. @internal */
  abstract probe(name: string, position: readonly number[], field: string | undefined, check: Checks): Probe;

  /** Whether `open` takes MPI ranks. @internal */
  get spreads(): boolean {
    return false;
  }

  /** Compiles and allocates what a run needs. @internal */
  abstract open(setup: Setup): Promise<Simulation>;

  /** What would stop a mode that a boundary or an interface feeds, if the model has a cure of its own. @internal */
  remedy(_mode: GrowingMode): string | undefined {
    return undefined;
  }
}

/** The error for a run that MPI ranks cannot share. */
export function cannotSpread({ size }: Ranks, reason: string): RangeError {
  return new Checks("run").range(`this run cannot be spread over ${size} ranks: ${reason}; start it without mpirun`);
}

/** Throws unless a grid has a row for each rank. */
export function requireRowEach(ranks: Ranks | undefined, { y: { length: rows } }: StructuredGrid): void {
  if (!ranks || rows >= ranks.size) return;
  throw cannotSpread(ranks, `the grid has ${rows === 1 ? "one row" : `${rows} rows`}, and each rank needs one`);
}

/** An observation with its fields on points that stay the same throughout a run, as files and means need them. */
export function observeOnDomain(simulation: Simulation, ...asked: Parameters<Simulation["observe"]>): Observation {
  const { fields, diagnostics } = simulation.observe(...asked);
  return {
    fields: simulation.onDomain ? mapValues(fields, (field) => simulation.onDomain!(field)) : fields,
    diagnostics,
  };
}

/** The value, if it is a model. */
export function checkedModel(check: Checks, value: unknown): Model {
  return check.instance("the model", value, Model, "a model, such as shallowWater() or pde() gives");
}

/** The names of some of a model's fields, or else of all. */
export function checkedFieldNames(check: Checks, model: Model, name: string, value: unknown): string[] {
  const names = Object.keys(model.fieldUnits);
  if (value === undefined) return names;
  if (!Array.isArray(value)) throw check.type(`${name} must be an array of names, got ${show(value)}`);
  return value.map((field) => check.choice(name, field, names));
}

/**
 * The longest stable time step, from the model's own equations linearised about its initial state. Each cell's values
 * are frozen in turn, and every wave that the grid can hold is tried with all the roots of the scheme.
 *
 * @param model The model to examine.
 * @param scheme Default: the model's own.
 * @returns Seconds: 0 if some wave grows at any step, `Infinity` if none ever does.
 *
 * @example Gravity waves under leapfrog
 * ```ts
 * import { assertAlmostEquals } from "@std/assert";
 * import { leapfrog, planeGrid, shallowWater, stableTimeStep } from "../../mod.ts";
 *
 * const basin = shallowWater(planeGrid({ size: [50, 50], extent: [5e4, 5e4] }), { depth: 10, gravity: 10 });
 * assertAlmostEquals(stableTimeStep(basin, leapfrog()), 1000 / (10 * Math.sqrt(8)), 1e-3);
 * ```
 */
export function stableTimeStep(model: Model, scheme?: Scheme): number {
  const check = new Checks("find stable time step");
  checkedModel(check, model);
  return model.stability(checkedScheme(check, scheme ?? model.scheme), [0]).limit;
}
