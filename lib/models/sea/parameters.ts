import { CENTRE, type StructuredGrid } from "../../grids/mod.ts";
import { type Parameter, PointValues } from "../../kernels/mod.ts";

/** The parameters that options add to a model's equations, each under a name made for it. */
export class Parameters {
  readonly values: Record<string, Parameter> = {};
  /** What messages call each one. */
  readonly labels: Record<string, string> = {};

  constructor(readonly grid: StructuredGrid) {}

  /** Adds a parameter, and returns its name in the equations. `label` is the option as the user typed it. */
  add(label: string, value: Parameter): string {
    const taken = Object.values(this.labels);
    const name = `given${taken.length}`;
    this.values[name] = value;
    this.labels[name] = taken.includes(label) ? `${label} (part ${taken.length})` : label;
    return name;
  }

  /** Adds a value for each cell, by its index. One that `marks` boundaries is zero off the grid. */
  cells(label: string, value: (cell: number) => number, marks = false): string {
    const width = this.grid.x.length;
    return this.add(label, new PointValues(CENTRE, (i, j) => value(j * width + i), marks));
  }
}

/** Terms of an equation, added up. */
export function sumOf(terms: readonly string[]): string {
  return terms.length === 0 ? "0" : `(${terms.join(" + ")})`;
}
