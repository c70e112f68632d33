import { alongY, CENTRE, km, planeGrid } from "../grids/mod.ts";
import { buildModel } from "../models/mod.ts";
import type { Model } from "../solvers/mod.ts";
import { Checks } from "../support/mod.ts";

/** Options of `cases.channelJet`. */
export interface ChannelJetOptions {
  /** The distance between points, m. It must divide 400 km. Default 200 km. */
  spacing?: number;
  /** `"plain"` differences (the default), which blow up after some 17 days, or `"conserving"` ones, which keep the energy. */
  form?: "plain" | "conserving";
}

const [LENGTH, WIDTH, GRAVITY] = [6000 * km, 4400 * km, 10];

/** All values share their points, and the first and last rows lie on the walls, where differences are one-sided. */
const SHARED = `
  inside = shift(wet, 0, -1) * shift(wet, 0, 1) == 1
  Dx(a) = ax(dx(a))
  Dy(a) = (inside ? 1 : 2) * ay(dy(a))
  share = inside ? 1 : 0.5
  column = share * h
  energy = share * (u * u + v * v + g * h) * h / 2`;

/** The unknowns are u, v and φ = 2√(gh) in the one, and u√Φ, v√Φ and Φ = gh in the other. */
const FORMS = {
  plain: `
    h = phi * phi / (4 * g)
    dt(u) = -u * Dx(u) - v * Dy(u) - phi * Dx(phi) / 2 + f * v
    dt(v) = inside ? -u * Dx(v) - v * Dy(v) - phi * Dy(phi) / 2 - f * u : 0
    dt(phi) = -u * Dx(phi) - v * Dy(phi) - phi * (Dx(u) + Dy(v)) / 2`,
  conserving: `
    h = Phi / g; c = sqrt(Phi); u = U / c; v = V / c
    carried(a) = (u * Dx(a) + Dx(u * a) + v * Dy(a) + Dy(v * a)) / 2
    dt(U) = -carried(U) - c * Dx(Phi) + f * V
    dt(V) = inside ? -carried(V) - c * Dy(Phi) - f * U : 0
    dt(Phi) = -Dx(c * U) - Dy(c * V)`,
};

const coriolis = (y: number): number => 1e-4 + 1.5e-11 * (y - WIDTH / 2);

/** The depth, and the geostrophic wind from its exact slopes. */
function start(x: number, y: number): { h: number; u: number; v: number } {
  const [s, angle] = [9 * (0.5 - y / WIDTH), 2 * Math.PI * x / LENGTH];
  const [wave, balance] = [133 / Math.cosh(s) ** 2, GRAVITY / coriolis(y)];
  return {
    h: 2000 + 220 * Math.tanh(s / 2) + wave * Math.sin(angle),
    u: balance * 9 / WIDTH * (110 / Math.cosh(s / 2) ** 2 - 2 * wave * Math.tanh(s) * Math.sin(angle)),
    v: Math.abs(s) > 4.5 - 1e-9 ? 0 : balance * 2 * Math.PI / LENGTH * wave * Math.cos(angle),
  };
}

/**
 * A wavy jet in a channel on a beta plane: Grammeltvedt's (1969) problem, as van der Houwen et al. difference it. Results
 * hold the fields `depth`, `u` and `v`, and the diagnostics `volume` and `energy` (over the density).
 *
 * @example Two days
 * ```ts
 * import { assertAlmostEquals } from "@std/assert";
 * import { cases, days, km, run } from "../../mod.ts";
 *
 * const { fields } = await run(cases.channelJet(), { dt: 600, until: 2 * days });
 * assertAlmostEquals(fields.depth.at(4800 * km, 1200 * km), 2157.6513, 1e-4);
 * ```
 */
export function channelJet(options: ChannelJetOptions = {}): Model {
  const check = new Checks("build channel jet");
  const spacing = check.number("spacing", check.options(options, ["spacing", "form"]).spacing ?? 200 * km, {
    above: 0,
  });
  const form = check.choice("form", options.form ?? "plain", ["plain", "conserving"] as const);
  const parts = Math.round(400 * km / spacing);
  if (Math.abs(parts * spacing - 400 * km) > 1e-3) {
    throw check.range(`spacing must divide 400 km, as 200 km and 100 km do, got ${spacing} m`);
  }
  const grid = planeGrid({
    size: [15 * parts, 11 * parts + 1],
    extent: [LENGTH, WIDTH + spacing],
    origin: [-spacing / 2, -spacing / 2],
    periodic: [true, false],
  });
  const of = (value: (at: ReturnType<typeof start>, speed: number) => number) => (x: number, y: number): number => {
    const at = start(x, y);
    return value(at, Math.sqrt(GRAVITY * at.h));
  };
  const initial = form === "plain"
    ? { u: of(({ u }) => u), v: of(({ v }) => v), phi: of((_, c) => 2 * c) }
    : { U: of(({ u }, c) => u * c), V: of(({ v }, c) => v * c), Phi: of(({ h }) => GRAVITY * h) };
  return buildModel(grid, {
    fields: Object.fromEntries(Object.keys(initial).map((name) => [name, CENTRE])),
    equations: SHARED + FORMS[form],
    parameters: { g: GRAVITY, f: alongY(coriolis) },
    walls: "mirror",
    initial,
    main: "depth",
    shown: { depth: { of: "h", units: "m" }, u: { of: "u", units: "m/s" }, v: { of: "v", units: "m/s" } },
    budgets: { volume: { of: "column", units: "m³" }, energy: { of: "energy", units: "m⁵/s²" } },
    description: { headline: "Jet in a beta channel", details: [["differences", form]] },
  }, check);
}
