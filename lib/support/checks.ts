import { quoteAll, suggest } from "./suggest.ts";

/** Bounds on a number. `above` and `below` exclude their value; `min` and `max` include it. */
export interface Bounds {
  above?: number;
  below?: number;
  min?: number;
  max?: number;
  integer?: boolean;
}

/** A value as an error message quotes it: short, and never a whole array. */
export function show(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.length > 60 ? `${value.slice(0, 57)}...` : value);
  if (typeof value === "function") return "a function";
  if (value instanceof Promise) return "a Promise (is an await missing?)";
  if (Array.isArray(value)) {
    const short = value.length <= 4 && !value.some(Array.isArray);
    return short ? `[${value.map(show).join(", ")}]` : `an array of ${value.length}`;
  }
  if (typeof value !== "object" || value === null) return String(value);
  const kind = value.constructor?.name;
  return kind && kind !== "Object" ? `a ${kind}` : `{ ${Object.keys(value).slice(0, 6).join(", ")} }`;
}

/** Whether a value was written as `{ … }`, rather than being an array or an instance of a class. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}

function wording({ above, below, min, max, integer }: Bounds): string {
  const noun = integer ? "integer" : "number";
  if (below === undefined && max === undefined && (above === 0 || (integer && min === 1))) return `a positive ${noun}`;
  const limits = Object.entries({ "above": above, "at least": min, "below": below, "at most": max })
    .filter(([, limit]) => limit !== undefined).map(([word, limit]) => `${word} ${limit}`);
  return `${integer ? "an" : "a finite"} ${noun}${limits.length > 0 ? `, ${limits.join(" and ")}` : ""}`;
}

/** The error for an option that is not among the known ones. */
export class UnknownOption extends TypeError {
  readonly #known: readonly string[];

  constructor(message: string, known: readonly string[]) {
    super(message);
    this.#known = known;
  }

  get known(): readonly string[] {
    return this.#known;
  }
}

/**
 * Checks of what a user passed. Notebook cells are not type-checked, so every public function validates at run time.
 * Each message reads "Cannot <action>: <name as typed> must be …, got …".
 *
 * @internal
 */
export class Checks {
  /** @param action What was being attempted, such as "build grid". */
  constructor(readonly action: string) {}

  /** An error for a wrong value. */
  range(problem: string): RangeError {
    return new RangeError(`Cannot ${this.action}: ${problem}`);
  }

  /** An error for a wrong shape. */
  type(problem: string): TypeError {
    return new TypeError(`Cannot ${this.action}: ${problem}`);
  }

  /** A plain object with any keys. */
  record<T>(name: string, value: T): T {
    if (!isPlainObject(value)) throw this.type(`${name} must be an object such as { name: value }, got ${show(value)}`);
    return value;
  }

  /** A plain object with no keys but the known ones. `name` is for an object nested in the options. */
  options<T>(value: T, known: readonly string[], name?: string): T {
    if (!isPlainObject(value)) {
      throw this.type(`${name ?? "options"} must be an object with keys among ${quoteAll(known)}, got ${show(value)}`);
    }
    for (const key of Object.keys(value)) {
      if (known.includes(key)) continue;
      const { message } = this.type(`unknown option ${show(key)}${name ? ` in ${name}` : ""}; ${suggest(key, known)}`);
      throw new UnknownOption(message, known);
    }
    return value;
  }

  /** A finite number within bounds. */
  number(name: string, value: unknown, bounds: Bounds = {}): number {
    const { above = -Infinity, below = Infinity, min = -Infinity, max = Infinity, integer } = bounds;
    const problem = (): string => `${name} must be ${wording(bounds)}, got ${show(value)}`;
    if (typeof value !== "number") throw this.type(problem());
    const inside = value > above && value < below && value >= min && value <= max;
    if (!inside || (integer && !Number.isSafeInteger(value))) throw this.range(problem());
    return value;
  }

  /** A copy of an array or typed array of finite numbers, of a given length or else not empty. */
  numbers(name: string, value: unknown, bounds: Bounds = {}, length?: number): number[] {
    const list = Array.isArray(value) || ArrayBuffer.isView(value) ? Array.from(value as ArrayLike<unknown>) : [];
    if (length === undefined ? list.length === 0 : list.length !== length) {
      throw this.type(`${name} must be an array of ${length ?? "one or more"} numbers, got ${show(value)}`);
    }
    return list.map((entry, index) => this.number(`${name}[${index}]`, entry, bounds));
  }

  /** A frozen copy of strictly ascending finite numbers. */
  ascending(name: string, value: unknown): readonly number[] {
    const list = this.numbers(name, value);
    const fall = list.findIndex((entry, index) => index > 0 && entry <= list[index - 1]);
    if (fall >= 0) {
      throw this.range(`${name} must ascend, but ${name}[${fall}] = ${list[fall]} follows ${list[fall - 1]}`);
    }
    return Object.freeze(list);
  }

  /** Data values, where NaN marks a missing one. A `Float64Array` is returned as it is. */
  samples(name: string, values: ArrayLike<unknown>): Float64Array {
    if (values instanceof Float64Array) return values;
    return Float64Array.from(values, (value, index) => {
      if (typeof value === "number") return value;
      throw this.type(`${name}[${index}] must be a number, or NaN if it is missing, got ${show(value)}`);
    });
  }

  /** `[low, high]` with low below high. */
  interval(name: string, value: unknown, bounds: Bounds = {}): [number, number] {
    const [low, high] = this.numbers(name, value, bounds, 2);
    if (low >= high) throw this.range(`${name} must run from low to high, got ${show(value)}`);
    return [low, high];
  }

  /** `true` or `false`. */
  boolean(name: string, value: unknown): boolean {
    if (typeof value !== "boolean") throw this.type(`${name} must be true or false, got ${show(value)}`);
    return value;
  }

  /** Any string. */
  string(name: string, value: unknown): string {
    if (typeof value !== "string") throw this.type(`${name} must be a string, got ${show(value)}`);
    return value;
  }

  /** One of a few strings. */
  choice<T extends string>(name: string, value: unknown, choices: readonly T[]): T {
    if (typeof value !== "string") throw this.type(`${name} must be one of ${quoteAll(choices)}, got ${show(value)}`);
    if (!choices.includes(value as T)) throw this.range(`${name} cannot be ${show(value)}; ${suggest(value, choices)}`);
    return value as T;
  }

  /** An instance of a class; `expected` says how to get one, such as "a grid from planeGrid() or gridOf()". */
  instance<T>(name: string, value: unknown, kind: abstract new (...args: never[]) => T, expected: string): T {
    if (value instanceof kind) return value;
    const hint = typeof value === "function" ? " (is a call's () missing?)" : "";
    throw this.type(`${name} must be ${expected}, got ${show(value)}${hint}`);
  }
}
