/** The errors of the physical root as power series, in exact fractions wherever the scheme's weights are. */
import { EXACT, type Exact, formatExact, pairRing, productTerm } from "../numerics/mod.ts";
import { isPartitioned, onPair, type StepPlan } from "../schemes/mod.ts";
import { logarithmOfRoot, ratesOf } from "./root_series.ts";

/** A computed constant. */
export interface Coefficient {
  /** Its value. */
  readonly value: number;
  /** Its exact fraction, such as "-19/720", or decimals where it has no short one. */
  readonly text: string;
}

/** A term: the coefficient times p or z to a power. */
export interface ErrorTerm extends Coefficient {
  /** The power. */
  readonly power: number;
}

const TERMS = 12;
const { add, multiply, of } = EXACT;
const times = (weight: number, value: Exact): Exact => multiply(of(weight), value);
/** The real or imaginary unit in i to a power. */
const turn = (power: number): number => power % 4 < 2 ? 1 : -1;

/** ln A for a partitioned plan, from the eigenvalues of its logarithm on dx/dt = −py, dy/dt = px, with z = ip. */
function partitionedLogarithm(plan: StepPlan): Exact[] | undefined {
  const ring = pairRing(EXACT);
  const rate = (_: unknown, only = [0, 1] as readonly number[]): Exact[] =>
    [0, -Number(only.includes(0)), Number(only.includes(1)), 0].map(of);
  const series = logarithmOfRoot(ring, onPair(plan), rate, ring.of(1), TERMS);
  if (!series) return undefined;
  const [a, b, c, d] = [0, 1, 2, 3].map((at) => series.map((matrix) => matrix[at]));
  const skew = a.map((value, power) => times(1 / 2, add(value, times(-1, d[power]))));
  const angle: Exact[] = [of(1)];
  for (let power = 1; power < TERMS - 1; power++) {
    const square = add(productTerm(EXACT, b, c, power + 2), productTerm(EXACT, skew, skew, power + 2));
    angle.push(times(-1 / 2, add(square, productTerm(EXACT, angle, angle, power))));
  }
  return a.map((value, power) => times(turn(power), power % 2 ? angle[power - 1] : times(1 / 2, add(value, d[power]))));
}

/**
 * The terms of ln A − z that are not zero, for the physical root A. `undefined` if that root is not simple.
 *
 * @param implicit Whether z is that of the terms marked as implicit.
 */
export function logarithmicError(plan: StepPlan, implicit = false): { power: number; exact: Exact }[] | undefined {
  const series = isPartitioned(plan)
    ? partitionedLogarithm(plan)
    : logarithmOfRoot(EXACT, plan, ratesOf(EXACT, of(Number(!implicit)), of(Number(implicit))), of(1), TERMS);
  let size = 1;
  return series?.map((term, power) => ({ power, exact: power === 1 ? add(term, of(-1)) : term })).filter(
    ({ exact }) => {
      size = Math.max(size, EXACT.size(exact));
      return EXACT.size(exact) > (typeof exact === "number" ? 1e-12 * size : 0);
    },
  );
}

/** A term as users see it. */
export function errorTerm(power: number, exact: Exact, sign = 1): ErrorTerm {
  const signed = times(sign, exact);
  return { power, value: signed.valueOf(), text: formatExact(signed) };
}

/** The leading term of |A| − 1, or of arg A / p − 1, at z = ip. */
export function leadingError(
  terms: ReturnType<typeof logarithmicError>,
  kind: "amplitude" | "phase",
): ErrorTerm | undefined {
  const odd = Number(kind === "phase");
  const first = terms?.find(({ power }) => power % 2 === odd);
  return first && errorTerm(first.power - odd, first.exact, turn(first.power));
}

/** "1 − 3/8 p⁴" and the like. */
export function formatSeries(terms: readonly (ErrorTerm | undefined)[], symbol: string): string {
  const written = terms.filter((term) => term !== undefined).map(({ value, text, power }) =>
    ` ${value < 0 ? "−" : "+"} ${text.replace(/^-/, "")} ${symbol}${superscript(power)}`
  );
  return `1${written.join("")}`;
}

/** A power in raised digits; nothing for the first. */
export function superscript(power: number): string {
  return power === 1 ? "" : [...String(power)].map((digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(digit)]).join("");
}
