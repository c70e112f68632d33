/** Whether positions are degrees or metres, for the formats that have no place to say. */
import { formatNumber, isGranted, warn } from "../../support/mod.ts";
import type { InputFile } from "../input_file.ts";

/** What a `.prj` file beside a grid says, if there is one: whether positions are degrees, and else their unit in metres. */
export function sidecarOf(file: InputFile): { geographic?: boolean; unit: number } {
  const path = file.path.replace(/(\.\w+)?$/, ".prj");
  if (path === file.path || !isGranted({ name: "read", path })) return { unit: 1 };
  let text: string;
  try {
    text = Deno.readTextFileSync(path);
  } catch {
    return { unit: 1 };
  }
  if (/PROJC(S|RS)\s*\[/i.test(text)) {
    const units = [...text.split(/VERT_?C/i)[0].matchAll(/UNIT\s*\[\s*"([^"]*)"\s*,\s*([\d.]+)/gi)].at(-1);
    return { geographic: false, unit: units && !/deg/i.test(units[1]) ? Number(units[2]) : 1 };
  }
  if (/GEO[GD]C(S|RS)\s*\[|projection\s+geographic/i.test(text)) return { geographic: true, unit: 1 };
  return {
    geographic: /projection\s+\w/i.test(text) ? false : undefined,
    unit: /\bunits\s+feet/i.test(text) ? 0.3048 : 1,
  };
}

/** The first and last points of an axis, and the distance between neighbours. */
export interface Extent {
  readonly low: number;
  readonly high: number;
  readonly step: number;
}

/** The extent of an axis that runs either way. */
export function extentOf(axis: ArrayLike<number>): Extent {
  const ends = [axis[0], axis[axis.length - 1]];
  const [low, high] = [Math.min(...ends), Math.max(...ends)];
  return { low, high, step: (high - low) / Math.max(1, axis.length - 1) };
}

/**
 * Judges from the positions alone, and warns where it could be either. Laboratory and model frames begin at or near
 * their origin and have round cells, whereas maps lie anywhere and have cells of so many arc seconds.
 */
export function guessGeographic(file: InputFile, x: Extent, y: Extent): boolean {
  const fits = x.low >= -360 && x.high <= 400 && x.high - x.low <= 361 && y.low >= -90.01 && y.high <= 90.01;
  if (!fits || y.low === y.high) return false;
  if (Math.abs(x.high - x.low + x.step / 2 - 360) <= 0.51 * x.step && y.low < 0) return true;
  const isNear = (value: number, other: number): boolean => Math.abs(value - other) <= 1e-5 * value;
  const round = isNear(x.step, Number(x.step.toPrecision(3)));
  if (!round && x.step < 1 && isNear(3600 * x.step, Math.round(3600 * x.step))) return true;
  if (Math.abs(x.low) <= x.step && Math.abs(y.low) <= y.step) return false;
  const nearOrigin = [x, y].every(({ low, high, step }) => low <= step && high >= -step);
  const geographic = !nearOrigin && x.step < 1;
  if (!geographic || round) {
    const span = ({ low, high }: Extent): string => `${formatNumber(low, 6)} to ${formatNumber(high, 6)}`;
    warn(
      `${JSON.stringify(file.path)} does not say whether x ${span(x)}, y ${span(y)} are degrees or metres: taken as ` +
        `${geographic ? "degrees" : "metres"}; pass geographic: true or false to settle it`,
    );
  }
  return geographic;
}
