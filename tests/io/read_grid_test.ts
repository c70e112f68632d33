import { assertAlmostEquals, assertEquals, assertLess, assertRejects, assertStringIncludes } from "@std/assert";
import { Field, gridOf, readGrid, run, shallowWater, writeNetcdf } from "../../mod.ts";
import { netcdfFormat } from "../../lib/io/write/netcdf.ts";
import { errorOf, random, withWarnings } from "../_helpers.ts";
import { contents, fixture, fixtures, freshPath, saved } from "./_files.ts";
import { sparseGlobe } from "./_large.ts";

const axis = (first, step, count) => Array.from({ length: count }, (_, k) => first + k * step);

function theMap(k = 0) {
  const [x, y] = [axis(10, 0.25, 21), axis(50, 0.25, 19)];
  const values = y.flatMap((north) =>
    x.map((east) => east === 11 && north === 51 ? NaN : 8 * east - 12 * north + 100 * k)
  );
  return new Field({ x, y, values, geographic: true });
}

const esri = (corner, cell, body = "1 2 3\n4 5 6\n") =>
  `ncols 3\nnrows 2\nxllcorner ${corner[0]}\nyllcorner ${corner[1]}\ncellsize ${cell}\n${body}`;

Deno.test("readGrid() gives one map, whole or cropped, from every layout that netCDF and GDAL write", async () => {
  const crop = { x: [10.6, 14.3], y: [50.5, 54] };
  assertEquals(fixtures("map_").length, 14);
  for (const name of fixtures("map_")) {
    const path = saved(Deno.readFileSync(fixture(name)));
    assertEquals(contents(await readGrid(path)), contents(theMap()), name);
    assertEquals(contents(await readGrid(path, { crop })), contents(theMap().crop(crop)), name);
  }
  for (const name of fixtures("two_")) {
    assertEquals(contents(await readGrid(fixture(name), { variable: 1 })), contents(theMap(1)), name);
    await assertRejects(() => readGrid(fixture(name)), RangeError, '"Band1", "Band2"');
  }
});

Deno.test("readGrid() lists the variables, and selects a time and a level", async () => {
  const read = (options) => readGrid(fixture("stack.nc"), { variable: "z", ...options });
  await assertRejects(() => readGrid(fixture("stack.nc")), RangeError, '"z" (height), "depth" (km)');
  await assertRejects(() => read({ variable: "dept" }), RangeError, 'did you mean "depth"');
  assertEquals(contents(await read({ select: { time: "2021-09-02 16:00", level: 500 } })), contents(theMap(3)));
  assertEquals(contents(await read({ index: { valid: -1 }, select: { plev: 850 } })), contents(theMap(4)));
  await assertRejects(() => read({ select: { time: "2021-09-02 17:00" } }), RangeError, "nearest is 2021-09-02 16:00");
  await assertRejects(() => read({ index: { time: 3 } }), RangeError, "below 3");
  const [first, warnings] = await withWarnings(() => read({}));
  assertEquals(contents(first), contents(theMap()));
  assertStringIncludes(warnings[0], "index: { valid: 0, plev: 0 }");
});

Deno.test("a depth in km that is positive down keeps its sign when read, and becomes the right bed", async () => {
  const field = await readGrid(fixture("stack.nc"), { variable: "depth" });
  assertEquals([field.units, field.positive], ["km", "down"]);
  assertAlmostEquals(field.at(10, 50), 0.52, 1e-7);
  const volume = async (options) =>
    (await run(shallowWater(gridOf(field), options), { steps: 0, backend: "reference" })).diagnostics.volume;
  const expected = await volume({ bed: theMap() });
  assertAlmostEquals(await volume({ bed: field }) / expected, 1, 1e-7);
  assertAlmostEquals(await volume({ depth: field.crop({}) }) / expected, 1, 1e-7);
  await assertRejects(() => volume({ bed: field.map((value) => -value, { units: "degC" }) }), RangeError, '"degC"');
  await assertRejects(() => volume({ bed: field.map((value) => -1000 * value) }), RangeError, "converted already");
});

Deno.test("readGrid() crops across the seam of a global file, in either convention and every format", async () => {
  const height = (x, y) => (x + 720) % 360 + 1000 * y;
  for (const west of [-175, 5]) {
    const [x, y] = [axis(west, 10, 36), [-5, 5]];
    const globe = new Field({
      x,
      y,
      values: y.flatMap((north) => x.map((east) => height(east, north))),
      geographic: true,
    });
    const netcdf = freshPath();
    writeNetcdf(netcdf, globe);
    const rows = y.toReversed().map((north) => x.map((east) => height(east, north)).join(" ")).join("\n");
    const ascii = saved(`ncols 36\nnrows 2\nxllcenter ${west}\nyllcenter -5\ncellsize 10\n${rows}`);
    const table = saved(x.flatMap((east) => y.map((north) => `${east} ${north} ${height(east, north)}`)).join("\n"));
    for (const path of [netcdf, ascii, table]) {
      for (const [limits, first] of [[[160, -160], 165], [[-20, 20], -15], [[340, 380], 345]]) {
        const [field] = await withWarnings(() => readGrid(path, { crop: { x: limits } }));
        assertEquals(field.x, axis(first, 10, 4), `${path} ${limits}`);
        assertEquals(errorOf(field, height), 0);
      }
    }
  }
});

Deno.test("readGrid() takes a region of a 7 GB file at the cost of the region", async () => {
  const path = sparseGlobe(freshPath(), [[10.002, 20.002, -1234]]);
  assertLess(7e9, Deno.statSync(path).size);
  const before = Deno.memoryUsage().external;
  const region = await readGrid(path, { crop: { x: [9, 11], y: [19, 21] } });
  assertLess(Deno.memoryUsage().external - before, 5e7);
  assertEquals([region.x.length, region.values.data.filter((value) => value !== 0)], [480, Float64Array.of(-1234)]);
  await assertRejects(() => readGrid(path), RangeError, "crop");
});

Deno.test("readGrid() tells degrees from metres, and warns where it could be either", async () => {
  const judged = async (path, options = {}) => {
    const [field, warnings] = await withWarnings(() => readGrid(path, options));
    return [field.geographic, warnings.length];
  };
  assertEquals(await judged(saved(esri([0, 0], 0.014))), [false, 0]);
  assertEquals(await judged(saved(esri([500000, 4e6], 25))), [false, 0]);
  assertEquals(await judged(saved(esri([-83.7, 41.3], 1 / 60))), [true, 0]);
  assertEquals(await judged(saved(esri([0, 0], 1 / 240))), [true, 0]);
  assertEquals(await judged(saved(esri([3, 50], 0.1))), [true, 1]);
  assertEquals(await judged(saved(esri([-0.1, -0.1], 0.1))), [false, 0]);
  const path = saved(esri([3, 50], 0.1));
  assertEquals(await judged(path, { geographic: false }), [false, 0]);
  Deno.writeTextFileSync(`${path}.prj`, 'PROJCS["flume",GEOGCS["WGS 84"]]');
  assertEquals(await judged(path), [false, 0]);
  Deno.writeTextFileSync(`${path}.prj`, 'PROJCS["plane",GEOGCS["NAD83",UNIT["Degree",0.01745]],UNIT["Foot",0.3048]]');
  assertAlmostEquals((await readGrid(path)).x[0], 3.05 * 0.3048, 1e-15);
});

Deno.test("readGrid() knows corners from centres, and GeoClaw's headers", async () => {
  const expected = { x: [1005, 1015, 1025], y: [2005, 2015], values: [4, NaN, 6, 1, 2, 3], geographic: false };
  for (
    const text of [
      "NCOLS 3\nNROWS 2\nXLLCORNER 1000\nYLLCORNER 2000\nCELLSIZE 10\nNODATA_value -9999\n1 2 3\n4 -9999.0 6",
      "Survey of 1998\n\nncols 3\nnrows 2\nxllcenter 1005\nyllcenter 2005\ndx 10\ndy 10\n\n1 2\n3 4 -9999\n6\n",
      "3 ncols\n2 nrows\n1.005D+03 xlower\n2005 ylower\n10 10 cellsize\n-99 nodata_value\n1\n2\n3\n4\n-99\n0.6d1\n",
      "ncols,3,\nnrows,2,\nxllcorner,1000,\nyllcorner,2000,\ncellsize,10,\nnodata_value,-9,\n1,2,3\n4,-9,6\n",
      "ncols;3\nnrows;2\nxllcorner;1000,0\nyllcorner;2000\ncellsize;10\nnodata_value;-9\n1,0;2;3\n4;-9;6,0\n",
    ]
  ) assertEquals(contents(await readGrid(saved(text))), expected, text);
});

Deno.test("readGrid() puts gridded points in place, with holes, uneven axes and any order of columns", async () => {
  const field = await readGrid(saved("depth (ft);Lat;Lon\n3;51;1\n1;50;1\n2;50;1,5\n5;50;3,7\n4;51;3,7\n"));
  assertEquals(contents(field), { x: [1, 1.5, 3.7], y: [50, 51], values: [1, 2, 5, 3, NaN, 4], geographic: true });
  assertEquals([field.name, field.units], ["depth", "ft"]);
  const islands = await readGrid(saved([0, 100, 200, 500].flatMap((x) => [`${x} 0 1`, `${x} 100 2`]).join("\n")));
  assertEquals([islands.x, islands.at(300, 0)], [[0, 100, 200, 300, 400, 500], NaN]);
  const seam = await readGrid(saved("lon lat z\n179 0 1\n-180 0 2\n-179 0 3\n179 1 4\n-180 1 5\n-179 1 6\n"));
  assertEquals([seam.x, seam.at(-179, 1)], [[179, 180, 181], 6]);
});

Deno.test("readGrid() interpolates scattered points exactly on a plane, and to second order on a bowl", async () => {
  const errorWith = async (count, surface) => {
    const next = random(7);
    const points = [
      [0, 0],
      [1000, 0],
      [0, 1000],
      [1000, 1000],
      ...Array.from({ length: count }, () => [1000 * next(), 1000 * next()]),
    ];
    const path = saved(points.map(([x, y]) => `${x} ${y} ${surface(x, y)}`).join("\n"));
    const { values } = (await readGrid(path, { spacing: 20, crop: { x: [200, 800], y: [200, 800] } })).map((z, x, y) =>
      z - surface(x, y)
    );
    return Math.hypot(...values.data);
  };
  assertLess(await errorWith(200, (x, y) => 3 * x - y), 1e-9);
  const bowl = (x, y) => x * x + y * y;
  assertAlmostEquals(Math.log(await errorWith(250, bowl) / await errorWith(4000, bowl)) / Math.log(4), 2, 0.2);
  const [field, warnings] = await withWarnings(() =>
    readGrid(saved("0 0 1\n900 10 2\n10 800 3\n300 200 4\n100 500 5\n"))
  );
  assertStringIncludes(warnings[0], "spacing");
  assertEquals(field.values.data.at(-1), NaN);
});

Deno.test("readGrid() names the file, the place and the cause of what it cannot read", async () => {
  const cut = (name, share) => {
    const bytes = Deno.readFileSync(fixture(name));
    return bytes.subarray(0, Math.floor(share * bytes.length));
  };
  for (
    const [content, cause] of [
      ["", "the file is empty"],
      ["<!DOCTYPE html><title>404</title>", "web page"],
      [Uint8Array.of(0x1f, 0x8b, 8, 0), "gzip"],
      [esri([0, 0], 1, "1 2 3\n4 5\n"), "line 7 has 2 values, but ncols is 3"],
      [esri([0, 0], 1, "1 2 3\n"), "after 3 of 6 values"],
      [esri([0, 0], 1, "1 2 3\n4 5 6\n7 8 9\n"), "line 8 goes on"],
      [esri([0, 0], 1, "1 2 3\n4 x 6\n"), 'line 7 has "x"'],
      [esri([0, 0], 1, "1.5 2 3\n4 5,5 6\n"), "line 7"],
      [esri([0, 0], -1), "cellsize must be positive"],
      [esri([0, 0], 1).replace("ncols 3", "ncols 2000000000"), "above the limit"],
      [esri([0, 0], 1).replace("3\nnrows 2", "4000\nnrows 4000"), "claims 4000 × 4000 values"],
      ["0 0 1\n0 100 2\n100 0 3\n100 100 4\n0 0 5\n", "(0, 0) is given twice"],
      ["x y z\n0 0 1\n0 100 2\n100 0\n100 100 4\n", "line 4 has 2 cells"],
      [cut("map_packed.nc", 0.9), 'variable "z" (19 × 21) ends at byte'],
      [cut("map_packed.nc", 0.05), "inside its header"],
      [cut("stack.nc", 0.99), "truncated"],
      [cut("map_deflated.nc", 0.9), "truncated"],
      [cut("map_strips.tif", 0.9), "truncated"],
      [cut("map_tiled.tif", 0.1), "truncated"],
    ]
  ) {
    const path = saved(content);
    assertStringIncludes((await assertRejects(() => readGrid(path), Error, cause)).message, path);
  }
  await assertRejects(() => readGrid(freshPath()), Deno.errors.NotFound, "no such file");
  await assertRejects(() => readGrid(fixture("stack.nc"), { region: {} }), TypeError, 'unknown option "region"');
  await assertRejects(() => readGrid(fixture("map_strips.tif"), { index: { time: 0 } }), TypeError, "does not apply");
  await assertRejects(
    () => readGrid(fixture("map_packed.nc"), { crop: { y: [0, 1] } }),
    RangeError,
    "50 to 54.5° north",
  );
});

Deno.test("readGrid() finds x and y by any usual heading, and otherwise says which it took", async () => {
  const table = (heading, rows = ["50,1,10", "50,2,11", "51,1,12", "51,2,13"]) =>
    saved([heading, ...rows.map((row, k) => heading.split(",").length > 3 ? `${k},${row}` : row)].join("\n"));
  const expected = { x: [1, 2], y: [50, 51], values: [10, 11, 12, 13], geographic: true };
  for (
    const heading of [
      "lat,lng,z",
      "Lat.,Long.,z",
      "lat deg,lon deg,z",
      "Breite,Länge,Tiefe",
      "y (degrees),x (degrees),z",
      ",decLat,decLon,z",
    ]
  ) {
    assertEquals(await withWarnings(async () => contents(await readGrid(table(heading)))), [expected, []], heading);
  }
  for (const heading of ["N,E,Z", "North,East,Z", "FID,POINT_Y,POINT_X,z", "id,y_utm,x_utm,n"]) {
    assertEquals(contents(await readGrid(table(heading), { geographic: true })), expected, heading);
  }
  assertEquals(contents(await readGrid(table("a,b,c"), { geographic: true, positions: ["b", 0] })), expected);
  const [, warnings] = await withWarnings(() => readGrid(table("id,a,b,c"), { geographic: false }));
  assertStringIncludes(warnings[0], 'positions: ["a", "b"]');
  const mirrored = await readGrid(table("lat (°S),lon (deg W),z"));
  assertEquals([mirrored.x, mirrored.y, mirrored.at(-1, -50)], [[-2, -1], [-51, -50], 10]);
  await assertRejects(() => readGrid(table("a,b,c"), { positions: [0, "a"] }), RangeError, "twice");
  const grass = "north: 200\nsouth: 0\neast: 300\nwest: 0\nrows: 2\ncols: 3\n1 2 3\n4 5 6\n";
  await assertRejects(() => readGrid(saved(grass)), SyntaxError, "GRASS");
});

Deno.test("readGrid() finds NetCDF positions however they are marked, and takes no count for one", async () => {
  const [lon, lat] = [[-3, -2, -1], [50, 51]];
  const read = (variables, attributes = {}) => {
    const all = [["z", ["j", "i"], [1, 2, 3, 4, 5, -9], { FillValue: -9, ...attributes }], ...variables]
      .map(([name, dimensions, values, attributes = {}]) => ({ name, type: "double", dimensions, attributes, values }));
    const dimensions = new Map([["j", 2], ["i", 3]]);
    return readGrid(saved(netcdfFormat({ dimensions, variables: all, attributes: {}, provenance: {} }).header));
  };
  const own = (x, y, east = lon) => [["i", ["i"], east, x], ["j", ["j"], lat, y]];
  const counts = [["i", ["i"], [1, 2, 3]], ["j", ["j"], [1, 2]]];
  const north = ["lat_rho", ["j", "i"], [50, 50, 50, 51, 51, 51]];
  for (
    const [variables, attributes] of [
      [own({ long_name: "Longitude", units: "degrees" }, { long_name: "Latitude", units: "degrees" })],
      [own({ units: "decimal degrees" }, { units: "decimal degrees" })],
      [own({ units: "degrees_west" }, { units: "°N" }, [3, 2, 1])],
      [[...own(), ["crs", [], [0], { grid_mapping_name: "latitude_longitude" }]], { grid_mapping: "crs" }],
      [[...counts, ["lon", ["i"], lon], ["lat", ["j"], lat]]],
      [[...counts, ["lon_rho", ["j", "i"], [...lon, ...lon]], north]],
    ]
  ) {
    const expected = { x: lon, y: lat, values: [1, 2, 3, 4, 5, NaN], geographic: true };
    assertEquals(await withWarnings(async () => contents(await read(variables, attributes))), [expected, []]);
  }
  const bent = ["lon", ["j", "i"], [...lon, -2.5, -1.5, -0.5]];
  await assertRejects(() => read([...counts, bent, north]), SyntaxError, "curvilinear");
  assertEquals((await read(own({ units: "nautical_mile" }, { units: "nmi" }))).x, lon.map((x) => 1852 * x));
  const [, warnings] = await withWarnings(() => read(own({ units: "furlongs" }, { units: "m" })));
  assertStringIncludes(warnings[0], 'unknown units "furlongs"');
});
