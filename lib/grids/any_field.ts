/** What output, checkpoints and means need of a field, whether it lies on a grid or on a mesh. */
import { derive, Field } from "./field.ts";
import { Field3D, optionsOf } from "./field_3d.ts";
import { MeshField } from "./mesh_field.ts";

/** Values on a grid or on a mesh. */
export type AnyField = Field | MeshField;

/** The values as one flat array, with all the levels if there are any. */
export function valuesOf(field: AnyField): Float64Array {
  if (field instanceof Field3D) return field.volume.data;
  return field instanceof Field ? field.values.data : field.values;
}

/** A field on the same points with other values. */
export function withValues<Kind extends AnyField>(field: Kind, values: Float64Array, time = field.time): Kind {
  if (field instanceof Field3D) return new Field3D({ ...optionsOf(field), values, time }) as AnyField as Kind;
  if (field instanceof Field) return derive(field, { values, time }) as Kind;
  const { mesh, location, name, units, positive } = field;
  return new MeshField(mesh, { location, name, units, positive, values, time }) as Kind;
}
