/**
 * Finite volumes on the whole sphere, after Lanser et al. (2001), as equation text. It is read on a plane of unit cells,
 * so `dx` and `dy` are plain differences. The zonal terms are unmarked, and the meridional ones are marked as implicit.
 */

/** The ways to share the Coriolis force between the two directions. */
export const SPLITTINGS = ["f1f2", "f2f1", "f12f", "ff12", "fhalf"] as const;

/** For each of them, the zonal part's share in the eastward and in the northward equation. */
export const ZONAL_SHARES: Readonly<Record<typeof SPLITTINGS[number], readonly [number, number]>> = {
  f1f2: [1, 0],
  f2f1: [0, 1],
  f12f: [1, 1],
  ff12: [0, 0],
  fhalf: [1 / 2, 1 / 2],
};

/** The values on the two sides of a face, by van Leer's κ = 1/3 interpolation without a limiter. */
const FACE_VALUES = `
  towards(q, i, j) = (5 * q + 2 * shift(q, i, j) - shift(q, -i, -j)) / 6
  leftX(q) = west(towards(q, 1, 0)); rightX(q) = east(towards(q, -1, 0))
  leftY(q) = south(towards(q, 0, 1)); rightY(q) = north(towards(q, 0, -1))`;

/** The fluxes of volume and of normal momentum, from the wave speed and the normal velocity. */
export const FLUXES = `
  mass(c, u) = c * c * u / g
  push(c, u) = c * c * (u * u + c * c / 2) / g`;

/** Osher's flux across the faces of one axis: that on the left, plus the changes over the waves that run leftwards. */
export function osher(X: "X" | "Y", normal: string, along: string): string {
  return `
  bed# = a${X.toLowerCase()}(bed)
  hL# = left#(eta) - bed#; uL# = left#(${normal}) / hL#; vL# = left#(${along}) / hL#; cL# = sqrt(g * hL#)
  hR# = right#(eta) - bed#; uR# = right#(${normal}) / hR#; vR# = right#(${along}) / hR#; cR# = sqrt(g * hR#)
  uStar# = (uL# + uR#) / 2 + cL# - cR#
  cStar# = (cL# + cR#) / 2 + (uL# - uR#) / 4
  sonicL# = (uL# + 2 * cL#) / 3
  sonicR# = (uR# - 2 * cR#) / 3
  ${
    ["mass", "push"].map((flux) => `
  ${flux}L# = (uStar# < cStar# ? ${flux}(cStar#, uStar#) : ${flux}(sonicL#, sonicL#))
    + (uL# < cL# ? 0 : ${flux}(cL#, uL#) - ${flux}(sonicL#, sonicL#))
  ${flux}R# = (uR# + cR# < 0 ? ${flux}(cR#, uR#) - ${flux}(sonicR#, sonicR#) : 0)
    + (uStar# + cStar# < 0 ? ${flux}(sonicR#, sonicR#) - ${flux}(cStar#, uStar#) : 0)`).join("")
  }
  mass# = massL# + massR#
  push# = pushL# + pushR#
  carry# = massL# * vL# + massR# * vR# + (uStar# < 0 ? mass(cStar#, uStar#) * (vR# - vL#) : 0)`.replaceAll("#", X);
}

/**
 * Shallow water in flux form, for the depth `H` and the momenta `Hu` and `Hv`. The forces of the bed's slope and of the
 * meridians' convergence are the pressures of a cell's own level on its faces, so a level surface stays at rest.
 */
export const SHALLOW_WATER = `${FACE_VALUES}${FLUXES}
  eta = H + bed
  ${osher("X", "Hu", "Hv")}
  ${osher("Y", "Hv", "Hu")}
  zonal(flux) = -sideOverArea * dx(flux)
  meridional(flux) = -overArea * dy(width * flux)
  pressure(floor) = g * (eta - floor) ** 2 / 2
  slopeX = sideOverArea * (pressure(east(bedX)) - pressure(west(bedX)))
  slopeY = overArea * (north(width) * pressure(north(bedY)) - south(width) * pressure(south(bedY)))
  u = Hu / H
  v = Hv / H

  dt(Hu) = zonal(pushX) + slopeX + zonalEast * f * Hv
    + implicit(meridional(carryY) + curvature * Hu * v + (1 - zonalEast) * f * Hv)
  dt(Hv) = zonal(carryX) - curvature * Hu * u - zonalNorth * f * Hu
    + implicit(meridional(pushY) + slopeY - (1 - zonalNorth) * f * Hu)
  dt(H) = zonal(massX) + implicit(meridional(massY))

  depth = H
  vorticity = sideOverArea * dx(ax(v)) - overArea * dy(width * ay(u))
  energy = (Hu * u + Hv * v + g * (eta * eta - bed * bed)) / 2
  enstrophy = (vorticity + f) ** 2 / (2 * H)`;

/** A height `h` carried by the transports `U` and `V` through the faces. */
export const ADVECTION = `${FACE_VALUES}
  dt(h) = -overArea * dx(U * (U > 0 ? leftX(h) : rightX(h))) - implicit(overArea * dy(V * (V > 0 ? leftY(h) : rightY(h))))
  eta = h
  u = ax(U) / cellHeight
  v = ay(V) / cellWidth`;
