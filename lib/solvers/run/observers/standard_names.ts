import { type AnyField, Field3D } from "../../../grids/mod.ts";
import type { Model } from "../../model.ts";

/** CF's names for the fields of a model with a free surface, by their name and units here. */
const FREE_SURFACE = new Map([
  ["eta m", "sea_surface_height_above_geoid"],
  ["depth m", "sea_floor_depth_below_sea_surface"],
  ["u m/s", "barotropic_sea_water_x_velocity"],
  ["v m/s", "barotropic_sea_water_y_velocity"],
  ["speed m/s", "sea_water_speed"],
  ["vorticity 1/s", "ocean_relative_vorticity"],
]);

/** A field's CF standard name, where there is no doubt about it: `u` is a current only beside an `eta` in metres. */
export function standardName({ fieldUnits }: Model, name: string, field: AnyField): string | undefined {
  const known = fieldUnits.eta === "m" ? FREE_SURFACE.get(`${name} ${field.units}`) : undefined;
  return field instanceof Field3D ? known?.replace("barotropic_", "") : known;
}
