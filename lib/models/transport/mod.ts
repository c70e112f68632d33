import { Forcing, type StructuredGrid, TriangleMesh } from "../../grids/mod.ts";
import type { Model, ModelOnMesh } from "../../solvers/mod.ts";
import { Checks, type Description, formatQuantity, warn } from "../../support/mod.ts";
import { checkedGrid } from "../build_model.ts";
import type { Input } from "../readers.ts";
import { checkedMethod, METHODS } from "./methods.ts";
import { flowDiverges, requireOneSign, warnOfPeclet } from "./numbers.ts";
import { type MeshTransportOptions, transportOnMesh } from "./on_mesh.ts";
import { OPTION_NAMES, type TransportOptions } from "./options.ts";
import { checkedProblem, type Problem } from "./problem.ts";
import { spectralTransport } from "./spectral.ts";
import { stencilTransport } from "./stencil_model.ts";

export type { MeshTransportOptions, TransportOptions };

function describeProblem({ velocity, diffusivity, sides, reaction }: Problem, method: string): Description {
  const told = (input: Input, units: string): string =>
    typeof input === "number"
      ? formatQuantity(input, units)
      : input instanceof Forcing
      ? "varies in space and time"
      : "varies";
  const details: [string, string][] = [
    ["method", method],
    ["velocity", velocity.map((part) => told(part, "m/s")).join(", ")],
    ["diffusivity", diffusivity === 0 ? "" : told(diffusivity, "m²/s")],
    ["reaction", reaction ?? ""],
    ["sides", sides.map(({ name, kind }) => `${name} ${kind}`).join(", ")],
  ];
  return { headline: "Transport", details: details.filter(([, text]) => text !== "") };
}

/**
 * A tracer `c` that a flow carries and diffusion spreads: ∂c/∂t + ∇·(u c) = ∇·(κ∇c) − decay × c + source + reaction.
 * Its diagnostics are `mass`, `variance`, `totalVariation`, `min` and `max`. See docs/transport.md for the methods.
 *
 * @example A square wave goes once round, and makes no new extremes
 * ```ts
 * import { assert, assertAlmostEquals } from "@std/assert";
 * import { planeGrid, run, transport } from "../../../mod.ts";
 *
 * const ring = planeGrid({ size: [100], extent: [1], periodic: [true] });
 * const model = transport(ring, { velocity: 1, method: "superbee", initial: { c: (x) => Number(x < 0.5) } });
 * const { diagnostics } = await run(model, { until: 1 });
 * assertAlmostEquals(diagnostics.mass, 0.5, 1e-14);
 * assert(diagnostics.min >= 0 && diagnostics.totalVariation < 2 + 1e-12);
 * ```
 */
export function transport(grid: StructuredGrid, options: TransportOptions): Model;
/** The same on a triangle mesh, with its boundaries by tag. See docs/meshes.md. */
export function transport(mesh: TriangleMesh, options: MeshTransportOptions): ModelOnMesh;
export function transport(domain: StructuredGrid | TriangleMesh, options: object): Model {
  const check = new Checks("build transport model");
  return domain instanceof TriangleMesh
    ? transportOnMesh(domain, options as MeshTransportOptions, check)
    : transportOnGrid(domain, options as TransportOptions, check);
}

function transportOnGrid(grid: StructuredGrid, options: TransportOptions, check: Checks): Model {
  checkedGrid(check, grid);
  check.options(options, OPTION_NAMES);
  const { name, settings } = checkedMethod(options.method, check);
  const method = METHODS[name];
  const warnings = check.boolean("warnings", options.warnings ?? true);
  if (method.linesOnly && grid.dimensions > 1) {
    throw check.range(`the method "${name}" exists only on a line; on a plane use "upwind-leapfrog4"`);
  }
  if (
    method.wholeCells && (options.shape !== undefined || (options.walls !== undefined && name !== "semi-lagrangian"))
  ) {
    throw check.range(
      `the method "${name}" takes neither shape nor walls; use "blended-leapfrog" or a flux method such as "mc"`,
    );
  }
  const problem = checkedProblem(grid, options, check);
  if (method.advective && !problem.advective && (warnings || options.form) && flowDiverges(problem)) {
    const cause =
      `"${name}" keeps the tracer's values along the flow, and so not its mass where the flow diverges, as this one does`;
    const cure = 'pass form: "advective" if that is meant, or use a flux method such as "mc"';
    if (options.form) throw check.range(`${cause}; ${cure}`);
    warn(`${cause}: ${cure}`);
  }
  if (name === "upwind-leapfrog4-compact" && grid.dimensions > 1 && !problem.uniform && warnings) {
    warn(
      `"${name}" is for a uniform flow, and can grow slowly in any other: use "upwind-leapfrog4", or pass warnings: false`,
    );
  }
  if (name === "mpdata") requireOneSign(problem);
  if (method.central && warnings) warnOfPeclet(problem, name);
  const description = describeProblem(problem, settings.printed ? `${name}, as printed` : name);
  if (!method.write) return spectralTransport(problem, description);
  return stencilTransport(problem, name, method.write(problem, settings), description, warnings);
}
