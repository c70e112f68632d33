// Output is opened by the tools that users have. Where CI is set they must be there, and xarray is installed.
import { assertEquals, assertStringIncludes } from "@std/assert";
import { existsSync } from "node:fs";
import { lonLatGrid, run, shallowWater } from "../../mod.ts";
import { capture, environmentFolder, pythonWith } from "../../lib/cli/python.ts";
import { Ramp } from "../solvers/_mesh_model.ts";
import { freshPath } from "./_files.ts";

const inCi = Boolean(Deno.env.get("CI"));
const works = (command, ...args) => capture(command, args).then(() => true, () => false);

function testWith(present, cure, name, fn) {
  Deno.test({ name: present || inCi ? name : `${name} [skipped: ${cure}]`, ignore: !(present || inCi), fn });
}

const paths = ["fields.nc", "gauges.nc", "mesh.nc"].map(freshPath);
const grid = lonLatGrid({ size: [8, 3], x: [0, 360], y: [-60, -30], land: (x, y) => x < 45 && y > -40 });
const sea = shallowWater(grid, { depth: 4000, gravity: 9.8, windStress: { x: 0.1 } });
const result = await run(sea, {
  ...{ dt: 600, until: 3600, backend: "reference", gauges: { "Cape Horn": [292, -56] }, means: { fields: ["eta"] } },
  output: { path: paths[0], gauges: paths[1], every: 1800, epoch: "2024-02-29 23:00" },
});
await run(new Ramp(), { dt: 1, steps: 2, output: paths[2], precision: "single" });

testWith(
  await works("sh", "-c", "command -v ncdump"),
  "install netcdf-bin",
  "ncdump prints all of the output",
  async () => {
    const [fields, , mesh] = await Promise.all(paths.map((path) => capture("ncdump", ["-t", path])));
    for (
      const part of ["double u(time, lat, lon_edge)", "(padding: high)", '"2024-02-29 23:30"']
    ) assertStringIncludes(fields, part);
    assertStringIncludes(mesh, "float eta(time, node)");
  },
);

testWith(
  existsSync(environmentFolder("files")),
  "set CI=1 to install xarray",
  "xarray opens the output with no options and no warnings",
  async () => {
    const python = await pythonWith("files", ["xarray", "netCDF4"]);
    const [fields, gauges, mesh] = JSON.parse(
      await capture(python, [`${import.meta.dirname}/open_output.py`, ...paths]),
    );
    assertEquals(fields.times, ["2024-02-29T23:00:00", "2024-02-29T23:30:00", "2024-03-01T00:00:00"]);
    for (const [name, field] of [...Object.entries(result.fields), ["eta_mean", result.means.eta]]) {
      const { dims, last, attrs } = fields.variables[name];
      assertEquals(last.map((value) => value ?? NaN), [...field.values.data], name);
      assertEquals([fields.variables[dims[2]].last, fields.variables[dims[1]].last, attrs.units], [
        field.x,
        field.y,
        field.units,
      ]);
    }
    const { standard_name, grid, location } = fields.variables.v.attrs;
    assertEquals([standard_name, fields.variables[grid].attrs.cf_role, location], [
      "barotropic_sea_water_y_velocity",
      "grid_topology",
      "edge2",
    ]);
    const { scheme, time_step, parameter_windStress_x, source } = fields.attrs;
    assertEquals([scheme, time_step, parameter_windStress_x, source.split(" ")[0]], [
      result.scheme.name,
      600,
      0.1,
      "Seiche",
    ]);
    assertEquals([gauges.times.length, gauges.variables.Cape_Horn.last], [
      7,
      result.gauges["Cape Horn"].values.slice(-1),
    ]);
    const topology = mesh.variables[mesh.variables.eta.attrs.mesh].attrs;
    assertEquals([mesh.variables[topology.face_node_connectivity].last, mesh.variables.eta.last], [[0, 1, 2, 0, 2, 3], [
      0,
      4,
      4,
      0,
    ]]);
  },
);
