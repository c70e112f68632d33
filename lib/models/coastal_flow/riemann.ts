/**
 * Fluxes of the shallow-water equations through a face, as functions of the equation language. They know nothing of
 * the grid, and need only the names `g` and `film`, the depth below which water does not move.
 *
 * Each takes the depth and the velocity through the face on its two sides, `(hL, uL, hR, uR)`; `alongFlux` also takes
 * the velocities along the face. Equal states at rest give exactly the pressure, and no flow.
 */

const STATES = "hL, uL, hR, uR";

/** The pressure force, and the fluxes of one state. */
const EXACT = `
  pressure(h) = g / 2 * (h * h)
  momentumFlux(h, u) = h * u * u + pressure(h)
  carried(flow, vL, vR) = flow * (flow > 0 ? vL : vR)`;

/** What moves along the face is carried by the water that crosses it, which keeps a shear line sharp. */
const CARRIED = `alongFlux(${STATES}, vL, vR) = carried(massFlux(${STATES}), vL, vR)`;

/**
 * Harten, Lax and van Leer (1983). One bound on the wave speed serves both sides, which saves a root. HLL would start a
 * flood over dry land at half its speed, so there the exact fan is used, whose celerity at the face is `sonic`.
 */
const HLL = `
  celerity(hL, hR) = sqrt(g * max(hL, hR))
  between(sL, sR, qL, qR, fL, fR) = fL + sL / max(sR - sL, 1e-30) * (sR * (qR - qL) - (fR - fL))
  hll(${STATES}, qL, qR, fL, fR) =
    between(min(min(uL, uR) - celerity(hL, hR), 0), max(max(uL, uR) + celerity(hL, hR), 0), qL, qR, fL, fR)
  downhill(hL, hR, a, b) = hL > hR ? a : -b
  sonic(${STATES}) = max(downhill(hL, hR, uL, uR) + 2 * celerity(hL, hR), 0) / 3
  spills(${STATES}) = min(hL, hR) < 0.001 * max(hL, hR) && downhill(hL, hR, uL, uR) < celerity(hL, hR)
  hllMass(${STATES}) = spills(${STATES}) ? downhill(hL, hR, 1 / g, 1 / g) * sonic(${STATES}) ** 3
    : hll(${STATES}, hL, hR, hL * uL, hR * uR)
  hllNormal(${STATES}) = spills(${STATES}) ? 1.5 / g * sonic(${STATES}) ** 4
    : hll(${STATES}, hL * uL, hR * uR, momentumFlux(hL, uL), momentumFlux(hR, uR))
  hllAlong(${STATES}, vL, vR) = spills(${STATES}) ? carried(hllMass(${STATES}), vL, vR)
    : hll(${STATES}, hL * vL, hR * vR, hL * uL * vL, hR * uR * vR)`;

const BY_HLL = `
  massFlux(${STATES}) = hllMass(${STATES})
  normalFlux(${STATES}) = hllNormal(${STATES})`;

/**
 * Roe (1981), with the entropy fix of Harten and Hyman (1983). Where a side is dry, or the linearised middle state
 * would be, it gives way to HLL. `side` is −1 for the slow wave and 1 for the fast.
 */
const ROE = `
  roeMean(hL, aL, hR, aR) = (sqrt(hL) * aL + sqrt(hR) * aR) / (sqrt(hL) + sqrt(hR))
  roeCelerity(hL, hR) = sqrt(g / 2 * (hL + hR))
  roeSpeed(side, ${STATES}) = roeMean(${STATES}) + side * roeCelerity(hL, hR)
  roeStrength(side, ${STATES}) =
    (hR - hL + side * (hR * uR - hL * uL - roeMean(${STATES}) * (hR - hL)) / roeCelerity(hL, hR)) / 2
  widened(speed, width) = abs(speed) < width ? (speed * speed + width * width) / (2 * width) : abs(speed)
  fixed(speed, left, right) = widened(speed, max(speed - left, right - speed))
  roeWave(side, ${STATES}) = roeStrength(side, ${STATES}) *
    fixed(roeSpeed(side, ${STATES}), uL + side * sqrt(g) * sqrt(hL), uR + side * sqrt(g) * sqrt(hR))
  roeHolds(${STATES}) = min(hL, hR) > film && hL + roeStrength(-1, ${STATES}) > min(hL, hR) / 2
  massFlux(${STATES}) = !roeHolds(${STATES}) ? hllMass(${STATES})
    : (hL * uL + hR * uR - roeWave(-1, ${STATES}) - roeWave(1, ${STATES})) / 2
  normalFlux(${STATES}) = !roeHolds(${STATES}) ? hllNormal(${STATES})
    : (momentumFlux(hL, uL) + momentumFlux(hR, uR) - roeWave(-1, ${STATES}) * roeSpeed(-1, ${STATES})
      - roeWave(1, ${STATES}) * roeSpeed(1, ${STATES})) / 2
  alongFlux(${STATES}, vL, vR) = !roeHolds(${STATES}) ? hllAlong(${STATES}, vL, vR)
    : (hL * uL * vL + hR * uR * vR - (roeWave(-1, ${STATES}) + roeWave(1, ${STATES})) * roeMean(hL, vL, hR, vR)
      - abs(roeMean(${STATES})) * sqrt(hL) * sqrt(hR) * (vR - vL)) / 2`;

/**
 * The two fluxes of a solver that is written once for both, in terms of `part`, the celerities and the velocities. It
 * gives way to HLL beside a film, and where `fails` holds.
 */
const byParts = (solver: string, fails = "1 < 0"): string => `
  fluxOf(part, c, u) = part == 0 ? c * c / g * u : momentumFlux(c * c / g, u)
  twoFans(cL, uL, cR, uR) = max(0, (cL + cR) / 2 + (uL - uR) / 4)
  givesWay(${STATES}) = (hL == hR && uL == uR) || (min(hL, hR) > 0 && (min(hL, hR) < film || ${fails}))
  massFlux(${STATES}) = givesWay(${STATES}) ? hllMass(${STATES}) : ${solver}(0, sqrt(g * hL), uL, sqrt(g * hR), uR)
  normalFlux(${STATES}) = givesWay(${STATES}) ? hllNormal(${STATES}) : ${solver}(1, sqrt(g * hL), uL, sqrt(g * hR), uR)`;

/** Simple waves make far too deep a middle state of a violent collision. */
const COLLIDING = "uL - uR > sqrt(g * hL) + sqrt(g * hR)";

/**
 * Osher and Solomon (1982), in the physical order of the waves: the left flux, plus the change in flux along those
 * parts of two simple waves that run to the left. `slow` and `fast` move a state to the sonic point if it is past it.
 */
const OSHER = `
  slow(part, c, invariant) = fluxOf(part, max(c, invariant / 3), invariant - 2 * max(c, invariant / 3))
  fast(part, c, invariant) = fluxOf(part, min(c, max(0, -invariant / 3)), invariant + 2 * min(c, max(0, -invariant / 3)))
  osherPath(part, cL, uL, cR, uR, c) = fluxOf(part, cL, uL) + (slow(part, c, uL + 2 * cL) - slow(part, cL, uL + 2 * cL))
    + (fast(part, cR, uR - 2 * cR) - fast(part, c, uR - 2 * cR))
  osher(part, cL, uL, cR, uR) = osherPath(part, cL, uL, cR, uR, min(cL, cR) > 0 ? twoFans(cL, uL, cR, uR) : 0)`;

/** Enough of Newton's steps for the middle state to settle, with depths a million to one. */
const NEWTON_STEPS = 5;

/**
 * The exact solution at the face, after Toro (2001). The unknown is the middle state's celerity `c`, `gain` is the
 * change in velocity across one wave, and the first guess is the least of three upper bounds.
 */
const GODUNOV = `
  bore(c, cK) = sqrt((c * c + cK * cK) / 2) / (c * cK)
  gain(c, cK) = c > cK ? (c * c - cK * cK) * bore(c, cK) : 2 * (c - cK)
  gainSlope(c, cK) = c > cK ? 2 * c * bore(c, cK) - (c * c - cK * cK) / (2 * c * c * c * bore(c, cK)) : 2
  newton(c, cL, cR, closing) = max(0, c - (gain(c, cL) + gain(c, cR) - closing) / (gainSlope(c, cL) + gainSlope(c, cR)))
  firstGuess(cL, uL, cR, uR) =
    min(twoFans(cL, uL, cR, uR), sqrt(min(cL, cR) * (min(cL, cR) + sqrt(2) * max(0, uL - uR + 2 * max(cL, cR)))))
  middle(cL, uL, cR, uR) = min(cL, cR) > 0
    ? ${"newton(".repeat(NEWTON_STEPS)}firstGuess(cL, uL, cR, uR)${", cL, cR, uL - uR)".repeat(NEWTON_STEPS)} : 0
  // The flux where the face lies left of the middle of the fan. The other side is its mirror image.
  leftOf(part, cK, uK, c) = c > cK
    ? (uK > c * c * bore(c, cK) ? fluxOf(part, cK, uK) : fluxOf(part, c, uK - gain(c, cK)))
    : uK > cK ? fluxOf(part, cK, uK) : slow(part, c, uK + 2 * cK)
  sample(part, cL, uL, cR, uR, c) = cL > 0 && uL - gain(c, cL) >= 0 ? leftOf(part, cL, uL, c)
    : (2 * part - 1) * leftOf(part, cR, -uR, c)
  godunov(part, cL, uL, cR, uR) = sample(part, cL, uL, cR, uR, middle(cL, uL, cR, uR))`;

/** The name of a Riemann solver. */
export type Flux = "hllc" | "hll" | "roe" | "osher" | "godunov";

const SOLVERS: Record<Flux, readonly string[]> = {
  hllc: [BY_HLL, CARRIED],
  hll: [BY_HLL, `alongFlux(${STATES}, vL, vR) = hllAlong(${STATES}, vL, vR)`],
  roe: [ROE],
  osher: [OSHER, byParts("osher", COLLIDING), CARRIED],
  godunov: [OSHER, GODUNOV, byParts("godunov"), CARRIED],
};

/** Every solver's name. */
export const FLUXES = Object.keys(SOLVERS) as readonly Flux[];

/** Defines `massFlux`, `normalFlux`, `alongFlux` and `pressure` for one solver. */
export function riemannFunctions(flux: Flux): string {
  return [EXACT, HLL, ...SOLVERS[flux]].join("\n");
}
