/** What the options of all the models on a mesh have in common. */
import { Field, MeshField, pointSampler, type Quantity, TriangleMesh } from "../../grids/mod.ts";
import type { AdaptOptions } from "../../solvers/mod.ts";
import { type Bounds, type Checks, isPlainObject, mapValues } from "../../support/mod.ts";
import type { Gradient } from "./reconstruction.ts";

/** A value over a mesh: a number, a field on a grid or on any mesh, or a function of position. */
export type MeshQuantity = Quantity | MeshField;

/** The options that every finite-volume model on a mesh takes. */
export interface FiniteVolumeOptions {
  /** How slopes are found. Default `"least-squares"`. */
  gradient?: Gradient;
  /** Refinement and coarsening during a run. Default: the mesh stays as it is. */
  adapt?: AdaptOptions;
}

/** Their names. */
export const FINITE_VOLUME_OPTIONS: readonly (keyof FiniteVolumeOptions)[] = ["gradient", "adapt"];

/** The value, if it is a mesh. */
export function checkedMesh(check: Checks, mesh: unknown): TriangleMesh {
  return check.instance("the mesh", mesh, TriangleMesh, "a mesh, such as triangleMesh() or readMesh() gives");
}

/** Options with every field on a mesh turned into a function of position, which the checks made for grids accept. */
export function withSamplers<Options>(options: Options, { geographic }: TriangleMesh, check: Checks): Options {
  const convert = (value: unknown, name: string): unknown =>
    value instanceof MeshField
      ? pointSampler(check, name, value, geographic)
      : isPlainObject(value)
      ? mapValues(value as Record<string, unknown>, (part, key) => convert(part, name ? `${name}.${key}` : key))
      : value;
  return convert(options, "") as Options;
}

/** A steady quantity that is refused wherever it is found out of bounds. */
export function bounded(name: string, value: unknown, bounds: Bounds, mesh: TriangleMesh, check: Checks): Quantity {
  if (typeof value === "number") return check.number(name, value, bounds);
  const read = pointSampler(check, name, value, mesh.geographic);
  return (x, y) => {
    const found = read(x, y);
    return found > 0 ? found : check.number(`${name} at (${x}, ${y})`, found, bounds);
  };
}

/** A quantity that may be missing in places, as a level is on dry land. Another stands in for it there. */
export function orElse(
  name: string,
  value: unknown,
  otherwise: (x: number, y: number) => number,
  { geographic }: TriangleMesh,
  check: Checks,
): Quantity {
  const read = pointSampler(check, name, value, geographic);
  if (!(value instanceof Field || value instanceof MeshField)) return typeof value === "number" ? value : read;
  const isMissing = (x: number, y: number): boolean => {
    try {
      return Number.isNaN(value.at(x, y));
    } catch {
      // The point is outside the field, which the sampler has better words for.
      return false;
    }
  };
  return (x, y) => isMissing(x, y) ? otherwise(x, y) : read(x, y);
}
