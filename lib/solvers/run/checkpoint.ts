/** A continuation in a file, with what identifies its model. The format is in docs/files.md. */
import {
  type AnyField,
  Field,
  Field3D,
  type Field3DOptions,
  type FieldOptions,
  MeshField,
  type MeshFieldOptions,
  TriangleMesh,
  type TriangleMeshOptions,
  valuesOf,
} from "../../grids/mod.ts";
import { type InputFile, readArchive, writeArchive } from "../../io/mod.ts";
import { restoreScheme } from "../../schemes/mod.ts";
import { digest, mapValues, VERSION } from "../../support/mod.ts";
import type { Identity, Model } from "../model.ts";
import type { Continuation } from "./continuation.ts";
import type { Snapshot } from "./result.ts";

type StoredField = FieldOptions | Field3DOptions | MeshFieldOptions;
type StoredSnapshot = Omit<Snapshot, "fields"> & {
  fields: Record<string, StoredField>;
  /** The mesh of its fields, where that is not the model's own. Tags are not kept. */
  mesh?: TriangleMeshOptions;
};

/** The content of a file. */
export interface Checkpoint extends Omit<Continuation, "scheme" | "records"> {
  /** Of the library that wrote it. */
  readonly version: string;
  readonly identity: Identity;
  readonly records: Omit<Continuation["records"], "snapshots"> & { readonly snapshots: readonly StoredSnapshot[] };
}

function storeField(field: AnyField): StoredField {
  const label = { name: field.name, units: field.units, time: field.time, values: valuesOf(field) };
  if (field instanceof MeshField) return { ...label, location: field.location };
  const { x, y, geographic, period } = field;
  const levels = field instanceof Field3D ? { z: field.z, depth: field.depth } : {};
  return { ...label, x: Float64Array.from(x), y: Float64Array.from(y), geographic, period, ...levels };
}

function restoreField(mesh: TriangleMesh, stored: StoredField): AnyField {
  if ("location" in stored) return new MeshField(mesh, stored);
  const period = stored.period?.map((length) => length ?? undefined);
  return "z" in stored ? new Field3D({ ...stored, period }) : new Field({ ...stored, period });
}

function storeSnapshot(model: Model, snapshot: Snapshot): StoredSnapshot {
  const stored = { ...snapshot, fields: mapValues(snapshot.fields, storeField) };
  const [first]: AnyField[] = Object.values(snapshot.fields);
  if (!(first instanceof MeshField) || first.mesh === model.domain) return stored;
  const { x, y, triangles, geographic } = first.mesh;
  return { ...stored, mesh: { x, y, triangles: Float64Array.from(triangles), geographic } };
}

function restoreSnapshot(model: Model, { mesh, ...stored }: StoredSnapshot): Snapshot {
  const own = mesh ? new TriangleMesh(mesh) : model.domain as TriangleMesh;
  return { ...stored, fields: mapValues(stored.fields, (field) => restoreField(own, field) as Field) };
}

/** Saves a continuation whole, or else leaves the file as it was. */
export function writeCheckpoint(path: string, model: Model, { scheme: _, records, ...rest }: Continuation): void {
  const snapshots = records.snapshots.map((one) => storeSnapshot(model, one));
  const identity = model.identity(rest.time);
  writeArchive(path, { version: VERSION, identity, ...rest, records: { ...records, snapshots } } satisfies Checkpoint);
}

/** The content of a checkpoint, once its checksum has been verified. */
export function readCheckpoint(file: InputFile): Checkpoint {
  return readArchive(file) as Checkpoint;
}

/** What a checkpoint holds, for a model of the same shape. */
export function restoreContinuation(
  model: Model,
  { version: _, identity: __, records, ...rest }: Checkpoint,
): Continuation {
  const snapshots = records.snapshots.map((one) => restoreSnapshot(model, one));
  return { ...rest, scheme: restoreScheme(rest.storedScheme), records: { ...records, snapshots } };
}

/** A fingerprint of a moment of a run. */
export function fingerprint({ step, state }: Pick<Continuation, "step" | "state">): string {
  return digest([String(step), ...state.slots.flatMap((slot) => Object.values(slot ?? {}))]);
}
