/**
 * The third dimension of the equation language. A *sweep* is one flat kernel that is run on each level in turn, so a
 * recurrence along the columns is as well vectorised as anything else.
 *
 * - A *volume* has values on every level. `above(a)` and `below(a)` take any expression one level away, where volumes
 *   are zero beyond the top and the bottom. A sweep sees the levels that it has already written.
 * - A *plane* is the same for every level. One that a sweep sets is a running value: each level reads what the one before
 *   left, the first reads zero, and the last leaves the result.
 * - A *profile* is one number for each level.
 *
 * In a sweep's text, `name = …` sets the array of that name, and all its right sides are computed before any is set.
 */
import { type Place, PLACE_NAMES, type StructuredGrid } from "../../grids/mod.ts";
import { type Checks, mapValues } from "../../support/mod.ts";
import type { Program } from "../compile/program.ts";
import { Graph } from "../graph/graph.ts";
import { farthest, type Node, reaches } from "../graph/node.ts";
import { type Builtin, FUNCTIONS } from "../language/builtins.ts";
import { Checker } from "../language/checker.ts";
import { Inputs, type Parameter } from "../language/inputs.ts";
import { mistake, parseEquations, type Statement } from "../language/parse.ts";
import { parameterTerm } from "../language/read_system.ts";
import { type Term, term, Terms } from "../language/terms.ts";
import type { System } from "../system.ts";

/** From the top level, from the lowest, or on planes alone. Only the last may use `t` and what varies in time. */
export type Direction = "down" | "up" | "once";

/** Equations on levels as text, with what their names stand for. Level 0 is the top. */
export interface LevelText {
  readonly levels: number;
  readonly volumes: Readonly<Record<string, Place>>;
  readonly planes: Readonly<Record<string, Place>>;
  /** Each is also asked for levels beyond the ends, as far as the equations reach. */
  readonly profiles: Readonly<Record<string, (level: number) => number>>;
  readonly parameters: Readonly<Record<string, Parameter>>;
  /** What messages call a parameter, where that is not its name in the equations. */
  readonly labels?: Readonly<Record<string, string>>;
  /** Named intermediates and functions. A sweep's text may hold more, which all sweeps can use. */
  readonly definitions: string;
  readonly sweeps: Readonly<Record<string, readonly [Direction, string]>>;
}

/** One of a kernel's inputs. */
export interface Reading {
  readonly name: string;
  /** How many levels below the kernel's own. */
  readonly offset: number;
  readonly lagged: boolean;
  /** Whether it is read at neighbouring points, and so needs its periodic border. */
  readonly wide: boolean;
}

/** A sweep as a program. Its launcher takes the level in place of the time, unless it runs once. */
export interface LevelSweep {
  readonly direction: Direction;
  readonly reads: readonly Reading[];
  readonly writes: readonly string[];
  readonly program: Program;
}

/** Equations on levels, checked and turned into programs. */
export interface LevelSystem {
  readonly levels: number;
  readonly planes: Readonly<Record<string, Place>>;
  /** The grid and the inputs. It has no fields of its own. */
  readonly system: System;
  readonly sweeps: Readonly<Record<string, LevelSweep>>;
}

/** Gives the arrays and profiles their nodes, at any number of levels away. */
class Stack {
  /** A field node's value is its place in this list. */
  readonly #arrays: { name: string; offset: number }[] = [];
  readonly #profiles: number;

  constructor(readonly text: LevelText, readonly inputs: Inputs) {
    for (const [name, at] of Object.entries(text.profiles)) {
      inputs.signals.push({ name, at, span: [-Infinity, Infinity] });
    }
    this.#profiles = inputs.signals.length;
  }

  #index(name: string, offset: number): number {
    const known = this.#arrays.findIndex((one) => one.name === name && one.offset === offset);
    return known >= 0 ? known : this.#arrays.push({ name, offset }) - 1;
  }

  #isProfile({ kind, value }: Node): boolean {
    return kind === "signal" && value < this.#profiles;
  }

  /** The terms of the arrays and profiles. Until a program is made, a profile's argument is its offset. */
  terms(): [string, Term][] {
    const { graph } = this.inputs;
    return [
      ...Object.entries({ ...this.text.volumes, ...this.text.planes }).map((
        [name, place],
      ): [string, Term] => [name, term(place, false, () => graph.source("field", this.#index(name, 0)))]),
      ...Object.keys(this.text.profiles).map((
        name,
        index,
      ): [string, Term] => [name, term(undefined, false, () => graph.source("signal", index, graph.constant(0)))]),
    ];
  }

  /** The function that takes an expression so many levels lower. */
  mover(levels: number): Builtin {
    const { graph } = this.inputs;
    const move = (node: Node): Node | undefined => {
      if (this.#isProfile(node)) return graph.source("signal", node.value, graph.constant(node.args[0].value + levels));
      if (node.kind !== "field" && node.kind !== "laggedField") return undefined;
      const { name, offset } = this.#arrays[node.value];
      return name in this.text.planes ? node : graph.source(node.kind, this.#index(name, offset + levels));
    };
    return {
      arity: [1, 1],
      takes: "anything",
      build: ({ args: [operand] }) =>
        term(operand.place, operand.condition, (site) => graph.substitute([operand.at(site)], move)[0]),
    };
  }

  /** A sweep from the values that it sets. */
  sweep(direction: Direction, writes: string[], values: Node[], fail: (problem: string) => Error): LevelSweep {
    const { graph, grid } = this.inputs;
    const used: Omit<Reading, "wide">[] = [];
    const once = direction === "once";
    // Along a periodic axis of one cell each point is its own neighbour, and all differences vanish.
    const along = (cells: number, axis: number): number => grid.periodic[axis] && grid.size[axis] === 1 ? 0 : cells;
    const results = graph.substitute(values, (node, args) => {
      const { kind, value, offset } = node;
      if (kind === "shift") return graph.shift(args[0], [along(offset[0], 0), along(offset[1], 1)]);
      if (kind === "subtract" && args[0] === args[1]) return graph.constant(0);
      if (kind === "field" || kind === "laggedField") {
        return graph.source("array", used.push({ ...this.#arrays[value], lagged: kind === "laggedField" }) - 1);
      }
      if (kind === "laggedTime" || (kind === "time" && !once)) {
        throw fail("it uses the time; set a plane from that first");
      }
      if (!this.#isProfile(node)) return undefined;
      if (once) throw fail("it runs once, so it has no level for a profile");
      return graph.source("signal", value, graph.sum([graph.source("time"), args[0]]));
    });
    const volume = [...used.map(({ name }) => name), ...writes].find((name) => name in this.text.volumes);
    if (once && volume) throw fail(`it runs once, so it has no level for "${volume}"`);
    const reach = reaches(results);
    const reads = used.map((reading, index): Reading => {
      const needed = reach.get(graph.source("array", index));
      return { ...reading, wide: farthest(needed ? [needed] : []).some((cells) => cells > 0) };
    });
    const clash = reads.find(({ name, offset, lagged, wide }) =>
      wide && offset === 0 && !lagged && name in this.text.volumes && writes.includes(name)
    );
    if (clash) throw fail(`it sets "${clash.name}" and reads its neighbours too; set another volume`);
    return { direction, reads, writes, program: { inputs: reads.length, results, reductions: [], bare: true } };
  }
}

/** Checks equations on levels against a grid. Differences and means see zero across a wall. */
export function readLevels(grid: StructuredGrid, text: LevelText, check: Checks): LevelSystem {
  const graph = new Graph();
  const inputs = new Inputs(graph, grid, check);
  const stack = new Stack(text, inputs);
  const given = new Map(stack.terms());
  for (const [name, value] of Object.entries(text.parameters)) {
    given.set(name, parameterTerm(inputs, text.labels?.[name] ?? name, value));
  }

  let whole = text.definitions;
  const spans = mapValues(text.sweeps, ([, equations]) => [whole.length, (whole += `\n${equations}`).length]);
  const places = { ...text.volumes, ...text.planes };
  const [definitions, settings] = [new Map<string, Statement>(), [] as Statement[]];
  for (const statement of parseEquations(whole)) {
    const { name, start } = statement;
    if (Object.hasOwn(places, name) && start >= text.definitions.length) settings.push(statement);
    else if (given.has(name) || definitions.has(name)) throw mistake(whole, statement, `"${name}" is already in use`);
    else definitions.set(name, statement);
  }
  const functions = { ...FUNCTIONS, above: stack.mover(-1), below: stack.mover(1) };
  const checker = new Checker(whole, new Terms(inputs, "zero"), given, definitions, functions);

  const sweeps = mapValues(text.sweeps, ([direction], sweep) => {
    const own = settings.filter(({ start }) => start >= spans[sweep][0] && start < spans[sweep][1]);
    const values = own.map(({ name, body }) => {
      const [place, side] = [places[name], checker.typed(body, false)];
      if (side.place !== undefined && side.place !== place) {
        throw mistake(
          whole,
          body,
          `this is at the ${PLACE_NAMES[side.place]} but "${name}" is at the ${PLACE_NAMES[place]}`,
        );
      }
      return graph.apply("select", inputs.water(place, "all"), side.at({ place, clear: 0 }), graph.constant(0));
    });
    const fail = (problem: string): Error =>
      new SyntaxError(`Cannot read equations: in the sweep "${sweep}": ${problem}`);
    return stack.sweep(direction, own.map(({ name }) => name), values, fail);
  });
  const { coefficients, signals, forcings } = inputs;
  const system = { grid, fields: [], outputs: [], coefficients, signals, forcings };
  return { levels: text.levels, planes: text.planes, system, sweeps };
}
