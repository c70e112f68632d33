import { formatQuantity, type Mark } from "../../support/mod.ts";
import { element } from "../markup.ts";
import { type Area, pathData, type Point } from "./area.ts";
import { roundNumber } from "./scales.ts";
import { INK, PAPER } from "./theme.ts";

type Arrows = Extract<Mark, { type: "arrows" }>;

/** Pixels between arrows, and the length of the arrow in the key. */
export const ARROW_SPACING = 22;

/** The vectors at evenly spaced pixels. */
function sampled({ vector }: Arrows, area: Area): { at: Point; u: number; v: number }[] {
  const spaced = (length: number): number[] => {
    const count = Math.max(1, Math.round(length / ARROW_SPACING));
    return Array.from({ length: count }, (_, index) => (index + 0.5) * length / count);
  };
  return spaced(area.height).flatMap((down) =>
    spaced(area.width).map((across) => {
      const [u, v] = vector(...area.position(across, down));
      return { at: [across, down] as const, u, v };
    })
  ).filter(({ u, v }) => Number.isFinite(u + v));
}

/** The round speed that an arrow as long as the spacing stands for. Few are longer. */
export function keySpeed(marks: readonly Arrows[], area: Area): number {
  const speeds = Float64Array.from(marks.flatMap((mark) => sampled(mark, area)), ({ u, v }) => Math.hypot(u, v))
    .filter((speed) => speed > 0).sort();
  return speeds.length > 0 ? roundNumber(Math.max(speeds[Math.floor(0.97 * speeds.length)], speeds.at(-1)! / 4)) : 1;
}

/** The text beside the arrow in the key. */
export const keyText = ({ units = "" }: Arrows, speed: number): string => formatQuantity(speed, units);

/** The shaft and head of an arrow centred on a pixel. */
export function arrowLines([x, y]: Point, dx: number, dy: number): Point[][] {
  const head = Math.min(0.4, 4.5 / Math.hypot(dx, dy));
  const tip: Point = [x + dx / 2, y + dy / 2];
  const barb = (side: number): Point => [tip[0] - head * (dx + side * dy), tip[1] - head * (dy - side * dx)];
  return [[[x - dx / 2, y - dy / 2], tip], [barb(0.5), tip, barb(-0.5)]];
}

/** Dark arrows with a light rim, which show on any colour. */
export function drawArrows(mark: Arrows, area: Area, speed: number): string {
  const scale = ARROW_SPACING / speed;
  const d = pathData(
    sampled(mark, area).filter(({ u, v }) => scale * Math.hypot(u, v) >= 1.5)
      .flatMap(({ at, u, v }) => arrowLines(at, scale * u, -scale * v)),
  );
  return element(
    "g",
    { "aria-label": "arrows", "fill": "none", "stroke-linecap": "round", "stroke-linejoin": "round" },
    element("path", { d, "stroke": PAPER, "stroke-width": 2.2, "stroke-opacity": 0.5 }),
    element("path", { d, "stroke": INK, "stroke-width": 0.9 }),
  );
}
