/** Arakawa's A, B, D and E grids: one text, in which each term is averaged to wherever it is needed. */
import { CENTRE, type Place, waterMask } from "../../../grids/mod.ts";
import type { Model } from "../../../solvers/mod.ts";
import type { Checks } from "../../../support/mod.ts";
import { buildModel } from "../../build_model.ts";
import { alongAxis, type Division, divisionFor, type Pair, ruleFor } from "../long_steps.ts";
import { type Basics, DIAGNOSTIC_UNITS, FIELD_UNITS } from "./basics.ts";

const [X_FACE, Y_FACE, CORNER] = [1, 2, 3];

/** The places of the level and of the two velocities. The E grid is two C grids, half a cell apart along both axes. */
export const LAYOUTS: Readonly<Record<string, readonly (readonly [eta: Place, u: Place, v: Place])[]>> = {
  "A grid": [[CENTRE, CENTRE, CENTRE]],
  "B grid": [[CENTRE, CORNER, CORNER]],
  "D grid": [[CENTRE, Y_FACE, X_FACE]],
  "E grid": [[CENTRE, X_FACE, Y_FACE], [CORNER, Y_FACE, X_FACE]],
};

/** A term averaged to another place, by way of the cell's middle so that no mean reaches across a wall. */
function moved(term: string, from: Place, to: Place): string {
  const means = [from & ~to, to & ~from].flatMap((bits) => ["ax", "ay"].filter((_, axis) => bits >> axis & 1));
  return means.reduce((inner, mean) => `${mean}(${inner})`, term);
}

function equations(lattices: typeof LAYOUTS[string], linear: boolean, division?: Division): string {
  const named = (field: string, lattice: number): string => lattice === 0 ? field : `${field}2`;
  const rules = lattices.flatMap(([level, ...places], own) => {
    const [eta, partner] = [named("eta", own), lattices.length - 1 - own];
    const rising = (thickness: (place: Place) => string): Pair =>
      places.map((place, axis) => {
        const flux = moved(`(${thickness(place)}) * ${named("uv"[axis], own)}`, place, level ^ 1 << axis);
        return `-d${"xy"[axis]}(${level === CENTRE ? `open${"XY"[axis]} ? ${flux} : 0` : flux})`;
      }) as Pair;
    const momentum = places.map((place, axis) => {
      const velocity = named("uv"[axis], own);
      const cross = moved(named("vu"[axis], partner), lattices[partner][2 - axis], place);
      const [alongX, alongY] = axis === 0 ? [velocity, cross] : [cross, velocity];
      const slope = `-g * ${moved(`d${"xy"[axis]}(${eta})`, level ^ 1 << axis, place)}`;
      const waves = `${slope} ${axis === 0 ? "+" : "-"} f * ${cross}`;
      const carried = linear ? "" : `- ${alongX} * ax(dx(${velocity})) - ${alongY} * ay(dy(${velocity}))`;
      const rate = `${waves} - lagged(drag * ${velocity}) ${carried}`;
      return ruleFor(velocity, division, alongAxis(axis, rate), alongAxis(axis, division === "waves" ? slope : waves));
    });
    const atRest = (place: Place): string => moved("depth", CENTRE, place);
    const thickness = linear ? atRest : (place: Place): string => `${atRest(place)} + ${moved(eta, level, place)}`;
    return [...momentum, ruleFor(eta, division, rising(thickness), rising(atRest))];
  });
  const mean = (term: (lattice: typeof lattices[number], own: number) => string): string =>
    `(${lattices.map(term).join(" + ")}) / ${lattices.length}`;
  const kinetic = (field: string, place: Place): string =>
    moved(`${moved("depth", CENTRE, place)} * ${field} ** 2`, place, CENTRE);
  return `
    openX = west(wet) * east(wet) == 1
    openY = south(wet) * north(wet) == 1
    depth = H * wet
    ${rules.join("\n")}
    column = depth + ${mean(([level], own) => moved(named("eta", own), level, CENTRE))}
    energy = rho / 2 * ${
    mean(([level, u, v], own) =>
      `${kinetic(named("u", own), u)} + ${kinetic(named("v", own), v)} + g * ${
        moved(`${named("eta", own)} ** 2`, level, CENTRE)
      }`
    )
  }`;
}

/** Shallow water in advective form on one of the layouts. */
export function layoutModel(basics: Basics, check: Checks): Model {
  const { method, relief: { grid, depth }, g, rho, f, drag, linear, implicitCoriolis, initial, description } = basics;
  const lattices = LAYOUTS[method];
  if (grid.dimensions === 1) throw check.range("the grid is a line; for a channel use size: [n, 1]");
  if (lattices.length > 1 && (grid.periodic.includes(false) || waterMask(grid))) {
    throw check.range(
      `half the levels of the ${method} would lie on the coast; make the grid periodic and free of land`,
    );
  }
  const entries = lattices.flatMap(([eta, u, v], own) =>
    Object.entries({ u, v, eta }).map(([key, place]) => ({
      key: key as keyof typeof initial,
      name: key + (own ? "2" : ""),
      place,
    }))
  ).sort((a, b) => "uve".indexOf(a.key[0]) - "uve".indexOf(b.key[0]));
  return buildModel(grid, {
    fields: Object.fromEntries(entries.map(({ name, place }) => [name, place])),
    equations: equations(lattices, linear),
    equationsUnder: (scheme) => equations(lattices, linear, divisionFor(scheme, implicitCoriolis)),
    parameters: { H: depth, g, rho, f, drag },
    labels: { f: "coriolis", drag: "linearDrag" },
    walls: "mirror",
    initial: Object.fromEntries(entries.map(({ name, key }) => [name, initial[key]])),
    main: "eta",
    longStep: 8,
    shown: Object.fromEntries(Object.entries(FIELD_UNITS).map(([name, units]) => [name, { of: name, units }])),
    budgets: {
      volume: { of: "column", units: DIAGNOSTIC_UNITS.volume },
      energy: { of: "energy", take: "mean", units: DIAGNOSTIC_UNITS.energy },
    },
    description,
  }, check);
}
