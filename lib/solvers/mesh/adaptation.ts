import { Bisection, type Leaves } from "../../grids/mod.ts";
import { type Checks, formatDuration, formatNumber, show } from "../../support/mod.ts";
import type { AdaptOptions, MeshDefinition } from "./definition.ts";
import { wantedDepths } from "./marking.ts";
import type { MeshState } from "./state.ts";
import { transferred } from "./transfer.ts";

/** The finest mesh is built whole, for the bed and for output. */
const MOST_TRIANGLES = 2 ** 23;

/** The meshes that a model may move through, and the rule by which it does. */
export class Adaptation {
  readonly options: AdaptOptions & { field: string };
  readonly bisection: Bisection;

  constructor(readonly definition: MeshDefinition, given: AdaptOptions, check: Checks) {
    const { mesh, shown, main } = definition;
    const { levels, tolerance, every, field = main, where } = check
      .options(given, ["levels", "tolerance", "every", "field", "where"], "adapt");
    if (where !== undefined && typeof where !== "function") {
      throw check.type(`adapt.where must be a function of (x, y, t), got ${show(where)}`);
    }
    this.options = {
      levels: check.number("adapt.levels", levels, { min: 1, integer: true }),
      tolerance: check.number("adapt.tolerance", tolerance, { above: 0 }),
      every: check.number("adapt.every", every, { above: 0 }),
      field: check.choice("adapt.field", field, Object.keys(shown)),
      where,
    };
    if (mesh.triangleCount * 4 ** levels > MOST_TRIANGLES) {
      throw check.range(
        `adapt.levels of ${levels} makes a finest mesh of ${
          formatNumber(mesh.triangleCount * 4 ** levels)
        } triangles, ` +
          `and at most ${MOST_TRIANGLES} can be held; take fewer levels, or a coarser mesh`,
      );
    }
    this.bisection = new Bisection(mesh, 2 * levels);
  }

  get summary(): string {
    const { levels, tolerance, every, field } = this.options;
    return `${levels} level${levels > 1 ? "s" : ""}, to ${formatNumber(tolerance)} in ${field}, every ${
      formatDuration(every)
    }`;
  }

  /** How many times for a change of mesh have come by some time. */
  periodOf(time: number): number {
    return Math.floor(time / this.options.every + 1e-9);
  }

  /** The mesh that suits a state, and the state on it. */
  adapted(leaves: Leaves, state: MeshState): [Leaves, MeshState] {
    const next = this.bisection.mesh(leaves.depths, wantedDepths(this.definition, this.options, leaves, state));
    return [next, transferred(this.definition, state, leaves, next)];
  }
}
