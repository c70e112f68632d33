/** Navier-Stokes flow on a periodic box, with steps that follow an estimate of their error. */
import { CENTRE, waterMask } from "../../grids/mod.ts";
import {
  ArrayModel,
  type BadValue,
  type Engine,
  firstBad,
  gridLayout,
  gridPoints,
  type Model,
  type Setup,
  type StoredState,
  unsolved,
} from "../../solvers/mod.ts";
import { mapValues } from "../../support/mod.ts";
import { OWN_STEP, requireOwnStep } from "../own_step.ts";
import { fingerprint, identifyInputs, largestOf, readerOf, spansOf } from "../readers.ts";
import { errorConstant, type FlowLevel, PENALTY, STEPS } from "./filtered_steps.ts";
import { Force } from "./force.ts";
import { blend, FourierFlow } from "./fourier_flow.ts";
import type { Flow } from "./mod.ts";
import { type FilteredMethod, type FilterSettings, FLOW_DIAGNOSTICS, FLOW_UNITS } from "./options.ts";

/** A step that fails this many times in a row is given up. */
const MOST_REJECTIONS = 30;

class FilteredEngine implements Engine {
  #nextStep: number;
  readonly #longestStep: number;
  /** Up to three levels, the latest first. */
  #levels: FlowLevel[];
  #stepsTaken: number;
  #rejected = 0;
  readonly #force: (time: number) => Float64Array;

  constructor(
    readonly flow: FourierFlow,
    { force, grid, check }: Flow,
    readonly method: FilteredMethod,
    readonly settings: FilterSettings,
    first: Float64Array,
    readonly setup: Setup,
  ) {
    const { from, time, until } = setup, pushing = new Force(force, grid, [CENTRE, CENTRE], check, until);
    const forceAt = (when: number): Float64Array => flow.from(pushing.readers.map((read) => read(when)));
    const steady = pushing.steady ? forceAt(0) : undefined;
    this.#force = (when) => steady ?? forceAt(when);
    const scalar = method === "penalty" ? settings.epsilon ?? PENALTY.most : 1;
    this.#levels = from?.slots.map(({ velocity, raw, numbers: [scalar, dt] }) => ({ velocity, raw, scalar, dt })) ??
      [{ velocity: first, raw: first, scalar, dt: 0 }];
    this.#stepsTaken = from?.stepsTaken ?? 0;
    this.#rejected = from?.slots[0].numbers[3] ?? 0;
    // The first step is of first order and has no estimate, so it is short beside all that the grid can resolve.
    const shortest = Math.PI / Math.min(...grid.spacing),
      speed = Math.max(...flow.sample(this.#levels[0].velocity).values.map(largestOf));
    const rate = (push: number): number =>
      speed * shortest + Math.sqrt(push * shortest) + flow.viscosity * shortest ** 2;
    this.#longestStep = pushing.longestStep;
    this.#nextStep = from && this.#stepsTaken > 0
      ? from.slots[0].numbers[2]
      : pushing.step(time, (push) => Math.sqrt(settings.tolerance) / rate(push));
  }

  get allowedStep(): number {
    return Math.min(this.#nextStep, this.#longestStep);
  }

  /** The error of a new level over the tolerance, by Milne's device with the parabola through the last three. */
  #error(levels: readonly FlowLevel[]): number | undefined {
    if (levels.length < 4) return undefined;
    const { flow, method, settings } = this, [{ dt, velocity, scalar }, now, before] = levels;
    const back = [1, 1 + now.dt / dt, 1 + (now.dt + before.dt) / dt];
    const weights = [
      1,
      ...back.map((own) =>
        -back.reduce((product, other) => other === own ? product : product * other / (other - own), 1)
      ),
    ];
    const own = errorConstant(method, settings, dt / now.dt), share = Math.abs(own / (own + back[1] * back[2] / 6));
    const miss = blend(...levels.map((level, k) => [weights[k], level.velocity] as const));
    const size = Math.max(flow.inner(velocity, velocity), flow.inner(now.velocity, now.velocity));
    const auxiliary = method === "variable-filter"
      ? Math.abs(levels.reduce((sum, level, k) => sum + weights[k] * level.scalar, 0) / scalar)
      : 0;
    return share * Math.max(size > 0 ? Math.sqrt(flow.inner(miss, miss) / size) : 0, auxiliary) / settings.tolerance;
  }

  #attempt(levels: readonly FlowLevel[], time: number, dt: number): FlowLevel[] | undefined {
    const [now, before = now] = levels, { flow, settings } = this;
    const level = STEPS[this.method]({
      flow,
      settings,
      now,
      before,
      time,
      dt,
      ratio: now === before ? 0 : dt / now.dt,
      force: this.#force,
    });
    return level && [level, ...levels.slice(0, 3)];
  }

  /** Where the step is too long for the tolerance, it is covered by shorter ones. */
  step(time: number, dt: number): BadValue | undefined {
    const { adaptive } = this.setup;
    let levels = this.#levels;
    for (let left = dt, length = dt, failures = 0; left > 0;) {
      length = left <= length * (1 + 1e-9) ? left : Math.min(length, left / 2);
      const tried = this.#attempt(levels, time + dt - left, length);
      const error = tried ? adaptive ? this.#error(tried) : undefined : Infinity;
      if (tried && !(error! > 1) && (!adaptive || !firstBad("u", tried[0].velocity))) {
        [levels, left, failures] = [tried.slice(0, 3), left - length, 0];
        this.#nextStep = length *= error === undefined ? 1 : 0.9 * Math.min(error < 1 / 3 ? 2 : 1.1, error ** (-1 / 3));
        continue;
      }
      if (!adaptive || ++failures === MOST_REJECTIONS) {
        const cure = adaptive ? "raise the method's tolerance or the viscosity" : "try a smaller dt, or leave dt out";
        return unsolved("the equations of the step could not be solved", cure);
      }
      length *= Math.max(0.2, 0.7 * error! ** (-1 / 3) || 0);
      this.#rejected++;
    }
    const bad = firstBad("u", levels[0].velocity);
    if (bad) return { ...bad, index: 0 };
    this.#levels = levels;
    this.#stepsTaken++;
  }

  values(name: string, time: number): Float64Array {
    const { flow } = this, [{ velocity }] = this.#levels;
    if (name === "p") return flow.pressure(velocity, this.#force(time));
    return flow.box.values(
      name === "vorticity" ? flow.differentiate(velocity, "curl") : flow.parts(velocity)[Number(name === "v")],
    )[0];
  }

  diagnostics(): Record<string, number> {
    const { flow, method } = this, [{ velocity, scalar }] = this.#levels;
    const [u, v, divergence] = flow.box.values(...flow.parts(velocity), flow.differentiate(velocity, "divergence")).map(
      largestOf,
    );
    return {
      ...{
        kineticEnergy: flow.inner(velocity, velocity) / 2,
        maxSpeed: Math.max(u, v),
        divergence,
        rejectedSteps: this.#rejected,
      },
      ...method === "penalty" ? { epsilon: scalar } : method === "variable-filter" ? { auxiliary: scalar } : {},
    };
  }

  store(): StoredState {
    const slots = this.#levels.map(({ velocity, raw, scalar, dt }) => (
      { velocity, raw, numbers: Float64Array.of(scalar, dt, this.#nextStep, this.#rejected) }
    ));
    return { stepsTaken: this.#stepsTaken, slots };
  }
}

/** The model of a filtered method. All its fields are at the centres. */
export function periodicFlow(given: Flow, method: FilteredMethod, settings: FilterSettings): Model {
  const { grid, check, viscosity, initial, force, description } = given;
  if (!grid.periodic.every(Boolean) || waterMask(grid)) {
    throw check.range(
      `the method "${method}" needs a grid that is periodic both ways and has no land; use "pressure-correction"`,
    );
  }
  const flow = new FourierFlow(grid, viscosity), inputs = { "bodyForce.x": force[0], "bodyForce.y": force[1] };
  const components = initial.map((part, axis) => readerOf(`initial.${"uv"[axis]}`, part, grid, CENTRE, check)(0));
  const first = flow.stokes(flow.from(components), 0);
  const extra: Record<string, string> = method === "penalty"
    ? { epsilon: "s/m²" }
    : method === "variable-filter"
    ? { auxiliary: "" }
    : {};
  return new ArrayModel({
    layout: gridLayout(grid),
    fields: mapValues(FLOW_UNITS, (units) => ({ points: gridPoints(grid, CENTRE), units })),
    evolving: ["u", "v"],
    state: `spectra for ${method}`,
    diagnosticUnits: { ...FLOW_DIAGNOSTICS, rejectedSteps: "", ...extra },
    ...{ scheme: OWN_STEP, adaptive: true, timed: spansOf(inputs), description },
    identity: (time) => ({
      values: {
        ...identifyInputs({ ...inputs, viscosity }, grid, time, check),
        method: JSON.stringify({ name: method, ...settings }),
      },
      initial: components.map(fingerprint).join(", "),
    }),
    stability: (scheme) => (requireOwnStep(scheme, method), { limit: Infinity, growth: () => 1 }),
    open: (
      setup,
    ) => (requireOwnStep(setup.scheme, method), new FilteredEngine(flow, given, method, settings, first, setup)),
  });
}
