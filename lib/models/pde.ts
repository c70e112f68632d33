import {
  CENTRE,
  checkedVarying,
  PLACE_NAMES,
  type PlaceName,
  type Quantity,
  type StructuredGrid,
  type VaryingQuantity,
} from "../grids/mod.ts";
import { checkedScheme, type Scheme } from "../schemes/mod.ts";
import { type Budget, type Model, TAKES } from "../solvers/mod.ts";
import { Checks, mapValues, show } from "../support/mod.ts";
import { buildModel, checkedGrid } from "./build_model.ts";

/** Options of {@linkcode pde}. */
export interface PdeOptions {
  /** The unknowns, and where each lives. */
  fields: Readonly<Record<string, PlaceName>>;
  /** Lines such as `dt(u) = -g * dx(eta)`, with any named intermediates. See docs/equations.md. */
  equations: string;
  /** The other names in the equations. Each is evaluated at whatever place it is used. */
  parameters?: Readonly<Record<string, VaryingQuantity>>;
  /** The initial fields. Default: zero. */
  initial?: Readonly<Record<string, Quantity>>;
  /** Named intermediates that results are to hold beside the fields. */
  outputs?: readonly string[];
  /** Numbers that results are to hold as diagnostics, by name. */
  budgets?: Readonly<Record<string, Budget>>;
  /** The units of fields and outputs, for figures and files. */
  units?: Readonly<Record<string, string>>;
  /** What `dx`, `dy`, `ax` and `ay` see across a wall. Default `"mirror"`: no gradient, and so no flux and free slip. */
  walls?: "mirror" | "zero";
  /** The scheme that `run` uses unless it is given another. Default: RK4. */
  scheme?: Scheme;
}

/** The lines of a text without the indent that they share. */
function dedent(text: string): string {
  const lines = text.split("\n").filter((line) => line.trim() !== "");
  const indent = Math.min(...lines.map((line) => line.search(/\S/)));
  return lines.map((line) => line.slice(indent).trimEnd()).join("\n");
}

/**
 * A model from stencil equations. The same text gives the kernels, the stable time step and the halos.
 *
 * @example Heat in an insulated rod
 * ```ts
 * import { assertAlmostEquals } from "@std/assert";
 * import { pde, planeGrid, run } from "../../mod.ts";
 *
 * const rod = pde(planeGrid({ size: [100], extent: [Math.PI] }), {
 *   fields: { T: "centre" },
 *   parameters: { kappa: 0.1 },
 *   equations: "dt(T) = dx(kappa * dx(T))",
 *   initial: { T: Math.cos },
 * });
 * const { fields } = await run(rod, { until: 10 });
 * assertAlmostEquals(fields.T.at(1), Math.cos(1) * Math.exp(-1), 1e-4);
 * ```
 */
export function pde(grid: StructuredGrid, options: PdeOptions): Model {
  const check = new Checks("build model");
  checkedGrid(check, grid);
  check.options(options, [
    "fields",
    "equations",
    "parameters",
    "initial",
    "outputs",
    "budgets",
    "units",
    "walls",
    "scheme",
  ]);
  const places = PLACE_NAMES.slice(0, 2 ** grid.dimensions);
  const fields = mapValues(
    check.record("fields", options.fields),
    (place, name) => places.indexOf(check.choice(`fields.${name}`, place, places)),
  );
  const names = Object.keys(fields);
  if (names.length === 0) throw check.range('fields is empty; name at least one, as in { T: "centre" }');
  const { outputs = [] } = options;
  if (!Array.isArray(outputs)) throw check.type(`outputs must be an array of names, got ${show(outputs)}`);
  const visible = [...names, ...outputs.map((name) => check.string("each of outputs", name))];
  const units = new Map(Object.entries(check.options(options.units ?? {}, visible, "units")));
  const equations = check.string("equations", options.equations);
  const parameters = check.record("parameters", options.parameters ?? {});
  return buildModel(grid, {
    fields,
    equations,
    parameters: mapValues(parameters, (value, name) => checkedVarying(check, `parameters.${name}`, value, grid)),
    walls: check.choice("walls", options.walls ?? "mirror", ["mirror", "zero"]),
    initial: check.options(options.initial ?? {}, names, "initial"),
    shown: Object.fromEntries(
      visible.map((name) => [name, { of: name, units: check.string(`units.${name}`, units.get(name) ?? "") }]),
    ),
    budgets: mapValues(check.record("budgets", options.budgets ?? {}), (budget, name) => {
      const { of, take = "integral", units = "" } = check.options(budget, ["of", "take", "units"], `budgets.${name}`);
      return {
        of: check.string(`budgets.${name}.of`, of),
        take: check.choice(`budgets.${name}.take`, take, TAKES),
        units: check.string(`budgets.${name}.units`, units),
      };
    }),
    main: names.find((name) => fields[name] === CENTRE) ?? names[0],
    scheme: options.scheme === undefined ? undefined : checkedScheme(check, options.scheme),
    description: {
      headline: "Equations",
      details: [
        ["fields", names.map((name) => `${name} (${places[fields[name]]})`).join(", ")],
        ["equations", dedent(equations)],
      ],
    },
  }, check);
}
