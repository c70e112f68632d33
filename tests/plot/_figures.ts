// Reads figures back, as a viewer would.
import { Buffer } from "node:buffer";
import { decode } from "npm:fast-png@8.0.0";
import { DOMParser } from "npm:linkedom@0.18.15/worker";
import { Field } from "../../mod.ts";

export const parse = (markup, type = "image/svg+xml") => new DOMParser().parseFromString(markup, type);
export const drawn = async (figure) => parse(await figure.svg());
export const all = (document, selector) => [...document.querySelectorAll(selector)];
export const texts = (document) => all(document, "text").map((text) => text.textContent);
export const areas = (document) => all(document, 'svg[overflow="hidden"]');
export const number = (element, name) => Number(element.getAttribute(name));
export const steps = (count, first, last) =>
  Array.from({ length: count }, (_, k) => first + k * (last - first) / (count - 1));

export function fieldOf(x, y, value, options = {}) {
  return new Field({ x, y, values: y.flatMap((north) => x.map((east) => value(east, north))), ...options });
}

/** Red, green, blue and opacity of an area's last image, at fractions of the area from its west and south. */
export function colourAt(area, east, north) {
  const image = all(area, "image").at(-1);
  const png = decode(Buffer.from(image.getAttribute("href").split(",")[1], "base64"));
  const across = (east * number(area, "width") - number(image, "x")) / number(image, "width");
  const down = ((1 - north) * number(area, "height") - number(image, "y")) / number(image, "height");
  const [red, green, blue, opacity = 255] =
    png.palette[png.data[Math.floor(down * png.height) * png.width + Math.floor(across * png.width)]];
  return [red, green, blue, opacity];
}

/** The pieces of a path, as lists of points. */
export function linesOf(path) {
  const lines = [];
  let [x, y] = [0, 0];
  for (const [, verb, rest] of path.getAttribute("d").matchAll(/([MLlhv])([^MLlhvZ]*)/g)) {
    const [a, b] = rest.split(/[ ,]/).map(Number);
    [x, y] = { M: [a, b], L: [a, b], l: [x + a, y + b], h: [x + a, y], v: [x, y + a] }[verb];
    if (verb === "M") lines.push([]);
    lines.at(-1).push([x, y]);
  }
  return lines;
}
