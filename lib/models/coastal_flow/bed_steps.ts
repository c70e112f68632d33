/** What a step in the bed does to slow water, beyond the hydrostatic reconstruction. */

/**
 * The reconstruction leaves out the water that stands against a step, so a bank would not push back on a current, and
 * a rough bed would damp long waves within a few periods. This adds the difference between the exact linear Riemann
 * solution over the step and the one without it. It is zero where the bed is continuous, and makes a dry bank a wall.
 *
 * Defines on faces `passed`, a further flow, and `pushL` and `pushR`, further fluxes of momentum for the two sides. A
 * step counts only by as much as it exceeds u²/g, and `passed` fades as the flow above it stops being linear.
 *
 * @param X What the names on these faces end in.
 */
export function bedSteps(X: string): string {
  return `
  deepL${X} = floorL${X} < sill${X}
  deepSpeed${X} = deepL${X} ? uL${X} : uR${X}
  against${X} = deepL${X} ? min(levelL${X}, sill${X}) - floorL${X}
    : min(levelR${X}, sill${X}) - floorR${X}
  clear${X} = max(hL${X}, hR${X})
  deep${X} = clear${X} + (inner${X} ? max(0, against${X} - deepSpeed${X} ** 2 / g) : 0)
  c${X} = celerity(hL${X}, hR${X})
  cDeep${X} = sqrt(g * deep${X})
  linear${X} = clear${X} - 2 * (abs(hL${X} - hR${X}) + max(uL${X} ** 2, uR${X} ** 2) / g)
  passed${X} = uneven == 0 || linear${X} <= film ? 0
    : linear${X} * (cDeep${X} - c${X}) * (cDeep${X} * over${X} + c${X} * (deep${X} * deepSpeed${X}))
      / (clear${X} * cDeep${X} * (cDeep${X} + c${X}))
  rebound${X} = uneven == 0 ? 0
    : cDeep${X} * (deep${X} * deepSpeed${X} - over${X} - passed${X}) - c${X} * (clear${X} * deepSpeed${X} - over${X})
  pushL${X} = deepL${X} ? rebound${X} : -c${X} * passed${X}
  pushR${X} = deepL${X} ? c${X} * passed${X} : -rebound${X}`;
}
