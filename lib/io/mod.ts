/** Readers and writers. */
export { readGrid, type ReadGridOptions } from "./grid/read_grid.ts";
export { isArchive, readArchive, writeArchive } from "./archive.ts";
export { checkedPath, InputFile } from "./input_file.ts";
export { checkedInstant } from "./text/dates.ts";
export { CfDataset, plainName } from "./write/cf.ts";
export { csvFormat } from "./write/csv.ts";
export { alreadyExists, exists } from "./write/files.ts";
export { netcdfFormat, type NewAttributes } from "./write/netcdf.ts";
export { RecordFile, type RecordFormat, type Written } from "./write/record_file.ts";
export { type Survey, survey } from "./survey.ts";
export { writeTrajectory } from "./write/write_trajectory.ts";
export { writeNetcdf } from "./write/write_netcdf.ts";
export { readForcing, type ReadForcingOptions, readWind, type ReadWindOptions } from "./forcing/read_forcing.ts";
export { readMesh, type ReadMeshOptions } from "./mesh/read_mesh.ts";
export { readSeries, type ReadSeriesOptions } from "./series/read_series.ts";
export { AIR_DENSITY, checkedDrag, type DragLaw } from "./forcing/drag.ts";
