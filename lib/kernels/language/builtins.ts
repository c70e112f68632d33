/** The names and functions that every equation may use. */
import { CENTRE, type Place, PLACE_NAMES } from "../../grids/mod.ts";
import type { OperationName } from "../graph/operations.ts";
import { type Term, term, type Terms } from "./terms.ts";

/** The names that stand for a value. A field, parameter or definition of the same name takes precedence. */
export const VALUES: Readonly<Record<string, (terms: Terms) => Term>> = {
  pi: (terms) => terms.constant(Math.PI),
  x: ({ inputs }) => term(undefined, false, ({ place }) => inputs.position(0, place)),
  y: ({ inputs }) => term(undefined, false, ({ place }) => inputs.position(1, place)),
  t: ({ inputs }) => term(undefined, false, () => inputs.graph.source("time")),
  deltaX: (terms) => terms.width(0),
  deltaY: (terms) => terms.width(1),
  deltaT: ({ inputs }) => term(undefined, false, () => inputs.graph.source("timeStep")),
  wet: ({ inputs }) => term(CENTRE, false, () => inputs.wet()),
};

/** What a built-in function is given. */
export interface Call {
  readonly terms: Terms;
  readonly args: readonly Term[];
  /** The value of an argument that must be a fixed whole number. */
  whole(index: number): number;
  /** An error that points at this call. */
  fail(problem: string): SyntaxError;
}

/** A built-in function. */
export interface Builtin {
  /** The least and most arguments. */
  readonly arity: readonly [number, number];
  /** Whether its arguments must be numbers at one place, numbers anywhere, or may be conditions too. */
  readonly takes: "colocated" | "numbers" | "anything";
  /** Whether it works along y, and so has no meaning on a line. */
  readonly needsY?: boolean;
  build(call: Call): Term;
}

const pointwise = (kind: OperationName, count = 1): Builtin => ({
  arity: [count, count],
  takes: "colocated",
  build: ({ terms, args }) => terms.apply(kind, false, ...args),
});

const extreme = (kind: "min" | "max"): Builtin => ({
  arity: [2, Infinity],
  takes: "colocated",
  build: ({ terms, args }) => args.reduce((a, b) => terms.apply(kind, false, a, b)),
});

const along = (axis: number, takes: Builtin["takes"], build: (terms: Terms, operand: Term) => Term): Builtin => (
  { arity: [1, 1], takes, needsY: axis === 1, build: ({ terms, args }) => build(terms, args[0]) }
);

/** A function of a vector's two components, which sit on the x and y faces. */
const ofVector = (place: Place, build: (terms: Terms, u: Term, v: Term) => Term): Builtin => ({
  arity: [2, 2],
  takes: "numbers",
  needsY: true,
  build({ terms, args, fail }: Call): Term {
    args.forEach((arg, axis) => {
      if (arg.place === undefined || arg.place === 1 << axis) return;
      throw fail(
        `argument ${axis + 1} must be at the ${PLACE_NAMES[1 << axis]}, but is at the ${PLACE_NAMES[arg.place]}`,
      );
    });
    return { ...build(terms, args[0], args[1]), place };
  },
});

/** The functions, by name. */
export const FUNCTIONS: Readonly<Record<string, Builtin>> = {
  dx: along(0, "numbers", (terms, operand) => terms.difference(operand, 0)),
  dy: along(1, "numbers", (terms, operand) => terms.difference(operand, 1)),
  ax: along(0, "numbers", (terms, operand) => terms.mean(operand, 0)),
  ay: along(1, "numbers", (terms, operand) => terms.mean(operand, 1)),
  west: along(0, "anything", (terms, operand) => terms.neighbour(operand, 0, 0)),
  east: along(0, "anything", (terms, operand) => terms.neighbour(operand, 0, 1)),
  south: along(1, "anything", (terms, operand) => terms.neighbour(operand, 1, 0)),
  north: along(1, "anything", (terms, operand) => terms.neighbour(operand, 1, 1)),
  div: ofVector(
    CENTRE,
    (terms, u, v) => terms.apply("add", false, terms.difference(u, 0), terms.weightedDifference(v)),
  ),
  curl: ofVector(
    3,
    (terms, u, v) => terms.apply("subtract", false, terms.difference(v, 0), terms.weightedDifference(u)),
  ),
  shift: {
    arity: [2, 3],
    takes: "anything",
    build({ terms, args, whole, fail }: Call): Term {
      const dj = args.length > 2 ? whole(2) : 0;
      if (dj !== 0 && terms.inputs.grid.dimensions === 1) {
        throw fail("the grid is a line, so there is no y to shift in");
      }
      return terms.shift(args[0], [whole(1), dj]);
    },
  },
  lagged: {
    arity: [1, 1],
    takes: "anything",
    build: ({ terms: { inputs: { graph } }, args: [operand] }) =>
      term(operand.place, operand.condition, (site) =>
        graph.substitute([operand.at(site)], ({ kind, value }) => {
          if (kind === "field") return graph.source("laggedField", value);
          return kind === "time" ? graph.source("laggedTime") : undefined;
        })[0]),
  },
  implicit: {
    arity: [1, 1],
    takes: "numbers",
    build: ({ terms, args: [operand] }) =>
      term(operand.place, false, (site) => terms.inputs.graph.raw("implicit", [operand.at(site)])),
  },
  min: extreme("min"),
  max: extreme("max"),
  sign: {
    arity: [1, 1],
    takes: "colocated",
    build({ terms, args: [operand] }: Call): Term {
      const [zero, one, minusOne] = [0, 1, -1].map((value) => terms.constant(value));
      const unlessPositive = terms.apply("select", false, terms.apply("less", true, operand, zero), minusOne, zero);
      return terms.apply("select", false, terms.apply("less", true, zero, operand), one, unlessPositive);
    },
  },
  pow: pointwise("pow", 2),
  ...Object.fromEntries(
    (["abs", "sqrt", "cbrt", "exp", "log", "sin", "cos", "tan", "tanh", "atan"] as const)
      .map((kind) => [kind, pointwise(kind)]),
  ),
};
