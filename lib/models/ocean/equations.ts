/**
 * The hydrostatic Boussinesq equations on the C grid, as equation text on levels. docs/ocean.md gives the method.
 *
 * Every level of a column is stretched by `s` = 1 + eta / D, so `h * s` is a cell's thickness. `m` is the cosine of the
 * latitude, and 1 on a plane. `deltaT` is the span of the implicit terms. The sweeps leave the rates of change in
 * `uRate` and its kin. Terms whose parameter is zero vanish when the text is read.
 */
import { CENTRE } from "../../grids/mod.ts";
import type { LevelText } from "../../kernels/mod.ts";
import type { Basin } from "./basin.ts";
import { closureEquations, CONVECTION, K_EPSILON } from "./closures.ts";
import type { OceanOptions } from "./options.ts";
import type { Seawater } from "./seawater.ts";

/** The switches that change the text. */
export type Form = Required<Pick<OceanOptions, "surface" | "advection" | "closure">>;

const geometry = (sigma: boolean): string => `
  D = H * wet
  perD = D > 0 ? 1 / D : 0
  shared(a, b) = ${sigma ? "min(a, b) > 0 ? (a + b) / 2 : 0" : "min(a, b)"}
  Du = shared(west(D), east(D))
  Dv = shared(south(D), north(D))
  thickness(d) = ${sigma ? "d * span" : "max(0, min(span, d - top))"}
  scale = ${sigma ? "D" : "1"}
  h = thickness(D)
  hu = thickness(Du)
  hv = thickness(Dv)
  hq = thickness(shared(south(Du), north(Du)))
  su = ax(s)
  sv = ay(s)
  depth = middle * scale
  z = eta - s * depth`;

const STATE = `
  T = heat * perS
  S = salt * perS
  oldT = lagged(heat) * oldPerS
  oldS = lagged(salt) * oldPerS
  oldU = lagged(u)
  oldV = lagged(v)
  U = hu * su * u
  V = hv * sv * v
  // What water of the mean temperature and salinity would weigh is left out, since it drives nothing.
  b = -g / rho * (excess(T, S, depth) - excess(meanT, meanS, depth))
  phi = load - b * upperHalf * scale * s
  oldSpeed = sqrt(ax(oldU ** 2) + ay(oldV ** 2))
  resistance = drag * oldSpeed`;

/** The flux of `a` in a flow. `open` says where two neighbours are joined; beside a wall the order drops to two. */
function carried(advection: Form["advection"], axis: string, low: string, high: string): string {
  const a = `a${axis.toLowerCase()}`;
  return `
  step${axis}(a, open) = open ? ${high}(a) - ${low}(a) : 0
  bend${axis}(a, open) = ${high}(step${axis}(a, open)) - ${low}(step${axis}(a, open))
  carried${axis}(flow, a, old, open) = flow * ${a}(a ${
    advection === "second-order" ? "" : `- bend${axis}(a, open) / 6`
  })
    ${advection === "limited" ? `+ abs(flow) / 12 * step${axis}(bend${axis}(old, open), open)` : ""}
  sharpened${axis}(force) = force ${advection === "second-order" ? "" : `- bend${axis}(force, h > 0) / 24`}`;
}

/** The stress tensor, with Smagorinsky's viscosity. A wall that is not free-slip drags on the cell beside it. */
const VISCOSITY = `
  tension = dx(oldU) - m * dy(oldV / m)
  shearing = hq > 0 ? dx(oldV) + m * dy(oldU / m) : 0
  nu = viscosity + smagorinsky * sqrt(tension ** 2 + ax(ay(shearing ** 2)))
  nuq = viscosity + smagorinsky * sqrt(shearing ** 2 + ax(ay(tension ** 2)))
  coast = hq > 0 ? 0 : slip * nuq
  frictionU = dx(h * nu * tension) + dy(m * m * hq * nuq * shearing) / (m * m) - 2 * ay(coast) / deltaY ** 2 * hu * oldU
  frictionV = dx(hq * nuq * shearing) - dy(m * m * h * nu * tension) / (m * m) - 2 * ax(coast) / deltaX ** 2 * hv * oldV`;

/**
 * The downward half of the Thomas algorithm. A level hands on `held`, its pull on the next, and `passed`, which also
 * holds the flux between the two, so that what one loses the other gains to the last bit.
 */
const elimination = (name: string, own: string): string => `
  perPivot${name} = ${own} > 0 ? 1 / (mass${name} + held${name} + deltaT * link${name}) : 0
  ratio${name} = deltaT * link${name} * perPivot${name}
  share${name} = ratio${name}
  held${name} = deltaT * link${name} * (1 - ratio${name})`;
const eliminated = (field: string, name: string): string => `
  ${field}Part = (${field}Source + ${field}Rising + ${field}Passed) * perPivot${name}
  ${field}Rate = ${field}Part
  ${field}Passed = deltaT * link${name} * ${field}Part - ${field}Rising`;

const MOMENTUM = `
  // The flow up through the lower interface of a cell, relative to it.
  W = below(h) > 0 ? rising + div(U, V) + h * growth : 0
  rising = W
  load = phi - b * lowerHalf * scale * s
  Vm = m * V
  spin = h > 0 ? (f + curvature * ax(u)) * perS / h : 0
  forceU = sharpenedX(hu > 0 ? ax(b) * dx(z) - dx(phi) : 0) - g * dx(head) + ax(spin * ay(Vm)) / m + bodyX
  forceV = sharpenedY(hv > 0 ? ay(b) * dy(z) - dy(phi) : 0) - g * dy(head) - ay(spin * ax(U)) + bodyY
  advectionU = dx(carriedX(ax(U), u, oldU, h > 0)) + dy(carriedY(ax(Vm), u, oldU, hq > 0)) / m + u * ax(h * growth)
  advectionV = dx(carriedX(ay(U), v, oldV, hq > 0)) + dy(carriedY(ay(Vm), v, oldV, h > 0)) / m + v * ay(m * h * growth) / m
  bedU = below(hu) > 0 ? 0 : ax(resistance) + noSlip / hu
  bedV = below(hv) > 0 ? 0 : ay(resistance) + noSlip / hv
  linkU = below(hu) > 0 ? ax(viscous) : 0
  linkV = below(hv) > 0 ? ay(viscous) : 0
  massU = hu * su + deltaT * bedU
  massV = hv * sv + deltaT * bedV
  uSource = hu > 0 ? hu * su * forceU - advectionU + frictionU - bedU * oldU + first * windX / rho : 0
  vSource = hv > 0 ? hv * sv * forceV - advectionV + frictionV - bedV * oldV + first * windY / rho : 0
  uRising = ax(W) * (u + below(u)) / 2 - linkU * (oldU - below(oldU))
  vRising = ay(m * W) / m * (v + below(v)) / 2 - linkV * (oldV - below(oldV))
  ${elimination("U", "hu")} ${eliminated("u", "U")}
  ${elimination("V", "hv")} ${eliminated("v", "V")}`;

/** The fluxes of a tracer through the x faces, the y faces and the lower interface. */
const CENTRED_FLUXES = `
  fluxX(a, old) = carriedX(flowU, a, old, hu > 0)
  fluxY(a, old) = carriedY(flowV, a, old, hv > 0)
  fluxUp(a, old) = flowW * (a + below(a)) / 2`;

/** The same by Lax and Wendroff's step from the lagged level, with van Leer's monotonised central slopes. */
const LIMITED_FLUXES = `
  slope(p, q) = max(0, min(2 * min(p, q), (p + q) / 2)) + min(0, max(2 * max(p, q), (p + q) / 2))
  limited(flow, room, low, lowSlope, high, highSlope) = flow * (flow > 0 ? low : high) +
    abs(flow) / 2 * max(0, 1 - abs(flow) * deltaT / max(room, 1e-30)) * (flow > 0 ? lowSlope : highSlope)
  slopeX(a) = slope(west(stepX(a, hu > 0)), east(stepX(a, hu > 0)))
  slopeY(a) = slope(south(stepY(a, hv > 0)), north(stepY(a, hv > 0)))
  stepUp(a) = min(h, below(h)) > 0 ? a - below(a) : 0
  slopeUp(a) = slope(stepUp(a), above(stepUp(a)))
  fluxX(a, old) = limited(flowU, hu * deltaX, west(old), west(slopeX(old)), east(old), east(slopeX(old)))
  fluxY(a, old) = limited(flowV, hv * deltaY, south(old), south(slopeY(old)), north(old), north(slopeY(old)))
  fluxUp(a, old) = limited(flowW, flowW > 0 ? below(h) : h, below(old), below(slopeUp(old)), old, slopeUp(old))`;

/** Under split substeps the tracers move with the transport that moved the surface. */
const tracers = ({ surface, advection }: Form): string => `
  flowU = U ${surface === "split" ? "+ hu * driftU" : ""}
  flowV = V ${surface === "split" ? "+ hv * driftV" : ""}
  flowW = below(h) > 0 ? rising + div(flowU, flowV) + h * growth : 0
  rising = flowW
  ${advection === "limited" ? LIMITED_FLUXES : CENTRED_FLUXES}
  spread(a, old) = -div(fluxX(a, old) - diffusivity * hu * dx(old), fluxY(a, old) - diffusivity * hv * dy(old))
  heatSource = spread(T, oldT) + first * (heatFlux / (rho * heatCapacity) + restoreT * h * (targetT - oldT))
  saltSource = spread(S, oldS) + first * restoreS * h * (targetS - oldS)
  heatRising = fluxUp(T, oldT) - diffusive * (oldT - below(oldT))
  saltRising = fluxUp(S, oldS) - diffusive * (oldS - below(oldS))
  massT = h
  linkT = diffusive * perS
  ${elimination("T", "h")} ${eliminated("heat", "T")} ${eliminated("salt", "T")}`;

/** `head` is the level that the flow feels: where the surface will be one span later, or the pressure on the lid. */
const implicitSurface = (free: boolean): Pick<LevelText, "planes" | "sweeps"> => ({
  planes: { change: CENTRE },
  sweeps: {
    imbalance: [
      "once",
      `
      predicted = div(su * (oldSumU + deltaT * pushU), sv * (oldSumV + deltaT * pushV))
      change = (eta ${free ? "- head" : ""} - deltaT * predicted) * deltaX * deltaY / (g * deltaT ** 2)`,
    ],
    balance: [
      "once",
      `
      head = head + change
      kickU = -g * dx(change)
      kickV = -g * dy(change)
      etaRate = -div(sumU, sumV)`,
    ],
  },
});

/**
 * Forward-backward substeps from the lagged level over two spans, averaged with a raised cosine about their middle. For
 * them `t` is the share of the window that has passed, and `deltaT` the substep.
 */
const SPLIT_SURFACE: Pick<LevelText, "planes" | "sweeps"> = {
  planes: Object.fromEntries(
    ["fast", "moved", "meanFast", "meanMoved", "drift"].flatMap((name) => [[`${name}U`, 1], [`${name}V`, 2]]),
  ),
  sweeps: {
    release: [
      "once",
      `
      fastU = su * oldSumU; movedU = 0; meanFastU = 0; meanMovedU = 0
      fastV = sv * oldSumV; movedV = 0; meanFastV = 0; meanMovedV = 0`,
    ],
    substep: [
      "once",
      `
      fallen = div(movedU, movedV)
      weight = deltaT * (1 - cos(2 * pi * t))
      newFastU = fastU + deltaT * su * (pushU + g * Du * dx(fallen))
      newFastV = fastV + deltaT * sv * (pushV + g * Dv * dy(fallen))
      newMovedU = movedU + deltaT * newFastU
      newMovedV = movedV + deltaT * newFastV
      fastU = newFastU; meanFastU = meanFastU + weight * newFastU
      fastV = newFastV; meanFastV = meanFastV + weight * newFastV
      movedU = newMovedU; meanMovedU = meanMovedU + weight * newMovedU
      movedV = newMovedV; meanMovedV = meanMovedV + weight * newMovedV`,
    ],
    balance: [
      "once",
      `
      transportU = meanMovedU / (2 * deltaT ** 2)
      transportV = meanMovedV / (2 * deltaT ** 2)
      kickU = ((meanFastU / (2 * deltaT * su) - oldSumU) / deltaT - pushU) / Du
      kickV = ((meanFastV / (2 * deltaT * sv) - oldSumV) / deltaT - pushV) / Dv
      driftU = (transportU - sumU) / Du
      driftV = (transportV - sumV) / Dv
      etaRate = -div(transportU, transportV)
      growth = -div(transportU, transportV) * perD`,
    ],
  },
};

/** What results show, and the column sums behind the budgets. */
const OUTPUTS: LevelText["sweeps"] = {
  show: [
    "down",
    `
    shownDensity = rho + excess(T, S, depth)
    // The weight of the water above the middle of the cell.
    shownPressure = burden + g * (rho + excess(T, S, depth)) * span * scale * s / 2
    burden = burden + g * (rho + excess(T, S, depth)) * span * scale * s
    shownW = (rising + W) / 2 + ax(u * dx(z)) + ay(v * dy(z)) + growth * (D - depth)
    rising = W`,
  ],
  budgets: [
    "down",
    `
    volume = volume + h * s
    heatContent = heatContent + rho * heatCapacity * h * heat
    saltContent = saltContent + rho / 1000 * h * salt
    kinetic = kinetic + rho / 2 * (ax(U * u) + ay(m * V * v) / m)
    potential = potential - rho * h * s * b * z + first * rho * g / 2 * eta ** 2`,
  ],
};

const placed = (place: number, names: string): Record<string, number> =>
  Object.fromEntries(names.split(/\s+/).map((name) => [name, place]));

/** The whole text but for its parameters. `forcing` sets the planes of whatever varies in time. */
export function oceanEquations(
  basin: Basin,
  seawater: Seawater,
  form: Form,
  forcing: string,
): Omit<LevelText, "parameters"> {
  const split = form.surface === "split";
  const surface = split ? SPLIT_SURFACE : implicitSurface(form.surface === "implicit");
  const turbulence = form.closure === "k-epsilon" ? K_EPSILON : undefined;
  const half = (level: number): number => (basin.middle(level + 1) - basin.middle(level)) / 2;
  return {
    levels: basin.count,
    profiles: {
      top: (level) => basin.top(level),
      span: (level) => basin.span(level),
      middle: (level) => basin.middle(level),
      first: (level) => Number(level === 0),
      // The pressure is summed by trapezoids from middle to middle.
      upperHalf: (level) => level === 0 ? basin.middle(0) : half(level - 1),
      lowerHalf: half,
    },
    volumes: {
      ...placed(CENTRE, "heat salt heatRate saltRate shareT viscous diffusive shownW shownDensity shownPressure"),
      ...{ ...placed(1, "u uRate shareU"), ...placed(2, "v vRate shareV"), ...turbulence?.volumes },
    },
    planes: {
      ...placed(CENTRE, "eta etaRate head s perS oldPerS growth rising load heldT heatPassed saltPassed"),
      ...placed(CENTRE, "pool poolHeat poolSalt burden volume heatContent saltContent kinetic potential"),
      ...placed(1, "sumU oldSumU pushU kickU heldU uPassed"),
      ...placed(2, "sumV oldSumV pushV kickV heldV vPassed"),
      ...{ ...surface.planes, ...turbulence?.planes },
    },
    definitions: [
      ...[geometry(basin.sigma), seawater.equations, STATE, VISCOSITY, closureEquations(form.closure)],
      ...[carried(form.advection, "X", "west", "east"), carried(form.advection, "Y", "south", "north")],
    ].join("\n"),
    sweeps: {
      // A column that runs dry has no stretch, and the NaN stops the run.
      surface: [
        "once",
        `
        stretch = 1 + eta * perD
        s = stretch
        perS = stretch > 0 ? 1 / stretch : sqrt(stretch - 1)
        oldPerS = 1 / lagged(stretch)
        ${split ? "head = lagged(eta)" : ""}
        ${forcing}`,
      ],
      columns: [
        "down",
        `
        sumU = sumU + U; oldSumU = oldSumU + hu * oldU
        sumV = sumV + V; oldSumV = oldSumV + hv * oldV
        viscous = below(h) > 0 ? (verticalViscosity + eddyViscosity) * perGap : 0
        diffusive = below(h) > 0 ? (verticalDiffusivity + eddyDiffusivity + (overturns ? convection : 0)) * perGap : 0
        ${CONVECTION}`,
      ],
      growth: ["once", "growth = -div(sumU, sumV) * perD"],
      momentum: ["down", MOMENTUM],
      momentumBack: [
        "up",
        `
        solvedU = uRate + shareU * below(uRate); uRate = solvedU; pushU = pushU + hu * solvedU
        solvedV = vRate + shareV * below(vRate); vRate = solvedV; pushV = pushV + hv * solvedV`,
      ],
      ...surface.sweeps,
      tracers: ["down", tracers(form)],
      tracersBack: [
        "up",
        `
        heatRate = heatRate + shareT * below(heatRate)
        saltRate = saltRate + shareT * below(saltRate)
        uRate = hu > 0 ? uRate + kickU : 0
        vRate = hv > 0 ? vRate + kickV : 0`,
      ],
      ...{ ...turbulence?.sweeps, ...OUTPUTS },
    },
  };
}
