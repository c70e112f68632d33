/** `transport` on a triangle mesh: upwind values from limited planes, under any explicit scheme. */
import { checkedVarying, Forcing, Series, type TriangleMesh, type VaryingQuantity } from "../../grids/mod.ts";
import { standIn } from "../../kernels/mod.ts";
import { scheme } from "../../schemes/mod.ts";
import { MeshModel, type Model, type RunResult } from "../../solvers/mod.ts";
import { type Checks, isPlainObject, mapValues, show } from "../../support/mod.ts";
import {
  bounded,
  checkedReconstruction,
  FINITE_VOLUME_OPTIONS,
  type FiniteVolumeOptions,
  markOf,
  type MeshLimiter,
  type MeshQuantity,
  plane,
  reconstructionFunctions,
  taggedBoundaries,
  withSamplers,
} from "../mesh/mod.ts";
import { checkedVelocity, type Input, isSteady, type Velocity } from "../readers.ts";
import { Parameters } from "../sea/mod.ts";
import type { TracerSide, TransportOptions } from "./options.ts";
import { tracerBudgets } from "./vocabulary.ts";

/** Options of `transport` on a mesh. Wherever a grid's model takes a `Field`, this one also takes a `MeshField`. */
export interface MeshTransportOptions
  extends
    Pick<TransportOptions, "diffusivity" | "form" | "source" | "decay" | "reaction" | "parameters" | "units">,
    FiniteVolumeOptions {
  /**
   * The flow: `{ x, y }` in m/s, the result of a flow model, or a stream function ψ in m²/s, for (−∂ψ/∂y, ∂ψ/∂x). Only the
   * last is sure to have no divergence on the mesh. Default: none.
   */
  velocity?: { x?: VaryingQuantity; y?: VaryingQuantity } | { streamFunction: VaryingQuantity } | RunResult;
  /** The first state. Default 0. */
  initial?: { c?: MeshQuantity };
  /** The limiter, or `"upwind"` for no slopes, or `"fromm"` for no limit. Default `"barth-jespersen"`, the same as `"mc"`. */
  method?: "barth-jespersen" | "mc" | "minmod" | "van-leer" | "superbee" | "upwind" | "fromm";
  /** By tag. Through a `"gradient"` boundary the water brings what it finds inside. Default: open. */
  boundaries?: Readonly<Record<string, TracerSide | "gradient">>;
}

const OPTION_NAMES = [
  ...["velocity", "diffusivity", "initial", "method", "form", "source", "decay", "reaction", "parameters"],
  ...["boundaries", "units", ...FINITE_VOLUME_OPTIONS],
];

const METHODS: Readonly<Record<NonNullable<MeshTransportOptions["method"]>, MeshLimiter>> = {
  "barth-jespersen": "mc",
  "mc": "mc",
  "minmod": "minmod",
  "van-leer": "van-leer",
  "superbee": "superbee",
  "upwind": "first-order",
  "fromm": "none",
};

/** A stretch of the boundary, with terms for where it is and for its value. */
interface Side {
  readonly tag: string;
  readonly kind: "open" | "wall" | "gradient" | "inflow" | "value";
  readonly mark: string;
  readonly value: string;
}

function readSides(
  mesh: TriangleMesh,
  given: MeshTransportOptions["boundaries"],
  parameters: Parameters,
  check: Checks,
): Side[] {
  return taggedBoundaries(mesh, given, check).map((entry) => {
    const { tag, name, value: side } = entry;
    const mark = parameters.add(name, markOf(entry));
    if (typeof side === "string") {
      return { tag, mark, value: "0", kind: check.choice(name, side, ["open", "wall", "gradient"]) };
    }
    const entries = isPlainObject(side) ? Object.entries(check.options(side, ["inflow", "value"], name)) : [];
    if (entries.length !== 1) {
      throw check.type(`${name} must be "open", "wall", "gradient", { inflow } or { value }, got ${show(side)}`);
    }
    const [[kind, value]] = entries as ["inflow" | "value", VaryingQuantity][];
    const label = `${name}.${kind}`;
    return { tag, mark, kind, value: parameters.add(label, checkedVarying(check, label, value, parameters.grid)) };
  });
}

/** A term for the flow through an edge, m²/s, and the inputs in it. */
function readFlow(
  velocity: MeshTransportOptions["velocity"] = {},
  parameters: Parameters,
  check: Checks,
): [string, Input[]] {
  if (isPlainObject(velocity) && "streamFunction" in velocity) {
    const name = "velocity.streamFunction";
    const input = checkedVarying(
      check,
      name,
      check.options(velocity, ["streamFunction"], "velocity").streamFunction,
      parameters.grid,
    );
    const psi = parameters.add(name, input);
    return [`atStart(${psi}) - atEnd(${psi})`, [input]];
  }
  const parts = checkedVelocity(check, "velocity", velocity as Velocity, parameters.grid);
  return [`length * normalPart(${parts.map((part, axis) => parameters.add(`velocity.${"xy"[axis]}`, part))})`, parts];
}

/** A side's own term where it is of some kinds, and elsewhere another. */
function onSides(
  sides: readonly Side[],
  terms: Partial<Record<Side["kind"], (value: string) => string>>,
  otherwise: string,
): string {
  return `(${
    sides.map(({ kind, mark, value }) => terms[kind] ? `${mark} == 1 ? ${terms[kind](value)} : ` : "").join("")
  }${otherwise})`;
}

/**
 * A triangle's mean is the mean of its three sides' values, so limited planes make no new extreme while each side lets out
 * less than a third of it in a step.
 */
function equations(sides: readonly Side[], flow: string, advective: boolean, reaction: string): string {
  const given = (value: string): string => value;
  return `
  ${plane("c", onSides(sides, { value: given }, "left(c)"))}
  wantedFlow = ${flow}
  edgeFlow = onBoundary ? ${onSides(sides, { wall: () => "0" }, "wantedFlow")} : wantedFlow
  entering = ${onSides(sides, { inflow: given, value: given, gradient: () => "left(c)" }, "0")}
  carried = edgeFlow * (edgeFlow > 0 ? left(c + cRise) : onBoundary ? entering : right(c + cRise))
  conductance = diffusivity * length / gap * (onBoundary ? ${onSides(sides, { value: () => "1" }, "0")} : 1)
  cAbreast = abreast(c, cFreeX, cFreeY)
  diffused = conductance * (left(cAbreast) - (onBoundary ? ${onSides(sides, { value: given }, "0")} : right(cAbreast)))
  dt(c) = source - decay * c + reaction(c)
    - perArea * (total(outward(carried + diffused)) - ${advective ? "c * total(outward(edgeFlow))" : 0})
  stepRate = perArea * (max(total(max(outward(edgeFlow), 0)), -total(min(outward(edgeFlow), 0)))
    + total(share(conductance, conductance))) + abs(decay)
  boundaryRate = 0
  drift = most(share(abs(edgeFlow) / length + diffusivity / gap, abs(edgeFlow) / length + diffusivity / gap))
  start_c = firstState
  amount = c
  square = c * c
  variation = perArea * total(outLength * abs(cJump)) / 2
  outLength = sqrt(outX * outX + outY * outY)
  reaction(c) = ${reaction}`;
}

/** Builds the model. */
export function transportOnMesh(mesh: TriangleMesh, typed: MeshTransportOptions, check: Checks): Model {
  const options = withSamplers(check.options(typed, OPTION_NAMES), mesh, check);
  const given = new Parameters(standIn(mesh));
  const varying = (name: string, value: unknown = 0): Input =>
    checkedVarying(check, name, value as VaryingQuantity, given.grid);
  const method = check.choice(
    "method",
    options.method ?? "barth-jespersen",
    Object.keys(METHODS) as (keyof typeof METHODS)[],
  );
  const reconstruction = checkedReconstruction({ gradient: options.gradient, limiter: METHODS[method] }, check);
  const [flow, velocity] = readFlow(options.velocity, given, check);
  const sides = readSides(mesh, options.boundaries, given, check);
  const first = varying("initial.c", check.options(options.initial ?? {}, ["c"], "initial").c);
  if (first instanceof Series) throw check.type("initial.c must be a number, a field or a function, got a Series");
  const mixing = varying("diffusivity", options.diffusivity);
  const inputs = {
    diffusivity: isSteady(mixing) ? bounded("diffusivity", mixing, { min: 0 }, mesh, check) : mixing,
    ...{ source: varying("source", options.source), decay: varying("decay", options.decay) },
    firstState: first instanceof Forcing ? first.frames.frame(0, 2) : first,
  };
  const own = mapValues(check.record("parameters", options.parameters ?? {}), (value, name) => {
    if (Object.hasOwn(inputs, name) || Object.hasOwn(given.values, name)) {
      throw check.range(`the model uses the name ${show(name)} itself; rename the parameter`);
    }
    return varying(`parameters.${name}`, value);
  });
  const advective = check.choice("form", options.form ?? "flux", ["flux", "advective"]) === "advective";
  const [reaction, units] = [
    check.string("reaction", options.reaction ?? "0"),
    check.string("units", options.units ?? ""),
  ];
  const { limiter, gradient } = reconstruction;
  return new MeshModel({
    mesh,
    text: {
      fields: ["c"],
      equations: reconstructionFunctions(reconstruction) + equations(sides, flow, advective, reaction),
      parameters: { ...given.values, ...inputs, ...own },
      labels: { ...given.labels, firstState: "initial.c", ...mapValues(own, (_, name) => `parameters.${name}`) },
    },
    ...{ main: "c", shown: { c: { of: "c", units } }, budgets: tracerBudgets(given.grid, units), adapt: options.adapt },
    scheme: scheme(limiter === "first-order" ? "Euler" : "SSPRK3"),
    adaptive: false,
    stepShare: 0.8,
    boundedShare: limiter === "first-order" || limiter === "none" ? undefined : 1 / 3,
    description: {
      headline: "Transport",
      details: [
        ["method", limiter === "first-order" ? method : `${method}, ${gradient} slopes`],
        [
          "velocity",
          velocity.every((part) => part === 0) ? "none" : velocity.every(isSteady) ? "steady" : "varies in time",
        ],
        [
          "boundaries",
          [...sides.map(({ tag, kind }) => `${tag} ${kind}`), sides.length > 0 ? "the rest open" : "open"].join(", "),
        ],
      ],
    },
  }, check);
}
