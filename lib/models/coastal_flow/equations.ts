/**
 * The finite-volume shallow-water equations as equation text: limited slopes, Hancock's half step (van Leer 1984), the
 * hydrostatic reconstruction of Audusse et al. (2004), and a cap on what a cell can give (Bollermann et al. 2013).
 * Terms whose parameter is zero vanish when the text is read.
 */
import { AXES, type Axis, overZones, type Segment, sumOf } from "../sea/mod.ts";
import { bedSteps } from "./bed_steps.ts";
import { type Limiter, limiterFunctions } from "./limiters.ts";
import { outerStates } from "./outer_states.ts";
import { type Flux, riemannFunctions } from "./riemann.ts";

/** The friction laws, as the drag coefficient over the depth squared. `d` is the depth. */
export const FRICTIONS = {
  manning: "g * roughness * roughness / (d * d * cbrt(d))",
  chezy: "g / (roughness * roughness) / (d * d)",
  darcy: "roughness / 8 / (d * d)",
};

/** The switches that change the text. */
export interface Form {
  /** The axes along which water can move. */
  readonly axes: readonly Axis[];
  /** Whether the grid has a y, even if only one cell wide. */
  readonly plane: boolean;
  readonly flux: Flux;
  readonly limiter: Limiter;
  readonly friction: keyof typeof FRICTIONS | undefined;
  readonly segments: readonly Segment[];
  readonly openings: readonly Segment[];
  readonly tracer: boolean;
  readonly records: boolean;
  /** Whether the bed is anything but level, and so needs the terms for steps and banks. */
  readonly uneven: boolean;
  /** Whether the bed moves in time. */
  readonly heaves: boolean;
  /** Whether water can come or go, and is counted. */
  readonly exchanges: boolean;
}

/**
 * The air and the tide press on the water as a change of the bed would, so they join it in `floor`, and water at rest
 * under them stays at rest. Beyond a wall the floor is bottomless, so that the wet side alone sets the sill.
 */
export const CELLS = `
  load = airHead - equilibrium
  floor = (wet == 1 ? bed : -1e30) + uplift + load
  level = h + floor
  perDepth = h > film ? 1 / h : 0
  u = hu * perDepth
  v = hv * perDepth
  bankDepth = wet == 1 ? h : 1e30
  half = ahead * deltaT`;

/**
 * Half the slope of each quantity. Along an open side it is taken from the two faces further in, and at a wall the
 * level slopes as the wind and the Earth's rotation hold it. Where the level varies by more than the depth, a steeper
 * slope than minmod's would dam thin water behind its own reconstruction. Beside a bank the level has no slope, as at
 * a wall: one drawn to the top of the bank would feed a seiche. Over a rough or steep bed, below a Froude number of
 * 0.2, the flow is sloped in place of the velocity, which would feed eddies there; the tip of a beach is left out.
 */
function slopes({ index, X, low, high, u, v, shift }: Axis, { openings }: Form): string {
  const further = openings.filter(({ axis }) => axis === index).map(({ kind, mark, outward }) => {
    const [inner, toward] = [outward > 0 ? low : high, -outward];
    const deep = `${inner}(min(${shift("h", toward)}, ${shift("h", 2 * toward)})) > film`;
    // A boundary that copies the inner water would feed a slope back to itself.
    const jump = kind === "gradient" || kind === "orlanski" ? 0 : `${deep} ? ${shift(`step${X}(a)`, 2 * toward)} : 0`;
    return `${inner}(${mark}) == 1 && !inner${X} ? (${jump}) : `;
  }).join("");
  const [before, beyond] = [shift("bed", -1), shift("bed", 1)];
  return `
  hasL${X} = ${low}(wet) == 1
  hasR${X} = ${high}(wet) == 1
  inner${X} = hasL${X} && hasR${X}
  step${X}(a) = ${high}(a) - ${low}(a)
  across${X}(a, atWall) = ${further}inner${X} ? step${X}(a) : atWall
  jump${X}(a) = across${X}(a, 0)
  limited${X}(jump) = halfSlope(${low}(jump), ${high}(jump))
  levelJump${X} = across${X}(level, inside${X}((${1 - 2 * index} * f * ${v} + push${X} * perDepth) * delta${X} / g))
  freeSlope${X} = h > abs(${low}(levelJump${X}) + ${high}(levelJump${X})) ? limited${X}(levelJump${X})
    : gentleSlope(${low}(levelJump${X}), ${high}(levelJump${X}))
  depthSlope${X} = limited${X}(jump${X}(h))
  thinnest${X} = min(${shift("bankDepth", -1)}, ${shift("bankDepth", 1)})
  besideBank${X} = h > max(abs(freeSlope${X}), 10 * max(min(abs(freeSlope${X}), abs(depthSlope${X})), thinnest${X}))
  levelSlope${X} = uneven == 1 && besideBank${X} ? 0 : freeSlope${X}
  flowSlope${X} = limited${X}(across${X}(h${u}, step${X}(h${u})))
  roughOrSteep${X} = max(100 * abs(${before} - 2 * bed + ${beyond}), 2 * abs(${beyond} - ${before})) > h
  slow${X} = 25 * (abs(h${u}) + abs(flowSlope${X})) ** 2 < g * h * h * h
  byFlow${X} = uneven == 1 && roughOrSteep${X} && slow${X} && (2 * abs(depthSlope${X}) < h || thinnest${X} > dryDepth)
  ${u}Slope${X} = byFlow${X} ? (flowSlope${X} - ${u} * depthSlope${X}) * perDepth : limited${X}(across${X}(${u}, step${X}(${u})))
  speedAt${X}(side) = byFlow${X} ? (h * ${u}Half + side * flowSlope${X}) / max(h + side * depthSlope${X}, h / 2)
    : ${u}Half + side * ${u}Slope${X}
  ${v}Slope${X} = limited${X}(jump${X}(${v}))`;
}

/**
 * The state half a step on, from the equations in their advective form.
 *
 * @param spreading The divergence of the flow.
 * @param carried For a component of the velocity, its advection and the push of the level's slope.
 */
export function halfStep(friction: Form["friction"], spreading: string, carried: (a: string) => string): string {
  return `
  rise = rain - ${spreading} + h * v * bend
  gained = half * rise
  // Stress fades in the thinnest water, which it would otherwise drive without limit.
  exposure = min(1, h / (100 * dryDepth))
  resistance(d) = ${friction ? FRICTIONS[friction] : 0}
  dragRate = resistance(max(h, film)) * sqrt(hu * hu + hv * hv) + linearDrag
  slowed = 1 / (1 + half * dragRate)
  hHalf = h + gained
  levelHalf = level + gained
  uHalf = h > film ? (u + half * ((f + u * bend) * v + pushX * perDepth - ${carried("u")})) * slowed : 0
  vHalf = h > film ? (v + half * (pushY * perDepth - (f + u * bend) * u - ${carried("v")})) * slowed : 0`;
}

function halfStepOnGrid({ axes, friction }: Form): string {
  const over = (term: (axis: Axis) => string): string =>
    sumOf(axes.map((axis) => `2 * (${term(axis)}) / delta${axis.X}`));
  return halfStep(
    friction,
    over(({ X, u }) => `${u} * depthSlope${X} + h * ${u}Slope${X}`),
    (a) => over(({ X, u }) => `${u} * ${a}Slope${X}${u === a ? ` + g * levelSlope${X}` : ""}`),
  );
}

function stresses({ plane }: Form): string {
  return `
  pushX = exposure * (windX - dx(waveXX)${plane ? " - dy(m * m * waveXY) / (m * m)" : ""}) / rho
  pushY = exposure * (windY - dx(waveXY)${plane ? " - dy(m * waveYY) / m - bend * waveXX" : ""}) / rho`;
}

/** The states on the two sides of each face, cut down to the water that stands above the higher bed, and their fluxes. */
function faces({ index, X, low, high, v }: Axis, { openings }: Form): string {
  const open = openings.some(({ axis }) => axis === index);
  const states = `hL${X}, uL${X}, hR${X}, uR${X}`;
  const along = (side: string): string =>
    open ? `has${side}${X} ? side${side}${X} : outerAlong${X}` : `side${side}${X}`;
  const metric = index === 1 ? "m" : "1";
  return `
  floorSlope${X} = levelSlope${X} - depthSlope${X}
  floorL${X} = ${low}(floor + floorSlope${X})
  floorR${X} = ${high}(floor - floorSlope${X})
  levelL${X} = ${low}(levelHalf + levelSlope${X})
  levelR${X} = ${high}(levelHalf - levelSlope${X})
  sill${X} = max(floorL${X}, floorR${X})
  clearL${X} = max(levelL${X} - sill${X}, 0)
  clearR${X} = max(levelR${X} - sill${X}, 0)
  speedL${X} = ${low}(speedAt${X}(1))
  speedR${X} = ${high}(speedAt${X}(-1))
  sideL${X} = ${low}(${v}Half + ${v}Slope${X})
  sideR${X} = ${high}(${v}Half - ${v}Slope${X})
  hL${X} = hasL${X} ? clearL${X} : ${open ? `outerDepth${X}` : `clearR${X}`}
  hR${X} = hasR${X} ? clearR${X} : ${open ? `outerDepth${X}` : `clearL${X}`}
  uL${X} = hasL${X} ? speedL${X} : outerSpeedL${X}
  uR${X} = hasR${X} ? speedR${X} : outerSpeedR${X}
  over${X} = massFlux(${states})
  wanted${X} = ${metric} * crossing${X}(over${X} + passed${X})
  given${X} = wanted${X} > 0 ? ${low}(afforded) : ${high}(afforded)
  flow${X} = given${X} * wanted${X}
  normal${X} = normalFlux(${states})
  sideways${X} = alongFlux(${states}, ${along("L")}, ${
    along("R")
  }) + passed${X} * (over${X} > 0 ? sideL${X} : sideR${X})
  along${X} = passable${X} ? ${metric} * given${X} * sideways${X} : 0
  // The pressure on a cell's own faces and the push of its bed together leave only the slope of its level.
  forceL${X} = ${metric} * given${X} * (normal${X} - pressure(hL${X}) + pushL${X})
  forceR${X} = ${metric} * given${X} * (normal${X} - pressure(hR${X}) + pushR${X})
  net${X}(upper, lower) = (${high}(upper) - ${low}(lower)) / (${metric} * delta${X})
  outflow${X} = net${X}(max(wanted${X}, 0), min(wanted${X}, 0))
  // Water in a pit has nowhere to go along this axis.
  free${X} = h <= film || max(${high}(max(hL${X}, hR${X})), ${low}(max(hL${X}, hR${X}))) > 0`;
}

function tendencies({ axes, plane, exchanges }: Form): string {
  // Walls one cell apart stop all flow between them, while a line has none along its sides.
  const free = (index: number): string =>
    axes.some((axis) => axis.index === index) ? `free${AXES[index].X}` : plane ? "1 < 0" : "1 > 0";
  const momentum = (a: string): string =>
    sumOf(
      axes.map(({ X, u }) =>
        u === a
          ? `net${X}(forceL${X}, forceR${X}) + 2 * g * max(hHalf, 0) * levelSlope${X} / delta${X}`
          : `net${X}(along${X}, along${X})`
      ),
    );
  const edges = axes.map(({ X }) => `net${X}(inner${X} ? 0 : flow${X}, inner${X} ? 0 : flow${X})`);
  return `
  outflow = deltaT * ${sumOf(axes.map(({ X }) => `outflow${X}`))}
  afforded = outflow > h && wet == 1 ? h / outflow : 1
  turning = hHalf * (f + uHalf * bend)
  dt(h) = rain - ${sumOf(axes.map(({ X }) => `net${X}(flow${X}, flow${X})`))}
  dt(hu) = ${free(0)} ? pushX + turning * vHalf - ${momentum("u")} : -hu / deltaT
  dt(hv) = ${free(1)} ? pushY - turning * uHalf - ${momentum("v")} : -hv / deltaT
  ${exchanges ? `dt(entered) = rain - ${sumOf(edges)}` : ""}`;
}

/**
 * After the fluxes come the relaxation zones and friction. Weak friction is taken half at the step's start and half at
 * its end, and strong friction all at the end, so it can stop thin water but never turn it. A cell that has just lost
 * most of its water keeps its velocity, as the momentum left in it is mostly error.
 */
export function afterStep({ segments, exchanges }: Pick<Form, "segments" | "exchanges">): string {
  const outerDepth = ({ values }: Segment): string => `max(0, ${values.level ?? "restLevel"} - equilibrium - floor)`;
  const settled = (name: string, index: number): string => {
    const outerVelocity = ({ axis, outward, values }: Segment): string =>
      axis === index && values.velocity ? `${-outward} * ${values.velocity}` : values.level ? "0" : `rest_${name}`;
    const before = `hWet * lagged(${name})`;
    const outer = overZones(segments, "relaxation", (zone) => `${outerDepth(zone)} * ${outerVelocity(zone)}`);
    return `${name}Kept = hNew > film ? relaxed((drained ? ${before} : h${name}) - early * deltaT * lagged(dragRate) * ${before}, ${outer})
      : 0`;
  };
  return `
  relaxed(a, pull) = (a + deltaT * pull) / (1 + deltaT * ${overZones(segments, "relaxation", () => "1")})
  hWet = max(h, 0)
  hNew = relaxed(hWet, ${overZones(segments, "relaxation", outerDepth)})
  early = ahead * lagged(slowed)
  drained = 3 * h < lagged(h)
  ${settled("u", 0)}
  ${settled("v", 1)}
  damping = 1 + deltaT * ((1 - early) * linearDrag + ${overZones(segments, "sponge", () => "1")})
  braking = (1 - early) * deltaT * resistance(max(hNew, film)) * sqrt(uKept * uKept + vKept * vKept)
  kept = 2 / (damping + sqrt(damping * damping + 4 * braking))
  after(h) = hNew
  after(hu) = kept * uKept
  after(hv) = kept * vKept
  ${exchanges ? "after(entered) = entered + (hNew - h)" : ""}`;
}

/**
 * The tracer rides on the same flows as the water. Its slope shrinks with the share of a cell that leaves, which is
 * Lax and Wendroff's correction and also keeps what stays behind within the bounds of its neighbours.
 */
function tracer({ axes, segments }: Form): string {
  const fluxes = axes.map(({ X, low, high }) => `
  tracerSlope${X} = staying * limited${X}(min(${low}(h), ${high}(h)) > dryDepth ? step${X}(tracer) : 0)
  tracerFlow${X} = flow${X} * (flow${X} > 0 ? (hasL${X} ? ${low}(tracer + tracerSlope${X}) : outerTracer${X})
    : hasR${X} ? ${high}(tracer - tracerSlope${X}) : outerTracer${X})`);
  const outer = ({ values }: Segment): string =>
    `max(0, ${values.level ?? "restLevel"} - equilibrium - floor) * ${values.tracer ?? 0}`;
  return `
  tracer = h > 1e-6 * film ? content / h : 0
  staying = max(0, 1 - outflow * perDepth)
  ${fluxes.join("")}
  dt(content) = -${sumOf(axes.map(({ X }) => `net${X}(tracerFlow${X}, tracerFlow${X})`))}
  after(content) = relaxed(content, ${overZones(segments, "relaxation", outer)})`;
}

/**
 * The records use the same quotient as the rate of the next step, so the two share it. The highest level follows from
 * the greatest depth, unless the bed moves.
 */
export const records = ({ heaves }: Pick<Form, "heaves">): string => `
  speedNew = ((kept * uKept) ** 2 + (kept * vKept) ** 2) * (hNew > film ? 1 / hNew : 0) ** 2
  after(deepest) = max(deepest, hNew)
  after(fastest) = max(fastest, hNew > dryDepth ? speedNew : 0)
  after(arrival) = arrival == 0 && abs(hNew - restDepth) > arrivalHeight ? t : arrival
  reached = deepest > dryDepth ? 1 : 0
  arrived = arrival > 0 ? 1 : 0
  highestYet = ${heaves ? "h > dryDepth ? max(highest, eta) : highest" : "deepest + bed + uplift"}
  ${heaves ? "after(highest) = lagged(highestYet)" : ""}
  maxEta = reached == 1 ? highestYet : eta
  maxSpeed = sqrt(fastest)
  runUp = deepest > dryDepth && restDepth <= dryDepth ? maxEta : lowestLevel`;

/** What results and budgets show. */
export const READINGS = `
  eta = h + bed + uplift
  flooded = h > dryDepth ? 1 : 0
  speed = sqrt(u * u + v * v)
  kinetic = rho / 2 * h * (u * u + v * v)
  potential = rho * g / 2 * (eta * eta - max(bed + uplift, 0) ** 2)
  energy = kinetic + potential`;

/** Water is given at least the pace of a puddle, so that a dry grid still has a step. */
function outputs({ axes }: Form): string {
  const rates = axes.map(({ X, u }) => `max(abs(${u}) + pace, outerPace${X}) / delta${X}`);
  return `
  pace = sqrt(g * max(h, 10 * dryDepth))
  stepRate = (${sumOf(rates)} + 4 * abs(f)) * caution
  ${READINGS}`;
}

/** The whole text for one choice of switches. */
export function coastalEquations(form: Form): string {
  const { axes, openings } = form;
  return [
    riemannFunctions(form.flux),
    limiterFunctions(form.limiter),
    `uneven = ${Number(form.uneven)}`,
    CELLS,
    ...axes.flatMap((axis) => [
      slopes(axis, form),
      faces(axis, form),
      bedSteps(axis.X),
      outerStates(openings.filter((one) => one.axis === axis.index), axis, axes.find((other) => other !== axis)),
    ]),
    stresses(form),
    halfStepOnGrid(form),
    tendencies(form),
    afterStep(form),
    form.tracer ? tracer(form) : "",
    form.records ? records(form) : "",
    outputs(form),
  ].join("\n");
}
