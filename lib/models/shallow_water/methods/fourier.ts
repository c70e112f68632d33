/** Shallow water on a periodic plane by Fourier series, with products formed at the points and the 2/3 rule. */
import { matrixStability, type Stability } from "../../../analysis/mod.ts";
import { waterMask } from "../../../grids/mod.ts";
import { addScaled, PeriodicBox } from "../../../numerics/mod.ts";
import { type Scheme, scheme } from "../../../schemes/mod.ts";
import { ArrayModel, type Dynamics, type Model, VectorEngine } from "../../../solvers/mod.ts";
import type { Checks } from "../../../support/mod.ts";
import { rangeOf } from "../../readers.ts";
import { requireUndivided } from "../../undivided.ts";
import type { Basics } from "./basics.ts";
import { type Form, type Rest, Waves } from "./fourier_waves.ts";
import { type Flow, meanOf, Sampled } from "./on_points.ts";

/** The parts of a vector. */
const PARTS = ["vortical spectrum", "divergent spectrum", "level spectrum", "mean flow"];

const times = (a: Float64Array, b: Float64Array): Float64Array => a.map((value, at) => value * b[at]);

/** The equations in one form. */
class FourierFlow {
  readonly box: PeriodicBox;
  readonly rest: Rest;
  readonly waves: Waves;

  constructor(readonly sampled: Sampled, readonly form: Form) {
    const { relief: { grid }, g, implicitCoriolis } = sampled.basics;
    this.box = new PeriodicBox(grid.size, grid.extent);
    this.rest = { g, depth: meanOf(sampled.depth), f: meanOf(sampled.f), turning: implicitCoriolis };
    this.waves = new Waves(form, this.rest, this.box.squares);
  }

  /** The spectrum of the Laplacian, to a power of 1 or −1. */
  #laplacian(spectrum: Float64Array, power: number): Float64Array {
    const { squares } = this.box;
    return spectrum.map((value, at) =>
      squares[at >> 1] > 0 ? -value * (power > 0 ? squares[at >> 1] : 1 / squares[at >> 1]) : 0
    );
  }

  /** The spectra of the curl and the divergence of a vector field. */
  #curlAndDivergence(x: Float64Array, y: Float64Array): Float64Array[] {
    const { box } = this, [X, Y] = [box.spectrum(x), box.spectrum(y)];
    const [curl, divergence] = [box.derivative(Y, 0), box.derivative(X, 0)];
    addScaled(curl, -1, box.derivative(X, 1));
    addScaled(divergence, 1, box.derivative(Y, 1));
    return [curl, divergence];
  }

  /** The parts of a vector from spectra that stand for the vorticity, the divergence and the level, and a mean. */
  #parts(spectra: readonly Float64Array[], [x, y]: readonly Float64Array[]): Float64Array[] {
    const own = spectra.map((one, k) => this.form === "stream-function" && k < 2 ? this.#laplacian(one, -1) : one);
    return [
      ...this.sampled.basics.linear ? own : own.map((one) => this.box.truncate(one)),
      Float64Array.of(meanOf(x), meanOf(y)),
    ];
  }

  /** The parts at the start. The potential vorticity is held less its value at rest. */
  get initial(): Float64Array[] {
    const { box, rest, sampled, sampled: { initial: { eta, u, v }, f } } = this;
    const [curl, divergence] = this.#curlAndDivergence(u, v),
      [vorticity] = box.values(curl),
      h = sampled.thickness(eta);
    const vortical = this.form !== "potential-vorticity"
      ? curl
      : box.spectrum(vorticity.map((value, at) => (value + f[at]) / h[at] - rest.f / rest.depth));
    return this.#parts([vortical, divergence, box.spectrum(eta)], [u, v]);
  }

  /** The flow at the points, with its relative vorticity. */
  flow(state: Float64Array): Flow & { vorticity: Float64Array } {
    const { box, form, rest, sampled } = this, n = 2 * box.points;
    const [first, second, level] = [0, 1, 2].map((k) => state.subarray(k * n, (k + 1) * n));
    let [eta, vorticity] = box.values(level, form === "stream-function" ? this.#laplacian(first, 1) : first);
    if (form === "potential-vorticity") {
      const h = sampled.thickness(eta);
      vorticity = vorticity.map((q, at) => (q + rest.f / rest.depth) * h[at] - sampled.f[at]);
    }
    const [psi, chi] = [form === "potential-vorticity" ? box.spectrum(vorticity) : first, second]
      .map((one) => form === "stream-function" ? one : this.#laplacian(one, -1));
    const [U, V] = [box.derivative(chi, 0), box.derivative(chi, 1)];
    addScaled(U, -1, box.derivative(psi, 1));
    addScaled(V, 1, box.derivative(psi, 0));
    [U[0], V[0]] = [state[3 * n] * box.points, state[3 * n + 1] * box.points];
    const [u, v] = box.values(U, V);
    return { eta, u, v, vorticity };
  }

  /** Writes the whole tendency. */
  tendency(state: Float64Array, into: Float64Array): void {
    const { box, sampled, sampled: { f, drag, basics: { g, linear } } } = this;
    const { eta, u, v, vorticity } = this.flow(state), h = sampled.thickness(eta);
    const spin = linear ? f : vorticity.map((value, at) => value + f[at]);
    const force = [
      u.map((_, at) => spin[at] * v[at] - drag[at] * u[at]),
      v.map((_, at) => -spin[at] * u[at] - drag[at] * v[at]),
    ];
    let [vortical, divergent] = this.#curlAndDivergence(force[0], force[1]);
    const head = eta.map((level, at) => g * level + (linear ? 0 : (u[at] ** 2 + v[at] ** 2) / 2));
    addScaled(divergent, -1, this.#laplacian(box.spectrum(head), 1));
    if (this.form === "potential-vorticity") {
      const [qx, qy] = box.gradient(state.subarray(0, 2 * box.points));
      const [braking] = drag.some(Boolean)
        ? box.values(this.#curlAndDivergence(times(drag, u), times(drag, v))[0])
        : [drag];
      vortical = box.spectrum(h.map((depth, at) => -u[at] * qx[at] - v[at] * qy[at] - braking[at] / depth));
    }
    const rising = box.divergence([times(h, u), times(h, v)]).map((value) => -value);
    this.#parts([vortical, divergent, rising], force).forEach((part, k) => into.set(part, 2 * box.points * k));
  }

  get dynamics(): Dynamics {
    const { waves, sampled, initial } = this;
    return {
      initial: Object.fromEntries(PARTS.map((name, k) => [name, initial[k]])),
      f: (_, state, into) => {
        this.tendency(state, into);
        waves.add(-1, state, into);
      },
      implicit: (_, state, into) => waves.add(1, state, into.fill(0)),
      precondition: (_, __, tau) => (vector) => waves.solve(tau, vector),
      system: {
        autonomous: true,
        inverse: (part, _, tau) => part === "implicit" ? (vector) => (waves.solve(tau, vector), true) : undefined,
        solvesExactly: (part) => part === "implicit",
      },
      derive: (name, state) => this.flow(state)[name as keyof Flow],
      diagnostics: (state) => sampled.diagnostics(this.flow(state)),
    };
  }

  /** How a scheme fares on the longest and the shortest waves, in the fastest flow and the deepest water. */
  stability(one: Scheme, { eta, u, v }: Flow): Stability {
    const { sampled, rest: { g, depth, f, turning } } = this, { relief: { grid }, linear } = sampled.basics;
    const most = (values: Float64Array): number => Math.max(...rangeOf(values).map(Math.abs));
    const [kx, ky] = grid.size.map((n, axis) =>
      2 * Math.PI * Math.floor((n - 1) / (linear ? 2 : 3)) / grid.extent[axis]
    );
    const [c, deeper, F] = [Math.sqrt(g * depth), most(sampled.thickness(eta)) / depth - 1, turning ? Math.abs(f) : 0];
    const [spin, r] = [most(sampled.f) - F, most(sampled.drag)];
    const waves = [1, 1 / 2, 1 / Math.max(...grid.size)].map((share) => {
      const [ck, im] = [c * share * Math.hypot(kx, ky), linear ? 0 : -share * (kx * most(u) + ky * most(v))];
      return matrixStability(one, {
        f: [[{ re: -r, im }, -spin, 0], [spin, { re: -r, im }, 0], [0, -deeper * ck, { re: 0, im }]],
        implicit: [[0, -F, 0], [F, 0, ck], [0, -ck, 0]],
      });
    });
    return {
      limit: Math.min(...waves.map(({ limit }) => limit)),
      // Eight times the limit of RK4, as on the other grids.
      advised: 8 * Math.sqrt(8) / (c * Math.hypot(kx, ky)),
      growth: (dt) => Math.max(...waves.map((wave) => wave.growth(dt))),
    };
  }
}

/** Shallow water by Fourier series, in one of Fulton's forms. */
export function fourierModel(basics: Basics, check: Checks): Model {
  const { relief: { grid }, linear } = basics, form = basics.method as Form;
  if (grid.dimensions === 1 || grid.periodic.includes(false) || waterMask(grid)) {
    throw check.range(
      `the method "${form}" needs a plane with no land, and periodic: [true, true]; otherwise leave method out`,
    );
  }
  if (linear && form === "potential-vorticity") {
    throw check.range(`the method "${form}" has no linear form; use "vorticity-divergence"`);
  }
  const sampled = new Sampled(basics, check), equations = new FourierFlow(sampled, form);
  const joined = (slot: Readonly<Record<string, Float64Array>>): Float64Array =>
    Float64Array.from(PARTS.flatMap((name) => [...slot[name]]));
  const accept = (one: Scheme): void => requireUndivided(one, `the method "${form}"`, false);
  return new ArrayModel({
    ...sampled.definition,
    state: `spectra in the ${form} form`,
    scheme: scheme("AI2*-AB3"),
    stability(one, _, state): Stability {
      accept(one);
      return equations.stability(one, state ? equations.flow(joined(state.slots[0])) : sampled.initial);
    },
    open(setup): VectorEngine {
      accept(setup.scheme);
      return new VectorEngine(equations.dynamics, setup);
    },
  });
}
