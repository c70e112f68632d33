/** Meshes in NetCDF: UGRID, or bare arrays of nodes and elements as ADCIRC and FVCOM write them. */
import { sizeIn, type TriangleMeshOptions } from "../../grids/mod.ts";
import { show } from "../../support/mod.ts";
import {
  chooseVariable,
  type Dimension,
  dimensionsOf,
  inDegrees,
  positiveOf,
  roleOf,
  unitsOf,
} from "../netcdf/coordinates.ts";
import { type Dataset, isNumeric, textOf, type Variable } from "../netcdf/dataset.ts";
import { selectIndices, type Selecting } from "../netcdf/select.ts";
import { numbersOf, unpack } from "../netcdf/unpack.ts";
import { cutIntoTriangles } from "./polygon.ts";

function connectivityOf(dataset: Dataset, asked: unknown): [Variable, topology: Variable | undefined] {
  const all = [...dataset.variables.values()];
  const topologyOf = ({ name }: Variable): Variable | undefined =>
    all.find((other) => textOf(other, "face_node_connectivity") === name);
  const tables = all.filter(({ type, shape }) =>
    /int|short/.test(type) && shape.length === 2 && shape.some((n) => n === 3 || n === 4)
  );
  const usual = tables.filter(({ name }) => /^(nv|ele(ment|ments|m)?|tri(angles?)?|faces?)$|face_nodes/i.test(name));
  const candidates = [all.filter(topologyOf), usual].find(({ length }) => length > 0) ?? tables;
  const variable = chooseVariable(dataset, candidates, asked, "table of triangles");
  if (variable.shape.length === 2) return [variable, topologyOf(variable)];
  throw dataset.file.check.range(`variable ${show(variable.name)} is no table of triangles`);
}

/** The coordinates on the shortest dimension that the node numbers fit: longitude and latitude, unless those are void. */
function coordinatesOf(dataset: Dataset, topology: Variable | undefined, largest: number, faces: string): Variable[] {
  const { file, variables } = dataset;
  const named = topology
    ? textOf(topology, "node_coordinates").split(/\s+/).flatMap((name) => variables.get(name) ?? [])
    : [];
  if (named.length >= 2) return roleOf(named[0]) === "y" ? [named[1], named[0]] : named.slice(0, 2);
  const lists = [...variables.values()]
    .filter((one) => isNumeric(one) && one.shape.length === 1 && one.shape[0] >= largest && one.dimensions[0] !== faces)
    .sort((a, b) => a.shape[0] - b.shape[0] || Number(inDegrees(b) ?? 0) - Number(inDegrees(a) ?? 0));
  for (const x of lists.filter((one) => roleOf(one) === "x")) {
    const y = lists.find((one) =>
      roleOf(one) === "y" && one.dimensions[0] === x.dimensions[0] && !inDegrees(one) === !inDegrees(x)
    );
    if (y && unpack(file, x).some((value, _, values) => value !== values[0])) return [x, y];
  }
  throw file.malformed(`its triangles use nodes up to ${largest}, but it has no x and y for so many`);
}

/** The variables on one dimension, at the time and level that the user chose. Others that vary are left out. */
function valuesOn(
  dataset: Dataset,
  dimension: string,
  options: Selecting,
  used: Set<string>,
): [Variable, Float64Array][] {
  return [...dataset.variables.values()].flatMap((variable) => {
    const at = variable.dimensions.indexOf(dimension);
    const placing = ["x", "y"].includes(roleOf(variable) ?? "") && variable.shape.length === 1;
    if (at < 0 || !isNumeric(variable) || placing) return [];
    const others = dimensionsOf(dataset, variable).toSpliced(at, 1);
    const names = (key: string) => ({ name, role }: Dimension): boolean =>
      key.toLowerCase() === name.toLowerCase() || key === role;
    const own = <T>(choices: Readonly<Record<string, T>> = {}): Record<string, T> =>
      Object.fromEntries(Object.entries(choices).filter(([key]) => others.some(names(key)) && used.add(key)));
    if (others.some(({ length }) => length === 0)) return [];
    const indices = selectIndices(dataset, others, { select: own(options.select), index: own(options.index) });
    if (indices.includes(undefined)) return [];
    const block = variable.shape.map((length, axis) => axis === at ? length : 1);
    return [[variable, unpack(dataset.file, variable, (indices as number[]).toSpliced(at, 0, 0), block)]];
  });
}

/** The mesh in a file, with its boundary tags and the values on its nodes and triangles. */
export function readNetcdfMesh(dataset: Dataset, options: Selecting & { variable?: unknown }): TriangleMeshOptions {
  const { file, variables } = dataset;
  const [table, topology] = connectivityOf(dataset, options.variable);
  const stated = topology ? table.dimensions.indexOf(textOf(topology, "face_dimension")) : -1;
  const [rows, columns] = table.shape;
  const faceAxis = stated >= 0 ? stated : Number(columns !== 3 && (rows === 3 || (rows === 4 && columns !== 4)));
  const [faces, count, corners] = [table.dimensions[faceAxis], table.shape[faceAxis], table.shape[1 - faceAxis]];
  const numbers = unpack(file, table).map((node) => node < 0 ? NaN : node);
  const least = numbers.reduce((low, node) => node < low ? node : low, Infinity);
  const largest = numbers.reduce((high, node) => node > high ? node : high, 0);
  const coordinates = coordinatesOf(dataset, topology, largest, faces);
  const [x, y] = coordinates.map((coordinate) => {
    const size = sizeIn("m", textOf(coordinate, "units")) ?? 1;
    return unpack(file, coordinate).map((position) => size * position);
  });
  const [first = least === 0 ? 0 : largest === x.length ? 1 : topology ? 0 : NaN] = numbersOf(
    file,
    table,
    "start_index",
  );
  if (Number.isNaN(first)) {
    throw file.malformed(`${show(table.name)} could count nodes from 0 or from 1; give it the attribute start_index`);
  }

  const [triangles, faceOf]: number[][] = [[], []];
  for (let face = 0; face < count; face++) {
    const ring = Array.from(
      { length: corners },
      (_, k) => numbers[faceAxis === 0 ? face * corners + k : k * count + face] - first,
    )
      .filter((node, k) => k < 3 || node >= 0);
    if (ring.length < 3 || !ring.every((node) => node >= 0 && node < x.length)) {
      throw file.malformed(`element ${face} of ${show(table.name)} uses a node that is not among the ${x.length}`);
    }
    triangles.push(...cutIntoTriangles(ring, x, y));
    while (faceOf.length < triangles.length / 3) faceOf.push(face);
  }

  const used = new Set<string>();
  const fields = ([["node", coordinates[0].dimensions[0]], ["triangle", faces]] as const).flatMap((
    [location, dimension],
  ) =>
    valuesOn(dataset, dimension, options, used).map(([variable, stored]) => {
      const values = location === "node" ? stored : faceOf.map((face) => stored[face]);
      return [variable.name, { location, values, units: unitsOf(variable), positive: positiveOf(variable) }] as const;
    })
  );
  const idle = Object.keys({ ...options.select, ...options.index }).find((key) => !used.has(key));
  if (idle) throw file.check.range(`no values on the mesh vary along ${show(idle)}`);
  const tags = [...variables.values()].filter((variable) => textOf(variable, "boundary_tag") !== "")
    .map((variable) => [textOf(variable, "boundary_tag"), unpack(file, variable)] as const);
  const geographic = inDegrees(coordinates[0]) ?? false;
  return { x, y, triangles, geographic, tags: Object.fromEntries(tags), fields: Object.fromEntries(fields) };
}
