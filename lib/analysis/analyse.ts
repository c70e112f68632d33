import { complex } from "../numerics/mod.ts";
import { checkedScheme, isImplicit, isSplit, type Scheme, type StepPlan } from "../schemes/mod.ts";
import { type Chart, Checks, Described, type Description, formatNumber } from "../support/mod.ts";
import { evaluationsOf, solvesOf, storageOf } from "./cost.ts";
import { decayLimit, oscillationLimit } from "./limits.ts";
import { accuracyOf } from "./order.ts";
import { stabilityRegion } from "./region.ts";
import { rootLocus } from "./root_locus.ts";
import { isZeroStable, restingRoots } from "./root_series.ts";
import {
  type Coefficient,
  type ErrorTerm,
  errorTerm,
  formatSeries,
  leadingError,
  logarithmicError,
} from "./series_errors.ts";
import { frequencyRatio, growthAtInfinity, isAStable, slowLimit } from "./stiff_limits.ts";

/** An error constant below this, at a low order, comes from weights that were copied to a few decimals. */
const ROUNDED = 1e-6;

/** A limit as tables print it. */
export const formatLimit = (limit: number): string => limit === Infinity ? "∞" : formatNumber(limit);

/** What {@linkcode analyse} returns. Each property is computed when first read. */
export class SchemeAnalysis extends Described {
  readonly #plan: StepPlan;
  readonly #known = new Map<string, unknown>();

  /** Users call `analyse`. */
  constructor(
    /** The scheme. */
    readonly scheme: Scheme,
  ) {
    super();
    this.#plan = scheme.plan();
  }

  #once<T>(name: string, compute: (plan: StepPlan) => T): T {
    if (!this.#known.has(name)) this.#known.set(name, compute(this.#plan));
    return this.#known.get(name) as T;
  }

  #series(implicit = false): ReturnType<typeof logarithmicError> {
    return this.#once(`series ${implicit}`, (plan) => logarithmicError(plan, implicit));
  }

  #errorConstant(implicit: boolean): Coefficient | undefined {
    const first = this.#series(implicit)?.[0];
    return first && errorTerm(first.power, first.exact, -1);
  }

  /** The order on nonlinear equations, with both parts at work if it has two; 0 if it does not converge. */
  get order(): number {
    return this.#once("order", (plan) => accuracyOf(plan).order);
  }

  /** The order p of the physical root on dy/dt = λy, which may be higher. For a split scheme λ is unmarked. */
  get linearOrder(): number {
    return this.#series() ? (this.#series()![0]?.power ?? Infinity) - 1 : 0;
  }

  /** C in ln A = z − C z^(p+1), for the physical root A. For a multistep scheme it is the usual constant over σ(1). */
  get errorConstant(): Coefficient | undefined {
    return this.#errorConstant(false);
  }

  /** The order and error constant of each half of a split scheme on its own. */
  get halves(): Record<"explicit" | "implicit", { order: number; errorConstant?: Coefficient }> | undefined {
    return this.#once("halves", (plan) => {
      if (!isSplit(plan)) return undefined;
      const [explicit, implicit] = (["explicit", "implicit"] as const)
        .map((part) => ({
          order: accuracyOf(plan, part).order,
          errorConstant: this.#errorConstant(part === "implicit"),
        }));
      return { explicit, implicit };
    });
  }

  /** The leading term of |A| − 1 in p = ωΔt; `undefined` if there is none up to p¹⁰. */
  get amplitudeError(): ErrorTerm | undefined {
    return leadingError(this.#series(), "amplitude");
  }

  /** The leading term of arg A / p − 1. */
  get phaseError(): ErrorTerm | undefined {
    return leadingError(this.#series(), "phase");
  }

  /** The terms in z = λΔt of the equation that the physical mode solves exactly, dy/dt = λ (1 + Σ terms) y. */
  get modifiedEquation(): readonly ErrorTerm[] {
    return this.#series()?.map(({ power, exact }) => errorTerm(power - 1, exact)) ?? [];
  }

  /** Whether no mode of dy/dt = 0 grows. */
  get zeroStable(): boolean {
    return this.#once("zeroStable", isZeroStable);
  }

  /** The factor by which a step multiplies the slowest computational mode of dy/dt = 0; 0 if there is none. */
  get computationalMode(): number {
    const offset = (root: complex.Complex): number => Math.hypot(root.re - 1, root.im);
    const others = restingRoots(this.#plan).sort((a, b) => offset(a) - offset(b)).slice(1);
    return Number(Math.max(0, ...others.map(complex.modulus)).toFixed(12)) ** (1 / (this.#plan.every?.steps ?? 1));
  }

  /** Whether no mode grows anywhere in the left half-plane. For a split scheme this is of the implicit half. */
  get aStable(): boolean {
    return this.#once("aStable", isAStable);
  }

  /** The largest |A| as the implicit terms become infinitely stiff: 0 for an L-stable scheme. */
  get growthAtInfinity(): number {
    return this.#once("growthAtInfinity", growthAtInfinity);
  }

  /** The largest stable ωΔt. */
  get oscillationLimit(): number {
    return oscillationLimit(this.scheme);
  }

  /** The largest stable κΔt. */
  get decayLimit(): number {
    return decayLimit(this.scheme);
  }

  /** For a split scheme, Durran and Blossey's (2012) μ: the largest stable slow ωΔt as the fast one tends to zero. */
  get mu(): number | undefined {
    return this.#once("mu", (plan) => isSplit(plan) ? slowLimit(plan) : undefined);
  }

  /** Their ξ: every step is stable if the fast frequency is more than ξ times the slow one. */
  get xi(): number | undefined {
    return this.#once("xi", (plan) => isSplit(plan) ? frequencyRatio(plan) : undefined);
  }

  /** The evaluations in a step, outside its solves: of the tendency, or of the unmarked terms of a split scheme. */
  get evaluations(): number {
    return evaluationsOf(this.#plan);
  }

  /** The implicit solves in a step. */
  get solves(): number {
    return solvesOf(this.#plan);
  }

  /** The fewest arrays for each unknown (Durran 1991); `undefined` where a solver decides. */
  get storage(): number | undefined {
    return this.solves > 0 ? undefined : storageOf(this.#plan);
  }

  /** The largest stable ωΔt for each evaluation (Durran 1991). */
  get efficiency(): number {
    return this.oscillationLimit / Math.max(1, this.evaluations);
  }

  /** The properties, as a table. */
  override describe(): Description {
    const { halves, errorConstant, storage, mu, xi } = this;
    const half = (
      part: "explicit" | "implicit",
    ): string[] => [
      `${part} half`,
      `order ${halves![part].order}, error constant ${halves![part].errorConstant?.text ?? 0}`,
    ];
    const yes = (holds: boolean): string => holds ? "yes" : "no";
    const rows = [
      ["order", `${this.order}${!halves && this.linearOrder > this.order ? ` (${this.linearOrder} if linear)` : ""}`],
      ...Math.abs(errorConstant?.value ?? 1) < ROUNDED && this.order < 4
        ? [["note", "so small an error constant suggests rounded weights; give them to 15 digits for the true order"]]
        : [],
      ...halves ? [half("explicit"), half("implicit")] : [["error constant", errorConstant?.text ?? "none"]],
      ...this.order === 0 ? [] : [
        ["amplitude, p = ωΔt", formatSeries([this.amplitudeError], "p")],
        ["relative phase", formatSeries([this.phaseError], "p")],
        ["modified equation, z = λΔt", `dy/dt = λ (${formatSeries(this.modifiedEquation.slice(0, 3), "z")} + …) y`],
      ],
      ["zero-stable", yes(this.zeroStable)],
      ["largest ωΔt, κΔt", `${formatLimit(this.oscillationLimit)}, ${formatLimit(this.decayLimit)}`],
      ...isImplicit(this.#plan)
        ? [["A-stable", yes(this.aStable)], ["|A| at infinity", formatLimit(this.growthAtInfinity)]]
        : [],
      ...halves ? [["μ, ξ", `${formatLimit(mu!)}, ${formatLimit(xi!)}`]] : [],
      ["evaluations, solves a step", `${formatNumber(this.evaluations)}, ${this.solves}`],
      ...storage ? [["storage, efficiency", `${storage}, ${formatLimit(this.efficiency)}`]] : [],
    ];
    return { ...this.scheme.describe(), table: { columns: ["property", "value"], rows } };
  }

  /** The stability region or the two-frequency map, and the amplitudes of all the modes. */
  override chart(): Chart[] {
    const plane = isSplit(this.#plan) ? "frequencies" : "explicit";
    return [stabilityRegion(this.scheme, { plane, size: 160 }).chart(), rootLocus(this.scheme).chart()[1]];
  }
}

/**
 * The properties of a scheme, computed from its weights: order, errors, stability and cost.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { adamsBashforth, analyse } from "../../mod.ts";
 *
 * const { order, phaseError, storage } = analyse(adamsBashforth(3));
 * assertEquals([order, phaseError?.text, storage], [3, "289/720", 4]);
 * ```
 */
export function analyse(scheme: Scheme): SchemeAnalysis {
  return new SchemeAnalysis(checkedScheme(new Checks("analyse scheme"), scheme));
}
