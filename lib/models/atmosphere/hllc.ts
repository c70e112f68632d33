/**
 * The HLLC flux of Toro, Spruce and Speares (1994) for air that conserves ρθ, as text of the equation language. It knows
 * nothing of the grid. It needs `gamma`, and on the two sides of a face `rhoL`, `uL` through it, `vL` along it, `thetaL`,
 * and `pL`, the excess of pressure over `pFace`; likewise with `R`. The flux of momentum leaves `pFace` out.
 */

/** The estimates of the outer waves' speeds. Those of Ahmad et al. (2005) cross in a supersonic collision. */
export type WaveSpeeds = "bounding" | "one-sided";

/** Defines `contactSpeed`, and the fluxes `massFlux`, `normalFlux`, `alongFlux` and `heatFlux`. */
export function hllc(speeds: WaveSpeeds): string {
  return `
  soundL = sqrt(gamma * (pFace + pL) / rhoL)
  soundR = sqrt(gamma * (pFace + pR) / rhoR)
  waveL = ${speeds === "bounding" ? "min(uL - soundL, uR - soundR)" : "uL - soundL"}
  waveR = ${speeds === "bounding" ? "max(uL + soundL, uR + soundR)" : "uR + soundR"}
  sweptL = rhoL * (waveL - uL)
  sweptR = rhoR * (waveR - uR)
  contactSpeed = (pR - pL + sweptL * uL - sweptR * uR) / (sweptL - sweptR)
  upstream(a, b) = waveL >= 0 || (waveR > 0 && contactSpeed >= 0) ? a : b
  supersonic = waveL >= 0 || waveR <= 0
  uFace = supersonic ? upstream(uL, uR) : contactSpeed
  massFlux = uFace * (supersonic ? upstream(rhoL, rhoR) : upstream(sweptL, sweptR) / (upstream(waveL, waveR) - contactSpeed))
  normalFlux = massFlux * uFace + upstream(pL, pR) + upstream(sweptL, sweptR) * (uFace - upstream(uL, uR))
  alongFlux = massFlux * upstream(vL, vR)
  heatFlux = massFlux * upstream(thetaL, thetaR)`;
}
