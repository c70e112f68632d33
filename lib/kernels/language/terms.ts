/** Terms of an equation, and the operators that move them about the staggered grid. */
import { across, onEdge, type Place } from "../../grids/mod.ts";
import type { Node, Offset } from "../graph/node.ts";
import type { OperationName } from "../graph/operations.ts";
import type { Inputs } from "./inputs.ts";

/** Where a term is wanted. */
export interface Site {
  readonly place: Place;
  /** A bit for each axis along which both neighbours are known to touch water, so that no wall rule is needed. */
  readonly clear: number;
}

/** A checked expression. */
export interface Term {
  /** Where it lives; `undefined` if it can be evaluated anywhere, as numbers and parameters can. */
  readonly place: Place | undefined;
  /** Whether it is true or false, rather than a number. */
  readonly condition: boolean;
  /** Its graph at a site. */
  at(site: Site): Node;
}

/** What differences and means see across a wall: the mirror image of the water's side, or zero. */
export type Walls = "mirror" | "zero";

/** A term that builds its graph once for each site. */
export function term(place: Place | undefined, condition: boolean, build: (site: Site) => Node): Term {
  const built = new Map<number, Node>();
  return {
    place,
    condition,
    at(site: Site): Node {
      const key = site.place << 3 | site.clear;
      if (!built.has(key)) built.set(key, build(site));
      return built.get(key)!;
    },
  };
}

const step = (axis: number, cells: number): Offset => axis === 0 ? [cells, 0] : [0, cells];

/** Builds terms from terms, whose places the caller has checked. */
export class Terms {
  constructor(readonly inputs: Inputs, readonly walls: Walls) {}

  /** A number. */
  constant(value: number): Term {
    return term(undefined, false, () => this.inputs.graph.constant(value));
  }

  /** An operation on terms at one place. */
  apply(kind: OperationName, condition: boolean, ...args: Term[]): Term {
    const place = args.find((arg) => arg.place !== undefined)?.place;
    return term(place, condition, (site) => this.inputs.graph.apply(kind, ...args.map((arg) => arg.at(site))));
  }

  /** The width of a cell along an axis. */
  width(axis: number): Term {
    return term(undefined, false, ({ place }) => this.inputs.width(axis, place));
  }

  /** A term some whole cells away. */
  shift(operand: Term, offset: Offset): Term {
    const build = (site: Site): Node => this.inputs.graph.shift(operand.at({ ...site, clear: 0 }), offset);
    return term(operand.place, operand.condition, build);
  }

  #moved(operand: Term, axis: number, condition: boolean, build: (site: Site) => Node): Term {
    return term(operand.place === undefined ? undefined : across(operand.place, axis), condition, build);
  }

  /** A node that lives half a cell from a site, taken on the lower (0) or upper (1) side. */
  #beside(node: Node, site: Site, axis: number, side: number): Node {
    return this.inputs.graph.shift(node, step(axis, side - Number(onEdge(site.place, axis))));
  }

  /** The nearest value on the lower (0) or upper (1) side, with no wall rule. */
  neighbour(operand: Term, axis: number, side: number): Term {
    return this.#moved(operand, axis, operand.condition, (site) => {
      return this.#beside(operand.at({ place: across(site.place, axis), clear: 0 }), site, axis, side);
    });
  }

  /** The two nearest values along an axis and, where a wall may lie between them, whether each touches water. */
  #pair(operand: Term, site: Site, axis: number): { values: Node[]; present?: Node[] } {
    const place = across(site.place, axis);
    const exposed = this.walls === "mirror" && onEdge(site.place, axis) && !onEdge(site.clear, axis);
    const clear = exposed || this.walls === "zero" ? 0 : site.clear & ~(1 << axis);
    const sides = (node: Node): Node[] => [0, 1].map((side) => this.#beside(node, site, axis, side));
    const values = sides(operand.at({ place, clear }));
    return exposed ? { values, present: sides(this.inputs.water(place, "some")) } : { values };
  }

  /** The difference of the two nearest values over their distance. */
  difference(operand: Term, axis: number): Term {
    const { graph } = this.inputs;
    return this.#moved(operand, axis, false, (site) => {
      const { values: [low, high], present } = this.#pair(operand, site, axis);
      let change = low === high ? graph.constant(0) : graph.apply("subtract", high, low);
      if (present) change = graph.apply("select", graph.apply("and", ...present), change, graph.constant(0));
      return graph.apply("divide", change, this.inputs.width(axis, site.place));
    });
  }

  /** The mean of the two nearest values. */
  mean(operand: Term, axis: number): Term {
    const { graph } = this.inputs;
    return this.#moved(operand, axis, false, (site) => {
      const { values: [low, high], present } = this.#pair(operand, site, axis);
      if (low === high) return low;
      const sides = present
        ? [graph.apply("select", present[0], low, high), graph.apply("select", present[1], high, low)]
        : [low, high];
      return graph.apply("multiply", graph.constant(0.5), graph.apply("add", ...sides));
    });
  }

  /** The y derivative in a divergence or a curl: on a sphere it allows for the meridians drawing together. */
  weightedDifference(operand: Term): Term {
    if (!this.inputs.grid.geographic) return this.difference(operand, 1);
    const weighted = this.apply("multiply", false, this.width(0), operand);
    return this.apply("divide", false, this.difference(weighted, 1), this.width(0));
  }
}
