import { type Chart, Checks, Described, type Description, formatNumber, type Mark } from "../support/mod.ts";
import type { WaveFamily } from "./local_waves.ts";
import { type ModifiedEquation, modifiedEquationOf } from "./modified_equation.ts";

export type { ModifiedEquation };

/** One branch of a dispersion relation, for waves exp(i(ks − ωt)). Each list has an entry for each wavenumber. */
export interface WaveMode {
  /** ω, rad/s. */
  readonly frequency: readonly number[];
  /** ω/k, m/s. */
  readonly phaseSpeed: readonly number[];
  /** dω/dk, m/s: the part of the group velocity along the direction of the wave. */
  readonly groupVelocity: readonly number[];
  /** The rate at which the amplitude grows, 1/s; negative for damping. */
  readonly growthRate: readonly number[];
  /** The factor by which a step multiplies the amplitude; 1 if there is no step. */
  readonly amplification: readonly number[];
}

/** The relative change of wavenumber over which ω is differenced. */
const NUDGE = 1e-4;

/** What `dispersion` returns. */
export class Dispersion extends Described {
  /** The physical modes, from the highest frequency to the lowest. */
  readonly modes: readonly WaveMode[];
  /** For each wavenumber, the largest factor by which a step multiplies any mode, computational ones included. */
  readonly growth: readonly number[];
  readonly #waves: WaveFamily;
  /** For each of `modes`, its number among the waves' own. */
  readonly #order: readonly number[];
  readonly #dt: number;

  /** Users call `dispersion`. @internal */
  constructor(
    /** What was analysed. */
    readonly title: string,
    /** k, rad/m. */
    readonly wavenumbers: readonly number[],
    waves: WaveFamily,
    dt: number,
  ) {
    super();
    const shares = wavenumbers.flatMap((k) => [1 - 2 * NUDGE, 1 - NUDGE, 1].map((near) => near * k / waves.largest));
    const rates = waves.rates(shares);
    const modes = rates[0].physical.map((_, mode): WaveMode => {
      const each = (value: (omega: number[], growth: number, k: number) => number): number[] =>
        wavenumbers.map((k, at) => {
          const near = rates.slice(3 * at, 3 * at + 3).map(({ physical }) => physical[mode]);
          return value(near.map(({ im }) => 0 - im), near[2].re, k);
        });
      return {
        frequency: each((omega) => omega[2]),
        phaseSpeed: each((omega, _, k) => omega[2] / k),
        groupVelocity: each(([a, b, c], _, k) => (3 * c - 4 * b + a) / (2 * NUDGE * k)),
        growthRate: each((_, growth) => growth),
        amplification: each((_, growth) => dt === 0 ? 1 : Math.exp(growth * dt)),
      };
    });
    const [first] = modes.length > 1 ? waves.rates([1e-3]) : rates;
    this.#order = [...modes.keys()].sort((a, b) => {
      const [p, q] = [first.physical[a], first.physical[b]];
      return Math.abs(p.im - q.im) > 100 * waves.rounding ? p.im - q.im : q.re - p.re;
    });
    this.modes = this.#order.map((mode) => modes[mode]);
    this.growth = wavenumbers.map((_, at) => Math.exp(rates[3 * at + 2].fastestGrowth * dt));
    this.#waves = waves;
    this.#dt = dt;
  }

  /**
   * The differential equation that one mode solves exactly.
   *
   * @param options `mode` is an index into `modes` (default 0), and `derivatives` the highest one wanted (default 4).
   */
  modifiedEquation(options: { mode?: number; derivatives?: number } = {}): ModifiedEquation {
    const check = new Checks("find modified equation");
    const { mode = 0, derivatives = 4 } = check.options(options, ["mode", "derivatives"]);
    check.number("mode", mode, { min: 0, below: this.modes.length, integer: true });
    check.number("derivatives", derivatives, { min: 1, max: 7, integer: true });
    return modifiedEquationOf(this.#waves, this.#order[mode], derivatives, check);
  }

  /** The speeds of the longest waves, and the fastest growth. */
  override describe(): Description {
    const noise = 100 * this.#waves.rounding / this.wavenumbers[0];
    const speeds = this.modes.map(({ phaseSpeed: [speed] }) => formatNumber(Math.abs(speed) > noise ? speed : 0));
    const growth = this.#dt > 0
      ? [["largest growth in a step", formatNumber(Math.max(...this.growth), 7)] as const]
      : [];
    return {
      headline: `Dispersion of ${this.title}`,
      details: [["phase speeds of the longest wave", `${speeds.join(", ")} m/s`], ...growth],
    };
  }

  /** Phase speed, group velocity and amplitude against the wavenumber. Of two opposite modes one is drawn. */
  override chart(): Chart[] {
    const x = this.wavenumbers.map((k) => k / this.#waves.largest);
    const mirrors = (a: WaveMode, b: WaveMode): boolean =>
      a.frequency.every((omega, k) => Math.abs(omega + b.frequency[k]) <= 1e-6 * Math.abs(omega));
    const drawn = this.modes.filter((mode, at) => !this.modes.slice(0, at).some((other) => mirrors(other, mode)));
    // Rounding would otherwise fill the panel of a neutral scheme with noise.
    const rounded = (values: readonly number[], unit: number): number[] =>
      values.map((v) => Math.round(v / unit) * unit);
    const curves = (key: keyof WaveMode, name: string, unit: number): Mark[] =>
      drawn.map((mode, colour) => ({
        ...{
          type: "curve",
          x,
          y: rounded(mode[key], unit),
          colour,
          style: key === "groupVelocity" ? "dashed" : "line",
        },
        label: drawn.length > 1 ? `${name} ${this.modes.indexOf(mode)}` : name,
      }));
    const rate = 1e7 * this.#waves.rounding, speed = rate / this.#waves.largest;
    const physical = (k: number): number => Math.max(...this.modes.map((mode) => mode.amplification[k]));
    const largest: Mark[] = this.growth.some((value, k) => value > 1e-6 + physical(k))
      ? [{ type: "curve", x, y: this.growth, label: "largest of all", colour: "ink", style: "dashed" }]
      : [];
    const across = { label: "wavenumber over the grid's largest" };
    const speeds = [...curves("phaseSpeed", "phase", speed), ...curves("groupVelocity", "group", 1e3 * speed)];
    return [
      { title: this.title, x: across, y: { label: "speed", units: "m/s" }, marks: speeds },
      this.#dt > 0
        ? { x: across, y: { label: "factor a step" }, marks: [...curves("amplification", "mode", 1e-7), ...largest] }
        : { x: across, y: { label: "growth", units: "1/s" }, marks: curves("growthRate", "mode", rate) },
    ];
  }
}
