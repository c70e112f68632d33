/** Numbers that stand for "no value" in files that have no place to declare them. */
import { warn } from "../support/mod.ts";
import type { InputFile } from "./input_file.ts";

/** The option that names them. */
export interface Missing {
  /** The numbers that stand for a missing value. Default, in tables: markers such as -9999 far from all other values. */
  missing?: number | readonly number[];
}

const MARKER = /^-?(9{2,}(\.9+)?|3276[78])$/;
/** A marker is this many times larger than any other value. */
const APART = 4;
/** Or it has four digits, and lies this many times their range away from them. */
const SPIKE = 100;

/** Turns markers into NaN, in place: those that the user named, or else if `guess` is set the usual ones. */
export function dropMarkers(file: InputFile, values: Float64Array, { missing }: Missing, guess: boolean): void {
  let markers: number[] = [];
  if (missing !== undefined) markers = [missing].flat().map((marker) => file.check.number("missing", marker));
  else if (guess) {
    const found = new Set<number>();
    let [low, high] = [Infinity, -Infinity];
    for (const value of values) {
      if (!(value < low || value > high) || found.has(value)) continue;
      if (MARKER.test(String(value))) found.add(value);
      else [low, high] = [Math.min(low, value), Math.max(high, value)];
    }
    const largest = Math.max(-low, high);
    // A pressure gauge in the deep sea reads 5779 m, give or take one, and marks its gaps with 9999.
    const isSpike = (marker: number): boolean =>
      Math.abs(marker) >= 9999 && high > low && Math.max(low - marker, marker - high) > SPIKE * (high - low);
    markers = [...found].filter((marker) => largest > 0 && (Math.abs(marker) > APART * largest || isSpike(marker)));
    if (markers.length > 0) {
      warn(
        `${JSON.stringify(file.path)} has ${markers.join(" and ")} far from its other values: taken as missing; pass ` +
          `missing: [${markers.join(", ")}] to say so, or missing: [] to keep them`,
      );
    }
  }
  if (markers.length === 0) return;
  const stored = new Set([...markers, ...markers.map(Math.fround)]);
  for (let at = 0; at < values.length; at++) if (stored.has(values[at])) values[at] = NaN;
}
