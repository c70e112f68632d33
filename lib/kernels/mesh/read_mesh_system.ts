/** Equations on a triangle mesh, from text to graph. The graph knows no mesh, so one serves all through an adaptive run. */
import {
  CENTRE,
  Forcing,
  frameReader,
  lonLatGrid,
  type MeshField,
  type MeshGeometry,
  planeGrid,
  pointSampler,
  type Quantity,
  Series,
  type StructuredGrid,
  type TriangleMesh,
} from "../../grids/mod.ts";
import { type Checks, mapValues, show } from "../../support/mod.ts";
import { Graph } from "../graph/graph.ts";
import { HERE, type Node } from "../graph/node.ts";
import { Checker } from "../language/checker.ts";
import { Inputs, type Parameter, TimeFunction } from "../language/inputs.ts";
import { NAME } from "../language/parse.ts";
import { sortStatements } from "../language/read_system.ts";
import { type Site, type Term, term, Terms } from "../language/terms.ts";
import type { Signal, SystemField, Timed } from "../system.ts";
import { BOUNDARY, CELLS, countOf, firstEdge } from "./links.ts";
import {
  domainOf,
  type Measured,
  MEASURES,
  meshFunctions,
  misplaced,
  numbering,
  shareAlong,
  siteOf,
} from "./vocabulary.ts";

/** What a name in equations on a mesh can stand for. */
export type MeshParameter = Parameter | MeshField;

/** Equations on a mesh as text, with what their names stand for. All fields belong to the triangles. */
export interface MeshText {
  readonly equations: string;
  readonly fields: readonly string[];
  readonly parameters: Readonly<Record<string, MeshParameter>>;
  /** What messages call a parameter, where that is not its name in the equations. */
  readonly labels?: Readonly<Record<string, string>>;
}

/** Values that never change, for any mesh. */
export interface MeshCoefficient {
  /** The option that it comes from, unless it is a measure of the mesh. */
  readonly label?: string;
  readonly domain: number;
  values(geometry: MeshGeometry): Float64Array;
}

/** Values that change in space and time. */
export interface MeshForcing extends Timed {
  readonly domain: number;
  open(geometry: MeshGeometry): (time: number) => Float64Array;
}

/** Equations on a mesh as a graph. Its lists grow as more is asked of `value`. */
export interface MeshSystem {
  readonly fields: readonly SystemField[];
  readonly coefficients: readonly MeshCoefficient[];
  readonly signals: readonly Signal[];
  readonly forcings: readonly MeshForcing[];
  /** A field or a definition in the triangles, or else on the boundary. */
  value(name: string, onBoundary?: boolean): Node;
}

/** A grid of one small cell inside a mesh, for checks of options that ask a grid for its kind and for a point in it. */
export function standIn({ x, y, triangles, areas, geographic }: TriangleMesh): StructuredGrid {
  const origin = [x, y].map((axis) => (axis[triangles[0]] + axis[triangles[1]] + axis[triangles[2]]) / 3);
  const width = Math.sqrt(areas[0]) / 100;
  return geographic
    ? lonLatGrid({ size: [1, 1], x: [origin[0], origin[0] + width], y: [origin[1], origin[1] + width] })
    : planeGrid({ size: [1, 1], origin, extent: [width, width] });
}

/** Gathers what the equations ask for, once for each site. */
class MeshInputs {
  readonly coefficients: MeshCoefficient[] = [];
  readonly forcings: MeshForcing[] = [];
  readonly #nodes = new Map<string, Node>();

  constructor(readonly inputs: Inputs) {}

  #once(key: string, make: () => Node): Node {
    if (!this.#nodes.has(key)) this.#nodes.set(key, make());
    return this.#nodes.get(key)!;
  }

  #coefficient(coefficient: MeshCoefficient): Node {
    return this.inputs.graph.source("coefficient", this.coefficients.push(coefficient) - 1);
  }

  readonly measured: Measured = (name, where, measure, site) =>
    this.#once(`${name} ${where === "side" ? site.place : domainOf(site)}`, () =>
      this.#coefficient({
        domain: domainOf(site),
        values(geometry: MeshGeometry): Float64Array {
          const values = new Float64Array(countOf(geometry.mesh, domainOf(site)));
          const number = numbering(where, site, geometry);
          for (let member = 0; member < values.length; member++) values[member] = measure(geometry, number(member));
          return values;
        },
      }));

  #sample(label: string, quantity: Quantity | MeshField, site: Site, geometry: MeshGeometry, into: Float64Array): void {
    const { mesh, centres: [x, y] } = geometry;
    const [read, domain] = [pointSampler(this.inputs.check, label, quantity, mesh.geographic), domainOf(site)];
    const [first, share] = [firstEdge(mesh, domain), shareAlong(site)];
    for (let k = 0; k < into.length; k++) {
      into[k] = domain === CELLS ? read(x[k], y[k]) : read(...geometry.onEdge(first + k, share));
    }
  }

  /** Triangles that are unions of finer ones take their mean, so that refining changes no integral. */
  #steady(label: string, quantity: Quantity | MeshField, site: Site): Node {
    const [known, domain] = [new WeakMap<MeshGeometry, Float64Array>(), domainOf(site)];
    const sampled = (geometry: MeshGeometry): Float64Array => {
      if (geometry.finer && domain === CELLS) return geometry.finer.average(values(geometry.finer.geometry));
      const into = new Float64Array(countOf(geometry.mesh, domain));
      this.#sample(label, quantity, site, geometry, into);
      return into;
    };
    const values = (geometry: MeshGeometry): Float64Array =>
      known.get(geometry) ?? known.set(geometry, sampled(geometry)).get(geometry)!;
    return this.#coefficient({ label, domain, values });
  }

  #forcing(name: string, { frames }: Forcing, site: Site): Node {
    const [{ graph }, domain] = [this.inputs, domainOf(site)];
    const open = (geometry: MeshGeometry): (time: number) => Float64Array =>
      frameReader(
        frames,
        countOf(geometry.mesh, domain),
        (time, into) => this.#sample(`${name} at t = ${time} s`, frames.frame(time, 2), site, geometry, into),
      );
    const index = this.forcings.push({ name, domain, span: frames.span, open }) - 1;
    return graph.source("forcing", index, graph.source("time"));
  }

  parameter(name: string, label: string, value: MeshParameter): Term {
    return term(undefined, false, (site) => {
      if (typeof value === "number" || value instanceof Series || value instanceof TimeFunction) {
        return this.inputs.parameter(label, value, CENTRE);
      }
      return this.#once(
        `${name} ${domainOf(site)} ${site.clear}`,
        () =>
          value instanceof Forcing ? this.#forcing(label, value, site) : this.#steady(label, value as Quantity, site),
      );
    });
  }
}

function refuse(name: string, problem: string | undefined): void {
  if (problem) throw new SyntaxError(`Cannot read equations: "${name}" ${problem}`);
}

/** The names that stand for the mesh, and those of grids that cannot. */
function meshTerms(own: MeshInputs): Record<string, Term> {
  const { graph } = own.inputs;
  const gridOnly = ["deltaX", "deltaY"].map((name) => [
    name,
    term(undefined, false, () => refuse(name, "exists only on a grid") as never),
  ]);
  return {
    ...Object.fromEntries(gridOnly),
    wet: term(undefined, false, () => graph.constant(1)),
    ...mapValues(MEASURES, ([where, measure], name) =>
      term(undefined, false, (site) => {
        refuse(name, misplaced(where, site));
        return own.measured(name, where, measure, site);
      })),
    onBoundary: term(undefined, true, ({ place }) => graph.raw("constant", [], Number(place === BOUNDARY), HERE, true)),
    x: own.parameter("x", "x", (x: number) => x),
    y: own.parameter("y", "y", (_: number, y: number) => y),
  };
}

/** Checks equations for a mesh, and turns them into a graph. */
export function readMeshSystem(mesh: TriangleMesh, text: MeshText, check: Checks): MeshSystem {
  const graph = new Graph();
  const inputs = new Inputs(graph, standIn(mesh), check);
  const own = new MeshInputs(inputs);
  const given = new Map(Object.entries(meshTerms(own)));
  text.fields.forEach((name, index) =>
    given.set(
      name,
      term(undefined, false, (site) => {
        refuse(name, misplaced("triangle", site));
        return graph.source("field", index);
      }),
    )
  );
  for (const [name, value] of Object.entries(text.parameters)) {
    if (!NAME.test(name)) throw check.range(`${show(name)} cannot be a name; use letters, digits and underscores`);
    if (given.has(name)) throw check.range(`the model uses the name ${show(name)} itself; rename the parameter`);
    given.set(name, own.parameter(name, text.labels?.[name] ?? name, value));
  }
  const named = Object.fromEntries(text.fields.map((name) => [name, CENTRE]));
  const [rules, definitions] = sortStatements({ ...text, fields: named });
  const functions = meshFunctions(graph, own.measured);
  const checker = new Checker(text.equations, new Terms(inputs, "zero"), given, definitions, functions);
  const fields = text.fields.map((name): SystemField => {
    const [tendency, after] = ["dt", "after"].map((kind) => rules.get(`${kind} ${name}`))
      .map((rule) => rule && checker.typed(rule.body, false).at(siteOf(CELLS)));
    return { name, place: CENTRE, tendency, after };
  });
  return {
    ...{ fields, coefficients: own.coefficients, forcings: own.forcings, signals: inputs.signals },
    value: (name, onBoundary) => checker.value(name, { start: 0, end: 0 }).at(siteOf(onBoundary ? BOUNDARY : CELLS)),
  };
}
