// Round trips and mutated input for every parser. The seed is fixed; SEICHE_ROUNDS multiplies the number of cases.
import { assert, assertEquals, assertMatch, assertRejects } from "@std/assert";
import * as fc from "npm:fast-check@5.0.1";
import { Field, pde, planeGrid, readGrid, readMesh, readSeries, run, writeNetcdf } from "../../mod.ts";
import { csvFormat, InputFile, readArchive, writeArchive } from "../../lib/io/mod.ts";
import { parseNumber } from "../../lib/io/text/numbers.ts";
import { random, withWarnings } from "../_helpers.ts";
import { contents, ENCODINGS, fixture, freshPath, saved } from "./_files.ts";

const ROUNDS = Number(Deno.env.get("SEICHE_ROUNDS") ?? 1);

function property(name, runs, arbitraries, claim) {
  Deno.test(name, async () => {
    const options = { seed: 1857, numRuns: runs * ROUNDS, includeErrorInReport: true };
    await withWarnings(() => fc.assert(fc.asyncProperty(...arbitraries, claim), options));
  });
}

const finite = fc.double({ noNaN: true, noDefaultInfinity: true });
/** Measurements: a few digits, of any sign. */
const level = fc.integer({ min: -9e5, max: 9e5 }).map((count) => count / 1e4);
const gridOfValues = (value) =>
  fc.tuple(fc.integer({ min: 2, max: 6 }), fc.integer({ min: 2, max: 6 })).chain(([width, height]) =>
    fc.array(value, { minLength: width * height, maxLength: width * height }).map((values) => ({
      x: Array.from({ length: width }, (_, i) => 1000.5 + 12.5 * i),
      y: Array.from({ length: height }, (_, j) => -3000 + 12.5 * j),
      values,
      geographic: false,
    }))
  );

/** A way to save a table, and a function that does. */
const dialect = fc.record({
  encoding: fc.constantFrom(...Object.keys(ENCODINGS)),
  ending: fc.constantFrom("\n", "\r\n", "\r"),
  marks: fc.constantFrom(", .", "; .", "; ,", "\t .", "\t ,", "  .", "  ,"),
  exponent: fc.constantFrom("", "e", "E", "D"),
  quoted: fc.boolean(),
  shouted: fc.boolean(),
  title: fc.constantFrom([], ["Relevé de 1998, côte nord", ""], ["# 12 34 56"]),
  blanks: fc.boolean(),
});

function spell(rows, { encoding, ending, marks, exponent, quoted, shouted, title, blanks }) {
  const cell = (value) => {
    const number = () =>
      (exponent ? value.toExponential().replace("e", exponent) : value.toFixed(4)).replace(".", marks[2]);
    const text = typeof value === "number"
      ? Number.isNaN(value) ? "NaN" : number()
      : shouted
      ? value.toUpperCase()
      : value;
    return quoted ? `"${text}"` : text;
  };
  const lines = rows.map((row) => row.map(cell).join(marks[0])).flatMap((line) => blanks ? [line, ""] : [line]);
  return saved(ENCODINGS[encoding]([...title, ...lines].join(ending)));
}

property(
  "parseNumber() rounds as the language does",
  500,
  [finite, fc.integer({ min: 0, max: 18 })],
  (value, digits) => {
    for (const text of [String(value), value.toExponential(digits), (value % 1e9).toFixed(digits)]) {
      const expected = Number.isFinite(Number(text)) ? Number(text) : NaN;
      assertEquals([parseNumber(text, "."), parseNumber(text.replace(".", ",").replace("e", "D"), ",")], [
        expected,
        expected,
      ]);
    }
  },
);

property("a field goes to NetCDF and back exactly", 20, [
  gridOfValues(fc.double()),
  fc.string({ unit: "grapheme", minLength: 1 }),
], async (grid, name) => {
  const path = freshPath();
  writeNetcdf(path, { [name]: new Field(grid) });
  assertEquals(contents(await readGrid(path)), grid);
});

property("an ESRI grid reads the same however it is saved", 60, [
  gridOfValues(fc.oneof(level, fc.constant(NaN))),
  dialect,
], async (grid, way) => {
  const { x, y, values } = grid;
  const header = [["ncols", `${x.length}`], ["nrows", `${y.length}`], ["xllcenter", x[0]], ["yllcorner", y[0] - 6.25], [
    "cellsize",
    12.5,
  ], ["nodata_value", -9999]];
  const rows = y.map((_, j) =>
    values.slice(j * x.length, (j + 1) * x.length).map((value) => value || (value === 0 ? 0 : -9999))
  );
  assertEquals(contents(await readGrid(spell([...header, ...rows.reverse()], way))), grid);
});

property("points read the same in any order, however they are saved", 60, [
  gridOfValues(level),
  dialect,
  fc.nat(),
  fc.boolean(),
], async (grid, way, seed, headed) => {
  const points = grid.values.map((
    value,
    at,
  ) => [grid.x[at % grid.x.length], grid.y[Math.floor(at / grid.x.length)], value]);
  const next = random(seed);
  const shuffled = points.map((point) => [next(), point]).sort(([a], [b]) => a - b).map(([, point]) => point);
  const path = spell(headed ? [["höhe", "y", "x"], ...shuffled.map((point) => point.toReversed())] : shuffled, way);
  assertEquals(contents(await readGrid(path, { missing: [] })), grid);
});

const STAMPS = [
  (iso) => [iso],
  (iso) => [iso.slice(0, 10).replaceAll("-", "/"), iso.slice(11, 19)],
  (iso) => [iso.slice(0, 10).split("-").reverse().join("."), iso.slice(11, 16)],
  (iso) => [new Date(iso).toUTCString().slice(5, 16).replaceAll(" ", "-"), iso.slice(11, 16)],
  (iso) => [iso.slice(0, 16).replace(/\D/g, "")],
];

property(
  "a dated series reads the same however it is saved",
  60,
  [
    fc.array(fc.tuple(fc.integer({ min: 1, max: 3000 }), fc.oneof(level, fc.constant(NaN))), { minLength: 1 }),
    fc.nat(7e7),
    fc.constantFrom(...STAMPS),
    dialect,
  ],
  async (steps, start, stamp, way) => {
    const [time, values] = [[0], [0.5, ...steps.map(([, value]) => value)]];
    for (const [minutes] of steps) time.push(time.at(-1) + 60 * minutes);
    const iso = (seconds) => new Date(Date.UTC(1900, 0) + 6e4 * start + 1e3 * seconds).toJSON().replace(".000", "");
    const heading = [...["date", "time"].slice(0, stamp(iso(0)).length), "level"];
    const path = spell([heading, ...time.map((seconds, k) => [...stamp(iso(seconds)), values[k]])], way);
    const series = await readSeries(path, { dateOrder: "dmy", missing: [], variable: "level" });
    assertEquals([series.epoch, series.time, series.values], [iso(0), time, values]);
  },
);

property("a gauge goes to CSV and back exactly, and its name stays text", 40, [
  fc.string(),
  fc.array(finite, { minLength: 2 }),
], async (name, values) => {
  const { header, encode } = csvFormat([{ name: "time", units: "s" }, { name, units: "m" }]);
  const text = [header, ...values.map((value, k) => encode([k, value]))].map((bytes) => new TextDecoder().decode(bytes))
    .join("");
  assert(!/^time \(s\),"?\s*[=+\-@]/.test(text), text);
  const series = await readSeries(saved(text), { missing: [] });
  assertEquals([series.name, series.values], [name.trim(), values.map((value) => value + 0)]);
});

function archived(path) {
  using file = new InputFile(path);
  return readArchive(file);
}

const tree = fc.letrec((tie) => ({
  node: fc.oneof(
    { maxDepth: 3 },
    fc.double(),
    fc.string({ unit: "binary" }),
    fc.float64Array(),
    fc.array(tie("node")),
    fc.dictionary(fc.constantFrom("a", "$array", "$number", "$$", "__proto__"), tie("node"), { noNullPrototype: true }),
  ),
})).node;

property("a checkpoint's container returns any data exactly", 30, [tree], (data) => {
  const path = freshPath();
  writeArchive(path, data);
  assertEquals(archived(path), data);
});

/** Up to three changes, each of which overwrites, inserts, removes or cuts off. */
const damage = fc.array(
  fc.tuple(
    fc.noBias(fc.nat(1e6)),
    fc.constantFrom("set", "set", "insert", "remove", "cut"),
    fc.oneof(fc.nat(255), fc.constantFrom(0, 127, 255, ...new TextEncoder().encode('\n ,;."-9e('))),
  ),
  { minLength: 1, maxLength: 3 },
);

function damaged(original, changes) {
  const bytes = [...original];
  for (const [where, kind, byte] of changes) {
    const removed = { set: 1, insert: 0, remove: 1, cut: Infinity }[kind];
    bytes.splice(
      where % Math.max(1, Math.min(bytes.length, 1200)),
      removed,
      ...["set", "insert"].includes(kind) ? [byte] : [],
    );
  }
  return Uint8Array.from(bytes);
}

const text = (content) => new TextEncoder().encode(content);
const bytesOf = (name) => Deno.readFileSync(fixture(name));
const VICTIMS = {
  "classic NetCDF": [
    bytesOf("stack.nc"),
    (path) => readGrid(path, { variable: "z", select: { time: "2021-09-02 16:00" } }),
  ],
  "NetCDF of 64-bit data": [bytesOf("map_cdf5.nc"), readGrid],
  "NetCDF stations": [bytesOf("stations.nc"), (path) => readSeries(path, { select: { station: "Whitby" } })],
  "a NetCDF mesh": [bytesOf("mesh_fvcom.nc"), readMesh],
  "a GeoTIFF": [bytesOf("map_big_endian.tif"), readGrid],
  "a BigTIFF": [bytesOf("map_bigtiff.tif"), readGrid],
  "an ESRI grid": [
    text("ncols 3\nnrows 2\nxllcorner 100\nyllcorner 200\ncellsize 10\nnodata_value -9\n1.5 2 3\n4 -9 6\n"),
    readGrid,
  ],
  "points": [text("x,y,z\n100,200,1.5\n110,200,2\n120,200,3\n100,210,4\n110,210,5\n120,210,6\n"), readGrid],
  "a dated series": [
    text('Date,Time,"Level (m)"\n15/08/2019,00:00,0.75\n15/08/2019,00:06,-\n16/08/2019,00:12,0.77\n'),
    readSeries,
  ],
  "a laboratory series": [text("Run 4\ntime(s)  eta(cm)\n0.00 1.5E-02\n0.05 2.5E-02\n0.10 3.5E-02\n"), readSeries],
  ...Object.fromEntries(
    ["2.2_text", "2.2_binary", "4.1_text", "4.1_binary"].map((
      kind,
    ) => [`Gmsh ${kind}`, [bytesOf(`mesh_${kind}.msh`), readMesh]]),
  ),
};

for (const [kind, [original, read]] of Object.entries(VICTIMS)) {
  property(`damage to ${kind} is harmless, or gets an error that names the file`, 50, [damage], async (changes) => {
    const path = saved(damaged(original, changes));
    await read(path).catch((error) =>
      assert(error.message.startsWith(`Cannot read ${JSON.stringify(path)}: `), error.stack)
    );
  });
}

property("a binary file or a mesh that is cut short is always refused", 60, [
  fc.constantFrom("stack.nc", "map_packed.nc", "map_strips.tif", "mesh_2.2_binary.msh", "mesh_4.1_text.msh"),
  fc.noBias(fc.nat()),
], async (name, where) => {
  const bytes = bytesOf(name);
  const end = name.endsWith("msh") ? new TextDecoder("latin1").decode(bytes).indexOf("$EndElements") : bytes.length - 2;
  const path = saved(bytes.subarray(0, where % end));
  await assertRejects(
    () => name.endsWith("msh") ? readMesh(path) : readGrid(path, name.endsWith("nc") ? { variable: "z" } : {}),
    Error,
    path,
  );
});

property("any damage to a checkpoint is noticed", 100, [damage], async (changes) => {
  const original = Deno.readFileSync(fixture("../checkpoint_format_1.ckpt"));
  const bytes = damaged(original, changes);
  fc.pre(bytes.join() !== original.join());
  await assertRejects(() => Promise.try(archived, saved(bytes)), SyntaxError);
});

// The equation language.

const line = planeGrid({ size: [4], extent: [4], periodic: [true] });
const A = [0.5, -1.25, 2, 3];
const withText = (equations) =>
  pde(line, {
    fields: { a: "centre" },
    parameters: { k: 1.5 },
    equations,
    outputs: ["b"],
    initial: { a: (x) => A[Math.floor(x)] },
  });

/** An expression as text, and as a function of the cell. */
const expression = fc.letrec((tie) => ({
  any: fc.oneof(
    { maxDepth: 4 },
    fc.constantFrom(["a", (i) => A[(i + 400) % 4]], ["k", () => 1.5], ["2", () => 2], ["0", () => 0], [
      "0.25",
      () => 0.25,
    ]),
    fc.tuple(tie("any"), tie("any"), fc.nat(8)).map(([[s, f], [t, g], kind]) =>
      [
        [`(${s} + ${t})`, (i) => f(i) + g(i)],
        [`(${s} - ${t})`, (i) => f(i) - g(i)],
        [`${s} * ${t}`, (i) => f(i) * g(i)],
        [`(${s} / (1 + abs(${t})))`, (i) => f(i) / (1 + Math.abs(g(i)))],
        [`max(${s}, - ${t})`, (i) => Math.max(f(i), -g(i))],
        [`min(${s}, ${t})`, (i) => Math.min(f(i), g(i))],
        [`(a > 1 ? ${s} : ${t})`, (i) => A[(i + 400) % 4] > 1 ? f(i) : g(i)],
        [`ax(dx(a + ${s}))`, (i) => (A[(i + 401) % 4] + f(i + 1) - A[(i + 399) % 4] - f(i - 1)) / 2],
        [`sqrt(abs(${s}) + 1)`, (i) => Math.sqrt(Math.abs(f(i)) + 1)],
      ][kind]
    ),
  ),
})).any;

property(
  "an expression of the equation language means what it does in JavaScript",
  60,
  [expression],
  async ([source, value]) => {
    const { fields } = await run(withText(`dt(a) = 0\nb = a + ${source}`), {
      dt: 1,
      steps: 0,
      backend: "reference",
      allowUnstable: true,
    });
    fields.b.values.data.forEach((ours, i) =>
      assert(Math.abs(ours - A[i] - value(i)) <= 1e-12 * (1 + Math.abs(ours)), `${ours} at ${i}`)
    );
  },
);

property("damaged equations build a model, or get an error of ours", 200, [damage], (changes) => {
  const original = text(
    "flux(q) = k * ax(q) // mean\nb = a > 0 ? max(a, 1e-3) : -a ** 2\ndt(a) = -dx(flux(a)) + implicit(dx(dx(a))) + sin(t)",
  );
  try {
    withText(new TextDecoder().decode(damaged(original, changes)));
  } catch (error) {
    assertMatch(error.message, /^Cannot (read equations|build model): /);
  }
});
