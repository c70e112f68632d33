/** A stencil model on unit squares, seen through the curvilinear grid that they stand for. */
import type { Stability } from "../../../analysis/mod.ts";
import { type CellFans, type Field, MeshField, type TriangleMesh, weightedSum } from "../../../grids/mod.ts";
import type { Scheme, Start } from "../../../schemes/mod.ts";
import {
  type Identity,
  meshPoints,
  Model,
  type Probe,
  type Setup,
  type Simulation,
  type StencilModel,
  type StoredState,
} from "../../../solvers/mod.ts";
import { type Checks, type Description, digest, lazily } from "../../../support/mod.ts";

/** A speed that is carried out to the shore along its slope must not fall below zero. */
const floorOf = (field: string): number => field === "speed" ? 0 : -Infinity;

/** A simulation of the inner model, with its fields and positions on the grid. */
class CurvedSimulation implements Simulation {
  constructor(readonly inner: Simulation, readonly model: CurvedModel) {}

  get backend(): Simulation["backend"] {
    return this.inner.backend;
  }

  get threads(): number {
    return this.inner.threads;
  }

  get allowedStep(): number {
    return this.inner.allowedStep;
  }

  #placed([i, j]: readonly number[]): number[] {
    return i === undefined ? [] : this.model.fans.grid.position(i, j);
  }

  step(time: number, dt: number): ReturnType<Simulation["step"]> {
    const failure = this.inner.step(time, dt);
    return failure && { ...failure, position: this.#placed(failure.position) };
  }

  observe(time: number, dt: number, names?: readonly string[], diagnose?: boolean): ReturnType<Simulation["observe"]> {
    const { fans, fieldUnits } = this.model, wanted = names ?? Object.keys(fieldUnits);
    const { fields, diagnostics } = this.inner.observe(time, dt, wanted, diagnose);
    return { fields: onFans(fans, fields), diagnostics };
  }

  health(): string {
    return this.inner.health();
  }

  views(): ReturnType<Simulation["views"]> {
    return this.inner.views().map((view) => ({ ...view, position: (point) => this.#placed(view.position(point)) }));
  }

  store(): StoredState {
    return this.inner.store();
  }

  close(): void {
    this.inner.close();
  }
}

/** Fields on the cells as fields on their fans, each made when it is first read. */
function onFans(fans: CellFans, fields: Readonly<Record<string, Field>>): Record<string, Field> {
  return lazily(Object.fromEntries(
    Object.keys(fields).map((name) => [name, () => {
      const { values: { data }, units, time } = fields[name];
      const values = new Float64Array(fans.mesh.nodeCount)
        .map((_, node) => weightedSum(data, fans.weights(node))).map((value) => value < floorOf(name) ? 0 : value);
      return new MeshField(fans.mesh, { location: "node", values, name, units, time }) as unknown as Field;
    }]),
  ));
}

/** See the module's summary. */
export class CurvedModel extends Model {
  readonly scheme: Scheme;
  readonly start: Start;
  readonly adaptive = false;
  readonly cells: number;
  readonly fieldUnits: Readonly<Record<string, string>>;
  readonly diagnosticUnits: Readonly<Record<string, string>>;
  readonly shape: Model["shape"];
  readonly timed: Model["timed"];

  /** @param shown The fields of the inner model that users see. All are at the middles of the cells. */
  constructor(readonly inner: StencilModel, readonly fans: CellFans, shown: readonly string[]) {
    super();
    ({ scheme: this.scheme, start: this.start, cells: this.cells, timed: this.timed } = inner);
    this.fieldUnits = Object.fromEntries(shown.map((name) => [name, inner.fieldUnits[name]]));
    this.diagnosticUnits = inner.diagnosticUnits;
    // In single precision, as two machines may generate a grid differently in its last bits.
    const corners = digest([new Float32Array(fans.grid.x), new Float32Array(fans.grid.y)]);
    this.shape = { ...inner.shape, "grid corners": `fingerprint ${corners}` };
    Object.freeze(this);
  }

  override get domain(): TriangleMesh {
    return this.fans.mesh;
  }

  override get spreads(): boolean {
    return this.inner.spreads;
  }

  override identity(time: number): Identity {
    return this.inner.identity(time);
  }

  override stability(scheme: Scheme, times: readonly number[], state?: StoredState): Stability {
    return this.inner.stability(scheme, times, state);
  }

  override probe(name: string, at: readonly number[], asked: string | undefined, check: Checks): Probe {
    const { inner, fans, fieldUnits } = this, [width] = fans.grid.size;
    const field = check.choice(`gauges.${name}.field`, asked ?? "eta", Object.keys(fieldUnits));
    const { position, weights } = meshPoints(fans.mesh, "node").gauge(name, at, check);
    const attach = (running: Simulation): () => number => {
      const cellReader = (cell: number): () => number =>
        inner.probe(name, [cell % width + 0.5, Math.floor(cell / width) + 0.5], field, check)
          .attach((running as CurvedSimulation).inner);
      const nodes = weights.map(([node, weight]) => {
        const cells = fans.weights(node).map(([cell, share]) => ({ share, read: cellReader(cell) }));
        return () => weight * Math.max(floorOf(field), cells.reduce((sum, { share, read }) => sum + share * read(), 0));
      });
      return () => nodes.reduce((sum, read) => sum + read(), 0);
    };
    return { position, units: fieldUnits[field], attach };
  }

  override async open(setup: Setup): Promise<Simulation> {
    return new CurvedSimulation(await this.inner.open(setup), this);
  }

  override describe(): Description {
    const headline = `${this.inner.definition.description.headline} on a ${this.fans.grid.describe().headline}`;
    return { headline, details: this.inner.describe().details };
  }
}
