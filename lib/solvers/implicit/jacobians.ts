/** The Jacobians of a system's parts, and simpler ones that can stand in for them. */
import { CENTRE } from "../../grids/mod.ts";
import {
  Graph,
  IN_TIME,
  inOrder,
  isLocal,
  type Node,
  partsOf,
  type Stencil,
  stencilsOf,
  type System,
  WITH_STATE,
} from "../../kernels/mod.ts";
import type { Part } from "../../schemes/mod.ts";

/** The derivatives of a part of the tendencies, by the fields that have any. */
export interface Jacobian {
  readonly rows: readonly Stencil[];
  /** Whether the part is linear in the state, but for a constant. */
  readonly affine: boolean;
  /** Whether it is the same at all times as well. */
  readonly steady: boolean;
}

/** Whether a system says which of its terms are stiff. */
export const hasStiffTerms = ({ fields }: System): boolean => fields.some(({ stiff }) => stiff);

/** The Jacobian of a part of the tendencies, or of the stiff terms that stand for them. */
export function jacobianOf({ fields }: System, part: Part, of: "tendency" | "stiff" = "tendency"): Jacobian {
  const graph = new Graph();
  const roots = fields.map((field) => partsOf(graph, field[of] ?? graph.constant(0))![part]);
  const rows = stencilsOf(graph, roots).map((row) => row.filter(({ field }) => fields[field].tendency));
  const weights = rows.flat().map(({ weight }) => weight);
  const varying = (how: number) => ({ varies }: Node): boolean => (varies & how) !== 0;
  const switches = inOrder(roots).filter(({ condition }) => condition);
  const affine = ![...weights, ...switches].some(varying(WITH_STATE));
  return { rows, affine, steady: affine && !weights.some(varying(IN_TIME)) };
}

/** The fields in the order of their elimination. Last comes the one in the cells that has most to do with the others. */
export function eliminationOrder({ fields }: System, { rows }: Jacobian): number[] {
  const ties = rows.map((row, own) => row.length + rows.flat().filter(({ field }) => field === own).length);
  const central = fields.map(({ place }, own) => Number(place === CENTRE && ties[own] > 0));
  return [...fields.keys()].sort((a, b) => central[a] - central[b] || ties[a] - ties[b]);
}

/** A Jacobian without the couplings that keep velocities from being eliminated, such as rotation and viscosity. */
export function wavesOnly(system: System, jacobian: Jacobian): Jacobian {
  const [last, { fields }] = [eliminationOrder(system, jacobian).at(-1), system];
  const rows = jacobian.rows.map((row, own) =>
    row.filter((one) =>
      own === last || one.field === last || (isLocal(one) && fields[one.field].place === fields[own].place)
    )
  );
  return { ...jacobian, rows };
}
