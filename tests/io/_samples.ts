// Real files, and what netCDF4, GDAL, meshio and numpy read from them. A number is checked to the digits that it has.
import { readGrid, readMesh, readSeries } from "../../mod.ts";
import { sharedData } from "../_shared.ts";
import { type Check, near, same } from "../verify/checks.ts";

const SOURCE = "netCDF4, GDAL, meshio or numpy";

// nx ny, west east south north, min max mean missing, and a value at x y.
const GRIDS = [
  [
    "tsunami/monai/Benchmark_2_Bathymetry.asc",
    "393 244 0.007 5.495 0.007 3.409 -0.13535 0.125 -0.0482957 0 3.297 1.141 -0.03112",
  ],
  [
    "coastal/LakeErie.tiff",
    "6039 1931 -83.71792 -78.68624 41.31125 42.91958 -63.1 0 -6.48529 0 -81.21791 42.16958 -22",
  ],
  [
    "coastal/lake_erie_1min.asc",
    "302 97 -83.71 -78.69332 41.31166 42.91167 -62.818 -0.10355 -18.587 19193 -80.69333 41.92833 -4.3526",
  ],
  ["coastal/north_sea_etopo5.nc", "301 169 -12 13 48 62 -4156 2033 -94.1093 0 3 52.66667 -30"],
  [
    "coastal/gebco_2020_n56.3_s55.2_w12.2_e13.1.nc",
    "216 264 12.20208 13.09792 55.20208 56.29792 -43 185 6.81034 0 12.73958 55.56875 -9",
  ],
  ["coastal/bohai_etopo1.nc", "375 266 117.1667 123.4 36.83333 41.25 -126 1820 78.7418 0 120.9167 38.3 -37"],
  ["global/etopo60.cdf", "360 180 20.5 379.5 -89.5 89.5 -7473.222 5731.146 -1895.98 0 236.5 -29.5 -3745.424"],
  [
    "global/etopo20.cdf",
    "1081 540 20.16667 380.1666 -89.83333 89.83332 -9026.625 6228.812 -1894.7 0 236.1666 -29.83334 -3751.125",
  ],
  ["global/trenberth_wind_stress_4deg.nc", "90 40 0 356 -78 78 -0.1708806 0.2787789 0.0149986 0 216 -26 -0.02564312", {
    variable: "taux",
    index: { month: 0 },
  }],
  [
    "global/trenberth_wind_stress_4deg.nc",
    "90 40 2 358 -80 76 -0.1781369 0.2487954 -0.00267708 0 218 -28 -0.02595914",
    { variable: "tauy", index: { month: 0 } },
  ],
  ["global/trenberth_wind_stress_4deg.nc", "90 40 2 358 -78 78 -5200 0 -2388.21 0 218 -26 -3688.5", {
    variable: "elevation",
  }],
  ["global/coads_winds.cdf", "180 90 21 379 -89 89 -11.6 14.2 -0.0583483 6464 237 -29 -2.391818", {
    variable: "UWND",
    index: { time: 0 },
  }],
  ["global/uv300.nc", "128 64 -180 177.1875 -87.8638 87.8638 -10.68411 55.72831 13.6381 0 33.75 -29.30136 18.77564", {
    variable: "U",
    index: { time: 0 },
  }],
  ["global/eraint_uvz.nc", "480 241 -180 179.25 -90 90 49169.84 57693.2 53882.1 0 36 30 55690.45", {
    variable: "z",
    index: { month: 0, level: 1 },
  }],
  ["global/eraint_uvz.nc", "480 241 -180 179.25 -90 90 -10.06216 37.87546 6.77862 0 36 30 18.68689", {
    variable: "u",
    select: { month: 1, level: 500 },
  }],
  ["formats/netcdf/gmt_tut_bathy.nc", "73 61 -66 -60 30 35 -5475 -89 -4651.91 0 -62.41667 31.66667 -4788"],
  ["formats/netcdf/gmt_HI_topo_04.nc", "181 85 195 210 18 25 -5.784 2.804 -4.5012 0 204 20.33333 -0.531"],
  ["formats/netcdf/gmt_earth_relief_20m_holes.grd", "31 31 0 10 0 10 -4929.5 1601 -1394.18 171 6 3.333333 -1440.5"],
  ["formats/netcdf/gmt_Iceland.nc", "421 121 -26 -12 63 67 -1857 1982 -26.1163 0 -17.6 64.33333 1383"],
  [
    "formats/netcdf/gmt_AFR.nc",
    "300 300 0.01666667 9.983333 0.01666667 9.983333 -5023 3614 -1333.71 0 6.016667 3.35 -1247",
  ],
  [
    "formats/netcdf/gmt_mb.par.surf.1km.sq.nc",
    "160 160 -84000 75000 -78000 81000 -5021.011 -2200.43 -3776.85 0 12000 -25000 -3236.521",
  ],
  ["formats/netcdf/hycom_ts3z.nc4", "33 38 240.48 243.04 32.32 33.8 16.657 19.941 18.8698 272 242 32.8 19.553", {
    variable: "water_temp",
    select: { level: 0 },
  }],
  ["formats/netcdf/gfs_wind.nc", "21 41 10 15 30 40 -11.90816 4.291836 -3.54543 0 13 33.25 -10.73816", {
    variable: "ugrd10m",
    select: { time: "2021-09-02 12:00" },
  }],
  ["formats/netcdf/gfs_wind.nc", "21 41 10 15 30 40 101001.4 101947.2 101622 0 13 33.25 101575", {
    variable: "msletmsl",
    select: { time: "2021-09-02 18:00" },
  }],
  [
    "formats/ascii_grid/gebco_2022_san_diego.asc",
    "607 348 -119.5187 -116.9937 32.33125 33.77708 -3221 1640 -634.337 0 -118.0021 32.81458 -733",
  ],
  ["formats/ascii_grid/irish_sea_center.asc", "55 55 -7 -2.5 51 55.5 -192 632 47.6734 0 -4.25 52.5 -6"],
  ["formats/ascii_grid/etopo1_10min.asc", "7 4 -125 -124 48 48.5 -294 636 56.1786 0 -124.3333 48.16667 462"],
  [
    "formats/ascii_grid/kahului_sample_1s.tt2",
    "65 46 203.519 203.537 20.89009 20.9027 -16.68224 13.339 -2.38573 0 203.53 20.89429 -5.221221",
  ],
  ["formats/geotiff/irish_sea_float32_tiled.tif", "55 55 -7 -2.5 51 55.5 -192 -1 -47.8477 1370 -4.25 52.5 -6"],
  ["formats/xyz/irish_sea.xyz", "55 55 -7 -2.5 51 55.5 -192 632 47.6734 0 -4.25 52.5 -6"],
  ["formats/geotiff/irish_sea_int16_strips.tif", "55 55 -7 -2.5 51 55.5 -192 632 47.6734 0 -4.25 52.5 -6"],
  ["formats/geotiff/irish_sea_int16_deflate_point.tif", "55 55 -7 -2.5 51 55.5 -192 632 47.6734 0 -4.25 52.5 -6"],
  [
    "formats/xyz/MO01.xyz",
    "90 276 139.4112346 139.4332099 42.0779012 42.1458025 -34.47 50 9.77249 0 139.4112346 42.1006173 -27.16",
  ],
];

// nodes, used, triangles, boundary edges, holes, west east south north, area; and the edges of each tag.
const HEADLAND = ["1345 1345 2552 136 0 0 20000 0 6000 1.1748862e+08", { 1: 15, 2: 15, 3: 106 }];
const MESHES = [
  ["coastal/chesapeake_mesh.nc", "7258 7258 13044 1476 3 -77.3244 -75.5304 36.6342 39.6212 1.3574957", {}],
  ["coastal/north_sea.msh", "6565 6565 10920 2280 36 -269684.6 1331463 5354653 7181230 1.7980563e+12", {
    100: 111,
    200: 2169,
  }],
  ["formats/gmsh/headland.msh", ...HEADLAND],
  ["formats/gmsh/headland_41_binary.msh", ...HEADLAND],
  ["formats/gmsh/meander.msh", "2542 2542 4354 728 0 0 9 -9 7 35.566392", { 1: 8, 2: 8, 3: 712 }],
];

// samples missing, first min max mean, fitted M2 S2; and the dates of the first, last and highest.
const JANUARY = "2022-01-01T00:00 2022-01-31T23:00";
const GAUGES = [
  [
    "CO-OPS_8720218_wl.csv",
    "7680 0 0.751 -0.848 1.407 0.21613 0.675 0.09859",
    "2019-08-15T00:00 2019-09-15T23:54 2019-09-04T18:00",
    { variable: "Verified" },
  ],
  ["h037a.nc", "137399 20268 1909 1058 2851 1829.7 134.8 24.63", "2004-04-29T01:00 2019-12-31T23:00 2004-10-20T08:00"],
  ["fdd0057.csv", "40141 0 1263 1093 1641 1371.3", "1905-01-02T00:00 2016-07-31T00:00 2003-09-30T00:00"],
  [
    "IR_TS_TG_Aberdeen_202201.nc",
    "734 0 4.15 0.57 4.96 2.702 1.25 0.3596 -2.0833 57.1500",
    `${JANUARY} 2022-01-02T00:00`,
  ],
  [
    "IR_TS_TG_Whitby_202201.nc",
    "734 0 4.64 1.08 6.3 3.6141 1.587 0.4565 -0.6167 54.4833",
    `${JANUARY} 2022-01-04T05:00`,
  ],
  [
    "IR_TS_TG_Dover_202201.nc",
    "734 0 4.66 0.93 7.47 3.9151 2.223 0.5849 1.3167 51.1167",
    `${JANUARY} 2022-01-04T12:00`,
  ],
];

// samples, first and last time, highest value and its time.
const LABORATORY = [
  ["monai/Benchmark_2_input.txt", "451 0 22.5 0.0161886 12.25"],
  ["monai/output_ch5-7-9.txt", "3992 0 199.55 0.04535 16.85", { variable: "ch9", units: "m" }],
  ["simple_beach/canonical_ts.txt", "1200 0.1 120 0.04541 49.6", { variable: "x/d=0.25" }],
  ["simple_beach/canonical_ts.txt", "480 0.25 120 0.02353 29", { variable: "x/d=9.95" }],
  ["simple_beach/canonical_profiles.txt", "220 -2 19.9 0.0909 -1.8", { variable: "t/tau=55" }],
  ["composite_beach/ts3a.txt", "600 265.05 295 0.017069 280.20", { variable: "G10_M" }],
  ["composite_beach/ts3a_analytical.txt", "191 268.049 296.372 0.02174 280.124", { variable: "Wall" }],
];

/** One check for each of some printed numbers. A whole number stands for itself, to the seven digits of the rest. */
function* printed(file: string, names: string, expected: string, ours: number[]): Generator<Check> {
  const labels = names.split(",");
  for (const [k, text] of expected.split(" ").entries()) {
    const [, decimals = "", power = 0] = /^-?\d+(?:\.(\d+))?(?:e(.+))?$/.exec(text)!;
    const half = decimals
      ? 0.5001 * 10 ** (+power - decimals.length)
      : Math.min(0.5, 5e-6 * Math.max(Math.abs(+text), 1));
    yield near(`${file}: ${labels[k]}`, SOURCE, ours[k], +text, half);
  }
}

function statistics(values: Iterable<number>): number[] {
  let [low, high, sum, count, missing] = [Infinity, -Infinity, 0, 0, 0];
  for (const value of values) {
    if (Number.isNaN(value)) missing++;
    else low = Math.min(low, value), high = Math.max(high, value), sum += value, count++;
  }
  return [low, high, sum / count, missing];
}

const nearest = (axis: readonly number[], value: number) =>
  axis.reduce((best, own) => Math.abs(own - value) < Math.abs(best - value) ? own : best);

/** The amplitudes of M2 and S2 in a least-squares fit of a mean and six constituents. */
function fitted({ time, values }): number[] {
  const speeds = [28.9841042, 30, 28.4397295, 15.0410686, 13.9430356, 57.9682084].map((s) => s * Math.PI / 180 / 3600);
  const normal = Array.from({ length: 13 }, () => new Float64Array(14));
  time.forEach((t, k) => {
    if (Number.isNaN(values[k])) return;
    const row = [...speeds.flatMap((speed) => [Math.cos(speed * t), Math.sin(speed * t)]), 1, values[k]];
    for (let i = 0; i < 13; i++) for (let j = 0; j < 14; j++) normal[i][j] += row[i] * row[j];
  });
  for (const [i, pivot] of normal.entries()) {
    for (const row of normal) if (row !== pivot) row.set(row.map((value, j) => value - row[i] / pivot[i] * pivot[j]));
  }
  return [0, 2].map((i) => Math.hypot(normal[i][13] / normal[i][i], normal[i + 1][13] / normal[i + 1][i + 1]));
}

const dateAt = ({ epoch, time }, k: number) =>
  new Date(Date.parse(epoch) + 1000 * time.at(k)).toJSON().replace(":00.000Z", "");
const highest = (values: readonly number[]) => values.indexOf(statistics(values)[1]);

/** Every check value of the sample files. `quick` leaves out the one that takes seconds. */
export async function* sampleChecks(quick = false): AsyncGenerator<Check> {
  for (const [path, expected, options] of GRIDS) {
    if (quick && path.endsWith("LakeErie.tiff")) continue;
    const field = await readGrid(sharedData(path), options);
    const { x, y } = field;
    const [east, north] = expected.split(" ").slice(10).map((text, axis) => nearest([x, y][axis % 2], +text));
    const ours = [
      x.length,
      y.length,
      x[0],
      x.at(-1),
      y[0],
      y.at(-1),
      ...statistics(field.values.data),
      east,
      north,
      field.at(east, north),
    ];
    const name = `${path} ${options?.variable ?? ""}`.trim();
    yield* printed(name, "nx,ny,west,east,south,north,min,max,mean,missing,x,y,value", expected, ours);
    yield same(`${name}: in degrees`, "its description", String(field.geographic), String(!/monai|surf/.test(path)));
  }

  for (const [path, expected, tags] of MESHES) {
    const mesh = await readMesh(sharedData(path));
    const used = new Set(mesh.triangles).size;
    const holes = 1 - (used - mesh.edges.count + mesh.triangleCount);
    const ours = [
      mesh.nodeCount,
      used,
      mesh.triangleCount,
      mesh.boundaryEdgeCount,
      holes,
      ...[mesh.x, mesh.y].flatMap((axis) => statistics(axis).slice(0, 2)),
      mesh.area,
    ];
    yield* printed(path, "nodes,used,triangles,boundary edges,holes,west,east,south,north,area", expected, ours);
    const counts = Object.entries(mesh.tags).filter(([tag]) => /^\d+$/.test(tag)).map((
      [tag, edges],
    ) => [tag, edges.length]);
    yield same(`${path}: edges by tag`, SOURCE, JSON.stringify(Object.fromEntries(counts)), JSON.stringify(tags));
    if (!mesh.fields.depth) continue;
    const { values, positive } = mesh.fields.depth;
    yield* printed(path, "least depth,greatest depth,first x,first y,first depth", "2 35.2489 -77.2738 37.3224 4.97", [
      ...statistics(values).slice(0, 2),
      mesh.x[0],
      mesh.y[0],
      values[0],
    ]);
    yield same(`${path}: positive`, SOURCE, positive, "down");
  }

  const ship = await readMesh(sharedData("formats/xyz/ship_soundings.xyz"));
  yield* printed(
    "ship_soundings.xyz",
    "points,distinct x,distinct y,west,east,south,north,min,max,mean,value",
    "8297 8247 8242 245.00189 254.69765 20 29.99072 -7590 -11 -2360.48 -1343",
    [
      ...[ship.nodeCount, new Set(ship.x).size, new Set(ship.y).size],
      ...[ship.x, ship.y].flatMap((axis) => statistics(axis).slice(0, 2)),
      ...statistics(ship.fields.z.values).slice(0, 3),
      ship.fields.z.at(250.84237, 23.98622),
    ],
  );

  const erie = await readGrid(sharedData("coastal/lake_erie_1min.asc"));
  const cell = (6371 * (erie.x[1] - erie.x[0]) * Math.PI / 180) ** 2;
  const total = (of) =>
    erie.map((z, _, y) => of(z, cell * Math.cos(y * Math.PI / 180))).values.data.reduce((sum, v) => sum + (v || 0), 0);
  yield* printed("lake_erie_1min.asc", "wet cells,km²,km³", "10101 25721 477.6", [
    total(() => 1),
    Math.round(total((_, area) => area)),
    total((z, area) => -z * area / 1000),
  ]);

  for (const [name, expected, dates, options] of GAUGES) {
    const series = await readSeries(sharedData(`tide_gauges/${name}`), options);
    const [low, high, mean, missing] = statistics(series.values);
    const ours = [
      series.time.length,
      missing,
      series.values[0],
      low,
      high,
      mean,
      ...name.startsWith("fdd") ? [] : fitted(series),
      ...series.position ?? [],
    ];
    yield* printed(name, "samples,missing,first,min,max,mean,M2,S2,x,y", expected, ours);
    yield same(
      `${name}: first, last and highest at`,
      SOURCE,
      [0, -1, highest(series.values)].map((k) => dateAt(series, k)).join(" "),
      dates,
    );
  }
  const [seen, foreseen] = await Promise.all(
    ["Verified (m)", "predicted"].map((variable) =>
      readSeries(sharedData(`tide_gauges/${GAUGES[0][0]}`), { variable })
    ),
  );
  const surge = seen.values.map((level, k) => level - foreseen.values[k]);
  yield* printed("Mayport", "largest surge", "0.942", [surge[highest(surge)]]);
  yield same("Mayport: largest surge at", SOURCE, dateAt(seen, highest(surge)), "2019-09-04T21:06");

  for (const [path, expected, options] of LABORATORY) {
    const { time, values } = await readSeries(sharedData(`tsunami/${path}`), options);
    const ours = [time.length, time[0], time.at(-1), values[highest(values)], time[highest(values)]];
    yield* printed(
      `${path} ${options?.variable ?? ""}`.trim(),
      "samples,first time,last time,peak,time of peak",
      expected,
      ours,
    );
  }
}
