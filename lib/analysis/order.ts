/**
 * The order of any plan on nonlinear equations, by Butcher's series over rooted trees in exact arithmetic. A vertex has
 * one of two colours where the plan tells two kinds of term, or two groups of unknowns, apart.
 *
 * The order is p if slots can be found, of which the first is the exact solution, that a step carries into the same
 * slots a step later on all trees of up to p vertices.
 */
import { EXACT, type Exact, productTerm, weightedSum } from "../numerics/mod.ts";
import {
  type Combination,
  cycleOf,
  isPartitioned,
  isSplit,
  onPair,
  type Part,
  type Stage,
  type StepPlan,
} from "../schemes/mod.ts";
import { restingMatrix, restingMode, shortened } from "./root_series.ts";

interface Tree {
  readonly key: string;
  readonly colour: number;
  readonly children: readonly Tree[];
}

/** A vector as the weights of the elementary differentials. */
type Series = (tree: Tree) => Exact;

const { add, multiply, of } = EXACT;
const [ZERO, ONE] = [of(0), of(1)];
const sum = (terms: readonly Exact[]): Exact => terms.reduce(add, ZERO);
const product = (factors: readonly Exact[]): Exact => factors.reduce(multiply, ONE);
const over = (value: Exact, count: number): Exact => multiply(value, EXACT.inverse(of(count)));

/** Orders are not sought beyond this. */
const HIGHEST = 10;
/** A defect below this is the rounding of the coefficients. */
const NEGLIGIBLE = 1e-11;

function treeOf(colour: number, children: readonly Tree[]): Tree {
  return { key: `${colour}[${children.map(({ key }) => key).sort().join("")}]`, colour, children };
}

function withLeaf({ colour, children }: Tree, leaf: Tree): Tree[] {
  const deeper = children.flatMap((child, at) => withLeaf(child, leaf).map((grown) => children.with(at, grown)));
  return [[...children, leaf], ...deeper].map((list) => treeOf(colour, list));
}

function withoutLeaf({ colour, children }: Tree): Tree[] {
  return children.flatMap((child, at) =>
    child.children.length === 0 ? [children.toSpliced(at, 1)] : withoutLeaf(child).map((cut) => children.with(at, cut))
  ).map((list) => treeOf(colour, list));
}

function remembered<T>(compute: (tree: Tree) => T): (tree: Tree) => T {
  const known = new Map<string, T>();
  return (tree) => known.get(tree.key) ?? known.set(tree.key, compute(tree)).get(tree.key)!;
}

/** The series, whose constant term is `constant`, some steps later along the exact solution. */
function later(series: Series, constant: Exact, steps: number): Series {
  // Its polynomial in time: differentiating along the solution adds a leaf.
  const inTime: (tree: Tree) => Exact[] = remembered((tree) => {
    const rates = tree.children.length === 0 ? [[constant]] : withoutLeaf(tree).map(inTime);
    return [series(tree), ...rates[0].map((_, power) => over(sum(rates.map((rate) => rate[power])), power + 1))];
  });
  return (tree) => inTime(tree).reduceRight((value, term) => add(multiply(value, of(steps)), term));
}

function stageSeries(stage: Stage, form: (combination: Combination) => Series): Series {
  const { diagonal, linearised, flow } = stage;
  const holds = (part: Part, { colour }: Tree): boolean =>
    stage.only ? stage.only.includes(colour) : part === "all" || colour === Number(part === "implicit");
  const state = form(stage.state);
  const tendency = (at: Series): Series => (tree) => holds(stage.part, tree) ? product(tree.children.map(at)) : ZERO;
  if (flow) {
    const times = (a: Exact[], b: Exact[]): Exact[] =>
      Array.from({ length: a.length + b.length - 1 }, (_, power) => productTerm(EXACT, a, b, power));
    const inTime: (tree: Tree) => Exact[] = remembered((tree) => {
      const rate = holds(stage.part, tree) ? tree.children.map(inTime).reduce(times, [ONE]) : [ZERO];
      return [state(tree), ...rate.map((term, power) => over(term, power + 1))];
    });
    return (tree) => inTime(tree).slice(1).reduceRight((value, term) => add(multiply(value, of(flow)), term));
  }
  if (!linearised) {
    const slope: Series = remembered(tendency((tree) => add(state(tree), multiply(of(diagonal), slope(tree)))));
    return slope;
  }
  const [about, carry] = [form(linearised.about.state), form(linearised.carry)];
  return linearised.factors.reduce((right: Series, part) => {
    const solved: Series = remembered((tree) => {
      const { children } = tree;
      const terms = children.map((_, varied) =>
        product(children.map((child, at) => (at === varied ? solved : about)(child)))
      );
      return add(right(tree), holds(part, tree) ? multiply(of(diagonal), sum(terms)) : ZERO);
    });
    return solved;
  }, (tree) => add(tendency(state)(tree), carry(tree)));
}

function advance(plan: StepPlan, first: readonly Series[]): readonly Series[] {
  return cycleOf(plan).reduce((slots, { stages, next }) => {
    const values = [...slots];
    const form = (combination: Combination): Series =>
      remembered((tree) => weightedSum(EXACT, combination, (at) => values[at](tree)));
    for (const stage of stages) values.push(stageSeries(stage, form));
    return next.map(form);
  }, first);
}

/** How accurate a plan is. */
export interface Accuracy {
  /** 0 if it is inconsistent. */
  readonly order: number;
  /** The largest multiple of a term of Δt^(p+1) d^(p+1)y/dt^(p+1) in the leading error of a step. */
  readonly size: number;
}

/** The accuracy of a plan on general equations, or on those that have terms of one part only. */
export function accuracyOf(given: StepPlan, part: Part = "all"): Accuracy {
  const plan = onPair(shortened(given));
  const span = plan.every?.steps ?? 1;
  const mode = restingMode(EXACT, restingMatrix(EXACT, plan), ONE);
  if (!mode) return { order: 0, size: Infinity };
  const colours = part !== "all" ? [Number(part === "implicit")] : isSplit(plan) || isPartitioned(plan) ? [0, 1] : [0];
  const leaves = colours.map((colour) => treeOf(colour, []));
  const found = new Map<string, readonly Exact[]>();
  const slots = plan.next.map((_, slot): Series => ({ key }) => found.get(key)?.[slot] ?? ZERO);
  let trees = leaves;
  for (let order = 0; order < HIGHEST; order++) {
    const [stepped, exact] = [advance(plan, slots), slots.map((slot, k) => later(slot, mode.vector[k], span))];
    const defects = trees.map((tree) => {
      const { change, shift } = mode.correct(
        slots.map((_, k) => add(stepped[k](tree), multiply(of(-1), exact[k](tree)))),
      );
      found.set(tree.key, change);
      return EXACT.size(shift) / span;
    });
    if (Math.max(...defects) > NEGLIGIBLE) {
      // The weights of the exact solution's derivative of that order, which the defects are measured against.
      const step = later(() => ZERO, ONE, 1);
      const factorial = Array.from({ length: order + 1 }, (_, k) => k + 1).reduce((all, k) => all * k);
      return { order, size: Math.max(...trees.map((tree, at) => defects[at] / EXACT.size(step(tree)))) / factorial };
    }
    const grown = trees.flatMap((tree) => leaves.flatMap((leaf) => withLeaf(tree, leaf)));
    trees = [...new Map(grown.map((tree) => [tree.key, tree])).values()];
  }
  return { order: HIGHEST, size: 0 };
}
