/** Draws a figure as SVG. This folder holds all that is slow to load. */
import type { Chart } from "../../support/mod.ts";
import type { Design } from "../figure.ts";
import { element, textElement } from "../markup.ts";
import { Colours, settledColours } from "./colours.ts";
import { layOut, type Sequencer } from "./panel.ts";
import { DARK_STYLE, INK, label, PAPER } from "./theme.ts";

/** Shows each version of a layer in its turn, by SVG's own animation. A viewer without that shows the last. */
function inTurn(frameRate: number): Sequencer {
  return (versions) => {
    const distinct = [...new Set(versions)];
    if (distinct.length === 1) return distinct[0];
    return distinct.filter(Boolean).map((version) => {
      const shown = versions.map((other) => other === version ? "inline" : "none");
      const changes = [...shown.keys()].filter((frame) => shown[frame] !== shown[frame - 1]);
      const timing = element("animate", {
        attributeName: "display",
        values: changes.map((frame) => shown[frame]).join(";"),
        keyTimes: changes.map((frame) => Number((frame / versions.length).toFixed(5))).join(";"),
        dur: `${versions.length / frameRate}s`,
        calcMode: "discrete",
        repeatCount: "indefinite",
      });
      return element("g", { display: shown.at(-1) }, timing, version);
    }).join("");
  };
}

/** The colours of each panel. Maps of one quantity share theirs, so that they can be compared. */
function coloursOf(panels: readonly (readonly Chart[])[]): (Colours | undefined)[] {
  const quantity = ([{ colour }]: readonly Chart[]): string => JSON.stringify(colour);
  return panels.map((panel) => {
    const own = settledColours(panel);
    const peers = panel[0].colour?.label ? panels.filter((other) => quantity(other) === quantity(panel)) : [];
    return own && new Colours(peers.length > 1 ? settledColours(peers.flat())! : own);
  });
}

/** A figure as an SVG document. */
export function drawSvg(design: Design, sequence: Sequencer = inTurn(design.frameRate)): string {
  const charts = design.frames[0].map((_, panel) => design.frames.map((frame) => frame[panel]));
  const columns = Math.min(
    charts.length,
    design.columns ?? (charts.length % 3 === 0 && charts[0][0].trueShape ? 3 : 2),
  );
  const room = (design.width ?? (columns > 1 ? 920 : 640)) / columns;
  const colours = coloursOf(charts);
  const panels = charts.map((frames, panel) => layOut(frames, colours[panel], room, design.height));
  const pitch = Math.ceil(Math.max(...panels.map((panel) => panel.width)));
  const width = columns * pitch;
  const parts = [label(design.title ?? "", { "x": 10, "y": 22, "font-weight": "bold" }, 16, (width - 20) / 1.08)];
  let height = design.title ? 28 : 0;
  for (let first = 0; first < panels.length; first += columns) {
    const row = panels.slice(first, first + columns);
    height += Math.max(...row.map(({ above }) => above));
    parts.push(
      ...row.map((panel, column) =>
        element("g", { transform: `translate(${column * pitch} ${height})` }, panel.draw(sequence))
      ),
    );
    height += Math.max(...row.map(({ below }) => below));
  }
  const title = design.title ?? design.frames[0][0].title;
  return element(
    "svg",
    {
      "xmlns": "http://www.w3.org/2000/svg",
      ...{ class: "seiche", role: "img", width, height, viewBox: `0 0 ${width} ${height}` },
      ...{ color: INK, fill: "currentColor", style: "max-width:100%;height:auto" },
      "font-family": "system-ui, sans-serif",
      "font-size": 12,
    },
    title ? textElement("title", {}, title) : "",
    element("style", {}, DARK_STYLE),
    element("rect", { class: "paper", width, height, fill: PAPER }),
    ...parts,
  );
}

/** Each frame as a still SVG document. */
export function drawFrames(design: Design): string[] {
  const layers: (readonly string[])[] = [];
  // No markup holds a NUL, so it can fence the places where the frames differ.
  const pieces = drawSvg(design, (versions) => `\0${layers.push(versions) - 1}\0`).split("\0");
  return design.frames.map((_, frame) =>
    pieces.map((piece, index) => index % 2 ? layers[Number(piece)][frame] : piece).join("")
  );
}
