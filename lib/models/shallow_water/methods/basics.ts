/** What the methods other than the C grid's take: a layer with rotation and linear drag, and no forcing. */
import { checkedQuantity, type Quantity, type StructuredGrid } from "../../../grids/mod.ts";
import { type Checks, type Description, formatQuantity } from "../../../support/mod.ts";
import { checkedGrid } from "../../build_model.ts";
import { checkedFriction } from "../../sea/mod.ts";
import { refuseOthers, type ShallowWaterOptions } from "../options.ts";
import { readRelief, type Relief, requireWater } from "../relief.ts";

const TAKEN = [
  "bed",
  "depth",
  "gravity",
  "density",
  "coriolis",
  "linear",
  "linearDrag",
  "implicitCoriolis",
  "initial",
];

/** Those options, checked. */
export interface Basics {
  readonly method: string;
  readonly relief: Relief;
  readonly g: number;
  readonly rho: number;
  readonly f: Quantity;
  readonly drag: Quantity;
  readonly linear: boolean;
  readonly implicitCoriolis: boolean;
  readonly initial: Readonly<Record<"eta" | "u" | "v", Quantity>>;
  readonly description: Description;
}

/** The units of what every method shows. */
export const FIELD_UNITS = { eta: "m", u: "m/s", v: "m/s" } as const;
/** The units of every method's diagnostics. */
export const DIAGNOSTIC_UNITS = { volume: "m³", energy: "J/m²" } as const;

/** Checks the options, and refuses those that only the C grid has. */
export function readBasics(grid: StructuredGrid, options: ShallowWaterOptions, method: string, check: Checks): Basics {
  if (checkedGrid(check, grid).geographic) {
    throw check.range(`the method "${method}" needs a plane grid; on longitude and latitude leave method out`);
  }
  refuseOthers(options, TAKEN, `the method "${method}"`, check);
  const given = check.options(options.initial ?? {}, ["eta", "u", "v"], "initial");
  const [eta, u, v] = (["eta", "u", "v"] as const).map((key) =>
    checkedQuantity(check, `initial.${key}`, given[key] ?? 0)
  );
  const [relief, f] = [readRelief(grid, options, check), checkedQuantity(check, "coriolis", options.coriolis ?? 0)];
  const linear = check.boolean("linear", options.linear ?? false);
  if (!linear) requireWater(relief, eta, check);
  return {
    ...{ method, relief, f, linear, initial: { eta, u, v } },
    g: check.number("gravity", options.gravity ?? 9.81, { above: 0 }),
    rho: check.number("density", options.density ?? 1025, { above: 0 }),
    drag: checkedFriction(relief.grid, "linearDrag", options.linearDrag ?? 0, check),
    implicitCoriolis: check.boolean("implicitCoriolis", options.implicitCoriolis ?? false),
    description: {
      headline: linear ? "Linear shallow water" : "Shallow water",
      details: [
        ["method", method],
        ["depth", relief.summary],
        ["rotation", typeof f === "number" ? formatQuantity(f, "1/s") : "varying"],
      ],
    },
  };
}
