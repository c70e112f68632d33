/** Sends a member's function and data to another thread, where no variable of the caller exists. */
import { Field, Field3D, optionsOf, Series } from "../../grids/mod.ts";
import { isPlainObject, mapValues, show } from "../../support/mod.ts";

/** Something that a member needs cannot leave the caller's thread. The message says what, and the cure. */
export class NotTransferable extends Error {}

const CLASSES = { field: Field, field3D: Field3D, series: Series };

/** Data in a form that survives a message. */
export type Packed =
  | { readonly kind: "plain"; readonly value: unknown }
  | { readonly kind: "list"; readonly value: readonly Packed[] }
  | { readonly kind: "record" | keyof typeof CLASSES; readonly value: Readonly<Record<string, Packed>> };

/** Packs plain data, fields and series. */
export function pack(value: unknown, name: string): Packed {
  const entries = (record: object): Record<string, Packed> => mapValues({ ...record }, (entry) => pack(entry, name));
  if (value instanceof Field3D) return { kind: "field3D", value: entries(optionsOf(value)) };
  if (value instanceof Field) return { kind: "field", value: entries({ ...value, values: value.values.data }) };
  if (value instanceof Series) return { kind: "series", value: entries(value) };
  if (isPlainObject(value)) return { kind: "record", value: mapValues(value, pack) };
  if (Array.isArray(value) && value.some((entry) => Object(entry) === entry)) {
    return { kind: "list", value: value.map((entry) => pack(entry, name)) };
  }
  if (Object(value) !== value || Array.isArray(value) || ArrayBuffer.isView(value) || value instanceof Date) {
    return { kind: "plain", value };
  }
  throw new NotTransferable(
    `"${name}" is ${show(value)}; pass numbers, names, fields or series, and build the rest inside`,
  );
}

/** The reverse of {@linkcode pack}. */
export function unpack(packed: Packed): unknown {
  if (packed.kind === "plain") return packed.value;
  if (packed.kind === "list") return packed.value.map(unpack);
  const record = mapValues(packed.value, unpack);
  return packed.kind === "record" ? record : new CLASSES[packed.kind](record as never);
}

/** Globals that mean the same in every thread. A name such as `name` or `location` is more likely the caller's own. */
const isStandard = (name: string): boolean =>
  name in globalThis &&
  /^([A-Z]|(undefined|console|performance|crypto|isNaN|isFinite|parseFloat|parseInt)$)/.test(name);

/**
 * A function from its text. Any outside name that it touches throws {@linkcode NotTransferable}, and is also reported to
 * `onMissing`, since the function itself may catch the error.
 */
export function revive(text: string, onMissing: (error: NotTransferable) => void): (...args: unknown[]) => unknown {
  const refuse = (name: string): never => {
    const error = new NotTransferable(
      `the function uses "${name}" from outside itself; pass it in given, or take it from the second argument, the library`,
    );
    onMissing(error);
    throw error;
  };
  const outside = new Proxy({}, {
    has: (_, name) => !isStandard(String(name)),
    get: (_, name) => typeof name === "symbol" ? undefined : refuse(name),
    set: (_, name) => refuse(String(name)),
  });
  // Standard names are bound inside the trap, so that a hot loop does not pass through it.
  const standard = [...new Set(text.match(/[A-Za-z]\w*/g))].filter((name) => isStandard(name) && name !== "undefined");
  try {
    return new Function(
      "outside",
      `with (outside) return ((${standard}) => { "use strict"; return (${text}); })(${standard})`,
    )(outside);
  } catch {
    throw new NotTransferable("the function has no text of its own; write it as an arrow function");
  }
}
