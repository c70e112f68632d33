/** Tells the roots of a step apart by following them from where their meaning is plain. */
import { type Complex, complex } from "../numerics/mod.ts";

const distance = (a: Complex, b: Complex): number => complex.modulus(complex.subtract(a, b));

/** The values reordered so that the first ones answer some guesses, the closest pairs being matched first. */
export function matched(values: readonly Complex[], guesses: readonly Complex[]): Complex[] {
  const pairs = guesses.flatMap((guess, to) =>
    values.map((value, from) => ({ to, from, gap: distance(guess, value) }))
  );
  const order: number[] = [];
  for (const { to, from } of pairs.sort((a, b) => a.gap - b.gap)) {
    if (order[to] === undefined && !order.includes(from)) order[to] = from;
  }
  return [...order.map((from) => values[from]), ...values.filter((_, from) => !order.includes(from))];
}

/** The logarithm whose imaginary part is nearest to an angle. */
export function logarithmNear(value: Complex, angle: number): Complex {
  const own = Math.atan2(value.im, value.re);
  return { re: Math.log(complex.modulus(value)), im: own + 2 * Math.PI * Math.round((angle - own) / (2 * Math.PI)) };
}

/** exp(z) */
export function exp({ re, im }: Complex): Complex {
  return { re: Math.exp(re) * Math.cos(im), im: Math.exp(re) * Math.sin(im) };
}

/** Follows some of the roots along a path, keeping count of their turns. */
export class Follower {
  /** The logarithms of the followed roots, with imaginary parts that change continuously. */
  logarithms: Complex[];
  /** All the roots at the present point, the followed ones first. */
  roots: Complex[];
  #slopes: Complex[];

  /**
   * @param rootsAt All the roots at a point of the path; `undefined` at a pole.
   * @param at Where to begin.
   * @param guesses Roughly the logarithms there of the roots to follow.
   */
  constructor(
    readonly rootsAt: (at: number) => Complex[] | undefined,
    private at: number,
    guesses: readonly Complex[],
  ) {
    this.roots = matched(rootsAt(at) ?? guesses.map(exp), guesses.map(exp));
    this.logarithms = guesses.map(({ im }, k) => logarithmNear(this.roots[k], im));
    this.#slopes = guesses.map(() => ({ re: 0, im: 0 }));
  }

  /** Moves on to a point, in shorter steps wherever a root strays from its course. False if there is a pole there. */
  moveTo(target: number, halvings = 7): boolean {
    const stride = target - this.at;
    const found = stride === 0 ? undefined : this.rootsAt(target);
    if (!found) return stride === 0;
    const guesses = this.#slopes.map((slope, k) => complex.add(this.roots[k], complex.scale(slope, stride)));
    const roots = matched(found, guesses);
    const doubtful = guesses.some((guess, k) => {
      const [miss, size] = [distance(roots[k], guess), complex.modulus(roots[k])];
      return distance(roots[k], this.roots[k]) > 0.5 * size + 1e-3 ||
        roots.some((other) => distance(other, roots[k]) > 1e-7 && distance(other, guess) < 4 * miss);
    });
    if (doubtful && halvings > 0) {
      this.moveTo(this.at + stride / 2, halvings - 1);
      return this.moveTo(target, halvings - 1);
    }
    this.#slopes = guesses.map((_, k) => complex.scale(complex.subtract(roots[k], this.roots[k]), 1 / stride));
    this.logarithms = this.logarithms.map(({ im }, k) => logarithmNear(roots[k], im));
    [this.roots, this.at] = [roots, target];
    return true;
  }
}

/** Points from `first` to 1, evenly spaced in the logarithm up to 1/16 and evenly from there. */
export function pathFrom(first: number): number[] {
  const points = [];
  for (let at = first; at < 1; at += Math.min(at / 2, 1 / 32)) points.push(at);
  return [...points, 1];
}

/**
 * Follows the physical roots of a step from a very short one, where they are exp(rate × step), to the whole of it.
 *
 * @param rootsAt All the roots for a share of the step.
 * @param exponents The eigenvalues of the equations, times the time that the whole step spans.
 * @returns `undefined` if the whole step has no finite result.
 */
export function followFromRest(
  rootsAt: (share: number) => Complex[] | undefined,
  exponents: readonly Complex[],
): Follower | undefined {
  const path = pathFrom(Math.min(1, 1e-3 / Math.max(...exponents.map(complex.modulus))));
  const follower = new Follower(rootsAt, path[0], exponents.map((exponent) => complex.scale(exponent, path[0])));
  return path.map((share) => follower.moveTo(share)).at(-1) ? follower : undefined;
}
