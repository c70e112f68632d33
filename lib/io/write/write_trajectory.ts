import { VERSION } from "../../support/mod.ts";
import { writeAtomically } from "./files.ts";
import { netcdfFormat, type NewAttributes } from "./netcdf.ts";

/** Saves the states of an ordinary differential equation as NetCDF: `y(time, component)`, in the problem's own units. */
export function writeTrajectory(
  path: string,
  times: readonly number[],
  states: readonly Float64Array[],
  attributes: NewAttributes,
): void {
  const values = states.flatMap((state) => [...state]);
  const { header } = netcdfFormat({
    dimensions: new Map([["time", times.length], ["component", states[0].length]]),
    variables: [
      { name: "time", type: "double", dimensions: ["time"], attributes: { axis: "T" }, values: times },
      { name: "y", type: "double", dimensions: ["time", "component"], attributes: { long_name: "state" }, values },
    ],
    attributes,
    provenance: { source: `Seiche ${VERSION}` },
  });
  writeAtomically(path, [header]);
}
