/** The ranges of axes, and how their values are written. */
import { days, edgesOf, hours, km, minutes } from "../../grids/mod.ts";
import { type Axis, type Chart, formatNumber, type Mark, type PositionAxis } from "../../support/mod.ts";

export type Range = readonly [number, number];

/** An axis whose range is settled. */
export type Ranged<A extends Axis = PositionAxis> = A & { readonly range: Range };

/** Values beyond this are not drawn, since differences of them would overflow. */
const HUGE = 1e300;

/** Whether a value has a place on an axis. */
export const isDrawn = (value: number, log = false): boolean => value < HUGE && value > (log ? 1 / HUGE : -HUGE);

/** The lowest and highest of the values that can be drawn; high is below low if there are none. */
export function extent(lists: readonly ArrayLike<number>[], log = false): Range {
  let [low, high] = [Infinity, -Infinity];
  for (const list of lists) {
    for (let index = 0; index < list.length; index++) {
      if (!isDrawn(list[index], log)) continue;
      low = Math.min(low, list[index]);
      high = Math.max(high, list[index]);
    }
  }
  return [low, high];
}

/** A range that is not empty, even for constant or missing data. */
export function widened([low, high]: Range, log = false): Range {
  if (low > high) return log ? [1, 10] : [0, 1];
  if (high - low > 1e-13 * Math.abs(high) + 1 / HUGE) return [low, high];
  const margin = Math.abs(low) > 1 / HUGE ? Math.abs(low) / 10 : 1;
  return log ? [low / 2, high * 2] : [low - margin, high + margin];
}

/** Where a value lies in a range, from 0 to 1. */
export function fraction({ range: [low, high], log }: Ranged<Axis>, value: number): number {
  return log ? (Math.log(value) - Math.log(low)) / (Math.log(high) - Math.log(low)) : (value - low) / (high - low);
}

/** The value at a fraction of a range. */
export function valueAt({ range: [low, high], log }: Ranged<Axis>, share: number): number {
  return log ? low ** (1 - share) * high ** share : low + share * (high - low);
}

function positions(mark: Mark, along: "x" | "y", window?: Range): ArrayLike<number> {
  if (mark.type === "arrows") return [];
  if (mark.type === "rule" || mark.type === "place") return [mark[along] ?? NaN];
  if (mark.type === "raster") return [...edgesOf(mark[along]), ...mark[along]];
  if (mark.type !== "curve" || !window) return mark[along];
  return Array.from(mark.y).filter((_, index) => mark.x[index] >= window[0] && mark.x[index] <= window[1]);
}

/** An axis that covers the marks of one panel in every frame. A map decides alone; curves get a margin. */
export function settledAxis(frames: readonly Chart[], along: "x" | "y"): Ranged {
  const axis = frames[0][along] ?? {};
  if (axis.range) return { ...axis, range: axis.range };
  const all = frames.flatMap(({ marks }) => marks);
  const maps = all.filter(({ type }) => type === "raster" || type === "triangles");
  const marks = maps.length > 0 ? maps : all;
  const window = along === "y" ? frames[0].x?.range : undefined;
  const tight = {
    ...axis,
    range: widened(extent(marks.map((mark) => positions(mark, along, window)), axis.log), axis.log),
  };
  const padded = maps.length === 0 &&
    marks.some((mark) =>
      mark.type === "curve" && (along === "y" || frames[0].trueShape || mark.style?.endsWith("points"))
    );
  return padded ? { ...axis, range: [valueAt(tight, -0.04), valueAt(tight, 1.04)] } : tight;
}

/** The round number (1, 2 or 5 times a power of ten) nearest to a positive one. */
export function roundNumber(value: number): number {
  const power = 10 ** Math.floor(Math.log10(value));
  const digit = value / power;
  return power * (digit < 1.42 ? 1 : digit < 3.17 ? 2 : digit < 7.08 ? 5 : 10);
}

/** About `count` round values within a range. */
export function roundValues([low, high]: Range, count: number, step = roundNumber((high - low) / count)): number[] {
  const [first, last] = [Math.ceil(low / step - 1e-9), Math.floor(high / step + 1e-9)];
  return Array.from({ length: last - first + 1 }, (_, index) => Number(((first + index) * step).toPrecision(15)) + 0);
}

function logValues(range: Range, count: number): number[] {
  const [low, high] = range.map(Math.log10);
  if (high - low < 0.7) return roundValues(range, count);
  const step = Math.max(1, roundNumber((high - low) / count));
  const digits = 3 * (high - low) <= count + 2 ? [1, 2, 5] : 2 * (high - low) <= count + 2 ? [1, 3] : [1];
  return roundValues([Math.floor(low), high], count, step).flatMap((power) =>
    digits.map((digit) => Number(`${digit}e${power}`))
  )
    .filter((value) => value >= range[0] * (1 - 1e-9) && value <= range[1] * (1 + 1e-9));
}

/** The unit in which an axis reads best, and its size in the unit of the data. */
function shownUnit({ kind, units = "", range }: Ranged): readonly [string, number] {
  const span = range[1] - range[0];
  if (kind === "length" && units === "m" && span >= 5 * km) return ["km", km];
  if (kind !== "time" || units !== "s" || span < 20 * minutes) return [units, 1];
  return span > 4 * days ? ["days", days] : span >= 3 * hours ? ["hours", hours] : ["min", minutes];
}

function degrees(value: number, kind: "longitude" | "latitude"): string {
  const angle = kind === "longitude" ? value - 360 * Math.round(value / 360) : value;
  const side = angle % 180 === 0 ? "" : (kind === "longitude" ? "WE" : "SN")[Number(angle > 0)];
  return `${formatNumber(Math.abs(angle), 9)}°${side}`;
}

/** What is written along an axis. */
export interface Ticks {
  /** The label with its units. */
  readonly caption: string;
  /** The text at each tick, by its value in the units of the data. */
  readonly texts: ReadonlyMap<number, string>;
}

/** About `count` ticks. Values that differ only in their late digits are written as offsets from the first. */
export function ticksOf(axis: Ranged, count: number): Ticks {
  const [units, size] = shownUnit(axis);
  const range = [axis.range[0] / size, axis.range[1] / size] as const;
  const values = axis.log ? logValues(range, count) : roundValues(range, count);
  const largest = Math.max(...values.map(Math.abs));
  const angle = axis.kind === "longitude" || axis.kind === "latitude" ? axis.kind : undefined;
  const offset = !angle && range[1] - range[0] < 1e-5 * largest ? values[0] : 0;
  const [step, top] = [values[1] - values[0], offset ? range[1] - offset : largest];
  const exponents = axis.log && !offset ? values[0] < 1e-3 || top >= 1e6 : top < 1e-3 || top >= 1e6;
  const write = (value: number): string => {
    if (angle) return degrees(value, angle);
    const shown = offset ? Number((Math.round((value - offset) / step) * roundNumber(step)).toPrecision(6)) : value;
    return (exponents && shown !== 0 ? shown.toExponential().replace("e+", "e") : String(shown)).replaceAll("-", "−");
  };
  const since = axis.epoch && `since ${axis.epoch.replace("T", " ").replace(/(:00)?Z$/, " UTC")}`;
  const name = [axis.label, since, offset ? `${offset > 0 ? "−" : "+"} ${formatNumber(Math.abs(offset), 15)}` : ""]
    .filter(Boolean).join(" ");
  return {
    caption: name && units ? `${name} (${units})` : name || units,
    texts: new Map(values.map((value) => [value * size, write(value)])),
  };
}
