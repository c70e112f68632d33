import { cases, stableTimeStep } from "../../mod.ts";
import { Model } from "../../lib/solvers/mod.ts";

/** Ways to ask a case for a small version of itself, tried in turn. */
const SMALL = [{ size: [12, 12] }, { size: [12, 12, 4] }, { size: [24] }, { size: 24 }, undefined];

/** Each entry of `cases` that is or holds a model, as small as it comes. The others are for `solve`. */
export async function casesAsModels(): Promise<Map<string, Model>> {
  const models = new Map();
  for (const [name, build] of Object.entries(cases)) {
    let made = typeof build === "function" ? undefined : build;
    for (const options of SMALL) {
      made ??= await Promise.try(build, options).catch(() => undefined);
    }
    if (made === undefined) throw new Error(`cases.${name}() needs options: add them to tests/solvers/_cases.ts`);
    const model = [made, made.model].find((candidate) => candidate instanceof Model);
    if (model) models.set(name, model);
  }
  return models;
}

/** A step that is safe on a grid far coarser than the case was made for, and where the model has no limit. */
export function stepFor(model: Model): { dt?: number } {
  if (model.adaptive) return {};
  const limit = stableTimeStep(model);
  return { dt: Number.isFinite(limit) ? limit / 10 : 1e-3 };
}
