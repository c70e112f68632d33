import { cases, rk4, shallowWater, stableTimeStep } from "../../mod.ts";
import { Model } from "../../lib/solvers/mod.ts";

/** Ways to ask a case for a small version of itself, tried in turn. */
const SMALL = [{ size: [12, 12] }, { size: [12, 12, 4] }, { size: [24] }, { size: 24 }, undefined];

/** Finite elements, which no entry of `cases` holds as its model. */
const ELEMENTS = {
  "quarterAnnulus by the wave equation": { massMatrix: "consistent" },
  "quarterAnnulus by primitive elements": { method: "primitive", linear: false },
};

/** The names that {@linkcode modelOf} takes. */
export const CASE_NAMES = [...Object.keys(cases), ...Object.keys(ELEMENTS)];

/** The model of an entry of `cases`, as small as it comes; `undefined` if the entry is a problem for `solve`. */
export async function modelOf(name: string): Promise<Model | undefined> {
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
