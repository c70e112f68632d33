/** A stencil model whose method has more to say about its steps than its equations show. */
import type { Stability } from "../analysis/mod.ts";
import type { Scheme } from "../schemes/mod.ts";
import {
  type Setup,
  type StencilDefinition,
  StencilModel,
  type StencilSimulation,
  type StoredState,
} from "../solvers/mod.ts";

/** What a method adds to a stencil model. */
export interface MethodHooks {
  /** Throws if the method cannot run under a scheme. */
  accept(scheme: Scheme): void;
  /** Its stability, given that of the equations under any scheme, at those times or others. */
  stability(
    scheme: Scheme,
    times: readonly number[],
    state: StoredState | undefined,
    plain: (scheme: Scheme, times?: readonly number[]) => Stability,
  ): Stability;
  /** Opens a simulation in place of the model's own. */
  open?(setup: Setup): Promise<StencilSimulation>;
  /** Whether MPI ranks can share its steps. Default: unless it has `open`. */
  readonly spreads?: boolean;
}

/** A limit lowered to a step at which the equations' waves see no harm, but some bound is lost. */
export function capped(stability: Stability, most: number): Stability {
  if (stability.limit <= most) return stability;
  return { limit: most, growth: (dt) => Math.max(stability.growth(dt), 2 * dt / most - 1) };
}

/** An explicit scheme's limit lowered to a share of Euler's, where Harten's (1983) bound on the total variation ends. */
export function bounded(stability: Stability, euler: Stability, share: number): Stability {
  return stability.limit === Infinity ? stability : capped(stability, share * euler.limit);
}

/** See {@linkcode MethodHooks}. */
export class MethodModel extends StencilModel {
  declare readonly definition: StencilDefinition & { readonly hooks: MethodHooks };

  constructor(definition: StencilDefinition, hooks: MethodHooks) {
    super({ ...definition, hooks } as StencilDefinition);
  }

  override stability(scheme: Scheme, times: readonly number[], state?: StoredState): Stability {
    const { hooks } = this.definition;
    hooks.accept(scheme);
    return hooks.stability(scheme, times, state, (other, when = times) => super.stability(other, when, state));
  }

  override get spreads(): boolean {
    const { open, spreads = !open } = this.definition.hooks;
    return spreads;
  }

  override open(setup: Setup): Promise<StencilSimulation> {
    const { accept, open } = this.definition.hooks;
    accept(setup.scheme);
    return open ? open(setup) : super.open(setup);
  }
}
