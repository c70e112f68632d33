/** The one way from equation text to a model, which `pde` and the library's own models share. */
import type { FieldValues } from "../analysis/mod.ts";
import {
  checkedQuantity,
  type Place,
  type Quantity,
  sampleQuantity,
  shapeAt,
  StructuredGrid,
  waterMask,
  waterTest,
} from "../grids/mod.ts";
import { readSystem, type System, type SystemText } from "../kernels/mod.ts";
import { rk4, type Scheme, type Start } from "../schemes/mod.ts";
import { type Budget, type Shown, StencilModel } from "../solvers/mod.ts";
import type { Checks, Description } from "../support/mod.ts";

/** A model before its text is read. */
export interface Blueprint extends Omit<SystemText, "outputs"> {
  /** The initial values, as the user gave them. Default: zero. */
  readonly initial: Readonly<Record<string, Quantity | undefined>>;
  readonly shown: Readonly<Record<string, Shown>>;
  readonly budgets: Readonly<Record<string, Budget>>;
  /** The field that gauges read. */
  readonly main: string;
  /** Default: RK4. */
  readonly scheme?: Scheme;
  /** Default `"rk4"`. */
  readonly start?: Start;
  /** For a model that chooses its steps: the definition whose maximum is one over the longest step allowed. */
  readonly stepRate?: string;
  /** Under an implicit scheme, the default step is at most this many times the limit of RK4. */
  readonly longStep?: number;
  /** And at most this, s, which leaves room for what the flow will do but the initial state does not show. */
  readonly longestStep?: number;
  /** For equations that depend on the scheme: the text to use under it, with the same fields and outputs. */
  readonly equationsUnder?: (scheme: Scheme) => string;
  readonly description: Description;
}

/** The value, if it is a structured grid. */
export function checkedGrid(check: Checks, value: unknown): StructuredGrid {
  return check.instance("the grid", value, StructuredGrid, "a grid from planeGrid(), lonLatGrid() or gridOf()");
}

function initialValues(grid: StructuredGrid, place: Place, name: string, given: unknown, check: Checks): FieldValues {
  const quantity = checkedQuantity(check, name, given);
  if (typeof quantity === "number") return quantity;
  const needed = waterTest(grid, place, "all");
  const values = sampleQuantity(quantity, grid, place, { name, check, needed });
  const [width, height] = shapeAt(grid, place);
  for (let j = 0; j < height; j++) for (let i = 0; i < width; i++) if (!needed(i, j)) values[j * width + i] = 0;
  return values;
}

/** Reads and checks a blueprint on a grid. */
export function buildModel(grid: StructuredGrid, blueprint: Blueprint, check: Checks): StencilModel {
  if (waterMask(grid)?.includes(1) === false) throw check.range("every cell is land; leave some water in the grid");
  const { fields, shown, budgets, main, stepRate, description, scheme = rk4(), start = "rk4" } = blueprint;
  const derived = [...Object.values(shown), ...Object.values(budgets)].map(({ of }) => of)
    .concat(Object.values(shown).flatMap(({ where }) => where ?? []))
    .filter((name) => !Object.hasOwn(fields, name));
  const outputs = [...new Set([...derived, ...stepRate ? [stepRate] : []])];
  const system = readSystem(grid, { ...blueprint, outputs }, check);
  const initial = system.fields.map(({ name, place }) => {
    const given = Object.hasOwn(blueprint.initial, name) ? blueprint.initial[name] : undefined;
    return initialValues(grid, place, `initial.${name}`, given === undefined ? 0 : given, check);
  });
  const systems = new Map([[blueprint.equations, system]]);
  const systemUnder = (scheme: Scheme): System => {
    const equations = blueprint.equationsUnder?.(scheme) ?? blueprint.equations;
    if (!systems.has(equations)) systems.set(equations, readSystem(grid, { ...blueprint, equations, outputs }, check));
    return systems.get(equations)!;
  };
  return new StencilModel({
    system,
    systemUnder,
    longStep: blueprint.longStep,
    longestStep: blueprint.longestStep,
    text: blueprint,
    initial,
    shown,
    budgets,
    main,
    scheme,
    start,
    stepRate,
    description,
  });
}
