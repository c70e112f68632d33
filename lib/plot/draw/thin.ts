/** Fewer points that look the same. */
import type { Point } from "./area.ts";

/** Of each run of points within one column of pixels, the ends and the extremes. Peaks and gaps survive. */
function envelope(points: readonly Point[]): Point[] {
  const kept: Point[] = [];
  for (let first = 0, last = 0; first < points.length; first = ++last) {
    let [low, high] = [first, first];
    const column = Math.floor(points[first][0]);
    while (last + 1 < points.length && Object.is(Math.floor(points[last + 1][0]), column)) {
      last++;
      if (points[last][1] < points[low][1]) low = last;
      if (points[last][1] > points[high][1]) high = last;
    }
    for (const index of new Set([first, Math.min(low, high), Math.max(low, high), last])) kept.push(points[index]);
  }
  return kept;
}

function distance([x, y]: Point, [x0, y0]: Point, [x1, y1]: Point): number {
  const [dx, dy] = [x1 - x0, y1 - y0];
  const along = Math.max(0, Math.min(1, ((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy) || 0));
  return Math.hypot(x - x0 - along * dx, y - y0 - along * dy);
}

/** How far a thinned line may stray, in pixels. */
const TOLERANCE = 0.15;
/** The most points that one straight piece replaces, which bounds the work. */
const REACH = 100;

/** A line without the points that make no visible difference. */
export function thinLine(line: readonly Point[]): Point[] {
  const points = envelope(line);
  let anchor = 0;
  return points.filter((_, index) => {
    let needless = index > 0 && index < points.length - 1 && index - anchor < REACH;
    needless &&= !Number.isNaN(points[anchor][0] + points[index + 1][0]);
    for (let between = anchor + 1; needless && between <= index; between++) {
      needless = distance(points[between], points[anchor], points[index + 1]) < TOLERANCE;
    }
    if (!needless) anchor = index;
    return !needless;
  });
}

/** Dots without those that others hide. */
export function thinDots(points: readonly Point[]): Point[] {
  const cell = points.length > 2000 ? 3 : 1;
  const visible = points.filter(([x]) => !Number.isNaN(x));
  return [...new Map(visible.map((point) => [point.map((pixel) => Math.round(pixel / cell)).join(), point])).values()];
}
