/** The coastal model on triangles. Fluxes, outer states, the half step, friction and records are those of the grid. */
import { mirrored, plane, planeThrough, type Reconstruction, reconstructionFunctions } from "../../mesh/mod.ts";
import { overZones, type Segment, sumOf } from "../../sea/mod.ts";
import { bedSteps } from "../bed_steps.ts";
import type { Switches } from "../common.ts";
import { afterStep, CELLS, type Form, halfStep, READINGS, records } from "../equations.ts";
import { outerState, type View } from "../outer_states.ts";
import { riemannFunctions } from "../riemann.ts";

/** The switches that change the text. */
export interface MeshForm
  extends Switches, Reconstruction, Pick<Form, "friction" | "uneven" | "segments" | "openings"> {}

const either = (among: readonly Segment[], term: (opening: Segment) => string, otherwise: string): string =>
  `(${among.map(({ mark }, k) => `${mark} == 1 ? ${term(among[k])} : `).join("")}${otherwise})`;

/**
 * Beyond an open boundary the level and the depth go on as the inner water has them, unless the boundary has no level
 * of its own and would feed a slope back to itself. The velocity does not, since in a strong current it would run away.
 * Beyond a wall the velocity is mirrored, and the level slopes as wind and rotation hold it.
 * Thin water and banks are treated as on a grid.
 *
 * Slow eddies would feed on a sloping depth, unless the forces in a triangle do just the work that its flows imply. So in
 * `calm` water over an uneven bed the flow is sloped in place of the velocity, the depth's slope is held to a fifth of it,
 * and what the edges push is `weighed` by the triangle's depth and not by their own.
 */
function planes({ openings }: MeshForm): string {
  const ghost = (a: string, atWall: string): string =>
    either(
      openings,
      ({ kind }) => ["gradient", "velocity", "discharge"].includes(kind) ? `left(${a})` : `continued(${a})`,
      atWall,
    );
  const tilt = "normalPart(left(f * v + pushX * perDepth), left(pushY * perDepth - f * u)) / g";
  const velocity = (a: "u" | "v"): string => `
  ${a}Beyond = beyond(${a}, ${either(openings, () => `left(${a})`, mirrored(a))})
  ${a}FlowJump = ${a}Beyond * (h + hJump) * perDepth - ${a}
  ${planeThrough(a, `calm ? ${a}FlowJump : ${a}Beyond - ${a}`)}
  ${a}At = (${a}Half + ${a}Rise) * (calm ? h * perSideDepth : 1)
  ${a}AlongX = ${a}X - (calm ? ${a} * perDepth : 0) * hX
  ${a}AlongY = ${a}Y - (calm ? ${a} * perDepth : 0) * hY`;
  return `
  continued(a) = left(a) + (inland(h) > dryDepth ? extrapolated(a) : 0)
  steepest = keptShare(hRoom) * most(abs(hFreeRise))
  besideBank = uneven == 1 && h > 10 * max(least(h + hJump), min(steepest, levelBelow))
  calm = uneven == 1 && h > dryDepth && max(25 * (u * u + v * v), most(max(abs(uFlowJump), abs(vFlowJump))) ** 2) < g * h
  levelKept = besideBank ? 0 : h > levelAbove + levelBelow ? keptShare(levelRoom) : gentleShare(levelRoom)
  ${plane("level", ghost("level", `left(level) + 2 * gap * ${tilt}`), "levelKept")}
  ${
    plane(
      "h",
      `max(0, ${ghost("h", "left(h)")})`,
      "keptShare(hRoom) * (calm && 5 * steepest > h ? h / (5 * steepest) : 1)",
    )
  }
  perSideDepth = 1 / (h + hRise)
  ${velocity("u")}
  ${velocity("v")}
  weighed(force, a) = force + (calm ? (levelRise - hRise) * perSideDepth : 0) * (force - leaving * a)
  slopeX(a) = gradientX(beyond(a, left(a) + extrapolated(a)) - a)
  slopeY(a) = gradientY(beyond(a, left(a) + extrapolated(a)) - a)
  pushX = exposure * (windX - slopeX(waveXX) - slopeY(waveXY) + 2 * bend * waveXY) / rho
  pushY = exposure * (windY - slopeX(waveXY) - slopeY(waveYY) + bend * (waveYY - waveXX)) / rho`;
}

/** The rules of the grid's sides serve an edge, with its normal as their axis. What only triangles have is read inside. */
function boundary({ openings }: MeshForm): string {
  const read = (term: string): string => `(${term.replace(/\b(restLevel|outerFlow)\b/g, "left($1)")})`;
  const outer = (opening: Segment, inner: Omit<View, "read">): ReturnType<typeof outerState> =>
    outerState(opening, { X: "", u: "normal", v: "along" }, { ...inner, read });
  const atEdge = { depth: "hL", out: "uL", along: "vL", floor: "sill" };
  const inCell = { depth: "max(left(h), 0)", out: "normalPart(left(u), left(v))", along: "0", floor: "left(floor)" };
  const pace = (opening: Segment): string =>
    `abs(${outer(opening, inCell).out}) + sqrt(g * ${outer(opening, inCell).depth})`;
  const forced = openings.filter(({ values }) => Object.keys(values).some((key) => key !== "tracer"));
  const imposed = ({ inflow, active = "1 > 0" }: Segment): string =>
    inflow ? `(${active} ? -${inflow} : flow)` : "flow";
  const absorbing = openings.filter(({ kind }) => kind === "absorbing");
  const stretching = "alongPart(alongPart(left(uAlongX), left(uAlongY)), alongPart(left(vAlongX), left(vAlongY)))";
  // The memory fades, slowly beside any wave that the mesh resolves, or a steady eddy would pump the level up.
  const memory = `dt(outerFlow) = -0.004 * drift * perRadius * outerFlow + total(share(onBoundary ? ${
    either(absorbing, () => `sqrt(g * hL) / 2 * ${stretching}`, "0")
  } : 0, 0))`;
  return `
  rest_normal = normalPart(left(rest_u), left(rest_v))
  rest_along = alongPart(left(rest_u), left(rest_v))
  outerDepth = ${either(openings, (one) => outer(one, atEdge).depth, "hL")}
  outerOut = ${either(openings, (one) => outer(one, atEdge).out, "-uL")}
  outerAlong = ${either(openings, (one) => outer(one, atEdge).along, "vL")}
  outerTracer = ${either(openings, ({ values }) => values.tracer ?? "0", "0")}
  crossing(flow) = onBoundary ? ${either(openings, imposed, "0")} : flow
  boundaryRate = ${either(forced, pace, "0")} * left(perRadius) * caution
  ${absorbing.length > 0 ? memory : ""}`;
}

const STATES = "hL, uL, hR, uR";

/** The states on the two sides of each edge, cut down to the water that stands above the higher bed, and their fluxes. */
const EDGES = `
  inner = !onBoundary
  floorAt = floor + (levelRise - hRise)
  floorL = left(floorAt)
  floorR = right(floorAt)
  levelL = left(levelHalf + levelRise)
  levelR = right(levelHalf + levelRise)
  sill = max(floorL, floorR)
  hL = max(levelL - sill, 0)
  uL = normalPart(left(uAt), left(vAt))
  vL = alongPart(left(uAt), left(vAt))
  hR = onBoundary ? outerDepth : max(levelR - sill, 0)
  uR = onBoundary ? outerOut : normalPart(right(uAt), right(vAt))
  vR = onBoundary ? outerAlong : alongPart(right(uAt), right(vAt))
  over = massFlux(${STATES})
  wanted = length * crossing(over + passed)
  normal = normalFlux(${STATES})
  along = alongFlux(${STATES}, vL, vR) + passed * (over > 0 ? vL : vR)
  forceL = normal - pressure(hL) + pushL
  forceR = normal - pressure(hR) + pushR
  forceX(force) = length * (force * normalX - along * normalY)
  forceY(force) = length * (force * normalY + along * normalX)`;

/**
 * The pressure on a triangle's own sides and the push of its bed together leave `head`, which is zero under a flat level
 * and conserves momentum over a flat bed. Water in a pit, which no edge lets through, stops.
 */
function tendencies({ exchanges }: MeshForm): string {
  const momentum = (X: string, a: string): string =>
    `perArea * (total(given * weighed(share(force${X}(forceL), -force${X}(forceR)), ${a}At)) + total(out${X} * head))`;
  return `
  leaving = outward(wanted)
  outflow = deltaT * perArea * total(max(leaving, 0))
  afforded = outflow > h ? h / outflow : 1
  given = leaving > 0 ? afforded : beyond(afforded, 1)
  head = g * (max(hHalf, 0) + hRise / 2) * levelRise
  stopping = most(abs(leaving)) == 0 ? 1 / deltaT : 0
  turning = hHalf * (f + uHalf * bend)
  dt(h) = rain - perArea * total(given * leaving)
  dt(hu) = pushX + turning * vHalf - stopping * hu - ${momentum("X", "u")}
  dt(hv) = pushY - turning * uHalf - stopping * hv - ${momentum("Y", "v")}
  ${exchanges ? "dt(entered) = rain - perArea * total(given * share(onBoundary ? wanted : 0, 0))" : ""}`;
}

/** The tracer's plane must fit its neighbours' bounds when turned round too, as what stays behind leans the other way. */
function tracer({ segments }: MeshForm): string {
  const outer = ({ values }: Segment): string =>
    `max(0, ${values.level ?? "restLevel"} - equilibrium - floor) * ${values.tracer ?? 0}`;
  const room = "roomFor(most(abs(tracerFreeRise)), min(tracerAbove, tracerBelow))";
  return `
  tracer = h > 1e-6 * film ? content / h : 0
  ${plane("tracer", "left(tracer)", `min(h, least(h + hJump)) > dryDepth ? min(1, keptShare(${room})) : 0`)}
  tracerAt = afforded * (tracer + max(0, 1 - outflow * perDepth) * tracerRise)
  dt(content) = -perArea * total(outward(wanted * (wanted > 0 ? left(tracerAt) : onBoundary ? outerTracer : right(tracerAt))))
  after(content) = relaxed(content, ${overZones(segments, "relaxation", outer)})`;
}

const START = `
  restDepth = max(0, restLevel - bed)
  start_h = restDepth
  start_hu = restDepth * rest_u
  start_hv = restDepth * rest_v
  start_content = restDepth * firstTracer
  start_deepest = restDepth
  start_fastest = restDepth > dryDepth ? rest_u * rest_u + rest_v * rest_v : 0
  start_highest = -1e30
  ${["entered", "arrival", "outerFlow"].map((field) => `start_${field} = 0`).join("; ")}`;

/** The whole text for one choice of switches. Water is given at least the pace of a puddle, so that dry land has a step. */
export function meshEquations(form: MeshForm): string {
  const carried = (a: string): string =>
    sumOf([`u * ${a}AlongX`, `v * ${a}AlongY`, `g * level${a === "u" ? "X" : "Y"}`]);
  return [
    riemannFunctions(form.flux),
    reconstructionFunctions(form),
    `uneven = ${Number(form.uneven)}`,
    CELLS,
    planes(form),
    halfStep(form.friction, "(u * hX + v * hY + h * (uAlongX + vAlongY))", carried),
    boundary(form),
    EDGES,
    bedSteps(""),
    tendencies(form),
    afterStep(form),
    form.tracer ? tracer(form) : "",
    form.records ? records(form) : "",
    READINGS,
    START,
    "drift = speed + sqrt(g * max(h, 10 * dryDepth))",
    "stepRate = (drift * perRadius + 4 * abs(f)) * caution",
  ].join("\n");
}
