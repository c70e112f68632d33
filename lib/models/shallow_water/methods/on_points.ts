/** What the methods share that hold the level and both velocities at the cells' centres, in plain arrays. */
import { CENTRE, type Quantity, sampleQuantity } from "../../../grids/mod.ts";
import { CompensatedSum } from "../../../numerics/mod.ts";
import { type ArrayDefinition, gridLayout, gridPoints } from "../../../solvers/mod.ts";
import { type Checks, mapValues } from "../../../support/mod.ts";
import { fingerprint } from "../../readers.ts";
import { type Basics, DIAGNOSTIC_UNITS, FIELD_UNITS } from "./basics.ts";

/** The level and the velocity in each cell. */
export type Flow = Readonly<Record<keyof typeof FIELD_UNITS, Float64Array>>;

/** The mean of some values. */
export function meanOf(values: Float64Array): number {
  const sum = new CompensatedSum();
  for (const value of values) sum.add(value);
  return sum.value / values.length;
}

/** A method's inputs in each cell. */
export class Sampled {
  readonly depth: Float64Array;
  readonly f: Float64Array;
  readonly drag: Float64Array;
  readonly initial: Flow;

  constructor(readonly basics: Basics, check: Checks) {
    const { relief: { grid, depthAt }, f, drag, initial } = basics;
    const sample = (value: Quantity, name: string): Float64Array =>
      sampleQuantity(value, grid, CENTRE, { name, check });
    [this.f, this.drag] = [sample(f, "coriolis"), sample(drag, "linearDrag")];
    this.depth = this.f.map((_, cell) => depthAt(cell));
    this.initial = mapValues(initial, (value, key) => sample(value, `initial.${key}`)) as Flow;
  }

  /** The thickness of the layer. */
  thickness(eta: Float64Array): Float64Array {
    return this.basics.linear ? this.depth : eta.map((level, cell) => level + this.depth[cell]);
  }

  diagnostics({ eta, u, v }: Flow): Record<keyof typeof DIAGNOSTIC_UNITS, number> {
    const [{ relief: { grid }, g, rho }, h] = [this.basics, this.thickness(eta)];
    return {
      volume: (meanOf(this.depth) + meanOf(eta)) * grid.extent.reduce((area, length) => area * length),
      energy: rho / 2 * meanOf(eta.map((level, cell) => h[cell] * (u[cell] ** 2 + v[cell] ** 2) + g * level ** 2)),
    };
  }

  /** The parts of a model's definition that do not depend on the method. */
  get definition(): Pick<ArrayDefinition, "layout" | "fields" | "diagnosticUnits" | "description" | "identity"> {
    const { relief: { grid }, description, method, g, rho, linear, implicitCoriolis } = this.basics;
    const points = gridPoints(grid, CENTRE);
    return {
      layout: gridLayout(grid),
      fields: mapValues(FIELD_UNITS, (units) => ({ points, units })),
      diagnosticUnits: DIAGNOSTIC_UNITS,
      description,
      identity: () => ({
        values: {
          ...mapValues({ method, gravity: g, density: rho, linear, implicitCoriolis }, String),
          ...mapValues({ depth: this.depth, coriolis: this.f, linearDrag: this.drag }, fingerprint),
        },
        initial: Object.values(this.initial).map(fingerprint).join(),
      }),
    };
  }
}
