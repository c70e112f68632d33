/**
 * Dry air in a vertical plane, after Ahmad et al. (2005). The fields are departures from a hydrostatic background, whose
 * weight and pressure are left out of the momentum equations, so air at rest has no tendency at all on any mesh.
 */
import { mirrored, plane, type Reconstruction, reconstructionFunctions } from "../mesh/mod.ts";
import { hllc, type WaveSpeeds } from "./hllc.ts";

/** The fields that a run carries. */
export const FIELDS = ["rhoExcess", "rhoU", "rhoV", "heatExcess"];

const CELLS = `
  rho = rhoRest + rhoExcess
  perRho = 1 / rho
  u = rhoU * perRho
  v = rhoV * perRho
  warmth = (heatExcess - thetaRest * rhoExcess) * perRho
  p = pRest * ((1 + heatExcess / heatRest) ** gamma - 1)
  ${["rhoExcess", "p", "warmth"].map((a) => plane(a)).join("")}
  ${plane("u", mirrored("u"))}
  ${plane("v", mirrored("v"))}`;

/**
 * Lilly's viscosity. His Richardson number has no value in calm air, so its shear has a floor. The cap keeps mixing from
 * ever limiting the step, and lies at some 100 m²/s on triangles of 10 m.
 */
const MIXING = `
  theta = thetaRest + warmth
  richardson = (buoyancy2 * thetaRest + g * warmthFreeY) / (theta * max(uFreeY * uFreeY, 1e-6))
  deformation2 = (uFreeX - vFreeY) ** 2 + (uFreeY + vFreeX) ** 2
  eddies = smagorinsky ** 2 / perArea * sqrt(deformation2 / 2 * (richardson < 0.25 ? 1 - richardson : 0))
  mixing = viscosity + (smagorinsky > 0 ? min(eddies, 30 / perRadius) : 0)
  conductance = onBoundary || (smagorinsky == 0 && viscosity == 0) ? 0
    : (left(rho * mixing) + right(rho * mixing)) / (2 * gap)
  diffused(a) = conductance * (left(a) - right(a))`;

/** A wall meets the air with its mirror image, and lets nothing through. */
const EDGES = `
  pFace = pRest
  rhoL = rhoRest + left(rhoExcess + rhoExcessRise)
  rhoR = rhoRest + right(rhoExcess + rhoExcessRise)
  thetaL = thetaRest + left(warmth + warmthRise)
  thetaR = thetaRest + right(warmth + warmthRise)
  pL = left(p + pRise)
  pR = right(p + pRise)
  uL = normalPart(left(u + uRise), left(v + vRise))
  vL = alongPart(left(u + uRise), left(v + vRise))
  uR = onBoundary ? -uL : normalPart(right(u + uRise), right(v + vRise))
  vR = alongPart(right(u + uRise), right(v + vRise))
  through(flux) = onBoundary ? 0 : flux
  net(flux) = perArea * total(outward(length * flux))
  dt(rhoExcess) = -net(through(massFlux))
  dt(rhoU) = -net(normalFlux * normalX - through(alongFlux) * normalY + diffused(abreast(u, uFreeX, uFreeY)))
  dt(rhoV) = -net(normalFlux * normalY + through(alongFlux) * normalX + diffused(abreast(v, vFreeX, vFreeY))) - g * rhoExcess
  dt(heatExcess) = -net(through(heatFlux) + diffused(abreast(warmth, warmthFreeX, warmthFreeY)))`;

/** The square of the speed of sound goes as a power of ρθ below one half, so a root bounds it at less cost. */
const READINGS = `
  start_heatExcess = heatRest * ((firstPressure / pRest) ** (1 / gamma) - 1)
  start_rhoExcess = (start_heatExcess - rhoRest * (firstTheta - thetaRest)) / firstTheta
  start_rhoU = (rhoRest + start_rhoExcess) * firstU
  start_rhoV = (rhoRest + start_rhoExcess) * firstV
  speed = sqrt(u * u + v * v)
  compression = 1 + heatExcess / heatRest
  sound = sqrt(gamma * pRest * compression * perRho * sqrt(max(compression, 1)))
  stepRate = (speed + sound + 2 * viscosity * perRadius) * perRadius
  boundaryRate = 0
  drift = speed
  pressure = pRest + p
  heat = heatRest + heatExcess
  vorticity = vFreeX - uFreeY
  kinetic = rho / 2 * (u * u + v * v)`;

/** The whole text. */
export function atmosphereEquations(reconstruction: Reconstruction, speeds: WaveSpeeds): string {
  return [reconstructionFunctions(reconstruction), CELLS, MIXING, hllc(speeds), EDGES, READINGS].join("\n");
}
