/** The arithmetic that kernels are made of. Conditions are 1 or 0 here, and bit masks in generated code. */

/** What one operation computes. */
export interface Operation {
  /** Its value. The text of this function is also the reference back end's code. */
  readonly evaluate: (a: number, b: number, c: number) => number;
  /** Its derivative by each argument, given its own value first. Left out where they are all zero. */
  readonly slopes?: (value: number, a: number, b: number, c: number) => readonly number[];
  /** Rough cost beside an addition. */
  readonly cost: number;
  /** Whether the result is a condition. */
  readonly condition?: boolean;
  /** Whether it has no vector instruction, and calls the function of its name in the maths library lane by lane. */
  readonly library?: boolean;
}

const library = (evaluate: Operation["evaluate"], slopes: Operation["slopes"]): Operation => (
  { evaluate, slopes, cost: 100, library: true }
);
const condition = (evaluate: Operation["evaluate"]): Operation => ({ evaluate, cost: 1, condition: true });

/** A tie takes the mean of both slopes, so that a limiter is linearised without a bias. */
const pick = (first: boolean, tie: boolean): number[] => tie ? [0.5, 0.5] : [Number(first), Number(!first)];

const TABLE = {
  add: { evaluate: (a, b) => a + b, slopes: () => [1, 1], cost: 1 },
  subtract: { evaluate: (a, b) => a - b, slopes: () => [1, -1], cost: 1 },
  multiply: { evaluate: (a, b) => a * b, slopes: (_, a, b) => [b, a], cost: 1 },
  divide: { evaluate: (a, b) => a / b, slopes: (value, _, b) => [1 / b, -value / b], cost: 10 },
  abs: { evaluate: (a) => Math.abs(a), slopes: (_, a) => [Math.sign(a)], cost: 1 },
  sqrt: { evaluate: (a) => Math.sqrt(a), slopes: (value) => [0.5 / value], cost: 16 },
  /** Kernels never see this one: it is expanded into arithmetic on the next. */
  cbrt: { evaluate: (a) => Math.cbrt(a), slopes: (value) => [1 / (3 * value * value)], cost: 28 },
  /** One over the cube root of a magnitude, to within 4%, and finite at zero. Vector code gets it from the bits. */
  inverseCbrtGuess: { evaluate: (a) => a === 0 ? 1 : 1 / Math.cbrt(a), cost: 8 },
  min: { evaluate: (a, b) => b < a ? b : a, slopes: (_, a, b) => pick(a < b, a === b), cost: 1 },
  max: { evaluate: (a, b) => a < b ? b : a, slopes: (_, a, b) => pick(a > b, a === b), cost: 1 },
  select: { evaluate: (a, b, c) => a !== 0 ? b : c, slopes: (_, a) => [0, a, 1 - a], cost: 1 },
  less: condition((a, b) => a < b ? 1 : 0),
  lessOrEqual: condition((a, b) => a <= b ? 1 : 0),
  equal: condition((a, b) => a === b ? 1 : 0),
  and: condition((a, b) => a !== 0 && b !== 0 ? 1 : 0),
  or: condition((a, b) => a !== 0 || b !== 0 ? 1 : 0),
  not: condition((a) => a === 0 ? 1 : 0),
  exp: library((a) => Math.exp(a), (value) => [value]),
  log: library((a) => Math.log(a), (_, a) => [1 / a]),
  sin: library((a) => Math.sin(a), (_, a) => [Math.cos(a)]),
  cos: library((a) => Math.cos(a), (_, a) => [-Math.sin(a)]),
  tan: library((a) => Math.tan(a), (value) => [1 + value * value]),
  tanh: library((a) => Math.tanh(a), (value) => [1 - value * value]),
  atan: library((a) => Math.atan(a), (_, a) => [1 / (1 + a * a)]),
  pow: library((a, b) => Math.pow(a, b), (value, a, b) => [b * a ** (b - 1), value * Math.log(a)]),
} satisfies Record<string, Operation>;

/** The name of an operation. */
export type OperationName = keyof typeof TABLE;

/** Every operation, by name. */
export const OPERATIONS: Readonly<Record<OperationName, Operation>> = TABLE;

/** Whether a node's kind is an operation. */
export function isOperation(kind: string): kind is OperationName {
  return Object.hasOwn(TABLE, kind);
}
