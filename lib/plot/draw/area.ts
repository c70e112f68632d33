import { type Plot, plotted } from "./observable.ts";
import { fraction, isDrawn, type Ranged, valueAt } from "./scales.ts";

/** A position in pixels. */
export type Point = readonly [x: number, y: number];

/** A plotting area: where values fall, in pixels from its top left. */
export class Area {
  constructor(readonly x: Ranged, readonly y: Ranged, readonly width: number, readonly height: number) {}

  /** The pixel of a position; NaN if it has none. Far points are brought nearer, since viewers drop huge paths. */
  point(x: number, y: number): Point {
    if (!isDrawn(x, this.x.log) || !isDrawn(y, this.y.log)) return [NaN, NaN];
    const near = (share: number): number => Math.max(-1e3, Math.min(1e3, share));
    return [this.width * near(fraction(this.x, x)), this.height * near(1 - fraction(this.y, y))];
  }

  /** The position of a pixel. */
  position(across: number, down: number): Point {
    return [valueAt(this.x, across / this.width), valueAt(this.y, 1 - down / this.height)];
  }

  /** Plot's marks, placed in pixels. */
  plot(...marks: Plot.Markish[]): string {
    const identity = { type: "identity", axis: null } as const;
    return plotted({
      width: this.width,
      height: this.height,
      x: identity,
      y: identity,
      length: { type: "identity" },
      marks,
    });
  }
}

/** SVG path data through lists of points, in relative steps of a tenth of a pixel. */
export function pathData(lines: readonly (readonly Point[])[]): string {
  return lines.map((line) => {
    const tenths = line.filter(([x]) => !Number.isNaN(x)).map(([x, y]) => [Math.round(10 * x), Math.round(10 * y)]);
    return tenths.map(([x, y], index) => {
      if (index === 0) return `M${x / 10} ${y / 10}`;
      const [dx, dy] = [(x - tenths[index - 1][0]) / 10, (y - tenths[index - 1][1]) / 10];
      return dy === 0 ? dx === 0 ? "" : `h${dx}` : dx === 0 ? `v${dy}` : `l${dx} ${dy}`;
    }).join("");
  }).join("");
}
