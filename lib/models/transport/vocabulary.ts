/**
 * The definitions that every method builds on: open faces, jumps, fluxes through the sides, diffusion and reaction.
 * `room` is a cell's share of water, and `gapX` a face's.
 */
import { cellWidth, CENTRE, type StructuredGrid, waterMask, waterTest } from "../../grids/mod.ts";
import { type Parameter, PointValues } from "../../kernels/mod.ts";
import type { Budget } from "../../solvers/mod.ts";
import type { Checks } from "../../support/mod.ts";
import { type Axis, perAxis, sum } from "./axes.ts";
import type { OpenSide, Problem } from "./problem.ts";

/** The value in the cell next to a side, seen from the side. */
export const beside = ({ axis, inward }: OpenSide, f: string): string => `${inward > 0 ? axis.high : axis.low}(${f})`;

/** The condition that the flow enters through a side. */
export const entering = ({ axis, inward }: OpenSide): string => `${inward} * ${axis.velocity} > 0`;

/** An expression on the faces across an axis: one form between two cells of water, one on open sides, else zero. */
export function onFaces(
  sides: readonly OpenSide[],
  axis: Axis,
  inner: string,
  atSide: (side: OpenSide) => string,
): string {
  const outer = sides.filter((side) => side.axis === axis).map((side) => `${side.name}Side > 0 ? (${atSide(side)}) : `);
  return `(inside${axis.X} ? (${inner}) : ${outer.join("")}0)`;
}

/** For each open side, the parameters `westSide`, which marks its wet faces, and `westValue`. */
export function sideParameters(grid: StructuredGrid, sides: readonly OpenSide[]): Record<string, Parameter> {
  return Object.fromEntries(sides.flatMap(({ name, axis: { index }, inward, value }) => {
    const [wet, edge] = [waterTest(grid, 1 << index, "some"), inward > 0 ? 0 : grid.size[index]];
    const marks = new PointValues(1 << index, (i, j) => Number((index ? j : i) === edge && wet(i, j)), true);
    return [[`${name}Side`, marks], [`${name}Value`, value]];
  }));
}

/** What messages call those values. */
export function sideLabels(sides: readonly OpenSide[]): Record<string, string> {
  return Object.fromEntries(sides.map(({ name, kind }) => [`${name}Value`, `boundaries.${name}.${kind}`]));
}

/** `insideX`, true between two cells of water; `stepX(f)`, the difference across such a face; and the divergence `netX`. */
export function faceLines(grid: StructuredGrid, axes: readonly Axis[]): string {
  return perAxis(axes, ({ X, low, high, index, difference }) => `
    inside${X} = ${low}(wet) > 0 && ${high}(wet) > 0
    step${X}(f) = inside${X} ? ${high}(f) - ${low}(f) : 0
    net${X}(f) = ${index === 1 && grid.geographic ? "div(0, f)" : `${difference}(f)`}`);
}

/** The length of shore in a cell over its area, each piece weighted by how well the cell's value stands for the shore's. */
function shoreDensity({ grid, cut, axes, sides, walls }: Problem): PointValues {
  const wet = waterTest(grid, CENTRE, "all");
  return new PointValues(CENTRE, (i, j) => {
    const widths = axes.map(({ index }) => cellWidth(grid, index, grid.y[j]));
    const slopes = axes.map(({ index }) =>
      cut ? (cut.gap(index, i + 1 - index, j + index) - cut.gap(index, i, j)) / widths[index] : 0
    );
    let density = Math.hypot(...slopes);
    for (const { index, low, high } of axes) {
      for (const step of [-1, 1]) {
        const [count, at] = [grid.size[index], (index ? j : i) + step];
        const closed = !grid.periodic[index] && (at < 0 || at === count)
          ? !sides.some(({ name }) => name === (step < 0 ? low : high))
          : !(index ? wet(i, (at + count) % count) : wet((at + count) % count, j));
        const gap = cut?.gap(index, i + (index ? 0 : Math.max(0, step)), j + (index ? Math.max(0, step) : 0)) ?? 1;
        if (closed) density += gap / widths[index] / (1 + walls!.alpha * widths[index] / 2);
      }
    }
    return density;
  });
}

/** 1 in the cells that touch land or that the shore cuts. */
function shoreCells({ grid, cut, axes }: Problem): PointValues {
  const [wet, [width, height = 1]] = [waterTest(grid, CENTRE, "all"), grid.size];
  const isLand = (i: number, j: number): boolean =>
    (grid.periodic[0] || (i >= 0 && i < width)) && (grid.periodic[1] || (j >= 0 && j < height)) &&
    !wet((i + width) % width, (j + height) % height);
  const touches = (i: number, j: number): boolean =>
    axes.some(({ index }) => [-1, 1].some((step) => isLand(i + step * (1 - index), j + step * index)));
  return new PointValues(CENTRE, (i, j) => Number(touches(i, j) || (cut?.room(i, j) ?? 1) < 1), true);
}

/** Whether there is land, or a shore that cuts cells. */
export const hasShores = ({ grid, cut }: Problem): boolean => cut !== undefined || waterMask(grid) !== undefined;

/**
 * A flux that turns into the upwind one at a shore, as far as diffusion does not keep the cell Péclet number below 2.
 * A sampled flow does not balance in those cells, and a flux that leans on the downstream value would feed on that.
 */
export function calmedAtShores(problem: Problem, { X, low, high }: Axis, f: string, flux: string): string {
  if (!hasShores(problem)) return flux;
  const upwind = `flow${X} * (${low}(${f}) + ${high}(${f})) / 2 - abs(flow${X}) / 2 * lagged(step${X}(${f}))`;
  return `((1 - calming${X}) * (${flux}) + calming${X} * (${upwind}))`;
}

function shoreLines(problem: Problem): string {
  return perAxis(hasShores(problem) ? problem.moving : [], ({ X, low, high, velocity, spacing }) => `
    calming${X} = max(${low}(atShore), ${high}(atShore)) * max(0, 1 - 2 * diffusivity / max(abs(${velocity}) * ${spacing}, 1e-30))`);
}

/** The parameters that the vocabulary uses, and what messages call them. */
export function vocabularyParameters(
  problem: Problem,
): { values: Record<string, Parameter>; labels: Record<string, string> } {
  const { grid, cut, axes, sides, velocity, diffusivity, source, decay, walls, held } = problem;
  const values: Record<string, Parameter> = { diffusivity, source, decay, ...sideParameters(grid, sides) };
  const labels = {
    diffusivity: "diffusivity",
    source: "source",
    decay: "decay",
    heldValue: "held.value",
    ...sideLabels(sides),
  };
  values.room = cut ? new PointValues(CENTRE, (i, j) => cut.room(i, j) || 1) : 1;
  for (const { index, X, velocity: name } of axes) {
    values[name] = velocity[index];
    Object.assign(labels, { [name]: `velocity.${X.toLowerCase()}` });
    values[`gap${X}`] = cut ? new PointValues(1 << index, (i, j) => cut.gap(index, i, j)) : 1;
  }
  if (walls) Object.assign(values, { shore: shoreDensity(problem), shoreAlpha: walls.alpha, shoreBeta: walls.beta });
  if (held) {
    Object.assign(values, { heldMark: (x: number, y: number) => Number(held.where(x, y)), heldValue: held.value });
  }
  if (hasShores(problem)) values.atShore = shoreCells(problem);
  if (problem.smoothing) values.smoothing = problem.smoothing.strength;
  return { values, labels };
}

/** What leaves through a side. A held value counts as far as diffusion can bring it against the flow. */
function leaving(side: OpenSide): string {
  const { name, kind, axis: { velocity, spacing } } = side;
  const own = beside(side, "lagged(f)");
  if (kind !== "value") return own;
  const pull = `abs(${velocity}) * ${spacing}`;
  return `${own} + (${pull} > 2 * diffusivity ? 2 * diffusivity / max(${pull}, 1e-30) : 1) * (${name}Value - ${own})`;
}

/** `flowX`, the flow through a face; `jumpX(f)`, with entering water; `carriedX(f, flux)`, a flux completed at the sides. */
export function flowLines({ sides, moving }: Pick<Problem, "sides" | "moving">): string {
  return perAxis(moving, (axis) => {
    const { X, velocity, low, high } = axis;
    const jump = (side: OpenSide): string =>
      `${entering(side)} ? ${side.inward} * (${beside(side, "f")} - ${side.name}Value) : 0`;
    const flux = (side: OpenSide): string => `flow${X} * (${entering(side)} ? ${side.name}Value : ${leaving(side)})`;
    return `
      flow${X} = ${onFaces(sides, axis, `gap${X} * ${velocity}`, () => `gap${X} * ${velocity}`)}
      jump${X}(f) = ${onFaces(sides, axis, `${high}(f) - ${low}(f)`, jump)}
      farJump${X}(f) = flow${X} > 0 ? ${axis.shift(`jump${X}(f)`, -1)} : ${axis.shift(`jump${X}(f)`, 1)}
      donor${X}(f, flow) = flow * (flow > 0 ? ${low}(f) : ${high}(f))
      carried${X}(f, flux) = ${onFaces(sides, axis, "flux", flux)}`;
  });
}

/** Whether anything but the flow changes the tracer. */
export function hasRest({ diffusivity, source, decay, reaction }: Problem): boolean {
  return diffusivity !== 0 || source !== 0 || decay !== 0 || reaction !== undefined;
}

/**
 * The shared definitions. Besides those above: `diffusion(f)`, `gain(f)` from sources and reactions, `divergence` and
 * `smoothed(f)`.
 *
 * @param onCentres Whether the tracer lives at the centres. Elsewhere a method writes its own diffusion, and gives
 * `smoothed` a second argument that is 1 at the points which take part.
 */
export function vocabulary(problem: Problem, onCentres: boolean): string {
  const { grid, axes, moving, sides, walls, reaction, smoothing, uniform, diffusivity } = problem;
  const holding = sides.filter(({ kind }) => kind === "value");
  const spread = (axis: Axis): string => {
    const { X, low, high, spacing } = axis;
    const jump = onFaces(
      holding,
      axis,
      `${high}(f) - ${low}(f)`,
      (side) => `${2 * side.inward} * (${beside(side, "f")} - ${side.name}Value)`,
    );
    return `net${X}(gap${X} * diffusivity / ${spacing} * ${jump})`;
  };
  const robin = walls && "-shore * diffusivity * (shoreAlpha * f + shoreBeta)";
  const more = onCentres ? "" : ", kind", smoothed = axes.reduce((f, { X }) => `smooth${X}(${f}${more})`, "f");
  const filterLines = ({ X, low, high, spacing, difference: d }: Axis): string => {
    const curvature = onCentres
      ? `net${X}(gap${X} * step${X}(f) / ${spacing}) / room`
      : `${d}(${low}(kind) == 1 && ${high}(kind) == 1 ? ${d}(f) : 0)`;
    const passes = smoothing!.order / 2;
    return `
      rough${X}(f${more}) = -(${spacing} ** 2) / 4 * ${curvature}
      smooth${X}(f${more}) = f - smoothing * ${`rough${X}(`.repeat(passes)}f${`${more})`.repeat(passes)}`;
  };
  return `reaction(c) = ${reaction ?? 0}
    ${faceLines(grid, axes)}
    ${flowLines(problem)}
    ${shoreLines(problem)}
    divergence = ${uniform ? 0 : sum(moving.map(({ X }) => `net${X}(flow${X})`))} / room
    diffusion(f) = ${diffusivity === 0 ? 0 : sum([...axes.map(spread), robin])} / room
    gain(f) = source + reaction(f)
    rest(f) = diffusion(f) - decay * f + gain(f)
    ${smoothing ? perAxis(axes, filterLines) : ""}
    smoothed(f${more}) = ${smoothing ? smoothed : "f"}`;
}

/** The diagnostics of a tracer, from the definitions `square` and `variation` among others. */
export function tracerBudgets(
  grid: StructuredGrid,
  units: string,
  field = "c",
  amount = "amount",
): Record<string, Budget> {
  const times = (first: string, second: string): string => `${first} ${second}`.trim();
  const area = grid.dimensions === 1 ? "m" : "m²";
  return {
    mass: { of: amount, take: "integral", units: times(units, area) },
    variance: { of: "square", take: "integral", units: times(units && `(${units})²`, area) },
    totalVariation: { of: "variation", take: "integral", units: times(units, grid.dimensions === 1 ? "" : "m") },
    min: { of: field, take: "min", units },
    max: { of: field, take: "max", units },
  };
}

/** Throws if a user's parameter has a name that the equations define, or that is otherwise taken. */
export function requireFreeNames(parameters: object, equations: string, taken: object, check: Checks): void {
  const defined = [...equations.matchAll(/^\s*(\w+)(?:\([^()]*\))? =/gm)].map(([, name]) => name);
  const clash = Object.keys(parameters).find((name) => defined.includes(name) || Object.hasOwn(taken, name));
  if (clash) throw check.range(`the model itself uses the name of parameters.${clash}; rename it`);
}
