/** A transport problem once its options are checked, before any method is applied to it. */
import {
  CENTRE,
  checkedOutline,
  checkedVarying,
  Forcing,
  type Quantity,
  Series,
  type StructuredGrid,
  type VaryingQuantity,
  waterMask,
} from "../../grids/mod.ts";
import { type Checks, formatNumber, isPlainObject, mapValues, show } from "../../support/mod.ts";
import { checkedVelocity, firstTime, type Input, rangeOf, readerOf } from "../readers.ts";
import { AXES, type Axis } from "./axes.ts";
import { type CutCells, cutCells } from "./cut_cells.ts";
import type { TracerSide, TransportOptions } from "./options.ts";

/** A side of the grid that is not a wall. */
export interface OpenSide {
  readonly name: string;
  readonly axis: Axis;
  /** 1 where the axis points into the grid, −1 where it points out. */
  readonly inward: number;
  readonly kind: "open" | "inflow" | "value";
  readonly value: Input;
}

/** The checked options. */
export interface Problem {
  readonly check: Checks;
  readonly grid: StructuredGrid;
  readonly axes: readonly Axis[];
  /** The axes along which there is any flow. */
  readonly moving: readonly Axis[];
  readonly velocity: readonly Input[];
  /** Whether the flow is the same everywhere and meets no wall, so that it has no divergence along any axis. */
  readonly uniform: boolean;
  readonly diffusivity: Input;
  readonly source: Input;
  readonly decay: Input;
  readonly reaction?: string;
  readonly parameters: Readonly<Record<string, Input>>;
  readonly initial: Quantity;
  /** The solution at early times, if the user gave it. */
  readonly exact?: Forcing;
  readonly advective: boolean;
  readonly sides: readonly OpenSide[];
  readonly cut?: CutCells;
  readonly walls?: { readonly alpha: number; readonly beta: number };
  readonly held?: { readonly where: (x: number, y: number) => boolean; readonly value: Input };
  readonly smoothing?: { readonly order: number; readonly strength: number };
  readonly units: string;
}

/** The least and greatest value of an input: of a series at all times, otherwise at its first. */
export function extremesOf(name: string, input: Input, grid: StructuredGrid, check: Checks): [number, number] {
  if (typeof input === "number") return [input, input];
  return rangeOf(input instanceof Series ? input.values : readerOf(name, input, grid, CENTRE, check)(firstTime(input)));
}

/** A function of time alone as an input. */
function inTime(name: string, value: (t: number) => number, check: Checks): Forcing {
  return new Forcing({
    summary: "a function of time",
    span: [-Infinity, Infinity],
    around: (time) => [time, time],
    frame: (time) => check.number(`${name} at t = ${time} s`, value(time)),
  });
}

/** The sides of a grid that are not walls, from the option `boundaries`. */
export function checkedSides(
  grid: StructuredGrid,
  given: TransportOptions["boundaries"] = {},
  check: Checks,
): OpenSide[] {
  const axes = AXES.slice(0, grid.dimensions);
  check.options(given, axes.flatMap(({ low, high }) => [low, high]), "boundaries");
  return axes.flatMap((axis) =>
    [axis.low, axis.high].flatMap((name, end): OpenSide[] => {
      const [label, place] = [`boundaries.${name}`, { name, axis, inward: 1 - 2 * end }];
      if (grid.periodic[axis.index]) {
        if (given[name] === undefined) return [];
        throw check.range(`${label} is given, but the grid is periodic along ${axis.X.toLowerCase()}; leave it out`);
      }
      const side: TracerSide = given[name] ?? "open";
      if (typeof side === "string") {
        return check.choice(label, side, ["open", "wall"]) === "wall" ? [] : [{ ...place, kind: "open", value: 0 }];
      }
      const entries = isPlainObject(side) ? Object.entries(check.options(side, ["inflow", "value"], label)) : [];
      if (entries.length !== 1) {
        throw check.type(`${label} must be "open", "wall", { inflow } or { value }, got ${show(side)}`);
      }
      const [[kind, value]] = entries as ["inflow" | "value", VaryingQuantity][];
      const timed = typeof value === "function" && value.length === 1;
      const input = timed ? inTime(`${label}.${kind}`, value as (t: number) => number, check) : value;
      return [{ ...place, kind, value: checkedVarying(check, `${label}.${kind}`, input, grid) }];
    })
  );
}

function checkedHeld(
  grid: StructuredGrid,
  held: NonNullable<TransportOptions["held"]>,
  check: Checks,
): Problem["held"] {
  const { where, value } = check.options(held, ["where", "value"], "held");
  if (typeof where !== "function") throw check.type(`held.where must be a function of position, got ${show(where)}`);
  return {
    where: (x, y) => check.boolean("what held.where returns", where(x, y)),
    value: checkedVarying(check, "held.value", value, grid),
  };
}

function checkedSmoothing(smoothing: NonNullable<TransportOptions["smoothing"]>, check: Checks): Problem["smoothing"] {
  const { order, strength = 1 } = check.options(smoothing, ["order", "strength"], "smoothing");
  if (![2, 4, 6, 8].includes(order)) throw check.range(`smoothing.order must be 2, 4, 6 or 8, got ${show(order)}`);
  return { order, strength: check.number("smoothing.strength", strength, { min: 0, max: 1 }) };
}

/** Checks everything but the method. */
export function checkedProblem(whole: StructuredGrid, options: TransportOptions, check: Checks): Problem {
  const { shape, walls, held, smoothing, reaction } = options;
  const cut = shape === undefined ? undefined : cutCells(whole, checkedOutline(check, "shape", shape, whole));
  const grid = cut?.grid ?? whole;
  if (waterMask(grid)?.includes(1) === false) throw check.range("every cell is land; leave some water in the grid");
  const varying = (name: string, value: VaryingQuantity = 0): Input => checkedVarying(check, name, value, grid);
  const velocity = checkedVelocity(check, "velocity", options.velocity ?? {}, grid);
  const diffusivity = varying("diffusivity", options.diffusivity);
  const [least] = extremesOf("diffusivity", diffusivity, grid, check);
  if (least < 0) throw check.range(`diffusivity must be at least 0 everywhere, but reaches ${formatNumber(least)}`);
  const initial = varying("initial.c", check.options(options.initial ?? {}, ["c"], "initial").c);
  if (initial instanceof Series) throw check.type("initial.c must be a number, a Field or a function, got a Series");
  const sides = checkedSides(grid, options.boundaries, check);
  const axes = AXES.slice(0, grid.dimensions);
  const moving = axes.filter(({ index }) => velocity[index] !== 0);
  const unhindered = (axis: Axis): boolean =>
    grid.periodic[axis.index] || sides.filter((side) => side.axis === axis).length === 2;
  if (walls !== undefined) check.options(walls, ["alpha", "beta"], "walls");
  return {
    ...{ check, grid, cut, axes, moving, velocity, diffusivity, sides },
    uniform: moving.length === 0 || (!cut && !waterMask(grid) && !grid.geographic && moving.every(unhindered) &&
      velocity.every((part) => typeof part === "number" || part instanceof Series)),
    source: varying("source", options.source),
    decay: varying("decay", options.decay),
    reaction: reaction === undefined ? undefined : check.string("reaction", reaction),
    parameters: mapValues(
      check.record("parameters", options.parameters ?? {}),
      (value, name) => varying(`parameters.${name}`, value),
    ),
    initial: initial instanceof Forcing ? initial.frames.frame(0, grid.dimensions) : initial,
    exact: initial instanceof Forcing ? initial : undefined,
    advective: check.choice("form", options.form ?? "flux", ["flux", "advective"]) === "advective",
    walls: walls && {
      alpha: check.number("walls.alpha", walls.alpha ?? 0, { min: 0 }),
      beta: check.number("walls.beta", walls.beta ?? 0),
    },
    held: held === undefined ? undefined : checkedHeld(grid, held, check),
    smoothing: smoothing === undefined ? undefined : checkedSmoothing(smoothing, check),
    units: check.string("units", options.units ?? ""),
  };
}
