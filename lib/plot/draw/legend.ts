import type { Keyed, Mark } from "../../support/mod.ts";
import { element } from "../markup.ts";
import { pathData } from "./area.ts";
import { ARROW_SPACING, arrowLines, keyText } from "./arrows.ts";
import { type Canvas, DASHES } from "./marks.ts";
import { label, textWidth } from "./theme.ts";

/** The height of a row of the legend, in pixels. */
export const LEGEND_ROW = 17;

function swatch(mark: Mark & Keyed, colour: string): string {
  if (mark.type === "region") {
    return element("rect", {
      "y": -9,
      "width": ARROW_SPACING,
      "height": 10,
      "fill": colour,
      "fill-opacity": 0.2,
      "stroke": colour,
    });
  }
  const style = mark.type === "curve" ? mark.style ?? "line" : mark.type === "rule" ? "dashed" : "line";
  const line = {
    "d": `M0 -4h${ARROW_SPACING}`,
    "stroke": colour,
    "stroke-width": 2,
    "stroke-dasharray": style === "dashed" ? DASHES : undefined,
  };
  return (style === "points" ? "" : element("path", line)) +
    (style.endsWith("points") ? element("circle", { cx: ARROW_SPACING / 2, cy: -4, r: 3, fill: colour }) : "");
}

/** The legend of some marks, as rows no wider than `width`, each drawn on the baseline y = 0. */
export function legendRows(marks: readonly Mark[], { pen, speed }: Canvas, width: number): string[] {
  const entries = new Map<string, string>();
  for (const mark of marks) {
    if (mark.type === "arrows") {
      const d = pathData(arrowLines([ARROW_SPACING / 2, -4], ARROW_SPACING, 0));
      entries.set(keyText(mark, speed), element("path", { d, fill: "none", stroke: "currentColor" }));
    } else if ("label" in mark && mark.label) {
      const [earlier = "", own] = [entries.get(mark.label), swatch(mark, pen(mark))];
      entries.set(mark.label, earlier.includes(own) ? earlier : earlier + own);
    }
  }
  const rows: string[] = [];
  let x = Infinity;
  for (const [text, symbol] of entries) {
    const [indent, length] = [ARROW_SPACING + 5, textWidth(text)];
    if (x + indent + length > width) x = 0;
    if (x === 0) rows.push("");
    rows[rows.length - 1] += element(
      "g",
      { transform: `translate(${Math.round(x)})` },
      symbol,
      label(text, { x: indent }, 12, width - indent),
    );
    x += indent + length + 14;
  }
  return rows;
}
