import { type Complex, complex } from "../numerics/mod.ts";
import { checkedScheme, type Scheme } from "../schemes/mod.ts";
import { type Chart, Checks, Described, type Description, formatNumber, type Mark } from "../support/mod.ts";
import { checkedComplex, physicalRoot, rootsPerStep } from "./amplification.ts";
import { matched } from "./continuation.ts";
import { reach } from "./limits.ts";
import { ScalarStep, ZERO } from "./step_matrix.ts";

/** Options of {@linkcode rootLocus}. The step Δt runs from 0 to `upTo`. */
export interface RootLocusOptions {
  /** λ in dy/dt = λy + μy. Default `{ re: 0, im: 1 }`, an oscillation; `{ re: -1, im: 0 }` is decay. */
  rate?: Complex;
  /** μ, of the term marked as implicit. Default 0. */
  implicitRate?: Complex;
  /** The longest step. Default: a little beyond the limit. */
  upTo?: number;
}

const POINTS = 240;

/** What {@linkcode rootLocus} returns. */
export class RootLocus extends Described {
  /** Users call `rootLocus`. */
  constructor(
    /** The scheme. */
    readonly scheme: Scheme,
    /** λ + μ. */
    readonly rate: Complex,
    /** The steps Δt. */
    readonly steps: readonly number[],
    /** For each mode, the physical one first, its factor at each step. */
    readonly roots: readonly (readonly Complex[])[],
    /** The angle through which the physical mode turns, over the true one; NaN if there is no oscillation. */
    readonly relativePhase: readonly number[],
  ) {
    super();
  }

  /** |A| of the physical mode. */
  get amplitude(): readonly number[] {
    return this.roots[0].map(complex.modulus);
  }

  /** The modes at the longest step. */
  override describe(): Description {
    const moduli = this.roots.map((path) => formatNumber(complex.modulus(path.at(-1)!))).join(", ");
    return {
      headline: `Roots of ${this.scheme.name}`,
      details: [[`|A| at Δt = ${formatNumber(this.steps.at(-1)!)}, the physical mode first`, moduli]],
    };
  }

  /** The paths of the roots about the unit circle, their moduli, and the phase of the physical one. */
  override chart(): Chart[] {
    const { steps, rate: { re, im } } = this;
    const x = { label: re === 0 && im === 1 ? "ωΔt" : re === -1 && im === 0 ? "κΔt" : "Δt" };
    const curves = (xOf: (root: Complex, k: number) => number, yOf: (root: Complex) => number): Mark[] =>
      this.roots.map((path, mode) => (
        { type: "curve", x: path.map(xOf), y: path.map(yOf), label: mode === 0 ? "physical" : "computational" }
      ));
    const angles = Array.from({ length: 121 }, (_, k) => k * Math.PI / 60);
    const circle: Mark = {
      type: "curve",
      x: angles.map(Math.cos),
      y: angles.map(Math.sin),
      style: "dashed",
      colour: "ink",
    };
    const one: Mark = { type: "rule", y: 1 };
    const paths = [circle, ...curves((root) => root.re, (root) => root.im)];
    const phase: Mark = { type: "curve", x: steps, y: this.relativePhase, label: "physical" };
    return [
      { title: this.scheme.name, x: { label: "Re A" }, y: { label: "Im A" }, trueShape: true, marks: paths },
      { x, y: { label: "|A|" }, marks: [one, ...curves((_, k) => steps[k], complex.modulus)] },
      ...im === 0 ? [] : [{ x, y: { label: "relative phase" }, marks: [one, phase] }],
    ];
  }
}

/**
 * All the amplification factors of a scheme as the step grows, each followed by continuation.
 *
 * @example The trapezoidal rule keeps the amplitude, and lags
 * ```ts
 * import { assertAlmostEquals } from "@std/assert";
 * import { rootLocus, scheme } from "../../mod.ts";
 *
 * const { amplitude, relativePhase } = rootLocus(scheme("trapezoidal"), { upTo: 2 });
 * assertAlmostEquals(amplitude.at(-1)!, 1, 1e-12);
 * assertAlmostEquals(relativePhase.at(-1)!, Math.PI / 4, 1e-12);
 * ```
 */
export function rootLocus(scheme: Scheme, options: RootLocusOptions = {}): RootLocus {
  const check = new Checks("follow roots");
  const plan = checkedScheme(check, scheme).plan();
  check.options(options, ["rate", "implicitRate", "upTo"]);
  const explicit = checkedComplex(check, "rate", options.rate ?? { re: 0, im: 1 });
  const implicit = checkedComplex(check, "implicitRate", options.implicitRate ?? ZERO);
  const size = complex.modulus(explicit) + complex.modulus(implicit);
  if (size === 0) throw check.range("rate and implicitRate are both zero; give one");
  const beyondLimit = (): number => {
    const limit = reach(plan, complex.scale(explicit, 1 / size), complex.scale(implicit, 1 / size));
    return (limit === Infinity ? 3 : 1.15 * limit || 1) / size;
  };
  const upTo = check.number("upTo", options.upTo ?? beyondLimit(), { above: 0 });
  const [scalar, rate] = [new ScalarStep(plan), complex.add(explicit, implicit)];
  const [follower, lead] = physicalRoot(scalar, complex.scale(explicit, upTo), complex.scale(implicit, upTo));
  for (const share of lead.filter((share) => share < 1 / POINTS)) follower.moveTo(share);
  const [steps, found, phases] = [[] as number[], [] as Complex[][], [] as number[]];
  for (let k = 1; k <= POINTS; k++) {
    if (!follower.moveTo(k / POINTS)) continue;
    const [physical, ...others] = rootsPerStep(follower, scalar.step.span);
    steps.push(upTo * k / POINTS);
    found.push([physical, ...matched(others, found.at(-1)?.slice(1) ?? [])]);
    phases.push(rate.im === 0 ? NaN : follower.logarithms[0].im / scalar.step.span / (rate.im * steps.at(-1)!));
  }
  if (found.length === 0) throw check.range(`${scheme.name} has no finite result at these steps; lower upTo`);
  return new RootLocus(scheme, rate, steps, found[0].map((_, mode) => found.map((roots) => roots[mode])), phases);
}
