/** What the coastal model is alike on a grid and on a mesh. */
import { Forcing, type Quantity, Series } from "../../grids/mod.ts";
import { type Scheme, schemeOf } from "../../schemes/mod.ts";
import type { Budget, Shown } from "../../solvers/mod.ts";
import { type Bounds, type Checks, formatRange } from "../../support/mod.ts";
import type { Segment } from "../sea/mod.ts";
import { type Form, FRICTIONS } from "./equations.ts";
import type { CoastalFlowOptions } from "./options.ts";
import { FLUXES } from "./riemann.ts";
import type { Start } from "./start.ts";

type Shared = Pick<CoastalFlowOptions, "flux" | "initial" | "records" | "dryDepth" | "arrivalHeight">;

/** One stage is enough, since the fluxes already look half a step ahead. Forcing is taken at that time too. */
export const HANCOCK: Scheme = schemeOf({
  name: "MUSCL-Hancock",
  summary: "one stage, for equations that look half a step ahead",
  details: [],
  plan: () => ({ stages: [{ state: [1], time: 0.5, part: "all", diagonal: 0 }], next: [[1, 1]] }),
});

/** Whether a scheme is like {@linkcode HANCOCK}. */
export function isOneStage(scheme: Scheme): boolean {
  const { stages, next } = scheme.plan();
  return stages.length === 1 && next.length === 1 && stages[0].diagonal === 0;
}

/** Refuses options that the model does not have. */
export function checkOptionNames(options: object, names: readonly string[], check: Checks): void {
  if (Object.hasOwn(Object(options), "depth")) {
    throw check.type("depth is no option here, since land has none; give bed, the elevation, such as bed: -10");
  }
  check.options(options, names);
}

/** The law of friction, if any, and its coefficient. `checked` looks at that throughout the water. */
export function readFriction(
  options: Partial<Record<keyof typeof FRICTIONS, Quantity>>,
  checked: (name: string, value: Quantity, bounds: Bounds) => Quantity,
  check: Checks,
): [Form["friction"], Quantity] {
  const laws = (Object.keys(FRICTIONS) as (keyof typeof FRICTIONS)[]).filter((law) => options[law] !== undefined);
  if (laws.length > 1) throw check.type(`${laws.join(" and ")} are laws for the same friction; give one`);
  if (laws.length === 0) return [undefined, 0];
  const [law] = laws;
  return [law, checked(law, options[law]!, law === "chezy" ? { above: 0 } : { min: 0 })];
}

/** What the water meets. */
interface Setting {
  readonly rains: boolean;
  readonly openings: readonly Segment[];
  readonly uplift: Quantity | Series | Forcing;
}

/** The switches that decide which fields there are. */
export type Switches = Pick<Form, "flux" | "tracer" | "records" | "heaves" | "exchanges">;

/** Reads them from the options. */
export function readSwitches(options: Shared, { rains, openings, uplift }: Setting, check: Checks): Switches {
  return {
    flux: check.choice("flux", options.flux ?? "hllc", FLUXES),
    tracer: options.initial?.tracer !== undefined || openings.some(({ values }) => values.tracer),
    records: check.boolean("records", options.records ?? true),
    heaves: uplift instanceof Series || uplift instanceof Forcing,
    exchanges: rains || openings.length > 0,
  };
}

type Ground = () => IteratorObject<number>;

/** Whether the bed is, or can become, anything but flat. */
export function isUneven(ground: Ground, uplift: Setting["uplift"]): boolean {
  const [first] = ground();
  return uplift !== 0 || ground().some((value) => value !== first);
}

/** Refuses a model that would stay dry. `ground` gives the bed in every cell. */
export function requireWater(ground: Ground, deepest: number, setting: Setting, check: Checks): void {
  const lowest = setting.uplift === 0 ? ground().reduce((least, value) => Math.min(least, value), Infinity) : -Infinity;
  if (deepest > 0 || setting.rains || setting.openings.some(({ floods }) => floods > lowest)) return;
  throw check.range(
    `every cell is dry and no water can come in: the bed (${
      formatRange(ground(), "m")
    }) is nowhere below initial.eta ` +
      "or the sea outside; bed is elevation, so make it negative in the sea, or raise initial.eta",
  );
}

/** The thresholds of the equations, from the first level and depth in every cell. */
export function thresholds(
  options: Shared,
  { level, depth }: Pick<Start, "level" | "depth">,
  check: Checks,
): Record<"dryDepth" | "film" | "arrivalHeight" | "lowestLevel", number> {
  const deepest = depth.reduce((most, value) => Math.max(most, value));
  const dryDepth = check.number("dryDepth", options.dryDepth ?? 1e-3 * Math.min(1, deepest || 1), { above: 0 });
  return {
    dryDepth,
    film: Math.min(dryDepth, 1e-3) / 1000,
    lowestLevel: level.reduce(
      (least, eta, cell) => depth[cell] > 0 || !deepest ? Math.min(least, eta) : least,
      Infinity,
    ),
    arrivalHeight: check.number("arrivalHeight", options.arrivalHeight ?? 10 * dryDepth, { above: 0 }),
  };
}

/** The fields that a run carries, but for those of the boundaries. */
export function stateFields({ tracer, exchanges, records, heaves }: Switches): string[] {
  return [
    ...["h", "hu", "hv", ...tracer ? ["content"] : [], ...exchanges ? ["entered"] : []],
    ...records ? ["deepest", "fastest", "arrival"] : [],
    ...records && heaves ? ["highest"] : [],
  ];
}

/** The fields of a result. */
export function shownFields({ tracer, records }: Switches): Record<string, Shown> {
  return {
    eta: { of: "eta", units: "m", where: "flooded" },
    depth: { of: "h", units: "m" },
    u: { of: "u", units: "m/s" },
    v: { of: "v", units: "m/s" },
    speed: { of: "speed", units: "m/s" },
    ...tracer && { tracer: { of: "tracer", units: "", where: "flooded" } },
    ...records && {
      maxEta: { of: "maxEta", units: "m", where: "reached" },
      maxSpeed: { of: "maxSpeed", units: "m/s", where: "reached" },
      arrivalTime: { of: "arrival", units: "s", where: "arrived" },
    },
  };
}

/** Its diagnostics. */
export function budgets({ tracer, records, exchanges }: Switches): Record<string, Budget> {
  return {
    volume: { of: "h", units: "m³" },
    ...exchanges && { inflow: { of: "entered", units: "m³" } },
    kineticEnergy: { of: "kinetic", take: "mean", units: "J/m²" },
    potentialEnergy: { of: "potential", take: "mean", units: "J/m²" },
    energy: { of: "energy", take: "mean", units: "J/m²" },
    ...tracer && { tracerMass: { of: "content", units: "m³" } },
    ...records && { runUp: { of: "runUp", take: "max", units: "m" } },
  };
}
