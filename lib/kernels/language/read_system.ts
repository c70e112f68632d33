import { CENTRE, type Place, PLACE_NAMES, type StructuredGrid } from "../../grids/mod.ts";
import { type Checks, show, suggest } from "../../support/mod.ts";
import { Graph } from "../graph/graph.ts";
import { inOrder, type Node } from "../graph/node.ts";
import { partsOf } from "../graph/parts.ts";
import type { Core, Output, System, SystemField } from "../system.ts";
import { FUNCTIONS } from "./builtins.ts";
import { Checker, moveBetween } from "./checker.ts";
import { Inputs, type Parameter, PointValues } from "./inputs.ts";
import { mistake, NAME, parseEquations, type Statement } from "./parse.ts";
import { type Term, term, Terms, type Walls } from "./terms.ts";

/** Equations as text, with what their names stand for. */
export interface SystemText {
  readonly equations: string;
  readonly fields: Readonly<Record<string, Place>>;
  readonly parameters: Readonly<Record<string, Parameter>>;
  /** What messages call a parameter, where that is not its name in the equations. */
  readonly labels?: Readonly<Record<string, string>>;
  /** The fields and definitions to compute on demand. */
  readonly outputs: readonly string[];
  readonly walls: Walls;
  readonly core?: Core;
}

const RULES = ["dt", "after", "stiff"];

/** Sorts statements into rules for fields, keyed as "dt u", and definitions, keyed by name. */
export function sortStatements(
  { equations, fields, parameters }: { equations: string; fields: object; parameters: object },
): [Map<string, Statement>, Map<string, Statement>] {
  const [rules, definitions] = [new Map<string, Statement>(), new Map<string, Statement>()];
  for (const statement of parseEquations(equations)) {
    const { name, parameters: inside } = statement;
    const fail = (problem: string): SyntaxError => mistake(equations, statement, problem);
    if (RULES.includes(name)) {
      if (inside?.length !== 1) throw fail(`${name} takes one field, as in "${name}(u) = …"`);
      const [field] = inside;
      if (!Object.hasOwn(fields, field)) {
        throw fail(`"${field}" is not in fields; ${suggest(field, Object.keys(fields))}`);
      }
      if (rules.has(`${name} ${field}`)) throw fail(`${name}(${field}) is given twice; keep one`);
      rules.set(`${name} ${field}`, statement);
      continue;
    }
    if (Object.hasOwn(fields, name)) throw fail(`"${name}" is a field; write dt(${name}) = …, or choose another name`);
    if (Object.hasOwn(parameters, name)) throw fail(`"${name}" is already a parameter; choose another name`);
    if (definitions.has(name)) throw fail(`"${name}" is defined twice; keep one`);
    if (inside && Object.hasOwn(FUNCTIONS, name)) throw fail(`"${name}" is built in; choose another name`);
    definitions.set(name, statement);
  }
  return [rules, definitions];
}

/** A parameter as a term. `label` is what messages call it. */
export function parameterTerm(inputs: Inputs, label: string, value: Parameter): Term {
  const own = value instanceof PointValues ? value.place : undefined;
  return term(own, false, ({ place }) => inputs.parameter(label, value, place));
}

function givenTerms(text: SystemText, inputs: Inputs, check: Checks): Map<string, Term> {
  const given = new Map<string, Term>();
  const declare = (name: string, value: Term): void => {
    if (!NAME.test(name)) throw check.range(`${show(name)} cannot be a name; use letters, digits and underscores`);
    if (given.has(name)) throw check.range(`${show(name)} is both a field and a parameter; rename one`);
    given.set(name, value);
  };
  Object.entries(text.fields).forEach(([name, place], index) => {
    declare(name, term(place, false, () => inputs.graph.source("field", index)));
  });
  for (const [name, value] of Object.entries(text.parameters)) {
    declare(name, parameterTerm(inputs, text.labels?.[name] ?? `parameters.${name}`, value));
  }
  return given;
}

/** Checks equations against a grid, and turns them into a graph. */
export function readSystem(grid: StructuredGrid, text: SystemText, check: Checks): System {
  const graph = new Graph();
  const inputs = new Inputs(graph, grid, check);
  const given = givenTerms(text, inputs, check);
  const [rules, definitions] = sortStatements(text);
  const checker = new Checker(text.equations, new Terms(inputs, text.walls), given, definitions);
  for (const definition of definitions.values()) if (!definition.parameters) checker.value(definition.name, definition);

  const rule = (kind: string, name: string, place: Place): Node | undefined => {
    const statement = rules.get(`${kind} ${name}`);
    if (!statement) return undefined;
    const fail = (problem: string): SyntaxError => mistake(text.equations, statement.body, problem);
    const side = checker.typed(statement.body, false);
    if (side.place !== undefined && side.place !== place) {
      throw fail(
        `this is at the ${PLACE_NAMES[side.place]} but "${name}" is at the ${PLACE_NAMES[place]}; ` +
          `move it with ${moveBetween(side.place, place)}`,
      );
    }
    const value = side.at({ place, clear: 3 });
    const broken = inOrder([value]).find((node) => node.kind === "constant" && !Number.isFinite(node.value));
    if (broken) throw fail(`a fixed part of this is ${broken.value}; look for a division by zero or a negative root`);
    if (!partsOf(graph, value)) {
      throw fail("implicit(…) must mark whole terms; move it outside the product or function");
    }
    return graph.apply("select", inputs.water(place, "all"), value, graph.constant(0));
  };

  const fields = Object.entries(text.fields).map(([name, place]): SystemField => {
    const [tendency, after, stiff] = RULES.map((kind) => rule(kind, name, place));
    if (tendency || after) return { name, place, tendency, after, stiff: tendency && stiff };
    throw new SyntaxError(`Cannot read equations: the field "${name}" has no equation; add "dt(${name}) = …"`);
  });
  const outputs = text.outputs.map((name): Output => {
    const definition = definitions.get(name);
    if (!Object.hasOwn(text.fields, name) && (!definition || definition.parameters)) {
      const known = [...Object.keys(text.fields), ...definitions.keys()];
      throw check.range(`${show(name)} is not a field or a definition in the equations; ${suggest(name, known)}`);
    }
    const side = definition ? checker.typed(definition.body, false) : given.get(name)!;
    const place = side.place ?? CENTRE;
    const value = side.at({ place, clear: 0 });
    return { name, place, value: graph.apply("select", inputs.water(place, "some"), value, graph.constant(0)) };
  });
  const { coefficients, signals, forcings } = inputs;
  return { grid, fields, outputs, coefficients, signals, forcings, core: text.core };
}
