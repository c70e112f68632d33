import { CENTRE, type Place, PLACE_NAMES } from "../../grids/mod.ts";
import { suggest } from "../../support/mod.ts";
import type { OperationName } from "../graph/operations.ts";
import { type Builtin, FUNCTIONS, VALUES } from "./builtins.ts";
import { type Expression, mistake, type Statement } from "./parse.ts";
import type { Term, Terms } from "./terms.ts";

type Locals = ReadonlyMap<string, Term>;
type Span = { start: number; end: number };
type Of<Type> = Extract<Expression, { type: Type }>;

const ARITHMETIC: Record<string, OperationName> = {
  "+": "add",
  "-": "subtract",
  "*": "multiply",
  "/": "divide",
  "**": "pow",
};
const COMPARISONS: Record<string, OperationName> = {
  "<": "less",
  ">": "less",
  "<=": "lessOrEqual",
  ">=": "lessOrEqual",
  "==": "equal",
  "===": "equal",
  "!=": "equal",
  "!==": "equal",
};

/** Wider stencils than this are surely a slip, and would need enormous halos. */
const FARTHEST_SHIFT = 32;
/** Functions that call each other twice over can expand without bound. */
const MOST_TERMS = 200_000;
const DEEPEST_NESTING = 600;

/** Words for moving a term from one place to another, such as "ax(ay(…))". */
export function moveBetween(from: Place, to: Place): string {
  return ["", "ax(…)", "ay(…)", "ax(ay(…))"][from ^ to];
}

/** Turns parsed expressions into terms, refusing unknown names and terms that live at different places. */
export class Checker {
  readonly #values: Map<string, Term>;
  readonly #open = new Set<string>();
  #count = 0;
  #depth = 0;

  /**
   * @param given The fields and parameters.
   * @param definitions The named intermediates and functions.
   */
  constructor(
    readonly text: string,
    readonly terms: Terms,
    given: Locals,
    readonly definitions: ReadonlyMap<string, Statement>,
    readonly functions: Readonly<Record<string, Builtin>> = FUNCTIONS,
  ) {
    this.#values = new Map(given);
  }

  #fail(span: Span, problem: string): SyntaxError {
    return mistake(this.text, span, problem);
  }

  #quote({ start, end }: Span): string {
    const words = this.text.slice(start, end).replace(/\s+/g, " ");
    return `"${words.length > 40 ? `${words.slice(0, 37)}...` : words}"`;
  }

  #expand(definition: Statement, locals: Locals, span: Span): Term {
    if (this.#open.has(definition.name)) {
      throw this.#fail(span, `"${definition.name}" is defined in terms of itself; give the new value another name`);
    }
    this.#open.add(definition.name);
    const result = this.term(definition.body, locals);
    this.#open.delete(definition.name);
    return result;
  }

  /** The term that a name stands for. */
  value(name: string, span: Span, locals: Locals = new Map()): Term {
    const known = locals.get(name) ?? this.#values.get(name);
    if (known) return known;
    const definition = this.definitions.get(name);
    let value: Term;
    if (definition && !definition.parameters) value = this.#expand(definition, new Map(), span);
    else if (!definition && Object.hasOwn(VALUES, name)) value = VALUES[name](this.terms);
    else if (definition || Object.hasOwn(this.functions, name) || name === "dt") {
      const spacing = { dx: "deltaX", dy: "deltaY", dt: "deltaT" }[name];
      throw this.#fail(span, `"${name}" is a function; ${spacing ? `the spacing is ${spacing}` : "give it arguments"}`);
    } else {
      const names = [...locals.keys(), ...this.#values.keys(), ...this.definitions.keys(), ...Object.keys(VALUES)];
      throw this.#fail(
        span,
        `"${name}" is not a field, parameter or definition; ${suggest(name, [...new Set(names)])}`,
      );
    }
    this.#values.set(name, value);
    return value;
  }

  /** A term that must be a number, or else a condition. */
  typed(expression: Expression, condition: boolean, locals: Locals = new Map()): Term {
    const result = this.term(expression, locals);
    if (result.condition === condition) return result;
    throw this.#fail(
      expression,
      condition
        ? 'a condition is needed here; compare the number, as in "a > 0"'
        : 'a number is needed here; turn the condition into one, as in "a > 0 ? 1 : 0"',
    );
  }

  #colocated(whole: Span, parts: readonly Span[], args: readonly Term[]): void {
    const first = args.findIndex((arg) => arg.place !== undefined);
    const other = args.findIndex((arg) => arg.place !== undefined && arg.place !== args[first].place);
    if (other < 0) return;
    const [here, there] = [args[first].place!, args[other].place!];
    throw this.#fail(
      whole,
      `${this.#quote(parts[first])} is at the ${PLACE_NAMES[here]} but ${this.#quote(parts[other])} is at the ` +
        `${PLACE_NAMES[there]}; move one with ${moveBetween(there, here)}`,
    );
  }

  /** Checks the parts of an expression, each as a condition or a number, and that they share a place. */
  #parts(whole: Span, parts: readonly Expression[], conditions: readonly boolean[], locals: Locals): Term[] {
    const args = parts.map((part, index) => this.typed(part, conditions[index], locals));
    this.#colocated(whole, parts, args);
    return args;
  }

  #binary(expression: Of<"BinaryExpression">, locals: Locals): Term {
    const { operator } = expression;
    const kind = ARITHMETIC[operator] ?? COMPARISONS[operator];
    if (!kind) {
      throw this.#fail(
        expression,
        `"${operator}" is not supported; ${operator === "^" ? "powers are **" : "use + - * / **"}`,
      );
    }
    const [a, b] = this.#parts(expression, [expression.left as Expression, expression.right], [false, false], locals);
    const result = this.terms.apply(kind, operator in COMPARISONS, ...(operator.startsWith(">") ? [b, a] : [a, b]));
    return operator.startsWith("!") ? this.terms.apply("not", true, result) : result;
  }

  #call(call: Of<"CallExpression">, locals: Locals): Term {
    const parts = call.arguments as Expression[];
    const name = this.text.slice(call.callee.start, call.callee.end).replace(/^Math\./, "");
    const definition = this.definitions.get(name);
    const builtin = Object.hasOwn(this.functions, name) ? this.functions[name] : undefined;
    const fail = (problem: string): SyntaxError => this.#fail(call, problem);
    const count = definition?.parameters?.length;
    const [least, most] = count === undefined ? builtin?.arity ?? [] : [count, count];
    if (least === undefined) {
      if (name === "dt") throw fail("dt(…) belongs on the left; to reuse a tendency, give its expression a name");
      if (definition || this.#values.has(name) || call.callee.type !== "Identifier") {
        throw fail(`${this.#quote(call.callee)} is not a function; is a * missing?`);
      }
      const own = [...this.definitions.values()].filter((one) => one.parameters).map((one) => one.name);
      throw fail(`there is no function "${name}"; ${suggest(name, [...own, ...Object.keys(this.functions)])}`);
    }
    if (parts.length < least || parts.length > most!) {
      const wanted = least === most ? least : most === Infinity ? `${least} or more` : `${least} or ${most}`;
      throw fail(`${name} takes ${wanted} argument${most === 1 ? "" : "s"}, got ${parts.length}`);
    }
    if (definition?.parameters) {
      const bound = definition.parameters.map((parameter, index) =>
        [parameter, this.term(parts[index], locals)] as const
      );
      return this.#expand(definition, new Map(bound), call);
    }
    const { takes, needsY, build } = builtin!;
    if (needsY && this.terms.inputs.grid.dimensions === 1) {
      throw fail(`the grid is a line, so there is no y for ${name}`);
    }
    const args = parts.map((part) => takes === "anything" ? this.term(part, locals) : this.typed(part, false, locals));
    if (takes === "colocated") this.#colocated(call, parts, args);
    const whole = (index: number): number => {
      const { kind, value } = args[index].at({ place: args[index].place ?? CENTRE, clear: 0 });
      if (kind === "constant" && Number.isInteger(value) && Math.abs(value) <= FARTHEST_SHIFT) return value;
      throw fail(`${this.#quote(parts[index])} must be a fixed whole number of cells, at most ${FARTHEST_SHIFT}`);
    };
    return build({ terms: this.terms, args, whole, fail });
  }

  /** The term that an expression stands for. */
  term(expression: Expression, locals: Locals): Term {
    if (++this.#count > MOST_TERMS || ++this.#depth > DEEPEST_NESTING) {
      throw this.#fail(expression, "the equations grow too large here; give repeated parts a name");
    }
    const result = this.#unguarded(expression, locals);
    this.#depth--;
    return result;
  }

  #unguarded(expression: Expression, locals: Locals): Term {
    const { terms } = this;
    switch (expression.type) {
      case "Literal":
        if (!Number.isFinite(expression.value) || /^0\d/.test(expression.raw!)) break;
        return terms.constant(expression.value as number);
      case "Identifier":
        return this.value(expression.name, expression, locals);
      case "MemberExpression":
        if (this.#quote(expression) === '"Math.PI"') return terms.constant(Math.PI);
        if (expression.computed) {
          throw this.#fail(expression, "there is no indexing; use shift(a, i, j) for a neighbour");
        }
        break;
      case "ParenthesizedExpression":
        return this.term(expression.expression, locals);
      case "UnaryExpression":
        if (expression.operator === "!") return terms.apply("not", true, this.typed(expression.argument, true, locals));
        if (expression.operator !== "-" && expression.operator !== "+") break;
        return terms.apply(
          "multiply",
          false,
          terms.constant(expression.operator === "-" ? -1 : 1),
          this.typed(expression.argument, false, locals),
        );
      case "BinaryExpression":
        return this.#binary(expression, locals);
      case "LogicalExpression": {
        if (expression.operator === "??") break;
        const args = this.#parts(expression, [expression.left, expression.right], [true, true], locals);
        return terms.apply(expression.operator === "&&" ? "and" : "or", true, ...args);
      }
      case "ConditionalExpression": {
        const parts = [expression.test, expression.consequent, expression.alternate];
        return terms.apply("select", false, ...this.#parts(expression, parts, [true, false, false], locals));
      }
      case "CallExpression":
        return this.#call(expression, locals);
      case "AssignmentExpression":
        throw this.#fail(
          expression,
          'an "=" stands inside an expression; finish the line before, or compare with "=="',
        );
    }
    throw this.#fail(
      expression,
      "this is not part of the language; use numbers, names, arithmetic, calls and a ? b : c",
    );
  }
}
