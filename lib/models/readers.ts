/** Inputs read at the points of a grid as time goes on, for models that work on plain arrays. */
import {
  CENTRE,
  checkedVarying,
  type Field,
  Forcing,
  type Place,
  type Quantity,
  sampleQuantity,
  Series,
  shapeAt,
  type StructuredGrid,
  valuesOf,
  type VaryingQuantity,
  withValues,
} from "../grids/mod.ts";
import { Graph, Inputs } from "../kernels/mod.ts";
import { type Identity, type Model, RunResult } from "../solvers/mod.ts";
import { type Checks, digest, formatRange, isPlainObject, mapValues, show } from "../support/mod.ts";

/** A checked input. */
export type Input = Quantity | Series | Forcing;

/** The values at a time, row after row, in an array that the next call may reuse. On land they are merely finite. */
export type Reader = (time: number) => Float64Array;

/** Whether an input never changes. */
export function isSteady(input: Input): input is Quantity {
  return !(input instanceof Series || input instanceof Forcing);
}

/** Reads an input at a place. Nothing is sampled before the first call. */
export function readerOf(name: string, input: Input, grid: StructuredGrid, place: Place, check: Checks): Reader {
  let values: Float64Array | undefined, read: Reader | undefined;
  if (isSteady(input)) {
    return () => values ??= sampleQuantity(input, grid, place, { name, check }).map((value) => value || 0);
  }
  const inputs = new Inputs(new Graph(), grid, check);
  inputs.parameter(name, input, place);
  if (input instanceof Forcing) return (time) => (read ??= inputs.forcings[0].open())(time);
  const [width, height] = shapeAt(grid, place);
  return (time) => (values ??= new Float64Array(width * height)).fill(inputs.signals[0].at(time));
}

/** The inputs that are known only for a span of time, as a model lists them. */
export function spansOf(inputs: Readonly<Record<string, Input>>): Model["timed"] {
  return Object.entries(inputs).flatMap(([name, input]) => {
    if (input instanceof Forcing) return [{ name, span: input.frames.span }];
    return input instanceof Series ? [{ name, span: [input.time[0], input.time[input.time.length - 1]] as const }] : [];
  });
}

/** The first time at which an input is known, or zero if that is earlier. */
export function firstTime(input: Input): number {
  return Math.max(0, spansOf({ input })[0]?.span[0] ?? 0);
}

/** The least and greatest of some values. */
export function rangeOf(values: ArrayLike<number>): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (let at = 0; at < values.length; at++) {
    if (values[at] < low) low = values[at];
    if (values[at] > high) high = values[at];
  }
  return [low, high];
}

/** The greatest magnitude among some values. */
export function largestOf(values: ArrayLike<number>): number {
  return Math.max(...rangeOf(values).map(Math.abs));
}

/** One field of a result as an input: linear between its snapshots or, with none, steady. It is zero on land. */
export function recordedField(name: string, result: RunResult, field: string, check: Checks): Input {
  const frames = result.snapshots.length > 1 ? result.snapshots : [result];
  if (!frames.every(({ fields }) => Object.hasOwn(fields, field))) {
    throw check.range(
      `${name} is a result without the field "${field}"; run a flow model, and keep it in any snapshots`,
    );
  }
  const filled = (from: Field): Field => withValues(from, valuesOf(from).map((value) => value || 0));
  if (frames.length === 1) return filled(result.fields[field]);
  const times = frames.map(({ time }) => time);
  return new Forcing({
    summary: `${frames.length} snapshots of a run`,
    span: [times[0], times[times.length - 1]],
    around(time: number): [number, number] {
      const later = times.findIndex((one) => one >= time);
      return later < 0 ? [times.at(-1)!, times.at(-1)!] : [times[Math.max(0, later - 1)], times[later]];
    },
    frame: (time) => filled(frames[times.indexOf(time)].fields[field]),
  });
}

/** A flow: its components along x and y in m/s, or the result of a model that has the fields `u` and `v`. */
export type Velocity = { x?: VaryingQuantity; y?: VaryingQuantity } | RunResult;

/** The components of a velocity, one for each axis. On a line it may be given as its one component. */
export function checkedVelocity(
  check: Checks,
  name: string,
  velocity: Velocity | VaryingQuantity,
  grid: StructuredGrid,
): Input[] {
  const axes = (["x", "y"] as const).slice(0, grid.dimensions);
  if (velocity instanceof RunResult) return axes.map((_, axis) => recordedField(name, velocity, "uv"[axis], check));
  if (isPlainObject(velocity)) {
    const parts = check.options(velocity as Exclude<Velocity, RunResult>, axes, name);
    return axes.map((axis) => checkedVarying(check, `${name}.${axis}`, parts[axis] ?? 0, grid));
  }
  if (grid.dimensions === 1) return [checkedVarying(check, name, velocity as VaryingQuantity, grid)];
  throw check.type(`${name} must be { x, y } or the result of a run, got ${show(velocity)}`);
}

/** A fingerprint of values in single precision, so that a last bit of another machine's sine seldom changes it. */
export function fingerprint(values: ArrayLike<number>): string {
  const rounded = new Float32Array(values);
  return `${formatRange(rounded, "")} (fingerprint ${digest([rounded])})`;
}

/** Inputs as a model's identity lists them. Those that change are looked at once, before `time`. */
export function identifyInputs(
  inputs: Readonly<Record<string, Input>>,
  grid: StructuredGrid,
  time: number,
  check: Checks,
): Identity["values"] {
  return mapValues(inputs, (input, name) => {
    if (typeof input === "number") return String(input);
    if (isSteady(input)) return fingerprint(sampleQuantity(input, grid, CENTRE, { name, check, needed: () => false }));
    return fingerprint(readerOf(name, input, grid, CENTRE, check)(Math.max(firstTime(input), 0.618034 * time)));
  });
}
