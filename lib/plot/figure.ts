import { type Chart, Checks, Described, type Description } from "../support/mod.ts";
import { pageHtml, playerHtml } from "./html.ts";
import { element } from "./markup.ts";
import { saveAs } from "./save.ts";

const loadDrawing = () => import("./draw/mod.ts");
const loadPixels = () => import("./draw/pixels.ts");

/** All that decides how a figure looks. */
export interface Design {
  /** The panels of each frame. A still figure has one frame. */
  readonly frames: readonly (readonly Chart[])[];
  /** A heading over several panels. */
  readonly title?: string;
  readonly columns?: number;
  readonly width?: number;
  readonly height?: number;
  /** Frames in a second. */
  readonly frameRate: number;
}

/** What {@linkcode plot} returns. It draws itself in a notebook, and needs no browser or screen to be saved. */
export class Figure extends Described {
  /** @internal */
  constructor(
    /** @internal */
    readonly design: Design,
  ) {
    super();
    Object.freeze(this);
  }

  /** The figure as a standalone SVG document. An animation plays in any browser. */
  async svg(): Promise<string> {
    return (await loadDrawing()).drawSvg(this.design);
  }

  /** The figure as a fragment of HTML. An animation gets a pause button and a slider. */
  async html(): Promise<string> {
    const { frames, frameRate } = this.design;
    const svg = await this.svg();
    return frames.length > 1 ? playerHtml(svg, frames.length, frameRate) : element("figure", {}, svg);
  }

  /** Writes a `.svg`, `.html`, `.png` or `.gif` file, as the path's extension says. A PNG holds the last frame. */
  save(path: string | URL): Promise<void> {
    return saveAs(path, {
      ".svg": () => this.svg(),
      ".html": async () => pageHtml(this.describe().headline, await this.html()),
      ".png": async () => (await loadPixels()).encodePng((await loadDrawing()).drawFrames(this.design).at(-1)!),
      ".gif": async () =>
        (await loadPixels()).encodeGif((await loadDrawing()).drawFrames(this.design), this.design.frameRate),
    }, new Checks("save figure"));
  }

  /** The titles, and the number of frames. */
  override describe(): Description {
    const { frames, title = frames[0].map((chart) => chart.title).filter(Boolean).join("; ") } = this.design;
    const kind = frames.length > 1 ? `Animation of ${frames.length} frames` : "Figure";
    return { headline: title ? `${kind}: ${title}` : kind, details: [] };
  }
}
