/** The words of the equation language for each axis, so that a method is written once for both. */

/** One axis. */
export interface Axis {
  readonly index: number;
  /** The suffix of names that belong to it: `X` or `Y`. */
  readonly X: string;
  readonly velocity: string;
  readonly spacing: string;
  /** The operators that take the value half a cell below and above, which also name the grid's sides. */
  readonly low: "west" | "south";
  readonly high: "east" | "north";
  readonly difference: string;
  readonly mean: string;
  /** An expression some whole cells along the axis. */
  shift(expression: string, cells: number): string;
}

/** The x axis, and then y. */
export const AXES: readonly Axis[] = [
  {
    ...{ index: 0, X: "X", velocity: "u", spacing: "deltaX", low: "west", high: "east", difference: "dx", mean: "ax" },
    shift: (expression, cells) => `shift(${expression}, ${cells})`,
  },
  {
    ...{
      index: 1,
      X: "Y",
      velocity: "v",
      spacing: "deltaY",
      low: "south",
      high: "north",
      difference: "dy",
      mean: "ay",
    },
    shift: (expression, cells) => `shift(${expression}, 0, ${cells})`,
  },
];

/** The terms that are present, added up. */
export function sum(terms: readonly (string | false | undefined)[]): string {
  return `(${terms.filter(Boolean).join(" + ") || "0"})`;
}

/** Lines for each axis. */
export function perAxis(axes: readonly Axis[], lines: (axis: Axis) => string): string {
  return axes.map(lines).join("\n");
}
