/** The finite elements under any scheme, with their fields in the order of the user's nodes. */
import { type BadValue, type Setup, type StoredState, VectorEngine } from "../../../solvers/mod.ts";
import type { Galerkin } from "./galerkin.ts";
import { lags } from "./stability.ts";

/** The parts of a state by the names under which they are stored, in the order in which a partitioned scheme takes them. */
function named(equations: Galerkin, y: Float64Array): Record<string, Float64Array> {
  const { flow, stray, level, entered } = equations.parts(y), nodes = level.length;
  return { u: flow.subarray(0, nodes), v: flow.subarray(nodes), ...stray.length > 0 && { stray }, eta: level, entered };
}

/** The vector of a stored state. */
export function stateOf(equations: Galerkin, { slots: [stored] }: StoredState): Float64Array {
  const y = new Float64Array(equations.size);
  for (const [name, part] of Object.entries(named(equations, y))) part.set(stored[name]);
  return y;
}

/** See the module's summary. */
export class ElementEngine extends VectorEngine {
  /** The fields that have been asked for, and those of them that are up to date. */
  readonly #shown: Record<string, Float64Array> = {};
  readonly #fresh = new Set<string>();

  /** @param origins For each node of the equations, the number that it has among the user's `count`. */
  constructor(
    readonly equations: Galerkin,
    y0: Float64Array,
    readonly origins: Int32Array,
    readonly count: number,
    setup: Setup,
  ) {
    const apart = lags(setup.scheme);
    super({
      initial: named(equations, y0),
      f: (time, y, dydt) => equations.tendency(time, y, dydt, 1, apart ? 0 : 1),
      lagged: apart ? (time, y, dydt) => equations.tendency(time, y, dydt, 0, 1) : undefined,
      derive: (name, y, time) => name === "levels" ? equations.levels(y, time) : equations.vorticity(y),
      diagnostics: (y, time) => equations.budgets(y, time),
    }, setup);
  }

  override step(time: number, dt: number): BadValue | undefined {
    const bad = super.step(time, dt);
    this.#fresh.clear();
    return bad &&
      { ...bad, field: bad.field === "u" || bad.field === "v" ? bad.field : "eta", index: this.origins[bad.index] };
  }

  override values(name: string, time: number): Float64Array {
    const shown = this.#shown[name] ??= new Float64Array(this.count).fill(NaN);
    if (this.#fresh.has(name)) return shown;
    const own = super.values({ eta: "levels", speed: "u" }[name] ?? name, time);
    const other = name === "speed" ? super.values("v", time) : undefined;
    this.origins.forEach((origin, node) => shown[origin] = other ? Math.hypot(own[node], other[node]) : own[node]);
    this.#fresh.add(name);
    return shown;
  }
}
