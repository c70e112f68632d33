/** The words of the equation language that differ between the axes, so that a rule is written once for both. */
export interface Axis {
  readonly index: number;
  /** What names end in. */
  readonly X: string;
  /** The operators that take the lower and the upper neighbour, the mean and the derivative. */
  readonly low: string;
  readonly high: string;
  readonly mean: string;
  readonly derivative: string;
  /** The velocity along the axis, and the one across it. */
  readonly u: string;
  readonly v: string;
  /** A term so many cells up the axis. */
  shift(term: string, cells: number): string;
}

/** The x axis and the y axis. */
export const AXES: readonly Axis[] = [
  {
    ...{ index: 0, X: "X", low: "west", high: "east", mean: "ax", derivative: "dx", u: "u", v: "v" },
    shift: (term, cells) => `shift(${term}, ${cells})`,
  },
  {
    ...{ index: 1, X: "Y", low: "south", high: "north", mean: "ay", derivative: "dy", u: "v", v: "u" },
    shift: (term, cells) => `shift(${term}, 0, ${cells})`,
  },
];
