import { assertAlmostEquals, assertRejects } from "@std/assert";
import { hours, lonLatGrid, pde, readForcing, readWind, run, shallowWater } from "../../mod.ts";
import { netcdfFormat } from "../../lib/io/write/netcdf.ts";
import { sharedData, sharedTest } from "../_shared.ts";
import { freshPath } from "./_files.ts";

const [lon, lat] = [[350, 355, 360, 365], [60, 55, 50]];

/** A file of maps at hours 0, 6 and 12 of 2020. Each variable is its units and a function of position and hour. */
function weather(variables, timeUnits = "hours since 2020-01-01") {
  const axis = (name, values, units) => ({ name, type: "double", dimensions: [name], attributes: { units }, values });
  const maps = Object.entries(variables).map(([name, [units, value]]) => {
    const values = [0, 6, 12].flatMap((hour) => lat.flatMap((y) => lon.map((x) => value(x - 360, y, hour))));
    return { name, type: "double", dimensions: ["time", "lat", "lon"], attributes: { units }, values };
  });
  const path = freshPath();
  const axes = [
    axis("lon", lon, "degrees_east"),
    axis("lat", lat, "degrees_north"),
    axis("time", [0, 6, 12], timeUnits),
  ];
  const dimensions = new Map([["time", 3], ["lat", 3], ["lon", 4]]);
  Deno.writeFileSync(
    path,
    netcdfFormat({ dimensions, variables: [...axes, ...maps], attributes: {}, provenance: {} }).header,
  );
  return path;
}

const grid = lonLatGrid({ size: [4, 3], x: [-4, 4], y: [52, 58] });

/** The mean of a forcing from time 0, at (-1, 55). */
async function meanOf(forcing, until, on = grid, at = [-1, 55]) {
  const model = pde(on, { fields: { sum: "centre" }, parameters: { forcing }, equations: "dt(sum) = forcing" });
  return (await run(model, { dt: hours, until, backend: "reference" })).fields.sum.at(...at) / until;
}

Deno.test("readForcing() interpolates in space and time, in SI units, from an epoch or round a period", async () => {
  const path = weather({ msl: ["hPa", (x, y, hour) => 1000 + 2 * x + y + hour] });
  assertAlmostEquals(await meanOf(await readForcing(path), 12 * hours), 100 * (1053 + 6), 1e-8);
  assertAlmostEquals(
    await meanOf(await readForcing(path, { epoch: "2020-01-01 05:00" }), 4 * hours),
    100 * (1053 + 7),
    1e-8,
  );
  assertAlmostEquals(
    await meanOf(await readForcing(path, { period: 18 * hours, epoch: "2019-01-01" }), 36 * hours),
    100 * (1053 + 6),
    1e-8,
  );
  const forcing = await readForcing(path);
  await assertRejects(() => meanOf(forcing, 13 * hours), RangeError, "covers t = 0 to 43200 s");
  Deno.writeFileSync(path, new Uint8Array(4), { append: true });
  await assertRejects(() => meanOf(forcing, hours), SyntaxError, "has changed");
  await assertRejects(() => readForcing(weather({ a: ["", () => 1] }, "months")), RangeError, "pass period");
});

Deno.test("readForcing() carries values into missing areas only as far as it is told", async () => {
  const path = weather({ a: ["", (x) => x >= 0 ? NaN : 3] });
  assertAlmostEquals(await meanOf(await readForcing(path), hours, grid, [3, 55]), 3, 1e-12);
  await assertRejects(async () => await meanOf(await readForcing(path, { fill: 0 }), hours), RangeError, "is NaN at");
});

Deno.test("readWind() turns wind into stress by the stated law, and leaves stress as it is", async () => {
  const path = weather({ u10: ["m s**-1", () => 12], v10: ["knots", () => -16 * 3600 / 1852] });
  const laws = [[undefined, 2.09e-3], ["large-pond", 1.79e-3], ["smith-banke", 1.95e-3], ["wu", 2.1e-3], [1e-3, 1e-3], [
    (speed) => speed / 1e4,
    2e-3,
  ]];
  for (const [drag, coefficient] of laws) {
    const { x, y } = await readWind(path, { drag });
    assertAlmostEquals(await meanOf(x, hours), 1.225 * coefficient * 20 * 12, 1e-12);
    assertAlmostEquals(await meanOf(y, hours), -1.225 * coefficient * 20 * 16, 1e-12);
  }
  const stress = await readWind(weather({ taux: ["dyn/cm^2", () => 2], tauy: ["N m-2", () => 0] }));
  assertAlmostEquals(await meanOf(stress.x, hours), 0.2, 1e-14);
  await assertRejects(() => readWind(weather({ a: ["m/s", () => 1], b: ["m/s", () => 1] })), RangeError, '"a", "b"');
});

Deno.test("files of wind and pressure drive a basin as the same numbers do", async () => {
  const pressure = (x, y, hour) => 101000 + 50 * x - 20 * y + 10 * hour;
  const path = weather({ u10: ["m/s", () => 10], v10: ["m/s", () => 0], msl: ["Pa", pressure] });
  const level = async (options) =>
    (await run(shallowWater(grid, { depth: 50, ...options }), { dt: 600, until: 9 * hours, backend: "reference" }))
      .fields.eta.at(3, 55);
  assertAlmostEquals(
    await level({
      windStress: await readWind(path, { drag: 1e-3 }),
      airPressure: await readForcing(path, { variable: "msl" }),
    }),
    await level({ windStress: { x: 0.1225 }, airPressure: (x, y, t) => pressure(x, y, t / hours) }),
    1e-11,
  );
});

sharedTest("real forecasts and climatologies drive a model", async () => {
  const point = (x, y) => [lonLatGrid({ size: [1, 1], x: [x - 0.1, x + 0.1], y: [y - 0.1, y + 0.1] }), [x, y]];
  const first = async (forcing, x, y) => {
    const [cell, at] = point(x, y);
    const model = pde(cell, {
      fields: { a: "centre" },
      parameters: { forcing },
      equations: "dt(a) = 0\nb = forcing",
      outputs: ["b"],
    });
    return (await run(model, { dt: 1, steps: 0, backend: "reference" })).fields.b.at(...at);
  };
  const gfs = sharedData("formats/netcdf/gfs_wind.nc");
  assertAlmostEquals(
    await first(await readForcing(gfs, { variable: "msletmsl", epoch: "2021-09-02 18:00" }), 13, 33.25),
    101575,
    0.5,
  );
  assertAlmostEquals(
    await first((await readWind(gfs, { drag: (speed) => 0.01 / Math.max(speed, 1) })).x, 13, 33.25),
    0.01225 * -10.73816,
    1e-7,
  );
  const coads = await readForcing(sharedData("global/coads_winds.cdf"), { variable: "UWND", period: 8766 * hours });
  assertAlmostEquals(await first(coads, -123, -29), -2.391818, 1e-6);
  const { x } = await readWind(sharedData("global/trenberth_wind_stress_4deg.nc"), { period: 12 });
  assertAlmostEquals(x.frames.frame(0.5, 2).at(216, -26), -0.02564312, 1e-8);
});
