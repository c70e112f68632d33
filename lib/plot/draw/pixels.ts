/** Figures as PNG and GIF. The rasteriser and its font come from npm, so the result is the same on every machine. */
import * as resvg from "npm:@resvg/resvg-wasm@2.6.2";
import font from "npm:@fontsource/dejavu-sans@5.3.0/metadata.json" with { type: "json" };
import gifenc from "npm:gifenc@1.0.3";

/** A file of an npm package. Where we are one ourselves, as JavaScript from `deno pack`, it goes by its bare name. */
function packageFile(specifier: string): Promise<Uint8Array<ArrayBuffer>> {
  const packed = import.meta.url.endsWith(".js");
  return Deno.readFile(new URL(import.meta.resolve(packed ? specifier.replace(/^npm:|@[\d.]+/g, "") : specifier)));
}

async function load(): Promise<Uint8Array[]> {
  const fonts = await Promise.all(
    [400, 700].map((weight) =>
      packageFile(`npm:@fontsource/dejavu-sans@5.3.0/files/dejavu-sans-latin-${weight}-normal.woff2`)
    ),
  );
  await resvg.initWasm(await packageFile("npm:@resvg/resvg-wasm@2.6.2/index_bg.wasm"));
  return fonts;
}

const fontBuffers = await load();

type Picture = ReturnType<InstanceType<typeof resvg.Resvg>["render"]>;

/** Rasterises an SVG document, takes what is wanted from the picture, and frees it. */
function rasterised<T>(svg: string, zoom: number, take: (picture: Picture) => T): T {
  const document = new resvg.Resvg(svg, {
    fitTo: { mode: "zoom", value: zoom },
    font: { fontBuffers, defaultFontFamily: font.family, sansSerifFamily: font.family },
  });
  const picture = document.render();
  try {
    return take(picture);
  } finally {
    picture.free();
    document.free();
  }
}

/** A figure as a PNG of twice its size, which stays sharp in print and on dense screens. */
export function encodePng(svg: string): Uint8Array {
  return rasterised(svg, 2, (picture) => picture.asPng());
}

/** The index that marks a pixel as the same as in the frame before. */
const UNCHANGED = 255;

/** Frames as a looping GIF. One palette serves them all, so colours do not flicker. */
export function encodeGif(frames: readonly string[], frameRate: number): Uint8Array {
  const pixelsOf = (svg: string): { width: number; height: number; pixels: Uint8Array } =>
    rasterised(svg, 1, ({ width, height, pixels }) => ({ width, height, pixels }));
  const samples = [frames[frames.length >> 1], frames[frames.length - 1]].map((svg) => pixelsOf(svg).pixels);
  const both = new Uint8Array(2 * samples[0].length);
  samples.forEach((pixels, index) => both.set(pixels, index * pixels.length));
  const colours: number[][] = [[255, 255, 255], ...gifenc.quantize(both, UNCHANGED - 1)];
  const palette = Array.from({ length: 256 }, (_, index) => colours[index] ?? [0, 0, 0]);
  const nearest = new Map<number, number>();
  const encoder = gifenc.GIFEncoder();
  let before: Uint8Array | undefined;
  frames.forEach((svg, frame) => {
    const { width, height, pixels } = pixelsOf(svg);
    const packed = new Uint32Array(pixels.buffer);
    const indices = new Uint8Array(packed.length).map((_, at) => {
      const colour = packed[at] & 0xffffff;
      if (!nearest.has(colour)) {
        nearest.set(colour, gifenc.nearestColorIndex(colours, pixels.subarray(4 * at, 4 * at + 3)));
      }
      return nearest.get(colour)!;
    });
    // A GIF counts in hundredths of a second. Rounding the ends of the frames keeps the mean rate.
    const delay = 10 * (Math.round(100 * (frame + 1) / frameRate) - Math.round(100 * frame / frameRate));
    encoder.writeFrame(indices.map((index, at) => index === before?.[at] ? UNCHANGED : index), width, height, {
      ...before ? { transparent: true, transparentIndex: UNCHANGED } : { palette },
      ...{ delay, dispose: 1 },
    });
    before = indices;
  });
  encoder.finish();
  return encoder.bytes();
}
