import { fold, HERE, IN_SPACE, IN_TIME, type Node, type Offset, type SourceName, SOURCES } from "./node.ts";
import { isOperation, type OperationName, OPERATIONS } from "./operations.ts";

let nodesMade = 0;

const is = (node: Node, value: number): boolean => node.kind === "constant" && node.value === value;
const isUniform = (node: Node): boolean => (node.varies & IN_SPACE) === 0;
const isSteady = (node: Node): boolean => (node.varies & IN_TIME) === 0;

/**
 * Makes nodes, sharing equal ones and simplifying as it goes. Factors that are the same everywhere move outwards, where
 * they merge, and division by a fixed value becomes multiplication. This regrouping is done once, before any back end
 * sees the graph, so all of them round alike.
 */
export class Graph {
  readonly #known = new Map<string, Node>();

  /** A node exactly as given. */
  raw(kind: Node["kind"], args: readonly Node[], value = 0, offset: Offset = HERE, condition = false): Node {
    if (isOperation(kind)) condition = OPERATIONS[kind].condition ?? false;
    else if (kind === "shift") condition = args[0].condition;
    const key = `${kind} ${value} ${offset} ${condition} ${args.map((arg) => arg.id)}`;
    let node = this.#known.get(key);
    if (!node) {
      const varies = args.reduce((bits, arg) => bits | arg.varies, (SOURCES as Record<string, number>)[kind] ?? 0);
      node = { id: nodesMade++, kind, args, value, offset, varies, condition };
      this.#known.set(key, node);
    }
    return node;
  }

  /** A number. */
  constant(value: number): Node {
    return this.raw("constant", [], value + 0);
  }

  /** A value from outside the graph. */
  source(kind: SourceName, index = 0, ...args: Node[]): Node {
    return this.raw(kind, args, index);
  }

  /** A node at an offset, with nothing regrouped. */
  rawShift(node: Node, [di, dj]: Offset): Node {
    if (node.kind === "shift") return this.rawShift(node.args[0], [node.offset[0] + di, node.offset[1] + dj]);
    return isUniform(node) || (di === 0 && dj === 0) ? node : this.raw("shift", [node], 0, [di, dj]);
  }

  /** A node at an offset. */
  shift(node: Node, offset: Offset): Node {
    const [factor, rest] = this.#factored(node);
    return is(factor, 1) ? this.rawShift(node, offset) : this.#scaled(factor, this.rawShift(rest, offset));
  }

  /** An operation on nodes. */
  apply(kind: OperationName, ...args: Node[]): Node {
    if (args.every((arg) => arg.kind === "constant")) {
      const { evaluate, condition } = OPERATIONS[kind];
      return this.raw("constant", [], evaluate(args[0].value, args[1]?.value, args[2]?.value) + 0, HERE, condition);
    }
    return this.#simplified(kind, args) ?? this.raw(kind, args);
  }

  /** Minus a node. */
  negate(node: Node): Node {
    return this.#scaled(this.constant(-1), node);
  }

  /** The sum of any number of nodes. */
  sum(terms: readonly Node[]): Node {
    return terms.reduce((total, term) => this.apply("add", total, term), this.constant(0));
  }

  /** A node like `node` with other arguments. */
  rebuild(node: Node, args: Node[]): Node {
    if (isOperation(node.kind)) return this.apply(node.kind, ...args);
    if (node.kind === "shift") return this.shift(args[0], node.offset);
    return this.raw(node.kind, args, node.value, HERE, node.condition);
  }

  /** The roots with some nodes replaced. `replace` gets each node with its new arguments. */
  substitute(roots: readonly Node[], replace: (node: Node, args: Node[]) => Node | undefined): Node[] {
    return fold<Node>(roots, (node, args) => replace(node, args) ?? this.rebuild(node, args));
  }

  /** A node as a uniform factor times the rest. */
  #factored(node: Node): [factor: Node, rest: Node] {
    const scaled = node.kind === "multiply" && isUniform(node.args[0]) && !isSteady(node.args[1]) && !isUniform(node);
    return scaled ? [node.args[0], node.args[1]] : [this.constant(1), node];
  }

  #scaled(factor: Node, node: Node): Node {
    return this.apply("multiply", factor, node);
  }

  #product(a: Node, b: Node): Node | undefined {
    if (is(a, 0) || is(b, 0)) return this.constant(0);
    if (is(a, 1) || is(b, 1)) return is(a, 1) ? b : a;
    if ((isUniform(a) && isUniform(b)) || (isSteady(a) && isSteady(b))) return undefined;
    if (isUniform(b) || (isSteady(b) && !isUniform(a))) return this.#scaled(b, a);
    const [[p, x], [q, y]] = [this.#factored(a), this.#factored(b)];
    if (isUniform(a)) return is(q, 1) ? undefined : this.#scaled(this.#scaled(a, q), y);
    if (!is(p, 1) || !is(q, 1)) return this.#scaled(this.#scaled(p, q), this.#scaled(x, y));
    const mergeable = isSteady(a) && b.kind === "multiply" && isSteady(b.args[0]);
    return mergeable ? this.#scaled(this.#scaled(a, b.args[0]), b.args[1]) : undefined;
  }

  #quotient(a: Node, b: Node): Node | undefined {
    if (is(a, 0) || is(b, 1)) return a;
    if ((isUniform(b) && !isUniform(a) && !isSteady(a)) || (isSteady(b) && !isUniform(b) && !isSteady(a))) {
      return this.#scaled(this.apply("divide", this.constant(1), b), a);
    }
    const [[p, x], [q, y]] = [this.#factored(a), this.#factored(b)];
    if (is(p, 1) && is(q, 1)) return undefined;
    // Where the numerator is a fixed value, it absorbs the factor at no cost.
    if (isSteady(a) && isSteady(q)) return this.apply("divide", this.apply("divide", a, q), y);
    return this.#scaled(this.apply("divide", p, q), this.apply("divide", x, y));
  }

  #sum(kind: "add" | "subtract", a: Node, b: Node): Node | undefined {
    if (is(b, 0)) return a;
    if (is(a, 0)) return kind === "add" ? b : this.negate(b);
    const opposite = kind === "add" ? "subtract" : "add";
    const [[p, x], [q, y]] = [this.#factored(a), this.#factored(b)];
    if (p === q) return is(p, 1) ? undefined : this.#scaled(p, this.apply(kind, x, y));
    if (is(q, -1)) return this.apply(opposite, a, y);
    if (is(p, -1) && kind === "add") return this.apply("subtract", b, x);
    return q.kind === "constant" && is(p, -q.value) ? this.#scaled(p, this.apply(opposite, x, y)) : undefined;
  }

  #simplified(kind: OperationName, [a, b, c]: readonly Node[]): Node | undefined {
    switch (kind) {
      case "add":
      case "subtract":
        return this.#sum(kind, a, b);
      case "multiply":
        return this.#product(a, b);
      case "divide":
        return this.#quotient(a, b);
      case "select":
        return is(a, 1) || b === c ? b : is(a, 0) ? c : undefined;
      case "and":
        return is(a, 0) || is(b, 1) || a === b ? a : is(b, 0) || is(a, 1) ? b : undefined;
      case "or":
        return is(a, 1) || is(b, 0) || a === b ? a : is(b, 1) || is(a, 0) ? b : undefined;
      case "pow":
        return b.kind === "constant" ? this.#power(a, b.value) : undefined;
    }
  }

  /** Small powers in wholes, halves and thirds without the maths library. */
  #power(base: Node, exponent: number): Node | undefined {
    const thirds = Math.round(3 * exponent);
    if (thirds % 3 !== 0 && Math.abs(thirds) <= 16 && Math.abs(3 * exponent - thirds) < 1e-14) {
      return this.#power(this.apply("cbrt", base), thirds);
    }
    if (!Number.isInteger(2 * exponent) || Math.abs(exponent) > 16) return undefined;
    if (exponent < 0) return this.apply("divide", this.constant(1), this.#power(base, -exponent)!);
    if (exponent <= 1) return exponent === 0 ? this.constant(1) : exponent === 1 ? base : this.apply("sqrt", base);
    const part = Math.max(1, Math.floor(exponent / 2));
    return this.#scaled(this.#power(base, part)!, this.#power(base, exponent - part)!);
  }
}
