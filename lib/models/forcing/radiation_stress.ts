import { checkedQuantity, DEGREE, Field, type Quantity } from "../../grids/mod.ts";
import { Checks } from "../../support/mod.ts";

/** A steady field of short waves. */
export interface ShortWaves {
  /** From trough to crest, m. For an irregular sea, the root mean square. */
  height: Quantity;
  /** s. */
  period: Quantity;
  /** Where they travel to, in degrees anticlockwise from east. Default 0. */
  direction?: Quantity;
  /** Of the still water, positive down, m. */
  depth: Quantity;
  /** The greatest height that a wave keeps, over the depth. Default 0.78. */
  breaking?: number;
  /** m/s². Default 9.81. */
  gravity?: number;
  /** kg/m³. Default 1025. */
  density?: number;
}

/** The group speed over the phase speed of a linear wave, given ω² × depth / g. */
function groupShare(deepness: number): number {
  let kh = deepness / Math.sqrt(Math.tanh(deepness));
  for (let k = 0; k < 4; k++) kh -= (kh * Math.tanh(kh) - deepness) / (Math.tanh(kh) + kh / Math.cosh(kh) ** 2);
  return 0.5 + kh / Math.sinh(2 * kh);
}

/**
 * The momentum that short waves carry (Longuet-Higgins and Stewart 1964), for a model's `waveStress`. Its gradient sets
 * the water up at a beach and drives a current along it. The waves are given, and do not feel the flow.
 *
 * @example Shallow waves press with 3/2 of their energy along their path
 * ```ts
 * import { assertAlmostEquals } from "@std/assert";
 * import { radiationStress } from "../../../mod.ts";
 *
 * const { xx } = radiationStress({ height: 0.5, period: 100, depth: 1 });
 * assertAlmostEquals(xx(0, 0) / (1025 * 9.81 * 0.5 ** 2 / 8), 1.5, 1e-3);
 * ```
 */
export function radiationStress(waves: ShortWaves): Record<"xx" | "xy" | "yy", (x: number, y: number) => number> {
  const check = new Checks("find radiation stress");
  check.options(waves, ["height", "period", "direction", "depth", "breaking", "gravity", "density"]);
  const [height, period, direction, depth] = (["height", "period", "direction", "depth"] as const).map((name) => {
    const value = checkedQuantity(check, name, name === "direction" ? waves.direction ?? 0 : waves[name]);
    return (x: number, y: number): number =>
      typeof value === "number" ? value : value instanceof Field ? value.at(x, y) : value(x, y);
  });
  const breaking = check.number("breaking", waves.breaking ?? 0.78, { above: 0 });
  const gravity = check.number("gravity", waves.gravity ?? 9.81, { above: 0 });
  const density = check.number("density", waves.density ?? 1025, { above: 0 });
  const part = (of: (share: number, cos: number, sin: number) => number) => (x: number, y: number): number => {
    const water = depth(x, y);
    if (!(water > 0)) return 0;
    const energy = density * gravity / 8 *
      Math.min(check.number("height", height(x, y), { min: 0 }), breaking * water) ** 2;
    const frequency = 2 * Math.PI / check.number("period", period(x, y), { above: 0 });
    const angle = direction(x, y) * DEGREE;
    return energy * of(groupShare(frequency ** 2 * water / gravity), Math.cos(angle), Math.sin(angle));
  };
  return {
    xx: part((share, cos) => share * (1 + cos * cos) - 0.5),
    xy: part((share, cos, sin) => share * cos * sin),
    yy: part((share, _, sin) => share * (1 + sin * sin) - 0.5),
  };
}
