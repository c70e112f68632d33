/**
 * Kim's (2003) upwind leapfrog schemes, which damp nothing. On a plane the tracer lives on all the faces, as `cx` and
 * `cy`. A stencil is centred half a cell upstream, where `a` names the field whose points lie next to it along the
 * leading axis, and `b` the one whose points lie across. Anything but the flow acts on every level alike.
 */
import { scheme } from "../../schemes/mod.ts";
import { type Axis, perAxis, sum } from "./axes.ts";
import type { Problem } from "./problem.ts";
import type { Stencil } from "./stencil.ts";
import { hasShores, onFaces } from "./vocabulary.ts";

/** What the flow takes from the two increments of a stencil that leans in the direction `s`, ±1, along `p`. */
type Residual = (p: Axis, q: Axis | undefined) => string;

/** Differences and means over one cell, with no rule for walls; the Courant numbers; and ν·δ on the lattice. */
export function levelLines({ axes }: Problem): string {
  const lines = perAxis(axes, ({ X, low, high, velocity, spacing }) => `
    d${X}(f) = ${high}(f) - ${low}(f)
    dd${X}(f) = d${X}(d${X}(f))
    m${X}(f) = (${high}(f) + ${low}(f)) / 2
    nu${X} = ${velocity} * deltaT / ${spacing}
    drift${X}(a, b) = ${sum(axes.map((one) => `nu${one.X} * d${one.X}(${one.X === X ? "a" : "b"})`))}`);
  return `${lines}
    settled(f) = smoothed(f + deltaT * rest(f))`;
}

const secondOrder: Residual = ({ X }) => `2 * drift${X}(a, b)`;

/** Extended in space, and of fourth order in any steady flow: equations 12 and 27, the latter's sign corrected. */
const spaceExtended: Residual = ({ X }, q) => {
  const [here, other] = [`drift${X}(a, b)`, `drift${X}(b, a)`];
  const along = `nu${X} * d${X}(dd${X}(a)) - 3 * dd${X}(${here}) +
    (6 * s - 4 * nu${X}) * d${X}(drift${X}(${here}, ${q ? other : 0}))`;
  const across = q && `nu${q.X} * (d${q.X}(dd${q.X}(b)) - 4 * d${q.X}(drift${X}(${other}, ${here})))`;
  return `2 * ${here} - ${sum([along, across])} / 12`;
};

/** The compact stencil of equation 19, whose two brackets are printed with the wrong sign. */
const compact = (printed: boolean): Residual => (p, q) => {
  const [X, Y, sign] = [p.X, q!.X, printed ? -1 : 1];
  return `2 * drift${X}(a, b) +
    ${sign} * nu${X} * (nu${X} - s) * (2 * nu${X} - s) / 6 * (8 * mX(mY(d${X}(b))) - 8 * d${X}(a) - dd${Y}(d${X}(a))) +
    ${sign} * nu${Y} * (4 * nu${Y} ** 2 - 1) / 12 * (8 * mX(mY(d${Y}(a))) - 8 * d${Y}(b) - dd${X}(d${Y}(b))) +
    nu${Y} * (2 * nu${X} - s) ** 2 / 4 * dd${X}(d${Y}(b)) + nu${Y} ** 2 * (2 * nu${X} - s) / 2 * d${X}(dd${Y}(a))`;
};

/** Equation 20 with the corrected 23, from the means `a`, `b` and the changes `ta`, `tb` of the two middle levels. */
const timeExtended: Residual = (p, q) => {
  const [X, Y] = [p.X, q!.X];
  const [yy, xx] = [(a: string) => `dd${Y}(m${X}(${a}))`, (a: string, b: string) => `8 * (m${X}(${a}) - m${Y}(${b}))`];
  const [nu, shearX, shearY] = [`(s * max(abs(nu${X}), 1e-9))`, `d${Y}(nu${X})`, `d${X}(nu${Y})`];
  const twisted = (a: string): string => `m${Y}(d${Y}(d${X}(${a})))`;
  return `2 * drift${X}(a, b) + (
    (${nu} ** 2 - nu${Y} ** 2) / ${nu} * d${X}(dd${Y}(a)) -
    (10 * s * ${nu} - 2) * (s * ${nu} - 1) * (${xx("ta", "tb")} + ${yy("ta")}) -
    nu${Y} * (10 * s * ${nu} - 1) * (2 * s * ${nu} - 1) / ${nu} * ${twisted("ta")} - (10 * nu${Y} ** 2 - 1) * ${
    yy("ta")
  } -
    nu${Y} / ${nu} * (${shearX} * (${xx("a", "b")} + ${yy("a")}) + ${shearY} * ${yy("a")}) +
    2 * (${shearX} + ${shearY}) * ${twisted("a")} - 10 * nu${Y} * ${shearX} * d${X}(ta) +
    (12 * s - 10 * ${nu}) * ${shearY} * d${Y}(tb)) / 12`;
};

/** The older levels of a field, each of which takes the place of the one before. */
function levels(now: string, count: number, newest: string, settled = "settled"): Record<string, string> {
  const names = [now, `${now}Old`, `${now}Older`].slice(0, count);
  return Object.fromEntries(names.map((name, k) => [name, `${settled}(${k === 0 ? newest : names[k - 1]})`]));
}

/** The value of the upstream stencil along an axis. */
const leaning = (axis: Axis, value: (side: string, s: number) => string): string =>
  `(${axis.velocity} >= 0 ? ${value(axis.low, 1)} : ${value(axis.high, -1)})`;

/** The new value of a field from the function `<name>X`, given its earlier increment and the stencil's arguments. */
const leapt =
  (axis: Axis, now: string, increment: string, name: string, args: string) => (side: string, s: number): string =>
    `${now} - ${axis.shift(increment, -s)} - ${side}(${name}${axis.X}(${args}, ${s}))`;

/** The same by the stencil that leans upstream. */
const advanced: (...args: Parameters<typeof leapt>) => string = (...args) => leaning(args[0], leapt(...args));

/** On a line. `update` may use `nu`, the Courant number's size, and `up(f, k)`, which looks k cells upstream. */
function onLine(problem: Problem, count: number, update?: string, residual = secondOrder): Stencil {
  const [axis] = problem.axes;
  const upstream = (_: string, f: string, k: string): string => leaning(axis, (_, s) => axis.shift(f, -s * Number(k)));
  const [low, high] = ["plain", "extended"].map((name) => advanced(axis, "c", "c - cOld", name, "c, 0"));
  return {
    lines: `${levelLines(problem)}
      nu = ${leaning(axis, (side, s) => `${s} * ${side}(nuX)`)}
      plainX(a, b, s) = ${secondOrder(axis, undefined)}
      extendedX(a, b, s) = ${residual(axis, undefined)}
      clear = ${[-2, -1, 1, 2].map((k) => axis.shift("wet", k)).join(" * ")} > 0
      early = settled(c)`,
    next: levels("c", count, `clear ? ${update?.replace(/up\((\w+), (-?\d)\)/g, upstream) ?? high} : ${low}`),
    scheme: scheme("Euler"),
    beginning: { steps: count - 1 },
  };
}

/**
 * The new value of `a` where a stencil would reach a shore or a side: the linear interpolation at its departure point,
 * between itself, the next `a` upstream and the `b` between them. Centred differences would turn all that arrives there
 * into the lattice's second mode, in which `cx` and `cy` have opposite signs. `kind` is as in {@linkcode onLattice}.
 */
function atEdge(p: Axis, q: Axis, side: string, s: number, [a, b]: string[], [kindA, kindB]: string[]): string {
  const diagonal = (f: string): string => `(nu${q.X} >= 0 ? ${side}(${q.low}(${f})) : ${side}(${q.high}(${f})))`;
  const behind = `${p.shift(kindA, -s)} > 0 || ${diagonal(kindB)} > 1`;
  return `${a} + ((${behind} ? (abs(nu${p.X}) - abs(nu${q.X})) * (${p.shift(a, -s)} - ${a}) : 0) +
    (${diagonal(kindB)} > 0 ? 2 * abs(nu${q.X}) * (${diagonal(b)} - ${a}) : 0)) / max(abs(nuX) + abs(nuY), 1)`;
}

/**
 * On the lattice of a plane. Within three cells of a shore the second-order stencil takes over. `kindX` is 1 on a face
 * between two cells of water, 2 on an open side, where the water is clean, and otherwise 0.
 */
function onLattice(problem: Problem, count: number, residual: Residual): Stencil {
  const { axes, sides, diffusivity } = problem;
  const [x, y] = axes;
  const newest = (a: string, b: string, own: Axis): string => {
    const choose = (update: (axis: Axis) => string): string => `(abs(nuX) >= abs(nuY) ? ${update(x)} : ${update(y)})`;
    const [increment, args] = count === 2
      ? [`${a} - ${a}Old`, `${a}, ${b}, 0, 0`]
      : [`${a}Old - ${a}Older`, `(${a} + ${a}Old) / 2, (${b} + ${b}Old) / 2, ${a} - ${a}Old, ${b} - ${b}Old`];
    const extended = choose((axis) => advanced(axis, a, increment, "extended", args));
    if (problem.grid.periodic.every(Boolean) && !hasShores(problem)) return extended;
    const kinds = [own, axes[1 - own.index]].map(({ X }) => `kind${X}`);
    const nearShore = (p: Axis, q = axes[1 - p.index]): string =>
      leaning(p, (side, s) => {
        const needed = [p.shift(kinds[0], -s), ...[q.low, q.high].map((end) => `${side}(${end}(${kinds[1]}))`)];
        return `(${needed.map((kind) => `${kind} == 1`).join(" && ")} ?
          ${leapt(p, a, `${a} - ${a}Old`, "plain", `${a}, ${b}`)(side, s)} : ${atEdge(p, q, side, s, [a, b], kinds)})`;
      });
    return `${own.low}(clear) && ${own.high}(clear) ? ${extended} : ${choose(nearShore)}`;
  };
  const next = {
    ...levels("cx", count, newest("cx", "cy", x), "settledX"),
    ...levels("cy", count, newest("cy", "cx", y), "settledY"),
  };
  const allWet = ({ shift }: Axis, f: string): string => [-2, -1, 0, 1, 2].map((k) => shift(f, k)).join(" * ");
  const spread = axes.map(({ X, low, high, spacing }) =>
    `d${X}(${low}(kind) == 1 && ${high}(kind) == 1 ? diffusivity * d${X}(f) : 0) / ${spacing} ** 2`
  );
  return {
    lines: `${levelLines(problem)}
      ${
      perAxis(axes, (axis) => `
        kind${axis.X} = ${onFaces(sides, axis, "1", () => "2")}
        settled${axis.X}(f) = smoothed(f + deltaT * (spreadAmong(f, kind${axis.X}) - decay * f + gain(f)), kind${axis.X})
        plain${axis.X}(a, b, s) = ${secondOrder(axis, undefined)}
        extended${axis.X}(a, b, ta, tb, s) = ${residual(axis, axes[1 - axis.index])}`)
    }
      spreadAmong(f, kind) = ${diffusivity === 0 ? 0 : sum(spread)}
      clear = ${allWet(y, allWet(x, "wet"))} > 0
      c = (mX(cx) + mY(cy)) / max(mX(insideX ? 1 : 0) + mY(insideY ? 1 : 0), 0.5) -
        (clear ? ddX(mX(cx)) + ddY(mY(cy)) : 0) / 16
      earlycx = settledX(cx)
      earlycy = settledY(cy)`,
    next,
    places: Object.fromEntries(Object.keys(next).map((name) => [name, name.startsWith("cx") ? 1 : 2])),
    tracers: ["cx", "cy"],
    scheme: scheme("Euler"),
    beginning: { steps: count - 1 },
  };
}

const isLine = ({ axes }: Problem): boolean => axes.length === 1;

/** Second order. */
export function upwindLeapfrog(problem: Problem): Stencil {
  return isLine(problem) ? onLine(problem, 2) : onLattice(problem, 2, secondOrder);
}

/** Fourth order, extended in space. */
export function upwindLeapfrogInSpace(problem: Problem): Stencil {
  return isLine(problem) ? onLine(problem, 2, undefined, spaceExtended) : onLattice(problem, 2, spaceExtended);
}

/** Fourth order on a compact stencil, which on a line is the one above. */
export function upwindLeapfrogCompact(problem: Problem, printed: boolean): Stencil {
  return isLine(problem) ? upwindLeapfrogInSpace(problem) : onLattice(problem, 2, compact(printed));
}

/** Fourth order, extended in time. */
export function upwindLeapfrogInTime(problem: Problem): Stencil {
  if (!isLine(problem)) return { ...onLattice(problem, 3, timeExtended), leastCourant: 0.08 };
  return onLine(
    problem,
    3,
    `up(cOlder, 1) + 2 * (1 - 3 * nu) * (c - up(cOld, 1)) +
    (1 - 2 * nu) * (1 - 3 * nu) / (1 + nu) * (up(c, 1) - cOld)`,
  );
}

/** Sixth order, extended both ways. */
export function upwindLeapfrogSixth(problem: Problem): Stencil {
  return onLine(
    problem,
    3,
    `up(cOlder, 1) - 4 * (3 * nu - 1) * (nu ** 2 - 1) / (nu - 2) * (c - up(cOld, 1)) +
    (2 * nu - 1) * (3 * nu - 1) * (up(c, 1) - cOld + nu ** 2 / ((nu - 2) * (nu - 3)) * (up(c, -1) - up(cOld, 2)))`,
  );
}

/** The regular leapfrog of fourth order in both space and time, which Kim compares with. */
export function regularLeapfrogFourth(problem: Problem): Stencil {
  const [near, far] = [1, 2].map((k) => `(shift(c, ${k}) - shift(c, ${-k}))`);
  return onLine(problem, 2, `cOld - nuX * ${near} + nuX * (1 - nuX ** 2) / 6 * (${far} - 2 * ${near})`);
}
