import { Buffer } from "node:buffer";
import { encode } from "npm:fast-png@8.0.0";
import { element } from "../markup.ts";

/** Red, green, blue and opacity, each from 0 to 255. */
export type Rgba = [number, number, number, number];

/** A picture as indices into a palette, row after row from the top. */
export interface Bitmap {
  readonly width: number;
  readonly height: number;
  readonly data: Uint8Array;
}

/** A rectangle, in pixels. */
export type Box = Readonly<Record<"x" | "y" | "width" | "height", number>>;

/** An SVG image that stretches a bitmap over a box, as an indexed PNG with sharp cells. */
export function image(
  bitmap: Bitmap,
  palette: Rgba[],
  box: Box,
): string {
  const png = encode({ ...bitmap, depth: 8, channels: 1, palette }, { zlib: { level: 9 } });
  return element("image", {
    ...box,
    "preserveAspectRatio": "none",
    "image-rendering": "optimizeSpeed",
    "style": "image-rendering:pixelated",
    "href": `data:image/png;base64,${Buffer.from(png).toString("base64")}`,
  });
}
