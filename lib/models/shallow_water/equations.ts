/**
 * The shallow-water equations in vector-invariant form on the C grid, after Klöwer (2017), as equation text. Terms whose
 * parameter is zero vanish when the text is read. `m` is the cosine of the latitude, and 1 on a plane.
 */
import { AXES, openSegments, overZones, type Segment } from "../sea/mod.ts";
import { dividedRules, type Division } from "./long_steps.ts";
import { memoryRates, openSides } from "./open_sides.ts";
import type { ShallowWaterOptions } from "./options.ts";

/** The switches that change the text. */
export interface Form extends Required<Pick<ShallowWaterOptions, "linear" | "advection" | "mixing" | "windDivisor">> {
  readonly threePoint: boolean;
  readonly floored: boolean;
  readonly segments: readonly Segment[];
  /** Whether water can come or go, and is counted. */
  readonly exchanges: boolean;
}

/** What counts as coast. All fields are zero on land, and the operators see them so. */
const GEOMETRY = `
  openX = ax(wet) == 1
  openY = ay(wet) == 1
  wetShare = ax(ay(wet))
  slipFactor = wetShare == 1 ? 1 : onOpenSide ? 0 : slip`;

/** The thickness at a corner is the mean over the wet cells that touch it. */
const thickness = ({ linear, floored }: Form): string => `
  h = H * wet ${linear ? "" : "+ eta"}
  hc = ${floored && !linear ? "max(h, thinnest * wet)" : "h"}
  hu = ax(hc)
  hv = ay(hc)
  hq = ay(hu) / max(wetShare, 0.25)`;

const TRANSPORTS = `
  uAll = u + openU / max(2 * hu, 1e-30)
  vAll = v + openV / max(2 * hv, 1e-30)
  U = hu * u + openU
  V = hv * v + openV
  Vm = m * V
  K2 = ax(uAll * uAll) + ay(m * vAll * vAll) / m`;

const VORTICITY_FLUX: Record<Form["advection"], string> = {
  "sadourny": `
    Qu = ay(q) * ax(ay(Vm)) / m
    Qv = -ax(q) * ax(ay(U))`,
  "sadourny-energy": `
    Qu = ay(q * ax(Vm)) / m
    Qv = -ax(q * ay(U))`,
  "arakawa-lamb": `
    NE = north(east(q)); NW = north(west(q)); SW = south(west(q)); SE = south(east(q))
    A = (2 * (NE + SW) + (NW + SE)) / 24
    B = ((NE + SW) + 2 * (NW + SE)) / 24
    E = ((NE - SW) + (NW - SE)) / 24
    P = ((NW - SE) - (NE - SW)) / 24
    // The transports through a cell's faces, each times the face's length over deltaY.
    Vn = aspect * north(Vm); Vs = aspect * south(Vm); Uw = west(U); Ue = east(U)
    Qu = (east(A * Vn + B * Vs - E * Ue) + west(B * Vn + A * Vs + E * Uw)) / (aspect * m)
    Qv = north(-A * Ue - B * Uw - P * Vn) + south(-B * Ue - A * Uw + P * Vs)`,
};

/** The shear at corners. Three points need three rows of water; narrower places keep to one. */
const shear = ({ threePoint }: Form): string =>
  threePoint
    ? `
  clearOf(a, i, j) = a && shift(a, i, j) && shift(a, 2 * i, 2 * j)
  wallShear(a, i, j) = 4 * a - shift(a, i, j) + shift(a, 2 * i, 2 * j) / 5
  southWall = slipFactor == 2 && clearOf(north(openX), 0, 1)
  northWall = slipFactor == 2 && clearOf(south(openX), 0, -1)
  westWall = slipFactor == 2 && clearOf(east(openY), 1, 0)
  eastWall = slipFactor == 2 && clearOf(west(openY), -1, 0)
  shearY(a) = southWall ? wallShear(north(a), 0, 1) / deltaY
    : northWall ? -wallShear(south(a), 0, -1) / deltaY : slipFactor * dy(a)
  shearX(b) = westWall ? wallShear(east(b), 1, 0) / deltaX
    : eastWall ? -wallShear(west(b), -1, 0) / deltaX : slipFactor * dx(b)`
    : `
  shearY(a) = slipFactor * dy(a)
  shearX(b) = slipFactor * dx(b)`;

const MIXING: Record<Form["mixing"], string> = {
  "laplacian": `
    mixU(a, b) = openX ? dx(dx(a)) + dy(m * shearY(a)) / m : 0
    mixV(a, b) = openY ? dx(shearX(b)) + dy(m * dy(b)) / m : 0`,
  "stress-tensor": `
    tension(a, b) = hc * (dx(a) - m * dy(b / m))
    shearing(a, b) = hq * (shearX(b) + m * shearY(a / m))
    mixU(a, b) = openX ? (dx(tension(a, b)) + dy(m * m * shearing(a, b)) / (m * m)) / hu : 0
    mixV(a, b) = openY ? (dx(shearing(a, b)) - dy(m * m * tension(a, b)) / (m * m)) / hv : 0`,
};

/** Sponges damp the velocity. Relaxation zones draw the velocity and the level towards those of the outer sea. */
function zones({ segments }: Form): string {
  const relaxing = (term: (zone: Segment) => string): string => overZones(segments, "relaxation", term);
  const pulls = AXES.map(({ index, u, mean }) => {
    const outer = relaxing(({ axis, outward, values }) =>
      axis === index ? `${-outward} * ${values.velocity ?? 0}` : "0"
    );
    return `${u}Pull = lagged(${mean}(${outer}) - ${mean}(damping) * ${u})`;
  });
  return `
  damping = ${relaxing(() => "1")} + ${overZones(segments, "sponge", () => "1")}
  ${pulls.join("\n")}
  source = rain + lagged(${relaxing(({ values }) => `${values.level ?? 0} - airHead - eta`)})`;
}

const tendencies = ({ linear, windDivisor }: Form): string => `
  vorticity = slipFactor * curl(u, v)
  q = (f ${linear ? "" : "+ vorticity"}) * max(wetShare, 0.25) / ay(hu)
  p = g * eta ${linear ? "" : "+ K2 / 2"} + g * (airHead - equilibrium)
  speed = sqrt(K2)
  nonlinear = ${Number(!linear)}
  Lu = mixU(u, v)
  Lv = mixV(u, v)
  frictionU = (linearDrag + drag * ax(speed) / hu) * u - viscosity * Lu + hyperviscosity * mixU(Lu, Lv)
  frictionV = (linearDrag + drag * ay(speed) / hv) * v - viscosity * Lv + hyperviscosity * mixV(Lu, Lv)

  pushX = windX - dx(waveXX) - dy(m * m * waveXY) / (m * m)
  pushY = windY - dx(waveXY) - dy(m * waveYY) / m + waveXX * dy(m) / m

  uRate = Qu - dx(p) + pushX / (rho * ${windDivisor === "H" ? "ax(H)" : "hu"}) - lagged(frictionU) + uPull
  vRate = Qv - dy(p) + pushY / (rho * ${windDivisor === "H" ? "ay(H)" : "hv"}) - lagged(frictionV) + vPull`;

const rules = ({ exchanges, segments }: Form): string => `
  dt(u) = uRate
  dt(v) = vRate
  dt(eta) = source - div(U, V)
  ${exchanges ? "dt(entered) = source - div(openU, openV)" : ""}
  ${memoryRates(openSegments(segments)).map(({ field, rate }) => `dt(${field}) = ${rate}`).join("\n")}`;

const BUDGETS = `
  column = H + eta
  kinetic = rho / 2 * hc * (ax(u * u) + ay(m * v * v) / m)
  potential = rho * g / 2 * eta * eta
  energy = kinetic + potential`;

/** The whole text for one choice of switches. */
export function shallowWaterEquations(form: Form, division?: Division): string {
  const flux = VORTICITY_FLUX[form.advection];
  return [
    GEOMETRY,
    thickness(form),
    openSides(openSegments(form.segments)),
    TRANSPORTS,
    zones(form),
    flux,
    shear(form),
    MIXING[form.mixing],
    tendencies(form),
    division ? dividedRules(division, form.segments, form.exchanges) : rules(form),
    BUDGETS,
  ]
    .join("\n");
}
