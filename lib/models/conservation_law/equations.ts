/** Finite-volume methods for a scalar conservation law, as equation text. See LeVeque (2002). */
import type { StructuredGrid } from "../../grids/mod.ts";
import { AXES, type Axis, perAxis, sum } from "../transport/axes.ts";
import type { OpenSide } from "../transport/problem.ts";
import { beside, faceLines, onFaces } from "../transport/vocabulary.ts";

/** The flux between a value `a` below a face and `b` above it, given the names of the flux's turning points. */
type RiemannFlux = (axis: Axis, turns: readonly string[], dimensions: number) => string;

const godunov: RiemannFlux = ({ X }, turns) => {
  const candidates = ["a", "b", ...turns.map((turn) => `min(max(${turn}, min(a, b)), max(a, b))`)]
    .map((value) => `flux${X}(${value})`).join(", ");
  return `a <= b ? min(${candidates}) : max(${candidates})`;
};

/** The name of a method for conservation laws. */
export type ConservationLawMethod =
  | "muscl"
  | "godunov"
  | "lax-friedrichs"
  | "centred"
  | "all-shock"
  | "nonconservative";

/** Each method's flux, its default scheme, and the share of Euler's limit up to which it makes no new extremes. */
export const LAW_METHODS: Readonly<
  Record<ConservationLawMethod, { flux: RiemannFlux; scheme: string; boundedShare?: number }>
> = {
  "muscl": { flux: godunov, scheme: "RK2", boundedShare: 1 / 2 },
  "godunov": { flux: godunov, scheme: "Euler" },
  "lax-friedrichs": {
    flux: ({ X, spacing }, _, dimensions) =>
      `(flux${X}(a) + flux${X}(b)) / 2 - ${spacing} / (${2 * dimensions} * deltaT) * (b - a)`,
    scheme: "Euler",
  },
  "centred": { flux: ({ X }) => `(flux${X}(a) + flux${X}(b)) / 2`, scheme: "RK4" },
  "all-shock": {
    flux: ({ X }) => `(flux${X}(b) - flux${X}(a)) * (b - a) >= 0 ? flux${X}(a) : flux${X}(b)`,
    scheme: "Euler",
  },
  "nonconservative": { flux: godunov, scheme: "Euler" },
};

/** What the equations are written from. */
export interface Law {
  readonly grid: StructuredGrid;
  readonly method: ConservationLawMethod;
  /** The slope of a MUSCL cell, from the jumps `far` and `near`. */
  readonly limiter: string;
  /** For each axis, the flux as text and the names of its turning points. */
  readonly fluxes: readonly { readonly text: string; readonly turns: readonly string[] }[];
  readonly sides: readonly OpenSide[];
}

/** The equations of a law. They use the parameters `viscosity` and `nudge`, and those of the sides and turning points. */
export function lawEquations({ grid, method, limiter, fluxes, sides }: Law): string {
  const axes = AXES.slice(0, grid.dimensions);
  const lines = perAxis(axes, (axis) => {
    const { X, index, low, high, spacing } = axis, { turns } = fluxes[index];
    const outer = (side: OpenSide): string => {
      const pair = [side.kind === "open" ? beside(side, "u") : `${side.name}Value`, beside(side, "u")];
      return `godunov${X}(${side.inward > 0 ? pair : pair.reverse()})`;
    };
    const half = method === "muscl" ? `limited(${low}(step${X}(u)), ${high}(step${X}(u))) / 2` : "0";
    const jumpTo = (kinds: readonly string[], cells: number): string =>
      onFaces(
        sides.filter(({ kind }) => kinds.includes(kind)),
        axis,
        `step${X}(u)`,
        (side) => `${side.inward / cells} * (${beside(side, "u")} - ${side.name}Value)`,
      );
    const [jump, whole] = [jumpTo(["value"], 1 / 2), jumpTo(["value", "inflow"], 1)];
    const speed = `(flux${X}(u + nudge) - flux${X}(u - nudge)) / (2 * nudge)`;
    const loss = method === "nonconservative"
      ? `(max(${speed}, 0) * ${low}(${whole}) + min(${speed}, 0) * ${high}(${whole})) / ${spacing}`
      : `net${X}(${onFaces(sides, axis, `riemann${X}(${low}(u + half${X}), ${high}(u - half${X}))`, outer)})`;
    return `
      godunov${X}(a, b) = ${godunov(axis, turns, 0)}
      riemann${X}(a, b) = ${LAW_METHODS[method].flux(axis, turns, grid.dimensions)}
      half${X} = ${half}
      change${X} = net${X}(viscosity / ${spacing} * lagged(${jump})) - ${loss}`;
  });
  return `${perAxis(axes, ({ X, index }) => `flux${X}(u) = ${fluxes[index].text}`)}
    limited(far, near) = ${limiter}
    ${faceLines(grid, axes)}
    ${lines}
    dt(u) = ${sum(axes.map(({ X }) => `change${X}`))}
    square = u * u
    variation = ${sum(axes.map(({ X, mean, spacing }) => `${mean}(abs(step${X}(u))) / ${spacing}`))}`;
}
