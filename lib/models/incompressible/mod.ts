import { checkedQuantity, checkedVarying, type Quantity, type StructuredGrid } from "../../grids/mod.ts";
import type { Model } from "../../solvers/mod.ts";
import { Checks, type Description, formatQuantity, isPlainObject } from "../../support/mod.ts";
import { checkedGrid } from "../build_model.ts";
import type { Input } from "../readers.ts";
import {
  FILTERED_METHODS,
  type FilteredMethod,
  type FilterSettings,
  type IncompressibleFlowOptions,
} from "./options.ts";
import { periodicFlow } from "./periodic.ts";
import { pressureCorrection } from "./pressure_correction.ts";

export type { IncompressibleFlowOptions };

/** The checked options that every method shares. Lists have an entry for each axis. */
export interface Flow {
  readonly grid: StructuredGrid;
  readonly check: Checks;
  readonly viscosity: number;
  readonly initial: readonly Quantity[];
  readonly force: readonly Input[];
  readonly description: Description;
}

const FOR_WALLS = ["boundaries", "shape", "walls", "viscosityFloor"] as const;

function checkedSettings(name: FilteredMethod, given: Partial<FilterSettings>, check: Checks): FilterSettings {
  const own =
    { "dln": ["delta"], "penalty": ["epsilon"], "variable-filter": ["duration"], "imex-euler": [], "emac": [] }[name];
  const { tolerance = 1e-5, delta = 2 / 3, epsilon, duration } = check.options(
    given,
    ["name", "tolerance", ...own],
    `method "${name}"`,
  );
  if (name === "variable-filter" && duration === undefined) {
    throw check.type(
      '"variable-filter" needs the length of the run; give method: { name: "variable-filter", duration }',
    );
  }
  return {
    tolerance: check.number("method.tolerance", tolerance, { min: 1e-12, below: 1 }),
    delta: check.number("method.delta", delta, { min: 0, max: 1 }),
    epsilon: epsilon === undefined ? undefined : check.number("method.epsilon", epsilon, { above: 0 }),
    duration: duration === undefined ? undefined : check.number("method.duration", duration, { above: 0 }),
  };
}

/**
 * The Navier-Stokes equations of a fluid of constant density on a plane. Its fields are `u`, `v`, `vorticity` and `p`,
 * the pressure over the density. It chooses each step itself unless `run` is given a `dt`.
 *
 * @example Poiseuille's flow between two walls
 * ```ts
 * import { assertAlmostEquals } from "@std/assert";
 * import { incompressibleFlow, planeGrid, run } from "../../../mod.ts";
 *
 * const channel = planeGrid({ size: [4, 21], extent: [1, 1], periodic: [true, false] });
 * const { fields } = await run(incompressibleFlow(channel, { viscosity: 1, bodyForce: { x: 8 } }), { until: 1 });
 * assertAlmostEquals(fields.u.at(0.5, 0.5), 1, 3e-3);
 * ```
 */
export function incompressibleFlow(grid: StructuredGrid, options: IncompressibleFlowOptions): Model {
  const check = new Checks("build incompressible flow");
  checkedGrid(check, grid);
  check.options(options, ["viscosity", "initial", "bodyForce", "method", ...FOR_WALLS]);
  if (grid.dimensions !== 2 || grid.geographic) {
    throw check.range("the grid must be a plane; make one with planeGrid({ size: [nx, ny], … })");
  }
  const asked = isPlainObject(options.method)
    ? options.method as { name: FilteredMethod }
    : { name: options.method ?? "pressure-correction" };
  const name = check.choice("method", asked.name, ["pressure-correction", ...FILTERED_METHODS]);
  const viscosity = check.number("viscosity", options.viscosity, { min: 0 });
  const [initial, force] = [
    check.options(options.initial ?? {}, ["u", "v"], "initial"),
    check.options(options.bodyForce ?? {}, ["x", "y"], "bodyForce"),
  ];
  const flow: Flow = {
    ...{ grid, check, viscosity },
    initial: (["u", "v"] as const).map((part) => checkedQuantity(check, `initial.${part}`, initial[part] ?? 0)),
    force: (["x", "y"] as const).map((part) => checkedVarying(check, `bodyForce.${part}`, force[part] ?? 0, grid)),
    description: {
      headline: "Incompressible flow",
      details: [["method", name], ["viscosity", formatQuantity(viscosity, "m²/s")]],
    },
  };
  if (name === "pressure-correction") {
    check.options(asked, ["name"], `method "${name}"`);
    return pressureCorrection(flow, options);
  }
  const misplaced = FOR_WALLS.find((key) => options[key] !== undefined);
  if (misplaced) {
    throw check.range(
      `the method "${name}" is for a periodic box, and takes no ${misplaced}; use "pressure-correction"`,
    );
  }
  return periodicFlow(flow, name, checkedSettings(name, asked as Partial<FilterSettings>, check));
}
