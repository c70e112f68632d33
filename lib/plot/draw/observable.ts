/** Observable Plot, drawing into linkedom's document. No user's text is passed to either. */
import * as Plot from "npm:@observablehq/plot@0.6.19";
import { parseHTML } from "npm:linkedom@0.18.15/worker";

export { Plot };

const { document } = parseHTML("<html></html>") as unknown as Pick<Plot.PlotOptions, "document">;

/** The marks of a plot as SVG, with the origin at the top left of the plotting area and lengths to a tenth of a pixel. */
export function plotted(options: Plot.PlotOptions): string {
  const { innerHTML } = Plot.plot({ ...options, margin: 0, document }) as unknown as { innerHTML: string };
  return innerHTML.replace(/<style>.*?<\/style>/s, "").replace(
    / (d|transform|c?[xy][12]?)="[^"]*"/g,
    (attribute) =>
      attribute.replace(/-?\d+\.\d{2,}(?![\de])/g, (number) => String(Math.round(10 * Number(number)) / 10)),
  );
}
