/** Shallow water in layers of uniform density. */
import {
  alongY,
  CENTRE,
  checkedQuantity,
  checkedVarying,
  DEGREE,
  EARTH_ROTATION,
  type Quantity,
  sampleQuantity,
  type StructuredGrid,
  type VaryingQuantity,
  waterMask,
} from "../../grids/mod.ts";
import { type Parameter, PointValues } from "../../kernels/mod.ts";
import type { Model } from "../../solvers/mod.ts";
import { Checks, formatNumber, show } from "../../support/mod.ts";
import { buildModel, checkedGrid } from "../build_model.ts";
import { checkedFriction, listed } from "../sea/mod.ts";
import { readRelief } from "../shallow_water/relief.ts";

/** Options of {@linkcode layeredWater}. */
export interface LayeredWaterOptions {
  /** From the top: each layer's density, kg/m³, and thickness at rest, m. With `bed` or `depth` the last has none. */
  layers: readonly { density: number; thickness?: number }[];
  /** The density of deep water at rest beneath the layers, kg/m³, which makes a reduced-gravity model. Default: a bed. */
  abyss?: number;
  /** Elevation of an uneven bed, positive up, m. It must lie within the last layer, or be land. */
  bed?: Quantity;
  /** In place of `bed`: the depth at rest, positive down, m. */
  depth?: Quantity;
  /** Leave out advection, and use the thicknesses at rest in the transports. Default `false`. */
  linear?: boolean;
  /** m/s². Default 9.81. */
  gravity?: number;
  /** The Coriolis parameter, 1/s. Default: the Earth's on a longitude-latitude grid, otherwise 0. */
  coriolis?: Quantity;
  /** Eastward and northward stress on the top layer, Pa. Default: none. */
  windStress?: { x?: VaryingQuantity; y?: VaryingQuantity };
  /** The rate of linear drag on the last layer, 1/s. Default 0. */
  linearDrag?: Quantity;
  /** Lateral viscosity with free slip, m²/s. Default 0. */
  viscosity?: Quantity;
  /** Thicknesses and velocities by name, as `{ h1, u1, v1, h2 }`. Default: rest. */
  initial?: Readonly<Record<string, Quantity>>;
}

/** Layer k, from 1, in the vector-invariant form of Sadourny (1975) that keeps energy. `eta` k is the rise of its top. */
function layerEquations(k: number, count: number, linear: boolean): string {
  const wind = (axis: string, face: string): string => k === 1 ? `+ wind${axis} / (rho1 * ${face}1)` : "";
  const drag = (velocity: string): string => k === count ? `- linearDrag * ${velocity}${k}` : "";
  return `
    eta# = h# - H# * wet + eta${k + 1}
    pressure# = ${k === 1 ? "g * rho1 * eta1" : `pressure${k - 1} + g * (rho# - rho${k - 1}) * eta#`}
    hc# = ${linear ? "H# * wet" : "h#"}
    hu# = ax(hc#); hv# = ay(hc#); hq# = ay(hu#) / max(wetShare, 0.25)
    U# = hu# * u#; V# = hv# * v#
    kinetic# = (ax(u# ** 2) + ay(m * v# ** 2) / m) / 2
    q# = wetShare > 0 ? (f ${linear ? "" : "+ (wetShare == 1 ? curl(u#, v#) : 0)"}) / hq# : 0
    B# = pressure# / rho# ${linear ? "" : "+ kinetic#"}
    tension# = viscosity * hc# * (dx(u#) - m * dy(v# / m))
    shear# = wetShare == 1 ? viscosity * hq# * (dx(v#) + m * dy(u# / m)) : 0
    dt(u#) = ay(q# * ax(m * V#)) / m - dx(B#) ${wind("X", "hu")} +
      lagged((dx(tension#) + dy(m * m * shear#) / (m * m)) / hu# ${drag("u")})
    dt(v#) = -ax(q# * ay(U#)) - dy(B#) ${wind("Y", "hv")} +
      lagged((dx(shear#) - dy(m * m * tension#) / (m * m)) / hv# ${drag("v")})
    // A layer that runs out has no root, and the NaN stops the run.
    dt(h#) = -div(U#, V#) ${linear ? "" : "+ (h# > 0 ? 0 : sqrt(h# - 1))"}`.replaceAll("#", String(k));
}

function equations(count: number, linear: boolean, abyss: boolean): string {
  const sum = (term: (k: number) => string): string => Array.from({ length: count }, (_, k) => term(k + 1)).join(" + ");
  const base = `eta${count + 1}`;
  return `
    wetShare = ax(ay(wet))
    rho0 = 0
    ${base} = ${abyss ? `-(${sum((k) => `rho${k} * (h${k} - H${k} * wet)`)}) / abyss` : "0"}
    ${Array.from({ length: count }, (_, k) => layerEquations(k + 1, count, linear)).join("\n")}
    kinetic = ${sum((k) => `rho${k} * hc${k} * kinetic${k}`)}
    potential = g / 2 * (${sum((k) => `(rho${k} - rho${k - 1}) * eta${k} ** 2`)} + (abyss - rho${count}) * ${base} ** 2)
    energy = kinetic + potential`;
}

/** The layers' densities, and their thicknesses at rest on a grid with the bed's land. */
function readLayers(bare: StructuredGrid, options: LayeredWaterOptions, check: Checks): {
  grid: StructuredGrid;
  densities: number[];
  thicknesses: (number | Float64Array)[];
} {
  const { layers, bed, depth, abyss } = options;
  if (!Array.isArray(layers) || layers.length === 0) {
    throw check.type(`layers must be a list such as [{ density: 1025, thickness: 200 }], got ${show(layers)}`);
  }
  const floored = (bed ?? depth) !== undefined;
  if (floored && abyss !== undefined) throw check.type("the abyss has no bed; give either abyss, or bed or depth");
  const densities = layers.map((layer, k) =>
    check.number(`layers[${k}].density`, check.options(layer, ["density", "thickness"], `layers[${k}]`).density, {
      above: 0,
    })
  );
  const all = abyss === undefined ? densities : [...densities, check.number("abyss", abyss)];
  const light = all.findIndex((density, k) => density <= all[k - 1]);
  if (light >= 0) {
    throw check.range(
      `the layers are out of order: ${all[light]} kg/m³ lies under ${all[light - 1]} kg/m³; list them from the top`,
    );
  }
  const thicknesses = layers.slice(0, floored ? -1 : undefined)
    .map(({ thickness }, k) => check.number(`layers[${k}].thickness`, thickness, { above: 0 }));
  if (!floored) return { grid: bare, densities, thicknesses };
  if (layers.at(-1).thickness !== undefined) {
    throw check.type("the bed sets the last layer's thickness; leave that out");
  }
  const { grid, depthAt } = readRelief(bare, { bed, depth, minimumDepth: 0 }, check);
  const [upper, mask] = [thicknesses.reduce((sum, thickness) => sum + thickness, 0), waterMask(grid)];
  const last = new Float64Array(grid.x.length * grid.y.length).map((_, cell) =>
    mask?.[cell] === 0 ? 1 : depthAt(cell) - upper
  );
  const thinnest = last.reduce((least, value) => Math.min(least, value));
  if (thinnest <= 0) {
    throw check.range(
      `the water is only ${formatNumber(thinnest + upper)} m deep in places, and the upper layers take ${upper} m; ` +
        "make those places land or deeper, or use hydrostaticOcean",
    );
  }
  return { grid, densities, thicknesses: [...thicknesses, last] };
}

/**
 * Layers of uniform density inside walls, over a bed or, as a reduced-gravity model, over deep water at rest. For layer
 * k, from 1 at the top, results hold its thickness `hk`, its velocity `uk` and `vk`, and its volume `volumek`; also the
 * surface `eta`, the rise `interfacek` of the interface under each layer, and the energies.
 *
 * @example One active layer: waves of √(g′H), without the fast ones of the surface
 * ```ts
 * import { assertAlmostEquals } from "@std/assert";
 * import { km, layeredWater, leapfrog, planeGrid, stableTimeStep } from "../../../mod.ts";
 *
 * const grid = planeGrid({ size: [40, 1], extent: [400 * km, 10 * km] });
 * const sea = layeredWater(grid, { layers: [{ density: 998, thickness: 200 }], abyss: 1000, gravity: 10 });
 * assertAlmostEquals(stableTimeStep(sea, leapfrog()), 10 * km / (2 * Math.sqrt(0.02 * 200)), 1);
 * ```
 */
export function layeredWater(bare: StructuredGrid, options: LayeredWaterOptions): Model {
  const check = new Checks("build layered model");
  if (checkedGrid(check, bare).dimensions === 1) {
    throw check.range("the grid is a line; for a channel use size: [n, 1]");
  }
  check.options(options, [
    "layers",
    "abyss",
    "bed",
    "depth",
    "linear",
    "gravity",
    "coriolis",
    "windStress",
    "linearDrag",
    "viscosity",
    "initial",
  ]);
  const { grid, densities, thicknesses } = readLayers(bare, options, check);
  const [count, linear, abyss] = [
    densities.length,
    check.boolean("linear", options.linear ?? false),
    options.abyss !== undefined,
  ];
  const each = <T>(entries: (k: number) => Record<string, T>): Record<string, T> =>
    Object.assign({}, ...densities.map((_, k) => entries(k + 1)));
  const fields = each((k) => ({ [`u${k}`]: 1, [`v${k}`]: 2, [`h${k}`]: CENTRE }));
  const cellAt = (x: number, y: number): number =>
    [x, y].reduceRight(
      (cell, at, axis) => cell * grid.size[axis] + Math.floor((at - grid.origin[axis]) / grid.spacing[axis]),
      0,
    );
  const initial: Record<string, Quantity> = { ...check.options(options.initial ?? {}, Object.keys(fields), "initial") };
  thicknesses.forEach((rest, k) => {
    const name = `initial.h${k + 1}`;
    const given = initial[`h${k + 1}`] ??= typeof rest === "number" ? rest : (x, y) => rest[cellAt(x, y)];
    const values = sampleQuantity(checkedQuantity(check, name, given), grid, CENTRE, { name, check });
    const empty = values.find((value, cell) => value <= 0 && waterMask(grid)?.[cell] !== 0);
    if (empty !== undefined) {
      throw check.range(`${name} is ${formatNumber(empty)} m in places; give the whole thickness, above 0`);
    }
  });
  const wind = check.options(options.windStress ?? {}, ["x", "y"], "windStress");
  const rotation = grid.geographic ? alongY((y) => 2 * EARTH_ROTATION * Math.sin(y * DEGREE)) : 0;
  const parameters: Record<string, Parameter> = {
    ...each<Parameter>((k) => {
      const rest = thicknesses[k - 1];
      const H = typeof rest === "number" ? rest : new PointValues(CENTRE, (i, j) => rest[j * grid.x.length + i]);
      return { [`rho${k}`]: densities[k - 1], [`H${k}`]: H };
    }),
    abyss: options.abyss ?? 0,
    g: check.number("gravity", options.gravity ?? 9.81, { above: 0 }),
    f: options.coriolis === undefined ? rotation : checkedQuantity(check, "coriolis", options.coriolis),
    m: grid.geographic ? alongY((y) => Math.cos(y * DEGREE)) : 1,
    windX: checkedVarying(check, "windStress.x", wind.x ?? 0, grid),
    windY: checkedVarying(check, "windStress.y", wind.y ?? 0, grid),
    linearDrag: checkedFriction(grid, "linearDrag", options.linearDrag ?? 0, check),
    viscosity: checkedFriction(grid, "viscosity", options.viscosity ?? 0, check),
  };
  return buildModel(grid, {
    ...{ fields, parameters, initial, walls: "zero", main: "eta", equations: equations(count, linear, abyss) },
    labels: {
      f: "coriolis",
      windX: "windStress.x",
      windY: "windStress.y",
      linearDrag: "linearDrag",
      viscosity: "viscosity",
    },
    shown: {
      eta: { of: "eta1", units: "m" },
      ...each((k) => ({
        ...Object.fromEntries(
          ["h", "u", "v"].map((name) => [name + k, { of: name + k, units: name === "h" ? "m" : "m/s" }]),
        ),
        ...k < count || abyss ? { [`interface${k}`]: { of: `eta${k + 1}`, units: "m" } } : {},
      })),
    },
    budgets: {
      ...each((k) => ({ [`volume${k}`]: { of: `h${k}`, units: "m³" } })),
      kineticEnergy: { of: "kinetic", take: "mean", units: "J/m²" },
      potentialEnergy: { of: "potential", take: "mean", units: "J/m²" },
      energy: { of: "energy", take: "mean", units: "J/m²" },
    },
    description: {
      headline: `${linear ? "Linear shallow" : "Shallow"} water in ${count} layer${count > 1 ? "s" : ""}`,
      details: [
        ["densities", `${densities.join(", ")} kg/m³${abyss ? `, over an abyss of ${options.abyss} kg/m³` : ""}`],
        [
          "thicknesses",
          thicknesses.map((rest) => typeof rest === "number" ? `${formatNumber(rest)} m` : "down to the bed").join(
            ", ",
          ),
        ],
        ["forcing", listed(["eastward stress", parameters.windX, "Pa"], ["northward stress", parameters.windY, "Pa"])],
        [
          "friction",
          listed(["linear drag", parameters.linearDrag, "1/s"], ["viscosity", parameters.viscosity, "m²/s"]),
        ],
      ],
    },
  }, check);
}
