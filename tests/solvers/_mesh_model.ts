import { MeshField, rk4, TriangleMesh } from "../../mod.ts";
import { Model } from "../../lib/solvers/mod.ts";

/** The least model on a mesh, with nothing of its own for files: each node's value rises at the rate of its x. */
export class Ramp extends Model {
  mesh = new TriangleMesh({ x: [0, 2, 2, 0], y: [0, 0, 1, 1], triangles: [0, 1, 2, 0, 2, 3] });
  scheme = rk4();
  start = "rk4";
  adaptive = false;
  cells = 2;
  fieldUnits = { eta: "m" };
  diagnosticUnits = {};
  shape = { nodes: "4" };
  timed = [];

  get domain() {
    return this.mesh;
  }

  describe() {
    return { headline: "A ramp", details: [] };
  }

  stability() {
    return { limit: Infinity, growth: () => 1 };
  }

  open({ from }) {
    let eta = from?.slots[0].eta ?? new Float64Array(4);
    return Promise.resolve({
      ...{ backend: "reference", threads: 1, allowedStep: Infinity, health: () => "", close() {} },
      step: (_, dt) => void (eta = eta.map((value, node) => value + dt * this.mesh.x[node])),
      store: () => ({ stepsTaken: 0, slots: [{ eta }] }),
      observe: (time) => ({
        fields: { eta: new MeshField(this.mesh, { location: "node", values: eta, units: "m", time }) },
        diagnostics: {},
      }),
    });
  }
}
