/** The `boundaries` option, which both shallow-water models take. */
import { type Checks, quoteAll } from "../../support/mod.ts";
import type { BoundaryValue } from "./outer_values.ts";

/** The sides of a grid. */
export const SIDES = ["west", "east", "south", "north"] as const;

/** A side of a grid. */
export type Side = "west" | "east" | "south" | "north";

/** For each kind of boundary: the values that it needs, and the others that it may have. */
const KINDS: Readonly<Record<BoundaryKind, readonly [readonly string[], readonly string[]]>> = {
  wall: [[], []],
  periodic: [[], []],
  level: [["level"], []],
  velocity: [["velocity"], []],
  discharge: [["discharge"], ["level"]],
  incoming: [["incoming"], ["level"]],
  flather: [[], ["level", "velocity"]],
  radiation: [[], ["level"]],
  absorbing: [[], ["level", "incoming", "order"]],
  orlanski: [[], []],
  gradient: [[], []],
  sponge: [[], ["cells", "rate"]],
  relaxation: [[], ["level", "velocity", "cells", "rate"]],
};

/** What a boundary can be. See docs/coastal.md. */
export type BoundaryKind =
  | "wall"
  | "periodic"
  | "level"
  | "velocity"
  | "discharge"
  | "incoming"
  | "flather"
  | "radiation"
  | "absorbing"
  | "orlanski"
  | "gradient"
  | "sponge"
  | "relaxation";

/** A boundary along a side, or along part of one. */
export interface Boundary {
  /** Default: what the values imply. `level` with `velocity` is `"flather"`. */
  kind?: BoundaryKind;
  /** The level of the outer sea, m. */
  level?: BoundaryValue;
  /** The velocity into the grid, m/s. */
  velocity?: BoundaryValue;
  /** The whole flow into the grid, m³/s. */
  discharge?: BoundaryValue;
  /** The height of a wave that comes in while others leave, m. */
  incoming?: BoundaryValue;
  /** In `coastalFlow` with a tracer: its concentration in the water that comes in. Default 0. */
  tracer?: BoundaryValue;
  /** The part of the side, as two positions along it. Default: all that earlier entries leave. */
  between?: readonly [number, number];
  /** The time over which the values grow from zero, s. Default 0. */
  ramp?: number;
  /** The time after which the boundary only lets waves out, s. Default: never. */
  until?: number;
  /** Of an absorbing boundary: 1 or 2. Default 2. */
  order?: number;
  /** The width of a sponge (default 20) or of a relaxation zone (default 10). */
  cells?: number;
  /** The damping at the outer edge of a sponge or a relaxation zone, 1/s. Default: set by the speed of long waves. */
  rate?: number;
}

/** What each side of a grid, or each tag of a mesh, is: a kind, a boundary, or on a side a list of them along its parts. */
export type Boundaries = Partial<Record<Side | string, BoundaryKind | Boundary | readonly Boundary[]>>;

/** The options that hold a value of the outer sea. */
export const OUTER_VALUES = ["level", "velocity", "discharge", "incoming", "tracer"] as const;

const SPECIFIC = ["level", "velocity", "discharge", "incoming", "order", "cells", "rate"];
const WHILE_OPEN = ["tracer", "ramp", "until"];

function impliedKind({ level, velocity, discharge, incoming }: Boundary): BoundaryKind | undefined {
  if (discharge !== undefined) return "discharge";
  if (incoming !== undefined) return "incoming";
  if (velocity !== undefined) return level === undefined ? "velocity" : "flather";
  return level === undefined ? undefined : "level";
}

/** Whether water can cross a kind of boundary. */
export function isOpen(kind: BoundaryKind): boolean {
  return kind !== "wall" && kind !== "periodic" && kind !== "sponge";
}

/** A boundary with its kind filled in, and with no option that means nothing to that kind. */
export function checkedBoundary(check: Checks, name: string, given: unknown): Boundary & { kind: BoundaryKind } {
  const kinds = Object.keys(KINDS) as BoundaryKind[];
  const boundary: Boundary = typeof given === "string"
    ? { kind: check.choice(name, given, kinds) }
    : check.options(given as Boundary, ["kind", "between", ...SPECIFIC, ...WHILE_OPEN], name);
  const asked = boundary.kind ?? impliedKind(boundary);
  if (asked === undefined) {
    throw check.type(`${name} needs a kind, or one of ${quoteAll(OUTER_VALUES.slice(0, 4))}, as in { level: 0.5 }`);
  }
  const kind = check.choice(`${name}.kind`, asked, kinds);
  const [needed, optional] = KINDS[kind];
  const present = Object.entries(boundary).filter(([, value]) => value !== undefined).map(([key]) => key);
  for (const key of needed) {
    if (!present.includes(key)) throw check.type(`${name} needs a ${key}; write { ${key}: … }`);
  }
  const allowed: string[] = [...needed, ...optional, ...isOpen(kind) ? WHILE_OPEN : [], "between"];
  const stray = present.find((key) => key !== "kind" && !allowed.includes(key));
  if (stray) {
    throw check.type(`${name}.${stray} means nothing to a "${kind}" boundary, which takes ${quoteAll(allowed)}`);
  }
  return { ...boundary, kind };
}
