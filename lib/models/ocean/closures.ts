/** Vertical mixing as equation text. Everything here lives at the lower interface of a cell, and is lagged. */
import type { LevelText } from "../../kernels/mod.ts";
import type { CLOSURES } from "./options.ts";

/** Von Kármán's constant. */
export const KARMAN = 0.4;

/** The shear and the stratification, each as a frequency squared, and the distances to the surface and the bed. */
const INTERFACE = `
  gap = (h + below(h)) / 2 * s
  perGap = below(h) > 0 ? 1 / gap : 0
  jumpU = below(hu) > 0 ? oldU - below(oldU) : 0
  jumpV = below(hv) > 0 ? oldV - below(oldV) : 0
  shear2 = (ax(jumpU ** 2) + ay(jumpV ** 2)) * perGap ** 2
  under = below(top) * scale
  over = max(D - under, 0)
  N2 = g / rho * (excess(below(oldT), below(oldS), under) - excess(oldT, oldS, under)) * perGap
  Ri = max(N2, 0) / (shear2 + 1e-30)
  stirred = shear2 > 0`;

/** Each defines `eddyViscosity` and `eddyDiffusivity`. */
const EDDIES: Record<typeof CLOSURES[number], string> = {
  "constant": `
    eddyViscosity = 0
    eddyDiffusivity = 0`,
  // Prandtl's length for an open channel, with the damping of Munk and Anderson (1948).
  "mixing-length": `
    neutral = (${KARMAN} * (over + roughness)) ** 2 * under * perD * sqrt(shear2)
    eddyViscosity = neutral / sqrt(1 + 10 * Ri)
    eddyDiffusivity = neutral / (1 + 10 / 3 * Ri) ** 1.5`,
  "pacanowski-philander": `
    eddyViscosity = stirred ? 0.01 / (1 + 5 * Ri) ** 2 : 0
    eddyDiffusivity = stirred ? (eddyViscosity + verticalViscosity) / (1 + 5 * Ri) : 0`,
  "k-epsilon": `
    eddyViscosity = dissipation > 0 ? 0.09 * tke ** 2 / dissipation : 0
    eddyDiffusivity = eddyViscosity`,
};

/** The definitions of a closure. */
export function closureEquations(closure: typeof CLOSURES[number]): string {
  return INTERFACE + EDDIES[closure];
}

/**
 * Convective adjustment. Going down, a pool gathers the water that overturns, for as long as its mixture is heavier than
 * what lies beneath. So cooling at the surface reaches its whole depth in one step, rather than a level at a time.
 */
export const CONVECTION = `
  pooled = pool + h
  poolT = poolHeat + h * oldT
  poolS = poolSalt + h * oldS
  heavier = excess(poolT / pooled, poolS / pooled, under) - excess(below(oldT), below(oldS), under)
  overturns = convection > 0 && below(h) > 0 && g / rho * heavier * perGap > 1e-12
  pool = overturns ? pooled : 0
  poolHeat = overturns ? poolT : 0
  poolSalt = overturns ? poolS : 0`;

/** The volumes that the k-ε closure carries from step to step. */
export const TURBULENCE = ["tke", "dissipation"] as const;

/**
 * One step of k and ε, which are not advected. Sinks are implicit, so both stay positive. The interfaces next to a
 * stressed surface or bed take the values of the logarithmic layer. In stable water c₃ is 0, which makes the turbulence
 * steady at a Richardson number of 1/4, and the length scale is limited as by Galperin and others (1988).
 */
export const K_EPSILON: Pick<LevelText, "volumes" | "planes" | "sweeps"> = {
  volumes: { tke: 0, dissipation: 0, shareK: 0, shareE: 0, partK: 0, partE: 0 },
  planes: { heldK: 0, heldE: 0, passedK: 0, passedE: 0 },
  sweeps: {
    turbulence: [
      "down",
      `
      oldK = max(tke, 1e-10)
      oldE = max(dissipation, 1e-14)
      production = eddyViscosity * shear2
      lifting = -eddyViscosity * N2
      surfaceStress = first * sqrt(ax(windX ** 2) + ay(windY ** 2)) / rho
      bedStress = below(below(h)) > 0 ? 0 : below(resistance * oldSpeed)
      wallStress = max(surfaceStress, bedStress)
      atWall = wallStress > 1e-10
      wallDistance = surfaceStress > bedStress ? under + 0.02 : over + roughness
      link = below(below(h)) > 0 ? deltaT * (eddyViscosity + below(eddyViscosity)) / (2 * below(h) * s) : 0
      pivot(sink, held, own) = atWall ? 1 : gap * (1 + deltaT * sink) + held + own
      pivotK = pivot((oldE + max(-lifting, 0)) / oldK, heldK, link)
      pivotE = pivot(1.92 * oldE / oldK, heldE, link / 1.111)
      nextShareK = below(h) > 0 && !atWall ? link / pivotK : 0
      nextShareE = below(h) > 0 && !atWall ? link / 1.111 / pivotE : 0
      eliminated(wall, source, passed, by) = below(h) > 0 ? (atWall ? wall : (gap * source + passed) / by) : 0
      nextPartK = eliminated(wallStress / 0.3, oldK + deltaT * (production + max(lifting, 0)), passedK, pivotK)
      nextPartE = eliminated(wallStress ** 1.5 / (${KARMAN} * wallDistance),
        oldE * (1 + deltaT * (1.44 * production + max(lifting, 0)) / oldK), passedE, pivotE)
      shareK = nextShareK; heldK = link * (1 - nextShareK); partK = nextPartK; passedK = link * nextPartK
      shareE = nextShareE; heldE = link / 1.111 * (1 - nextShareE); partE = nextPartE; passedE = link / 1.111 * nextPartE`,
    ],
    turbulenceBack: [
      "up",
      `
      newK = max(partK + shareK * below(tke), 1e-10)
      newE = max(partE + shareE * below(dissipation), 1e-14, 0.09 ** 0.75 / 0.75 * newK * sqrt(max(N2, 0)))
      tke = below(h) > 0 ? newK : 0
      dissipation = below(h) > 0 ? newE : 0`,
    ],
  },
};
