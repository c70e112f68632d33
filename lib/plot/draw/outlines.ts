/** Lines through a lattice: contours, and the edge of what is missing. */
import { edgesOf } from "../../grids/mod.ts";
import type { Lattice } from "../../support/mod.ts";
import type { Point } from "./area.ts";

/** Joins links between numbered nodes into chains, open ones first. */
function chains(links: readonly (readonly [number, number])[]): number[][] {
  const neighbours = new Map<number, number[]>();
  for (const [a, b] of links) {
    for (const [from, to] of [[a, b], [b, a]]) neighbours.set(from, [...neighbours.get(from) ?? [], to]);
  }
  const ends = [...neighbours.keys()].filter((node) => neighbours.get(node)!.length % 2 === 1);
  const found: number[][] = [];
  for (const start of [...ends, ...neighbours.keys()]) {
    const chain = [start];
    for (let node = start, next; (next = neighbours.get(node)!.pop()) !== undefined; node = next) {
      const back = neighbours.get(next)!;
      back.splice(back.indexOf(node), 1);
      chain.push(next);
    }
    if (chain.length > 1) found.push(chain);
  }
  return found;
}

/** The lines along which the values cross a level, by marching squares. They end at missing values. */
export function isolines({ x, y, values }: Lattice, level: number): Point[][] {
  const width = x.length;
  const links: [number, number][] = [];
  // The side that leaves point k eastwards is node 2k, and the one that leaves it northwards 2k + 1.
  for (let j = 0; j + 1 < y.length; j++) {
    for (let k = j * width; k + 1 < (j + 1) * width; k++) {
      const a = values[k], b = values[k + 1], c = values[k + width + 1], d = values[k + width];
      if (!(Math.max(a, b, c, d) > level && Math.min(a, b, c, d) <= level)) continue;
      const above = [a > level, b > level, c > level, d > level];
      const crossed = [2 * k, 2 * k + 3, 2 * (k + width), 2 * k + 1].filter((_, side) =>
        above[side] !== above[(side + 1) % 4]
      );
      if (crossed.length === 4 && (a + b + c + d) / 4 > level !== above[0]) crossed.push(crossed.shift()!);
      for (let side = 0; side < crossed.length; side += 2) links.push([crossed[side], crossed[side + 1]]);
    }
  }
  const crossing = (node: number): Point => {
    const [k, north] = [node >> 1, node & 1];
    const [i, j] = [k % width, Math.floor(k / width)];
    const ratio = (level - values[k]) / (values[k + (north ? width : 1)] - values[k]);
    const share = Number.isNaN(ratio) ? 1 : ratio;
    return north ? [x[i], y[j] + share * (y[j + 1] - y[j])] : [x[i] + share * (x[i + 1] - x[i]), y[j]];
  };
  return chains(links).map((chain) => chain.map(crossing));
}

/** The sides that belong to one triangle alone, as chains of nodes. */
export function meshBoundary(corners: ArrayLike<number>, nodes: number): number[][] {
  const sides = new Map<number, readonly [number, number]>();
  for (let at = 0; at < corners.length; at++) {
    const [a, b] = [corners[at], corners[at % 3 === 2 ? at - 2 : at + 1]];
    const key = Math.min(a, b) * nodes + Math.max(a, b);
    if (!sides.delete(key)) sides.set(key, [a, b]);
  }
  return chains([...sides.values()]);
}

/** The edges of the cells around the points of an axis. */
export function cellEdges(axis: readonly number[]): number[] {
  const [low, high] = edgesOf(axis);
  return [low, ...axis.slice(1).map((value, index) => (value + axis[index]) / 2), high];
}

/** The sides that part the cells of a bitmap that are 0 from the others, as columns and rows of corners. */
export function shorelines(data: Uint8Array, width: number): Point[][] {
  const links: [number, number][] = [];
  for (let k = 0; k < data.length; k++) {
    const corner = k + Math.floor(k / width);
    if (k % width > 0 && !data[k] !== !data[k - 1]) links.push([corner, corner + width + 1]);
    if (k >= width && !data[k] !== !data[k - width]) links.push([corner, corner + 1]);
  }
  return chains(links).map((chain) => chain.map((corner) => [corner % (width + 1), Math.floor(corner / (width + 1))]));
}
