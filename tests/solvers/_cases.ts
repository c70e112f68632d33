import { cases, coastalFlow, rk4, shallowWater, stableTimeStep } from "../../mod.ts";
import { Model } from "../../lib/solvers/mod.ts";

/** Ways to ask a case for a small version of itself, tried in turn. */
const SMALL = [{ size: [12, 12] }, { size: [12, 12, 4] }, { size: [24] }, { size: 24 }, undefined];

/** Finite elements, which no entry of `cases` holds as its model. */
const ELEMENTS = {
  "quarterAnnulus by the wave equation": { massMatrix: "consistent" },
  "quarterAnnulus by primitive elements": { method: "primitive", linear: false },
};

/** Finite volumes that no entry holds as it stands: a sea on a mesh, and meshes that change at every step. */
const ON_TRIANGLES = {
  "quarterAnnulus by finite volumes": (adapt?) => {
    const { mesh, options: { depth, boundaries, initial } } = cases.quarterAnnulus({ size: [5, 6] });
    return coastalFlow(mesh, { bed: (x, y) => -depth(x, y), boundaries, initial, adapt });
  },
  "quarterAnnulus on an adapting mesh": () =>
    ON_TRIANGLES["quarterAnnulus by finite volumes"]({ levels: 1, tolerance: 0.003, every: 1 }),
  "doswellFront on an adapting mesh": () =>
    cases.doswellFront({ size: 6, adapt: { levels: 2, tolerance: 0.03, every: 1e-3 } }).model,
};

/** The names that {@linkcode modelOf} takes. */
export const CASE_NAMES = [...Object.keys(cases), ...Object.keys(ELEMENTS), ...Object.keys(ON_TRIANGLES)];

/** The model of an entry of `cases`, as small as it comes; `undefined` if the entry is a problem for `solve`. */
export async function modelOf(name: string): Promise<Model | undefined> {
  if (name in ON_TRIANGLES) return ON_TRIANGLES[name]();
  if (name in ELEMENTS) {
    const { mesh, options } = cases.quarterAnnulus({ size: [5, 6] });
    return shallowWater(mesh, { ...options, ...ELEMENTS[name] });
  }
  let [made, refusal] = [];
  for (const options of SMALL) {
    made ??= await Promise.try(cases[name], options).catch((error) => void (refusal = error));
  }
  if (made === undefined) throw new Error(`cases.${name}() must build with no options`, { cause: refusal });
  const model = [made, made.model].find((candidate) => candidate instanceof Model);
  if (model || [made, made.problem].some((problem) => problem?.y0)) return model;
  throw new Error(`cases.${name}() must give a model, { model } or a problem for solve`);
}

/** A step that is safe on a grid far coarser than the case was made for, and where the model has no limit. */
export function stepFor(model: Model): { dt?: number } {
  if (model.adaptive) return {};
  let limit = stableTimeStep(model) / 10;
  try {
    // An implicit scheme's linear limit may be days, in which a nonlinear flow on so coarse a grid blows up.
    limit = Math.min(limit, stableTimeStep(model, rk4()) || Infinity);
  } catch {
    // The model has a scheme of its own.
  }
  return { dt: Number.isFinite(limit) ? limit : 1e-3 };
}
