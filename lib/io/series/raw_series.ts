import type { TimeAxis } from "../netcdf/time_axis.ts";

/** A series as its file has it. */
export interface RawSeries {
  readonly axis: TimeAxis;
  readonly values: Float64Array;
  readonly name: string;
  readonly units: string;
  readonly position?: readonly number[];
  /** Where a sample stands in the file, as in "line 12". */
  where(sample: number): string;
}
