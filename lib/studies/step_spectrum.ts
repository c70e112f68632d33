import { shapeAt, waterTest } from "../grids/mod.ts";
import { type Complex, complex, type ComplexMatrix, complexMatrix, eigenvalues } from "../numerics/mod.ts";
import { checkedScheme, type Scheme } from "../schemes/mod.ts";
import { checkedModel, type Model, openUnfused, type Setup, StencilModel, type StoredState } from "../solvers/mod.ts";
import {
  type Chart,
  Checks,
  Described,
  type Description,
  formatDuration,
  formatNumber,
  mapValues,
} from "../support/mod.ts";

/** The eigenvalues of a dense matrix of this size take a minute or two. */
const MOST_UNKNOWNS = 1500;

/** What {@linkcode stepSpectrum} returns. */
export class StepSpectrum extends Described {
  /** Users call `stepSpectrum`. */
  constructor(
    /** The scheme. */
    readonly scheme: Scheme,
    /** The step, s. */
    readonly dt: number,
    /** The factor by which a step multiplies each mode, the largest first. */
    readonly factors: readonly Complex[],
    /** Whether the model is linear. If not, it was linearised about its state just after the start. */
    readonly linear: boolean,
  ) {
    super();
  }

  /** The spectral radius. Above 1, some mode grows. */
  get radius(): number {
    return complex.modulus(this.factors[0]);
  }

  /** The period of the mode with the largest factor, in steps; `Infinity` if it does not oscillate. */
  get period(): number {
    const angle = Math.abs(Math.atan2(this.factors[0].im, this.factors[0].re));
    return angle < 1e-9 ? Infinity : 2 * Math.PI / angle;
  }

  /** The radius, and the mode that has it. */
  override describe(): Description {
    const doubling = this.radius > 1 + 1e-9
      ? `doubles in ${formatDuration(this.dt / Math.log2(this.radius))}`
      : "does not grow";
    return {
      headline: `Spectrum of a step of ${this.scheme.name}, Δt = ${formatDuration(this.dt)}`,
      details: [
        ["unknowns", `${this.factors.length}${this.linear ? "" : ", linearised"}`],
        ["spectral radius", formatNumber(this.radius, 9)],
        [
          "leading mode",
          `${doubling}${this.period < Infinity ? `, period ${formatNumber(this.period, 3)} steps` : ""}`,
        ],
      ],
    };
  }

  /** The factors about the unit circle. */
  override chart(): Chart {
    const angles = Array.from({ length: 121 }, (_, k) => k * Math.PI / 60);
    return {
      ...{ title: this.scheme.name, note: `radius ${formatNumber(this.radius, 7)}`, trueShape: true },
      ...{ x: { label: "Re A" }, y: { label: "Im A" } },
      marks: [
        { type: "curve", x: angles.map(Math.cos), y: angles.map(Math.sin), style: "dashed", colour: "ink" },
        { type: "curve", x: this.factors.map(({ re }) => re), y: this.factors.map(({ im }) => im), style: "points" },
      ],
    };
  }
}

/** Where one unknown lies in a stored state. */
type Unknown = readonly [slot: number, name: string, index: number];

/** Every stored value but those that walls and land hold at zero. */
function unknownsOf(model: Model, { slots }: StoredState): Unknown[] {
  const isFree = (name: string, length: number): (index: number) => boolean => {
    const field = model instanceof StencilModel ? model.system.fields.find((one) => one.name === name) : undefined;
    if (!field) return () => true;
    const { grid } = model as StencilModel;
    const [[width, height], wet] = [shapeAt(grid, field.place), waterTest(grid, field.place, "all")];
    return (index) => length !== width * height || wet(index % width, Math.floor(index / width));
  };
  return slots.flatMap((values, slot) =>
    Object.entries(values ?? {}).flatMap(([name, array]) =>
      [...array.keys()].filter(isFree(name, array.length)).map((index): Unknown => [slot, name, index])
    )
  );
}

/** Takes steps from any state of a model, or from its initial one. It must be closed. */
interface Stepper {
  advance(from: StoredState | undefined, time: number, steps: number): Promise<StoredState>;
  close(): void;
}

async function stepperOf(model: Model, setup: Setup, dt: number): Promise<Stepper> {
  // A plain stencil model is compiled once and loaded again. Any other is opened anew for each state.
  const { definition } = model.open === StencilModel.prototype.open ? model as StencilModel : {};
  const kept = definition &&
    await openUnfused({ ...definition, system: definition.systemUnder?.(setup.scheme) ?? definition.system }, setup);
  return {
    async advance(from, time, steps): Promise<StoredState> {
      if (from) kept?.load(from);
      const simulation = kept ?? await model.open({ ...setup, time, from });
      try {
        for (let step = 0; step < steps; step++) {
          const failure = simulation.step(time + step * dt, dt);
          if (!failure) continue;
          const { what, cure } = failure.problem ??
            { what: `"${failure.field}" is ${failure.value}`, cure: "lower dt" };
          throw new Checks("find spectrum").range(`${what} in one step; ${cure}`);
        }
        return simulation.store();
      } finally {
        if (!kept) simulation.close();
      }
    },
    close: () => kept?.close(),
  };
}

/** The matrix of a map near zero, by whole differences if it is affine and otherwise by small centred ones. */
async function matrixOf(
  count: number,
  image: (change: (unknown: number) => number) => Promise<number[]>,
): Promise<{ matrix: ComplexMatrix; linear: boolean }> {
  const resting = await image(() => 0);
  const size = Math.max(1, ...resting.map(Math.abs));
  const [forth, back] = [
    await image((k) => 1e-3 * size * Math.sin(k * k + 1)),
    await image((k) => -2e-3 * size * Math.sin(k * k + 1)),
  ];
  const bend = Math.max(...resting.map((value, k) => Math.abs(2 * forth[k] + back[k] - 3 * value)));
  const linear = bend <= 1e-12 * Math.max(size, ...forth.map(Math.abs));
  const nudge = linear ? size : 1e-6 * size;
  const matrix = complexMatrix(count);
  for (let column = 0; column < count; column++) {
    const high = await image((k) => k === column ? nudge : 0);
    const low = linear ? resting : await image((k) => k === column ? -nudge : 0);
    high.forEach((value, row) => matrix.re[row * count + column] = (value - low[row]) / (linear ? nudge : 2 * nudge));
  }
  return { matrix, linear };
}

/**
 * The eigenvalues of a whole step, with its boundaries, its coefficients and the scheme's older levels. They show the
 * modes that von Neumann's analysis cannot see. The matrix is dense, so the grid must be small: 1500 unknowns at most.
 *
 * @param options `dt` is the step, s, and `scheme` is by default the model's own.
 *
 * @example Heat in an insulated rod, just beyond Euler's limit
 * ```ts
 * import { assertAlmostEquals } from "@std/assert";
 * import { pde, planeGrid, scheme, stepSpectrum } from "../../mod.ts";
 *
 * const rod = pde(planeGrid({ size: [10], extent: [10] }), { fields: { T: "centre" }, equations: "dt(T) = dx(dx(T))" });
 * const { radius } = await stepSpectrum(rod, { scheme: scheme("Euler"), dt: 0.6 });
 * assertAlmostEquals(radius, 2.4 * Math.cos(Math.PI / 20) ** 2 - 1, 1e-12);
 * ```
 */
export async function stepSpectrum(model: Model, options: { dt: number; scheme?: Scheme }): Promise<StepSpectrum> {
  const check = new Checks("find spectrum");
  checkedModel(check, model);
  const scheme = checkedScheme(check, check.options(options, ["dt", "scheme"]).scheme ?? model.scheme);
  const dt = check.number("dt", options.dt, { above: 0 });
  if (scheme.trigger) throw check.range("a monitor makes the step nonlinear; give the scheme a fixed period instead");
  const tooLarge = (count: number): RangeError =>
    check.range(`there are ${count} unknowns or more, and ${MOST_UNKNOWNS} is the most; use a smaller grid`);
  if (model.cells > 10 * MOST_UNKNOWNS) throw tooLarge(model.cells);
  const setup: Setup = {
    scheme,
    start: model.start,
    adaptive: false,
    time: 0,
    backend: "reference",
    threads: 1,
    precision: "double",
  };
  // A model may have a start of its own, beside the scheme's.
  const [first, span] = [Math.max(1, scheme.startPlans(model.start).length), scheme.plan().every?.steps ?? 1];
  const stepper = await stepperOf(model, setup, dt);
  try {
    const base = await stepper.advance(undefined, 0, first);
    const unknowns = unknownsOf(model, base);
    if (unknowns.length > MOST_UNKNOWNS) throw tooLarge(unknowns.length);
    const { matrix, linear } = await matrixOf(unknowns.length, async (change) => {
      const slots = base.slots.map((values) => mapValues(values, (array) => array.slice()));
      unknowns.forEach(([slot, name, index], unknown) => slots[slot][name][index] += change(unknown));
      const after = await stepper.advance({ ...base, slots }, first * dt, span);
      return unknowns.map(([slot, name, index]) => after.slots[slot][name][index]);
    });
    const factors = eigenvalues(matrix).map((root) => complex.root(root, span));
    return new StepSpectrum(scheme, dt, factors.sort((a, b) => complex.modulus(b) - complex.modulus(a)), linear);
  } finally {
    stepper.close();
  }
}
