/** Colours and text. A figure paints its own background, so it reads on any page, and turns dark where CSS says so. */
import type { Keyed } from "../../support/mod.ts";
import { type Attributes, textElement } from "../markup.ts";

export const INK = "#1f2328";
export const PAPER = "#fff";
export const LAND = "#b9b6ac";

/** Viewers without CSS keep the light colours, which are attributes. */
export const DARK_STYLE = "@media (prefers-color-scheme:dark){.seiche{color:#dfe2e6}.seiche .paper{fill:#16181c}" +
  ".seiche .halo{stroke:#16181c}.seiche .land{fill:#63625d}}";

/** Colours that stand out from both backgrounds. */
const SERIES = [
  "#3d7fd9",
  "#e8762c",
  "#2fa05a",
  "#d94a6a",
  "#9a6fdb",
  "#1fa8b3",
  "#c29a12",
  "#d670c4",
  "#a2715a",
  "#858b94",
];

/** Gives each mark of a panel its colour. */
export function pens(marks: readonly Keyed[]): (mark: Keyed) => string {
  const taken = new Set(marks.map(({ colour }) => colour));
  const chosen = new Map<unknown, number>();
  for (const { label, colour } of marks) if (label && typeof colour === "number") chosen.set(label, colour);
  let next = 0;
  return (mark) => {
    if (mark.colour === "ink") return "currentColor";
    const key = mark.label || mark;
    if (mark.colour === undefined && !chosen.has(key)) {
      while (taken.has(next)) next++;
      chosen.set(key, next++);
    }
    return SERIES[(mark.colour ?? chosen.get(key)!) % SERIES.length];
  };
}

/** Roughly how wide a text is, in pixels. */
export function textWidth(text: string, size = 12): number {
  return [...text].reduce(
    (sum, letter) => sum + (letter > "\u2e7f" ? 1 : /[ijlt.,:;()' ]/.test(letter) ? 0.35 : 0.62),
    0,
  ) * size;
}

/** A text, made smaller if it would be wider than `room`. */
export function label(text: string, attributes: Attributes, size = 12, room = Infinity): string {
  const fitted = Math.max(7, Math.min(size, size * room / textWidth(text, size)));
  return text ? textElement("text", { ...attributes, "font-size": fitted === 12 ? undefined : fitted }, text) : "";
}

/** A text that can be read over anything. */
export function haloed(text: string, attributes: Attributes, size = 12): string {
  const halo = {
    "class": "halo",
    "stroke": PAPER,
    "stroke-width": 3,
    "stroke-linejoin": "round",
    "paint-order": "stroke",
  };
  return label(text, { ...attributes, ...halo }, size);
}
