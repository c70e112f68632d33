/** Options as they are typed on a command line: `name=value`. */
import { days, hours, km, minutes } from "../grids/mod.ts";
import { type Checks, isPlainObject, show } from "../support/mod.ts";

const NUMBER = /^([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?) ?([a-z]*)$/i;

const TIMES = new Map(Object.entries({ "": 1, s: 1, min: minutes, h: hours, hours, d: days, days }));
const UNITS = new Map([...TIMES, ["km", km]]);

function quantity(text: string, units: ReadonlyMap<string, number>): number | undefined {
  const [, number, unit] = text.trim().match(NUMBER) ?? [];
  return units.has(unit) ? Number(number) * units.get(unit)! : undefined;
}

/** Seconds, from a number with one of the units s, min, h and d, or with none. */
export function readDuration(name: string, text: string, check: Checks): number {
  const seconds = quantity(text, TIMES);
  if (seconds === undefined) throw check.type(`${name} must be a time such as 90, 30min, 6h or 2d, got ${show(text)}`);
  return seconds;
}

/** A number, perhaps with a unit; a list of them between commas; JSON; or else the text itself. */
export function readValue(text: string): unknown {
  const numbers = text.split(",").map((part) => quantity(part, UNITS));
  if (!numbers.includes(undefined)) return numbers.length === 1 ? numbers[0] : numbers;
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** The two sides of each `name=value`. */
export function splitPairs(pairs: readonly string[], check: Checks): Map<string, string> {
  const found = new Map<string, string>();
  for (const pair of pairs) {
    const at = pair.indexOf("=");
    if (at < 1) throw check.type(`expected name=value, got ${show(pair)}; put quotes round a name with spaces`);
    if (found.has(pair.slice(0, at))) throw check.range(`${show(pair.slice(0, at))} is given twice; keep one`);
    found.set(pair.slice(0, at), pair.slice(at + 1));
  }
  return found;
}

/** An object of options from `name=value` pairs. A dot in a name, as in `initial.u`, makes a nested object. */
export function readOptions(pairs: readonly string[], check: Checks): Record<string, unknown> {
  const options: Record<string, unknown> = {};
  for (const [name, text] of splitPairs(pairs, check)) {
    const path = name.split(".");
    path.reduce((holder, key, depth) => {
      const last = depth === path.length - 1;
      if (!Object.hasOwn(holder, key)) {
        Object.defineProperty(holder, key, { value: last ? readValue(text) : {}, enumerable: true });
      } else if (last || !isPlainObject(holder[key])) {
        throw check.range(`${show(path.slice(0, depth + 1).join("."))} is given both whole and in parts; keep one`);
      }
      return holder[key] as Record<string, unknown>;
    }, options);
  }
  return options;
}
