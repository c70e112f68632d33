/** Types by which a model says that some of its fields lie on levels or on a mesh. They leave no code. */
import type { Field3D, MeshField } from "../grids/mod.ts";
import type { Model } from "./model.ts";
import type { RunResult, Snapshot } from "./run/result.ts";

/** A model whose results hold some fields of another class than `Field`. */
export type ModelWith<Fields> = Model & {
  /** Never set: it only carries the type. */
  readonly fieldTypes?: Fields;
};

/** A model whose fields all lie on triangles. */
export type ModelOnMesh = ModelWith<Readonly<Record<string, MeshField>>>;

/** A model in which the fields of some names have levels. */
export type ModelOnLevels<Name extends string> = ModelWith<Readonly<Record<Name, Field3D>>>;

/** The result of a {@linkcode ModelWith}. */
export type ResultWith<Fields> = {
  /** The fields at the end. */
  readonly fields: Fields;
  /** The time means that were asked for. */
  readonly means: Fields;
  /** The snapshots that were asked for. */
  readonly snapshots: readonly (Snapshot & { readonly fields: Fields })[];
} & RunResult;
