/** The water beyond each open side, which the Riemann solver then meets as it does any neighbour. */
import { type Axis, type Segment, sumOf } from "../sea/mod.ts";

/** A depth, a velocity that leads out of the grid, and one along the side. */
interface State {
  readonly depth: string;
  readonly out: string;
  readonly along: string;
}

/** The names of the velocities through a boundary and along it, and what its other names end in. */
type Directions = Pick<Axis, "X" | "u" | "v">;

/** What a rule sees: the inner state, the bed under it, and how to read a cell's value from where the rule applies. */
export interface View extends State {
  readonly floor: string;
  read(term: string): string;
}

/** The sea beyond a side as it would be with nothing going out, which therefore lets waves out. By default it is as the grid began. */
function openSea({ values, outward, kind }: Segment, { X, u, v }: Directions, { floor, read }: View): State {
  const { level = "restLevel", incoming, velocity } = values;
  const resting = (name: string): string => values.level || incoming ? "0" : `rest_${name}`;
  const depthAt = (height: string): string => `max(0, ${read(`${height} - equilibrium`)} - ${floor})`;
  const depth = depthAt(incoming ? `${level} + ${incoming}` : level);
  const out = [read(velocity ? `-${velocity}` : `${outward} * ${resting(u)}`)];
  if (incoming) out.push(`2 * (sqrt(g * ${depthAt(level)}) - sqrt(g * ${depth}))`);
  if (kind === "absorbing") out.push(read(`outerFlow${X}`));
  return { depth, out: sumOf(out), along: read(resting(v)) };
}

function ownState(opening: Segment, axis: Directions, inner: View): State {
  const { kind, values, inflow } = opening;
  const { floor, read } = inner;
  const leaving = `(${inner.out} + 2 * sqrt(g * ${inner.depth}))`;
  const held = `max(0, ${read(`${values.level} + load`)} - ${floor})`;
  switch (kind) {
    case "level":
      // The level and the invariant that leaves fix the velocity, but water cannot be drawn in faster than a wave runs.
      return { depth: held, out: `max(${leaving} - 2 * sqrt(g * ${held}), -sqrt(g * ${held}))`, along: "0" };
    case "velocity": {
      const out = read(`-${values.velocity}`);
      return { depth: `(${inner.depth} > 0 ? max(0, ${leaving} - ${out}) ** 2 / (4 * g) : 0)`, out, along: "0" };
    }
    case "discharge": {
      const critical = `max(cbrt(${read(inflow!)} ** 2 / g), film)`;
      const depth = values.level ? `max(${held}, film)` : `max(${inner.depth}, ${critical})`;
      return { depth, out: `(-${read(inflow!)} / ${depth})`, along: "0" };
    }
    case "gradient":
      return inner;
    case "orlanski": {
      const depth = `max(0, ${read(`restLevel - equilibrium + outerLevel${axis.X}`)} - ${floor})`;
      return { depth, out: read(`(${opening.outward} * rest_${axis.u} + outerFlow${axis.X})`), along: inner.along };
    }
    default:
      return openSea(opening, axis, inner);
  }
}

/** The water beyond a boundary, from the water within. */
export function outerState(opening: Segment, axis: Directions, inner: View): State {
  const own = ownState(opening, axis, inner);
  if (!opening.active) return own;
  const later = openSea({ ...opening, kind: "radiation", values: { level: "restLevel" } }, axis, inner);
  const part = (key: keyof State): string => `(${opening.active} ? ${own[key]} : ${later[key]})`;
  return { depth: part("depth"), out: part("out"), along: part("along") };
}

/** The fields in which an axis's boundaries remember their past. */
export function memoryFields(openings: readonly Segment[], { X }: Axis): string[] {
  const has = (kind: string): boolean => openings.some((one) => one.kind === kind);
  return [
    ...has("orlanski") ? [`outerLevel${X}`] : [],
    ...has("orlanski") || has("absorbing") ? [`outerFlow${X}`] : [],
  ];
}

/**
 * The absorbing condition of Engquist and Majda (1977) lets the incoming invariant follow the divergence along the
 * side. Orlanski's (1976) carries the inner values out at the speed with which the level is seen to move.
 */
function memoryRules(openings: readonly Segment[], axis: Axis, other: Axis | undefined): string {
  const { X, u, shift } = axis;
  const rules = { [`outerFlow${X}`]: [] as string[], [`outerLevel${X}`]: [] as string[] };
  for (const { kind, mark, outward } of openings) {
    if (kind === "absorbing" && other) {
      rules[`outerFlow${X}`].push(`${mark} * sqrt(g * max(h, 0)) * ${other.u}Slope${other.X} / delta${other.X}`);
    }
    if (kind !== "orlanski") continue;
    const slope = `(${outward} * 2 * levelSlope${X})`;
    const rate = shift(`(${slope} * rise < 0 ? min(-rise / ${slope}, 1 / deltaT) : 0)`, -outward);
    rules[`outerFlow${X}`].push(`${mark} * ${rate} * (${outward} * (${u} - rest_${u}) - outerFlow${X})`);
    rules[`outerLevel${X}`].push(
      `${mark} * ${rate} * (h > film ? level - (restLevel - equilibrium) - outerLevel${X} : 0)`,
    );
  }
  return memoryFields(openings, axis).map((field) => `dt(${field}) = ${sumOf(rules[field])}`).join("\n");
}

/**
 * Defines for one axis, on its faces: `outerDepth`, `outerSpeedL`, `outerSpeedR`, `outerAlong` and `outerTracer`, which
 * stand in for a missing cell, and `crossing(flow)`, the flow that the boundary allows. In cells it defines
 * `outerPace`, the speed of the fastest wave that the outer water can send in.
 */
export function outerStates(openings: readonly Segment[], axis: Axis, other: Axis | undefined): string {
  const { X, low, high, u, v } = axis;
  const atFace: View = {
    depth: `innerDepth${X}`,
    out: `innerOut${X}`,
    along: `innerAlong${X}`,
    floor: `sill${X}`,
    read: (term) => `inside${X}(${term})`,
  };
  const faceOf = ({ mark, outward }: Segment): string => `${outward > 0 ? low : high}(${mark}) == 1 && !inner${X}`;
  const either = (term: (opening: Segment) => string, otherwise: string, among = openings): string =>
    among.map((one) => `${faceOf(one)} ? ${term(one)} : `).join("") + otherwise;
  const outer = (key: keyof State, otherwise: string): string =>
    either((one) => outerState(one, axis, atFace)[key], otherwise);
  const imposed = ({ outward, inflow, active }: Segment): string =>
    `(${active ?? "1 > 0"} ? ${-outward} * inside${X}(${inflow}) : flow)`;
  const paces = openings.map((one) => {
    const inCell = { depth: "max(h, 0)", out: `${one.outward} * ${u}`, along: v, floor: "floor" };
    const { depth, out } = outerState(one, axis, { ...inCell, read: (term) => `(${term})` });
    return `(${one.mark} == 1 ? abs(${out}) + sqrt(g * ${depth}) : 0)`;
  });
  const forced = (one: Segment): boolean => Object.keys(one.values).some((key) => key !== "tracer");
  const passable = [`inner${X}`, ...openings.map((one) => `(${faceOf(one)})`)].join(" || ");
  const closed = openings.length === 0;
  return `
  inside${X}(a) = hasL${X} ? ${low}(a) : ${high}(a)
  innerDepth${X} = clearL${X} + clearR${X}
  innerOut${X} = hasL${X} ? speedL${X} : -speedR${X}
  innerAlong${X} = hasL${X} ? sideL${X} : sideR${X}
  outerDepth${X} = ${outer("depth", `innerDepth${X}`)}
  outerOut${X} = ${outer("out", `-innerOut${X}`)}
  outerSpeedL${X} = ${closed ? `-speedR${X}` : `-outerOut${X}`}
  outerSpeedR${X} = ${closed ? `-speedL${X}` : `outerOut${X}`}
  outerAlong${X} = ${outer("along", "0")}
  outerTracer${X} = ${
    either((one) => `inside${X}(${one.values.tracer})`, "0", openings.filter((one) => one.values.tracer))
  }
  passable${X} = ${passable}
  crossing${X}(flow) = ${either(imposed, `passable${X} ? flow : 0`, openings.filter((one) => one.inflow))}
  outerPace${X} = ${sumOf(paces.filter((_, index) => forced(openings[index])))}
  ${memoryRules(openings, axis, other)}`;
}
