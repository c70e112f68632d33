/** The plane waves of a system about one frozen state, along one direction, in space alone or under a scheme. */
import { planFor, type System } from "../kernels/mod.ts";
import { type Complex, complex, eigenvalues } from "../numerics/mod.ts";
import type { Scheme } from "../schemes/mod.ts";
import { Checks } from "../support/mod.ts";
import { exp, Follower, followFromRest, logarithmNear, pathFrom } from "./continuation.ts";
import { type FrozenState, Linearisation, symbolsFor } from "./linearise.ts";
import { LinearStep, type LinearSystem, totalOf } from "./step_matrix.ts";

/** The longest wave that is looked at, as a share of the shortest one's wavenumber. */
const LONGEST = 1e-4;

/** The rates of the physical modes of one wave, and the fastest growth of any mode, all in 1/s. */
export interface WaveRates {
  readonly physical: readonly Complex[];
  readonly fastestGrowth: number;
}

/** A family of waves, each named by its wavenumber as a share of the largest that the grid holds in its direction. */
export interface WaveFamily {
  /** The largest wavenumber, rad/m. */
  readonly largest: number;
  /** The rounding error of a rate, 1/s. */
  readonly rounding: number;
  /** The rates of some waves, in rising order. The modes keep their order from one call to the next. */
  rates(shares: readonly number[]): WaveRates[];
}

/** The waves of a system about one state. */
export class LocalWaves implements WaveFamily {
  readonly largest: number;
  /** The time that the roots stand for, s. */
  readonly #interval: number;
  readonly #rootsAt: (share: number, stepShare?: number) => Complex[] | undefined;
  /** The logarithms of the physical roots of the longest wave. */
  readonly #first: readonly Complex[];

  /**
   * @param reach The distance along the direction, m, that one cell covers along x and along y.
   * @param stepping Left out for the spatial differences alone.
   */
  constructor(system: System, state: FrozenState, reach: readonly number[], stepping?: { scheme: Scheme; dt: number }) {
    const check = new Checks("find dispersion");
    this.largest = Math.PI / Math.max(...reach.map(Math.abs));
    const angles = (
      share: number,
    ): [number, number] => [share * this.largest * reach[0], share * this.largest * reach[1]];
    const whole = new Linearisation(system);
    const rules = system.fields.some(({ after }) => after) ? new Linearisation(system, "after") : undefined;
    const held = [...system.fields.keys()].filter((field) => !system.fields[field].tendency);
    const ratesOf = (symbol: LinearSystem): Complex[] => eigenvalues(totalOf(symbol));
    if (!stepping) {
      if (whole.usesTimeStep || rules) throw check.type("the equations use deltaT or after(…), so give dt");
      const symbolAt = whole.about(state, 0);
      const rates = (share: number): Complex[] => ratesOf(symbolAt(...angles(share)));
      const interval = 1 / (4 * Math.max(...pathFrom(1 / 32).flatMap(rates).map(complex.modulus)) || 1);
      const exponents = (share: number): Complex[] => rates(share).map((rate) => complex.scale(rate, interval));
      [this.#interval, this.#rootsAt, this.#first] = [
        interval,
        (share) => exponents(share).map(exp),
        exponents(LONGEST),
      ];
      return;
    }
    const { scheme, dt } = stepping;
    const step = new LinearStep(planFor(system, scheme.plan()), system.fields.length);
    const [symbolAt, afterAt] = [symbolsFor(system, step.plan, whole)(state, dt), rules?.about(state, dt)];
    this.#interval = dt * step.span;
    this.#rootsAt = (share, stepShare = 1) => {
      const matrix = step.matrix(
        { ...symbolAt(...angles(share)), after: afterAt?.(...angles(share)), held },
        stepShare * dt,
      );
      return matrix && eigenvalues(matrix);
    };
    const exponents = ratesOf(symbolAt(...angles(LONGEST))).map((rate) => complex.scale(rate, this.#interval));
    const first = whole.usesTimeStep || rules
      ? this.#nearOne(system.fields.length)
      : followFromRest((stepShare) => this.#rootsAt(LONGEST, stepShare), exponents)?.logarithms;
    if (!first) throw check.range(`a step of ${scheme.name} has no finite result at dt = ${dt} s; try a smaller one`);
    this.#first = first;
  }

  /** Equations that hold their own time stepping have no rates to start from: the roots near 1 are the physical ones. */
  #nearOne(most: number): Complex[] | undefined {
    const offset = ({ re, im }: Complex): number => Math.hypot(re - 1, im);
    return this.#rootsAt(LONGEST)?.sort((a, b) => offset(a) - offset(b))
      .filter((root, rank) => rank === 0 || (rank < most && root.re > 0 && complex.modulus(root) > 0.95))
      .map((root) => logarithmNear(root, 0));
  }

  rates(shares: readonly number[]): WaveRates[] {
    const follower = new Follower((share) => this.#rootsAt(share), LONGEST, this.#first);
    const path = pathFrom(LONGEST);
    return shares.map((share) => {
      while (path[0] < share) follower.moveTo(path.shift()!);
      if (!follower.moveTo(share)) {
        return { physical: this.#first.map(() => ({ re: NaN, im: NaN })), fastestGrowth: Infinity };
      }
      return {
        physical: follower.logarithms.map((logarithm) => complex.scale(logarithm, 1 / this.#interval)),
        fastestGrowth: Math.log(Math.max(...follower.roots.map(complex.modulus))) / this.#interval,
      };
    });
  }

  get rounding(): number {
    return 4 * Number.EPSILON / this.#interval;
  }
}
