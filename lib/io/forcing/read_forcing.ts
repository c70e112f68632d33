import { type Field, Forcing, weightedSum, weightsAt } from "../../grids/mod.ts";
import { Checks, quoteAll, show } from "../../support/mod.ts";
import { gridVariables } from "../grid/netcdf_grid.ts";
import { checkPlacing } from "../grid/window.ts";
import { checkedPath, InputFile } from "../input_file.ts";
import { chooseVariable } from "../netcdf/coordinates.ts";
import { type Dataset, textOf, type Variable } from "../netcdf/dataset.ts";
import { netcdfOpener } from "../netcdf/open.ts";
import { AIR_DENSITY, checkedDrag, type DragLaw } from "./drag.ts";
import { FRAME_OPTIONS, type FrameOptions, MapSequence } from "./frames.ts";

/** Options of {@linkcode readForcing}. */
export interface ReadForcingOptions extends FrameOptions {
  /** Default: the only one. */
  variable?: string;
}

/** Options of {@linkcode readWind}. */
export interface ReadWindOptions extends FrameOptions {
  /** The variables of the eastward and northward wind at 10 m, or of the stress. Default: found by their names. */
  variables?: readonly [string, string];
  /** How wind becomes stress. Default `"garratt"`. */
  drag?: DragLaw;
}

/** Opens a file, and makes sequences of the variables that a function picks from it. */
async function sequencesIn(
  file: InputFile,
  options: FrameOptions,
  pick: (dataset: Dataset, candidates: Variable[]) => Variable[],
): Promise<MapSequence[]> {
  checkPlacing(file.check, options);
  const open = await netcdfOpener(file);
  if (!open) throw file.malformed("it is not NetCDF; a record in time at one place is read with readSeries");
  using dataset = open(file);
  return pick(dataset, gridVariables(dataset)).map((variable) => new MapSequence(dataset, open, variable, options));
}

function forcingOf(maps: MapSequence, summary: string, frame: (time: number) => Field): Forcing {
  return new Forcing({ summary, span: maps.span, around: (time) => maps.around(time), frame });
}

/**
 * Maps in time from a NetCDF file, such as air pressure, for any option of a model that may vary. They are converted to
 * SI units, and interpolated bilinearly in space and linearly in time. A run holds two of them at a time.
 *
 * @example A run's own output as the forcing of another
 * ```ts
 * import { assertStringIncludes } from "@std/assert";
 * import { planeGrid, readForcing, run, shallowWater } from "../../../mod.ts";
 *
 * const path = `${await Deno.makeTempDir()}/basin.nc`;
 * const basin = shallowWater(planeGrid({ size: [8, 8], extent: [8e3, 8e3] }), { depth: 10 });
 * await run(basin, { until: 600, output: { path, every: 60 } });
 * assertStringIncludes(String(await readForcing(path, { variable: "eta" })), "11 maps");
 * ```
 */
export async function readForcing(path: string | URL, options: ReadForcingOptions = {}): Promise<Forcing> {
  using file = new InputFile(checkedPath(new Checks("read forcing"), "path", path));
  const { variable } = file.check.options(options, ["variable", ...FRAME_OPTIONS]);
  const [maps] = await sequencesIn(file, options, (dataset, all) => [chooseVariable(dataset, all, variable, "maps")]);
  return forcingOf(maps, maps.summary, (time) => maps.at(time));
}

/** The eastward and northward parts, as ERA5, GFS, NCEP and CF name them. */
const COMPONENTS = [
  /^(u|u_?10m?|10u|u_?wnd|u_?wind|ugrd_?10m|uas|wind_?[ux]|tau_?x|[ux]_?stress|(surface_downward_)?(eastward|x)_(wind|stress))$/i,
  /^(v|v_?10m?|10v|v_?wnd|v_?wind|vgrd_?10m|vas|wind_?[vy]|tau_?y|[vy]_?stress|(surface_downward_)?(northward|y)_(wind|stress))$/i,
];

function windVariables(dataset: Dataset, candidates: Variable[], asked: unknown): Variable[] {
  const { check } = dataset.file;
  if (asked !== undefined) {
    if (!Array.isArray(asked) || asked.length !== 2) {
      throw check.type(`variables must be two names, got ${show(asked)}`);
    }
    return asked.map((name) => chooseVariable(dataset, candidates, check.string("each of variables", name), "wind"));
  }
  return COMPONENTS.map((pattern) => {
    const found = candidates.filter((one) => pattern.test(one.name) || pattern.test(textOf(one, "standard_name")));
    if (found.length === 1) return found[0];
    throw check.range(
      `pass the eastward and northward wind as variables, from ${quoteAll(candidates.map(({ name }) => name))}`,
    );
  });
}

/**
 * The wind of a NetCDF file as the `windStress` of a model, in Pa. Each map of wind at 10 m becomes stress by
 * τ = ρ C |U| U with ρ = 1.225 kg/m³, and is then interpolated as by {@linkcode readForcing}. A file that holds stress
 * is used as it is.
 *
 * @example Ten metres a second
 * ```ts
 * import { assertAlmostEquals } from "@std/assert";
 * import { pde, planeGrid, readWind, run } from "../../../mod.ts";
 *
 * const grid = planeGrid({ size: [4, 4], extent: [4e3, 4e3] });
 * const output = `${await Deno.makeTempDir()}/wind.nc`;
 * const air = { fields: { u: "centre", v: "centre" }, equations: "dt(u) = 0; dt(v) = 0", initial: { u: 10 } } as const;
 * await run(pde(grid, air), { dt: 60, steps: 1, output });
 *
 * const { x } = await readWind(output, { drag: 0.002 });
 * const sum = pde(grid, { fields: { impulse: "centre" }, parameters: { stress: x }, equations: "dt(impulse) = stress" });
 * assertAlmostEquals((await run(sum, { dt: 60, steps: 1 })).fields.impulse.at(2e3, 2e3), 60 * 1.225 * 0.002 * 100);
 * ```
 */
export async function readWind(path: string | URL, options: ReadWindOptions = {}): Promise<{ x: Forcing; y: Forcing }> {
  using file = new InputFile(checkedPath(new Checks("read wind"), "path", path));
  const { check } = file;
  const { variables, drag = "garratt" } = check.options(options, ["variables", "drag", ...FRAME_OPTIONS]);
  const [coefficient, law] = checkedDrag(check, drag);
  const parts = await sequencesIn(file, options, (dataset, all) => windVariables(dataset, all, variables));
  const { units } = parts[0];
  if (units !== parts[1].units || !["m/s", "Pa", ""].includes(units)) {
    throw check.range(`the wind is in ${quoteAll(parts.map((part) => part.units))}, not in units of speed or stress`);
  }
  if (!parts[0].keepsTimeWith(parts[1])) throw check.range("the two parts of the wind are given at different times");
  if (units === "Pa" && options.drag !== undefined) throw check.range("the file holds stress already; leave out drag");
  const [x, y] = parts.map((own, axis) => {
    if (units === "Pa") return forcingOf(own, own.summary, (time) => own.at(time));
    return forcingOf(own, `${own.summary}, as stress by ${law}`, (time) => {
      const other = parts[1 - axis].at(time);
      const clamped = (value: number, points: readonly number[]): number =>
        Math.min(Math.max(value, points[0]), points[points.length - 1]);
      return own.at(time).map((along, east, north) => {
        // On a staggered grid the other part has points of its own, which may stop half a cell short.
        const weights = weightsAt(other, east, north) ??
          weightsAt(other, clamped(east, other.x), clamped(north, other.y))!;
        const speed = Math.hypot(along, weightedSum(other.values.data, weights));
        return Number.isNaN(speed) ? NaN : AIR_DENSITY * coefficient(speed) * speed * along;
      }, { units: "Pa" });
    });
  });
  return { x, y };
}
