/** What tells one stencil model from another of the same shape. */
import { CENTRE, Field, type Quantity, sampleQuantity } from "../../grids/mod.ts";
import { PointValues, type System } from "../../kernels/mod.ts";
import { Checks, digest, formatRange } from "../../support/mod.ts";
import type { Identity } from "../model.ts";
import type { StencilDefinition } from "./definition.ts";

/** What a model is told by. */
type Identified = Pick<StencilDefinition, "system" | "text" | "initial">;

/** The range of some values, and a fingerprint. Single precision, so that a last bit in which two machines' sines differ seldom makes another model. */
export function fingerprinted(parts: readonly (number | ArrayLike<number>)[]): string {
  const rounded = parts.map((part) => typeof part === "number" ? Float32Array.of(part) : new Float32Array(part));
  const ends = rounded.flatMap((part) => [
    part.reduce((least, value) => value < least ? value : least, Infinity),
    part.reduce((most, value) => value > most ? value : most, -Infinity),
  ]);
  return `${formatRange(ends.filter(Number.isFinite), "")} (fingerprint ${digest(rounded)})`;
}

function byName<T extends { name: string }>(
  inputs: readonly T[],
  parts: (input: T) => (number | ArrayLike<number>)[],
): Map<string, string> {
  return new Map(
    [...Map.groupBy(inputs, ({ name }) => name)].map(([name, group]) => [name, fingerprinted(group.flatMap(parts))]),
  );
}

/** Inputs that change are sampled up to `time` only, so that a record may be extended between two legs of a run. */
export function changing(
  { signals, forcings }: { signals: System["signals"]; forcings: readonly Omit<System["forcings"][number], "place">[] },
  time: number,
): Map<string, string> {
  const times = ([first, last]: readonly [number, number], shares: readonly number[]): number[] =>
    shares.map((share) => Math.min(Math.max(share * time, first), last));
  const orMissing = <T>(read: () => T): T | number => {
    try {
      return read();
    } catch {
      // A gap in a record stops only the run that needs it.
      return NaN;
    }
  };
  const many = Array.from({ length: 32 }, (_, k) => k * 0.618034 % 1);
  return new Map([
    ...byName(signals, ({ span, at }) => times(span, many).map((when) => orMissing(() => at(when)))),
    ...byName(forcings, ({ span, open }) => times(span, [0.618034]).map((when) => orMissing(() => open()(when)))),
  ]);
}

function labelOf({ text }: Identified, name: string): string {
  return text.labels?.[name] ?? `parameters.${name}`;
}

/** The parameters that vary in space alone. One that turned out uniform was folded away, so it is looked at anew. */
function steady(definition: Identified): Map<string, string> {
  const { system: { grid, coefficients }, text } = definition;
  const found = byName(coefficients, ({ rows }) => [...rows]);
  for (const [name, value] of Object.entries(text.parameters)) {
    const label = labelOf(definition, name);
    if (found.has(label)) continue;
    if (value instanceof PointValues) found.set(label, String(value.value(0, 0)));
    else if (value instanceof Field) found.set(label, fingerprinted([value.values.data]));
    else if (typeof value === "function") {
      const sampling = { name, check: new Checks("identify model"), needed: () => false };
      found.set(label, fingerprinted([sampleQuantity(value as Quantity, grid, CENTRE, sampling)]));
    }
  }
  return found;
}

const known = new WeakMap<Identified, { steady: Map<string, string>; initial: string }>();

/** The parameters, equations and initial state of a model. */
export function stencilIdentity(definition: Identified, time: number): Identity {
  const { system, text: { equations, parameters, walls } } = definition;
  const fixed = known.get(definition) ?? { steady: steady(definition), initial: fingerprinted(definition.initial) };
  known.set(definition, fixed);
  const sampled = new Map([...fixed.steady, ...changing(system, time)]);
  const values: Record<string, string> = { walls };
  for (const [name, value] of Object.entries(parameters)) {
    const label = labelOf(definition, name);
    const text = typeof value === "number" ? String(value) : sampled.get(label);
    if (text !== undefined) values[Object.hasOwn(values, label) ? `${label} (${name})` : label] = text;
  }
  return { values, equations, initial: fixed.initial };
}
