/** Open boundaries on the C grid, as equation text. Each sets the transport through the faces of its segment. */
import type { Checks } from "../../support/mod.ts";
import { AXES, type Axis, type Segment, sumOf } from "../sea/mod.ts";

/** The kinds under which the velocity at the boundary has an equation of its own. */
const REMEMBERING = ["level", "absorbing", "orlanski"];

/** The field that holds that velocity, outwards, in the cells along a side. None if the kind needs none. */
export function memoryField({ kind, axis, outward }: Segment): string | undefined {
  return REMEMBERING.includes(kind)
    ? `out${[["West", "East"], ["South", "North"]][axis][Number(outward > 0)]}`
    : undefined;
}

/**
 * After Flather (1976), a long wave leaves freely: the outward transport is the outer sea's, plus √(gH) times the level
 * above the outer sea's, which stands where the air pressure puts it. This damps the level, so it is lagged like friction.
 */
function freely({ level = "0", velocity = "0", incoming = "0" }: Segment["values"]): string {
  return `lagged(sqrt(g * H) * (eta + airHead - ${level} - 2 * ${incoming}) - hc * ${velocity})`;
}

/** The outward transport, in the cell beside the boundary. */
export function transport(opening: Segment, { low, high, u }: Axis): string {
  const { kind, values, outward, inflow } = opening;
  switch (kind) {
    case "level":
    case "orlanski":
      return `hc * ${memoryField(opening)}`;
    case "velocity":
      return `-hc * ${values.velocity}`;
    case "discharge":
      return `-${inflow}`;
    case "gradient":
      return `${outward} * ${outward > 0 ? low : high}(h${u} * ${u})`;
    case "absorbing":
      return `${freely(values)} + H * ${memoryField(opening)}`;
    default:
      return freely(values);
  }
}

/** The tendency of the velocity that a boundary remembers. */
function memoryRate(opening: Segment, { index, X, low, high, u, v, shift }: Axis): string {
  const { kind, values, outward } = opening;
  const [own, other] = [memoryField(opening), AXES[1 - index]];
  // Engquist and Majda (1977): the incoming invariant follows the divergence along the side.
  if (kind === "absorbing") return `sqrt(g * H) / 2 * ${other.derivative}(${v}All)`;
  const inner = (term: string): string => `${outward} * ${outward > 0 ? low : high}(${term})`;
  if (kind === "level") {
    // Water that enters faster than it goes on pays for the excess with its head. Otherwise a jet would feed itself.
    const entry = `nonlinear * max(0, min(${own}, 0) ** 2 - min(${inner(u)}, 0) ** 2) / delta${X}`;
    const turning = `${1 - 2 * index} * f * ${other.mean}(${v})`;
    return `2 * g * (eta - ${values.level}) / delta${X} + ${outward} * (${turning} + wind${X} / (rho * hc))
      - lagged((linearDrag + drag * speed / hc) * ${own} - ${entry})`;
  }
  // Orlanski (1976): the velocity is carried out at the speed with which it is seen to move one face further in.
  const [change, rate] = [`(${inner(u)} - ${inner(shift(u, -outward))})`, inner(`${u}Rate`)];
  const pace = `(${change} * ${rate} < 0 ? min(-(${rate}) / ${change}, sqrt(2 * g * H) / delta${X}) : 0)`;
  return `lagged(${pace} * (${inner(u)} - ${own}))`;
}

/** Defines `openU` and `openV`, the transports through the open faces, and `onOpenSide`, which holds at their corners. */
export function openSides(openings: readonly Segment[]): string {
  const beside = ({ axis, outward }: Segment, term: string): string =>
    `${outward > 0 ? AXES[axis].low : AXES[axis].high}(${term})`;
  const faces = (axis: number): string =>
    sumOf(openings.filter((one) => one.axis === axis).map((one) => beside(one, one.mark)));
  const transports = AXES.map((axis) =>
    sumOf(
      openings.filter((one) => one.axis === axis.index).map((one) => {
        const own = transport(one, axis);
        const present = one.active ? `${one.active} ? ${own} : ${freely({})}` : own;
        return `${one.outward} * ${beside(one, `${one.mark} == 1 ? (${present}) : 0`)}`;
      }),
    )
  );
  return `
  onOpenSide = ay(${faces(0)}) != 0 || ax(${faces(1)}) != 0
  openU = ${transports[0]}
  openV = ${transports[1]}`;
}

/** Each field that remembers a velocity, with its tendency and the segments that use it. */
export function memoryRates(
  openings: readonly Segment[],
): { field: string; rate: string; sides: readonly Segment[] }[] {
  return [...Map.groupBy(openings, memoryField)].flatMap(([field, sides]) => {
    const own = (one: Segment): string =>
      `(${one.mark} == 1 && ${one.active ?? "1 > 0"} ? ${memoryRate(one, AXES[one.axis])} : 0)`;
    return field ? [{ field, rate: sumOf(sides.map(own)), sides }] : [];
  });
}

/** Refuses the values that only `coastalFlow` can take. */
export function requireSubcritical(
  segments: readonly Pick<Segment, "name" | "kind" | "values">[],
  check: Checks,
): void {
  for (const { name, kind, values } of segments) {
    if (values.tracer) throw check.type(`${name}.tracer needs a model that carries one; use coastalFlow`);
    if (kind === "discharge" && values.level) {
      throw check.type(`${name} gives both discharge and level, as only a supercritical inflow can; use coastalFlow`);
    }
  }
}
