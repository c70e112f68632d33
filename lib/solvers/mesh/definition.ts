import type { TriangleMesh } from "../../grids/mod.ts";
import type { MeshText } from "../../kernels/mod.ts";
import type { Scheme } from "../../schemes/mod.ts";
import type { Description } from "../../support/mod.ts";
import type { Budget, Shown } from "../stencil/definition.ts";

/** How a mesh is refined and coarsened during a run. See docs/meshes.md. */
export interface AdaptOptions {
  /** How often an edge of the given mesh may be halved. Each time makes four triangles of one. */
  levels: number;
  /** How far the field may depart from a plane between two neighbouring triangles, in its own units. */
  tolerance: number;
  /** The time between changes of the mesh, s. */
  every: number;
  /** The field to follow. Default: the one that gauges read. */
  field?: string;
  /** Where the mesh is to be finest whatever the field does, by position and time. Default: nowhere. */
  where?: (x: number, y: number, t: number) => boolean;
}

/** Water on a bed. Triangles of different sizes can share its level, but not its depth. */
export interface MeshColumn {
  /** The field that is the depth, and the definition that is the bed. */
  readonly depth: string;
  readonly bed: string;
  /** The depth below which a triangle is dry. */
  readonly film: number;
  /** The fields that are the depth times something. */
  readonly carried: readonly string[];
  /** Other fields that are a depth. */
  readonly depths: readonly string[];
}

/**
 * A finite-volume model on a mesh. Besides its rules, the text defines `stepRate`, one over the longest step of Euler's
 * scheme in each triangle; `boundaryRate`, the same for what comes in from outside; `drift`, the speed at which
 * features move; and for each field `start_` and its name, the initial value.
 */
export interface MeshDefinition {
  readonly mesh: TriangleMesh;
  readonly text: MeshText;
  /** For equations that depend on the scheme: the parameters that differ under one. */
  readonly parametersUnder?: (scheme: Scheme) => Readonly<Record<string, number>>;
  readonly shown: Readonly<Record<string, Shown>>;
  readonly budgets: Readonly<Record<string, Budget>>;
  /** The shown field that gauges read, unless told otherwise. */
  readonly main: string;
  readonly scheme: Scheme;
  /** Whether the longest step changes with the state, so that each step is chosen. */
  readonly adaptive: boolean;
  /** The share of a scheme's longest step to take. */
  readonly stepShare: number;
  /** The share of Euler's step beyond which new extremes may appear, if that is to be avoided. */
  readonly boundedShare?: number;
  /** The option as the user gave it. */
  readonly adapt?: AdaptOptions;
  readonly column?: MeshColumn;
  /** Fields that are records and not amounts, with the value that a union of triangles takes. Zero means none. */
  readonly records?: Readonly<Record<string, "greatest" | "least">>;
  readonly description: Description;
}
