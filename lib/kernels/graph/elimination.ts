/** Gaussian elimination of whole fields from (I − τJ) x = r, done on the graph. */
import type { Graph } from "./graph.ts";
import { HERE, type Node } from "./node.ts";
import { type Coupling, movedStencil, type Stencil, sumOfStencils } from "./stencil.ts";

/** Whether a coupling is to a value at the same index. */
export const isLocal = ({ offset }: Coupling): boolean => offset[0] === 0 && offset[1] === 0;

/** One field's row at the time it was eliminated, and how the later rows referred to it. */
interface Step {
  readonly field: number;
  readonly reciprocal: Node;
  readonly others: Stencil;
  readonly uses: readonly (readonly [row: number, uses: Stencil])[];
}

/**
 * Removes every field whose row couples it to no neighbour of its own kind. For waves that takes out the velocities,
 * and leaves the Helmholtz operator that the equations' own divergence and gradient make.
 */
export class Elimination {
  /** The fields that are left. */
  readonly kept: readonly number[];
  /** Their rows. */
  readonly rows: readonly Stencil[];
  readonly #steps: Step[] = [];

  /** @param order The fields, in the order in which to try them. */
  constructor(
    readonly graph: Graph,
    readonly jacobian: readonly Stencil[],
    readonly tau: Node,
    order: readonly number[],
  ) {
    const one = graph.constant(1);
    const rows = jacobian.map((row, field) =>
      sumOfStencils(graph, [[{ field, offset: HERE, weight: one }], movedStencil(graph, row, HERE, graph.negate(tau))])
    );
    let kept = order;
    for (const field of order) {
      const own = rows[field].filter((coupling) => coupling.field === field);
      if (!own.every(isLocal)) continue;
      kept = kept.filter((other) => other !== field);
      const reciprocal = graph.apply("divide", one, own[0].weight);
      const others = rows[field].filter((coupling) => coupling.field !== field);
      const expressed = movedStencil(graph, others, HERE, graph.negate(reciprocal));
      const uses = kept.map((row) => [row, rows[row].filter((coupling) => coupling.field === field)] as const);
      for (const [row, couplings] of uses) {
        rows[row] = sumOfStencils(graph, [
          rows[row].filter((coupling) => coupling.field !== field),
          ...couplings.map(({ offset, weight }) => movedStencil(graph, expressed, offset, weight)),
        ]);
      }
      this.#steps.push({ field, reciprocal, others, uses });
    }
    this.kept = kept;
    this.rows = kept.map((field) => rows[field]);
  }

  #applied(stencil: Stencil, values: readonly Node[]): Node {
    const { graph } = this;
    return graph.sum(
      stencil.map(({ field, offset, weight }) => graph.apply("multiply", weight, graph.shift(values[field], offset))),
    );
  }

  /** Each eliminated field's solution if the later ones were zero, and each kept field's right side. */
  #forward(right: readonly Node[]): Node[] {
    const [{ graph }, values] = [this, [...right]];
    for (const { field, reciprocal, uses } of this.#steps) {
      values[field] = graph.apply("multiply", reciprocal, values[field]);
      for (const [row, stencil] of uses) {
        values[row] = graph.apply("subtract", values[row], this.#applied(stencil, values));
      }
    }
    return values;
  }

  /** The right sides of the kept fields' rows. */
  reduce(right: readonly Node[]): Node[] {
    const values = this.#forward(right);
    return this.kept.map((field) => values[field]);
  }

  /**
   * The whole solution, given that for the kept fields.
   *
   * @param refreshed Fields to take from their own equation at the end, x = r + τJx. Where that is a divergence, their
   *   sum is then right to rounding, however early an iteration stopped.
   */
  restore(right: readonly Node[], solved: readonly Node[], refreshed: readonly number[] = []): Node[] {
    const [{ graph }, values] = [this, this.#forward(right)];
    this.kept.forEach((field, k) => values[field] = solved[k]);
    for (const { field, reciprocal, others } of this.#steps.toReversed()) {
      values[field] = graph.apply(
        "subtract",
        values[field],
        graph.apply("multiply", reciprocal, this.#applied(others, values)),
      );
    }
    const own = (field: number): Node =>
      graph.apply("add", right[field], graph.apply("multiply", this.tau, this.#applied(this.jacobian[field], values)));
    return values.map((value, field) => refreshed.includes(field) ? own(field) : value);
  }
}
