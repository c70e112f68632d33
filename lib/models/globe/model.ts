/** What the models on the whole sphere share: their fields, their stable steps and their identity. */
import { type Stability, systemStability } from "../../analysis/mod.ts";
import { CENTRE } from "../../grids/mod.ts";
import { type Parameter, readSystem } from "../../kernels/mod.ts";
import { type Scheme, solvesByTurns } from "../../schemes/mod.ts";
import { ArrayModel, gridLayout, gridPoints, VectorEngine } from "../../solvers/mod.ts";
import { type Checks, type Description, digest, mapValues } from "../../support/mod.ts";
import { openDynamics } from "./dynamics.ts";
import type { Globe } from "./poles.ts";

/** A model on the sphere before its text is read. */
export interface GlobalBlueprint {
  readonly equations: string;
  readonly parameters: Readonly<Record<string, Parameter>>;
  /** Each field's values in the grid's cells at the start, and its sign across a pole. */
  readonly fields: Readonly<Record<string, { readonly initial: Float64Array; readonly sign: number }>>;
  /** The units of the definitions that results show. */
  readonly shown: Readonly<Record<string, string>>;
  readonly integrals: Readonly<Record<string, { readonly of: string; readonly units: string }>>;
  readonly scheme: Scheme;
  /** The speed of the flow in a cell of the grid, given the fields there. */
  speed(fields: readonly Float64Array[], cell: number): number;
  /** A speed that the flow may come to have, however calm it is now, m/s. Default 0. */
  latentSpeed?(fields: readonly Float64Array[]): number;
  /** The longest step that the sharing of rotation between the directions allows, s. Default: any. */
  readonly rotationLimit?: number;
  readonly description: Description;
  /** Values that tell it from another model with the same description. */
  readonly data: readonly Float64Array[];
}

/** Factored and split schemes fail about where the flow covers this share of a cell's distance from the axis in a step. */
const [TURN_LIMIT, TURN_ADVISED] = [0.9, 0.4];
/** Elsewhere they fail about where it covers this many cells of the equator. */
const COURANT_LIMIT = 1.5;

/**
 * The stability of a scheme that solves for each direction in turn. Frozen coefficients know nothing of what ends it,
 * the turning of the axes near a pole, so the limit is a rule from trial runs; see docs/implicit.md.
 */
function factoredStability(globe: Globe, blueprint: GlobalBlueprint, fields: readonly Float64Array[]): Stability {
  const { grid, radius, width, height } = globe;
  const fromAxis = grid.y.map((latitude) => radius * Math.cos(latitude * Math.PI / 180));
  let [limit, fastest] = [blueprint.rotationLimit ?? Infinity, 0];
  for (let cell = 0; cell < width * height; cell++) {
    const speed = blueprint.speed(fields, cell);
    limit = Math.min(limit, TURN_LIMIT * fromAxis[Math.floor(cell / width)] / speed);
    fastest = Math.max(fastest, speed);
  }
  limit = Math.min(limit, COURANT_LIMIT * 2 * Math.PI * radius / width / fastest);
  // Any wind may come to blow over a pole.
  const advised = TURN_ADVISED * fromAxis[0] / Math.max(fastest, blueprint.latentSpeed?.(fields) ?? 0);
  return { limit, advised, growth: (dt) => Math.max(1, dt / limit) };
}

/** Reads a blueprint on a globe. */
export function globalModel(globe: Globe, blueprint: GlobalBlueprint, check: Checks): ArrayModel {
  const { equations, fields, shown, integrals, scheme, description, data } = blueprint;
  const outputs = [...new Set([...Object.keys(shown), ...Object.values(integrals).map(({ of }) => of)])];
  const parameters = { ...globe.metric, ...blueprint.parameters };
  const text = { equations, parameters, outputs, fields: mapValues(fields, () => CENTRE), walls: "zero" } as const;
  const system = readSystem(globe.plane, text, check);
  const signs = Object.values(fields).map(({ sign }) => sign);
  const initial = globe.spread(Object.values(fields).map(({ initial }) => initial), signs);
  const on = { globe, system, signs, initial, integrals: mapValues(integrals, ({ of }) => of) };
  const points = gridPoints(globe.grid, CENTRE);
  return new ArrayModel({
    layout: gridLayout(globe.grid),
    fields: mapValues(shown, (units) => ({ points, units })),
    diagnosticUnits: mapValues(integrals, ({ units }) => units),
    state: `${Object.keys(fields).join(", ")} on the whole sphere`,
    scheme,
    description,
    identity: () => ({
      values: {
        ...Object.fromEntries(description.details),
        data: digest(data.map((values) => Float32Array.from(values))),
      },
      equations,
      initial: digest([Float32Array.from(initial)]),
    }),
    stability(one, times, state): Stability {
      const now = Object.keys(fields).map((name, k) =>
        state?.slots[0][name] ?? initial.subarray(k * globe.length, (k + 1) * globe.length)
      );
      if (!solvesByTurns(one.plan())) {
        return systemStability(system, now, one, times);
      }
      return factoredStability(globe, blueprint, now.map((values) => globe.own(values)));
    },
    open: async (setup) => new VectorEngine(await openDynamics(on, setup), setup),
  });
}
