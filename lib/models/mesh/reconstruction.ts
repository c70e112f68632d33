/** Planes through the values in triangles, as text of the equation language. See Ahmad et al. (2005). */
import type { Checks } from "../../support/mod.ts";
import { limiterFunctions, LIMITERS } from "../coastal_flow/limiters.ts";

/** How gradients are found from a triangle's three neighbours. Only least squares is exact for a plane on any mesh. */
export type Gradient = "least-squares" | "green-gauss";

/** A slope limiter on a mesh. `"barth-jespersen"` is what `"mc"` becomes on triangles, and `"none"` limits nothing. */
export type MeshLimiter =
  | "barth-jespersen"
  | "mc"
  | "minmod"
  | "van-leer"
  | "van-albada"
  | "superbee"
  | "first-order"
  | "none";

/** The two choices, checked. */
export interface Reconstruction {
  readonly gradient: Gradient;
  readonly limiter: MeshLimiter;
}

/** Checks the options `gradient` and `limiter`. */
export function checkedReconstruction(given: Partial<Reconstruction>, check: Checks): Reconstruction {
  const limiter = check.choice("limiter", given.limiter ?? "mc", ["barth-jespersen", ...LIMITERS, "none"]);
  return {
    gradient: check.choice("gradient", given.gradient ?? "least-squares", ["least-squares", "green-gauss"]),
    limiter: limiter === "mc" ? "barth-jespersen" : limiter,
  };
}

/**
 * A plane's *room* is how many times it could be steepened before its value on some side passed the neighbours' extremes
 * (Barth and Jespersen 1989). On a line that is twice the ratio of the smaller jump to the mean, so every limiter carries over.
 */
function keptShares(limiter: MeshLimiter): string {
  const named = limiter === "none" || limiter === "barth-jespersen" ? "mc" : limiter;
  const kept = limiter === "none" ? "1" : named === "mc" ? "min(room, 1)" : "halfSlope(room, 4 - room)";
  return `${limiterFunctions(named)}
  roomFor(rise, bound) = 2 * rise > bound ? bound / rise : 2
  keptShare(room) = ${kept}
  gentleShare(room) = ${limiter === "none" ? 1 : "gentleSlope(room, 4 - room)"}`;
}

/**
 * The shared definitions. On a side, (`outX`, `outY`) is the outward normal times the length. `abreast` moves a value along
 * a gradient to the normal through the side's middle, so that the difference across an edge is right on a skewed mesh.
 */
export function reconstructionFunctions({ gradient, limiter }: Reconstruction): string {
  const weight = (X: string): string => gradient === "green-gauss" ? `out${X} / 2 * perArea` : `weight${X}`;
  return `${keptShares(limiter)}
  outX = 2 * (next(offsetY) - next(next(offsetY)))
  outY = 2 * (next(next(offsetX)) - next(offsetX))
  gradientX(jump) = total(${weight("X")} * jump)
  gradientY(jump) = total(${weight("Y")} * jump)
  sideways = (outX * offsetY - outY * offsetX) / (outX * outX + outY * outY)
  abreast(a, alongX, alongY) = a + sideways * (outX * alongY - outY * alongX)
  normalPart(a, b) = a * normalX + b * normalY
  alongPart(a, b) = b * normalX - a * normalY
  outward(flux) = share(flux, -flux)`;
}

/**
 * Defines for a quantity `a`: `aJump` across each side, the gradient `aFreeX` and `aFreeY`, the limited one `aX` and `aY`,
 * and the limited `aRise` from the centroid to each side.
 *
 * @param ghost Its value beyond the boundary.
 * @param kept The share of the gradient to keep, in terms of `aRoom`.
 */
export function plane(a: string, ghost = `left(${a})`, kept?: string): string {
  return planeThrough(a, `beyond(${a}, ${ghost}) - ${a}`, kept);
}

/** The same from given jumps. */
export function planeThrough(a: string, jump: string, kept = `keptShare(${a}Room)`): string {
  return `
  ${a}Jump = ${jump}
  ${a}FreeX = gradientX(${a}Jump)
  ${a}FreeY = gradientY(${a}Jump)
  ${a}FreeRise = ${a}FreeX * offsetX + ${a}FreeY * offsetY
  ${a}Above = max(most(${a}Jump), 0)
  ${a}Below = -min(least(${a}Jump), 0)
  ${a}Room = min(roomFor(most(${a}FreeRise), ${a}Above), roomFor(-least(${a}FreeRise), ${a}Below))
  ${a}Share = ${kept}
  ${a}X = ${a}Share * ${a}FreeX
  ${a}Y = ${a}Share * ${a}FreeY
  ${a}Rise = ${a}Share * ${a}FreeRise`;
}

/** The velocity's component `u` or `v` beyond a wall, where its normal part is mirrored. */
export function mirrored(component: "u" | "v"): string {
  return `(left(${component}) - 2 * normalPart(left(u), left(v)) * normal${component === "u" ? "X" : "Y"})`;
}
