/** The parameters with which a filtered leapfrog takes the longest step. */
import { analyse } from "../../analysis/mod.ts";
import { type Scheme, scheme } from "../../schemes/mod.ts";
import { accurateStep, type Demand } from "./demand.ts";

/**
 * The best member of a filter family, by a coarse grid and then a compass search; `undefined` if the name is not that of
 * such a family.
 *
 * @param modeDamping The least share of the computational mode that a step must remove, which is about ν or 2β.
 */
export function tunedFilter(name: string, demand: Demand, modeDamping: number): Scheme | undefined {
  const [, higher, shared] = name.match(/^(?:T2-)?LF-(ho)?RA(W)?$/i) ?? [undefined, null];
  if (higher === null) return undefined;
  const [least, most] = higher ? [modeDamping / 2, 1 - modeDamping / 2] : [modeDamping, 1];
  const tried = new Set<string>();
  let best = { dt: -1, strength: least, alpha: 1, member: undefined as Scheme | undefined };
  const attempt = (...wanted: [strength: number, alpha: number]): void => {
    const [strength, alpha] = [[least, most], [0, 1]]
      .map(([low, high], k) => Math.min(high, Math.max(low, Number(wanted[k].toFixed(3)))));
    if (tried.has(`${strength} ${alpha}`)) return;
    tried.add(`${strength} ${alpha}`);
    const member = scheme(name, { [higher ? "beta" : "nu"]: strength, ...shared && { alpha } });
    if (analyse(member).computationalMode > 1 - modeDamping + 1e-9) return;
    const accurate = accurateStep(member, demand);
    // The stable step of a model is the costly part.
    const dt = accurate > best.dt ? Math.min(accurate, demand.safeStep(member)) : accurate;
    if (dt > best.dt) best = { dt, strength, alpha, member };
  };
  for (const strength of [least, 0.2, 0.4, 0.7]) {
    for (const alpha of shared ? [1, 0.7, 0.53, ...higher ? [0.4, 0.3] : []] : [1]) attempt(strength, alpha);
  }
  const moves = shared ? [[1, 0], [-1, 0], [0, 1], [0, -1], [1, -1], [-1, 1]] : [[1, 0], [-1, 0]];
  for (let stride = 0.064; stride > 0.0009;) {
    const from = best;
    for (const [across, up] of moves) attempt(from.strength + stride * across, from.alpha + stride * up);
    if (best.dt <= from.dt * 1.001) stride /= 2;
  }
  return best.member;
}
