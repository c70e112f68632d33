import type { Field, MeshGeometry } from "../../grids/mod.ts";
import { evaluateOnMesh, type MeshSource, type MeshSystem } from "../../kernels/mod.ts";
import { CompensatedSum } from "../../numerics/mod.ts";
import { meshPoints } from "../array/mesh_layout.ts";
import type { Budget, Shown } from "../stencil/definition.ts";

/** The fields of a model on one mesh at one time, and what follows from them. */
export class MeshState implements MeshSource {
  readonly #known: Float64Array[] = [];

  /** @param read Gives a field by its number. It is asked once. */
  constructor(
    readonly system: MeshSystem,
    readonly geometry: MeshGeometry,
    readonly time: number,
    readonly dt: number,
    private readonly read: (field: number) => Float64Array,
  ) {}

  /** The state that a model begins with. */
  static initial(system: MeshSystem, geometry: MeshGeometry): MeshState {
    const state: MeshState = new MeshState(
      system,
      geometry,
      0,
      0,
      (field) => state.values(`start_${system.fields[field].name}`),
    );
    return state;
  }

  array(field: number): Float64Array {
    return this.#known[field] ??= this.read(field);
  }

  /** A field or a definition, in a new array. */
  values(name: string, onBoundary = false): Float64Array {
    return evaluateOnMesh(this.system, [this.system.value(name, onBoundary)], this)[0];
  }

  /** A field of a result as plain values, missing where it has no meaning. */
  shownValues({ of, where }: Shown): Float64Array {
    const [values, present] = [this.values(of), where === undefined ? undefined : this.values(where)];
    for (let cell = 0; present && cell < values.length; cell++) if (present[cell] === 0) values[cell] = NaN;
    return values;
  }

  /** A field of a result. */
  field(name: string, shown: Shown): Field {
    return meshPoints(this.geometry.mesh, "triangle").field(this.shownValues(shown), {
      name,
      units: shown.units,
      time: this.time,
    });
  }

  budget({ of, take = "integral" }: Budget): number {
    const [values, { areas }] = [this.values(of), this.geometry];
    if (take === "max" || take === "min") return values.reduce((a, b) => Math[take](a, b));
    const [sum, area] = [new CompensatedSum(), new CompensatedSum()];
    for (let cell = 0; cell < values.length; cell++) {
      sum.add(values[cell] * areas[cell]);
      area.add(areas[cell]);
    }
    return take === "mean" ? sum.value / area.value : sum.value;
  }

  /** One over the longest step of Euler's scheme. */
  get stepRate(): number {
    const rates = [this.values("stepRate"), this.values("boundaryRate", true)];
    return Math.max(...rates.map((values) => values.reduce((most, rate) => Math.max(most, rate), 0)));
  }
}
