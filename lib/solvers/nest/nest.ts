import type { Stability } from "../../analysis/mod.ts";
import type { StructuredGrid } from "../../grids/mod.ts";
import { farthest, reaches } from "../../kernels/mod.ts";
import type { Scheme, Start } from "../../schemes/mod.ts";
import { Checks, type Description, quoteAll, show } from "../../support/mod.ts";
import { type Identity, Model, type Probe, type Setup, type Simulation, type StoredState } from "../model.ts";
import { fuses, StencilModel } from "../stencil/model.ts";
import { type Member, NestedSimulation, prefixed, stateOf } from "./simulation.ts";
import { Placement, type Restriction, RESTRICTIONS } from "./stencils.ts";
import { exchangedFields } from "./transfer.ts";

/** Options of {@linkcode nest}. */
export interface NestOptions {
  /** Whether the children's values replace the parent's after each of its steps. Default `false`. */
  twoWay?: boolean;
  /** How they do so: as the `"mean"` over the parent's cell (the default), or through a filter such as `"1-2-1"`. */
  restriction?: Restriction;
  /** How many of a child's outer cells follow the parent. Default: as far as one step reaches, but at most 8. */
  rim?: number;
}

/** What a wall does to a point farther in than this, within one step, is too small to matter. */
const WIDEST_RIM = 8;

function defaultRim({ system, scheme }: StencilModel): number {
  const reach = Math.max(1, ...farthest(reaches(system.fields.flatMap(({ tendency }) => tendency ?? [])).values()));
  return Math.min(WIDEST_RIM, reach * scheme.plan().stages.length);
}

class NestedModel extends Model {
  readonly scheme: Scheme;
  readonly start: Start;
  readonly adaptive: boolean;
  readonly cells: number;
  readonly fieldUnits: Readonly<Record<string, string>>;
  readonly diagnosticUnits: Readonly<Record<string, string>>;
  readonly shape: Readonly<Record<string, string>>;
  readonly timed: Model["timed"];

  constructor(readonly members: readonly Member[]) {
    super();
    ({ scheme: this.scheme, start: this.start, adaptive: this.adaptive } = members[0].model);
    this.cells = members.reduce((sum, { model }) => sum + model.cells, 0);
    this.fieldUnits = this.#gathered((model) => model.fieldUnits);
    this.diagnosticUnits = this.#gathered((model) => model.diagnosticUnits);
    this.shape = {
      grids: quoteAll(members.slice(1).map(({ prefix }) => prefix.slice(0, -1))),
      ...this.#gathered((model) => model.shape),
    };
    this.timed = members.flatMap(({ prefix, model }) =>
      model.timed.map(({ name, span }) => ({ name: prefix + name, span }))
    );
    Object.freeze(this);
  }

  #gathered<T>(read: (model: StencilModel) => Readonly<Record<string, T>>): Record<string, T> {
    return Object.fromEntries(this.members.flatMap(({ prefix, model }) => prefixed(prefix, read(model))));
  }

  override get domain(): StructuredGrid {
    return this.members[0].model.grid;
  }

  override identity(time: number): Identity {
    const parts = this.members.map(({ model }) => model.identity(time));
    const values = this.members.flatMap(({ prefix, within }, k) =>
      prefixed(prefix, { ...parts[k].values, ...within && { nesting: coupling(within) } })
    );
    const [equations, initial] = [parts.map((part) => part.equations), parts.map((part) => part.initial)];
    return { values: Object.fromEntries(values), equations: equations.join("\n"), initial: initial.join("; ") };
  }

  /** A member's steps in each of its parent's. They come from the initial state, so a resumed run has the same. */
  #substeps({ model, within }: Member, scheme: Scheme): number {
    if (!within) return 1;
    const outer = within.parent.model;
    const [coarse, fine] = [outer, model].map((one) =>
      one.stability(scheme, [Math.max(0, ...one.timed.map(({ span }) => span[0]))]).limit
    );
    const refinement = Math.max(...outer.grid.spacing.map((step, axis) => step / model.grid.spacing[axis]));
    return Math.max(1, Math.ceil((coarse / fine > 0 && coarse / fine < Infinity ? coarse / fine : refinement) - 0.01));
  }

  override stability(scheme: Scheme, times: readonly number[], state?: StoredState): Stability {
    const stepsOf = (member: Member): number =>
      this.#substeps(member, scheme) * (member.within ? stepsOf(member.within.parent) : 1);
    const parts = this.members.map((member) => (
      { steps: stepsOf(member), own: member.model.stability(scheme, times, state && stateOf(member, state)) }
    ));
    return {
      limit: Math.min(...parts.map(({ steps, own }) => steps * own.limit)),
      growth: (dt) => Math.max(...parts.map(({ steps, own }) => own.growth(dt / steps) ** steps)),
    };
  }

  /** A gauge stands in the grid that its field names, or else in the finest that computes its position. */
  override probe(name: string, at: readonly number[], field: string | undefined, check: Checks): Probe {
    const position = check.numbers(`gauges.${name}`, at, {}, this.domain.dimensions);
    if (field !== undefined) check.choice(`gauges.${name}.field`, field, Object.keys(this.fieldUnits));
    const member = field?.includes(".")
      ? this.members.findLast(({ prefix }) => field.startsWith(prefix))!
      : this.members.findLast(({ model, within }) =>
        !within || (within.placement.holds(position) && (field === undefined || Object.hasOwn(model.fieldUnits, field)))
      )!;
    const probe = member.model.probe(name, position, field?.slice(field.lastIndexOf(".") + 1), check);
    return { ...probe, attach: (running) => probe.attach((running as NestedSimulation).simulationOf(member)) };
  }

  override open(setup: Setup): Promise<Simulation> {
    if (!fuses(setup)) {
      throw new Checks("run").range(
        `a nest needs an explicit scheme with no monitor, and ${setup.scheme.name} is none; use rk4()`,
      );
    }
    return NestedSimulation.open(this.members, setup, (member) => this.#substeps(member, setup.scheme));
  }

  override describe(): Description {
    const [outer, ...inner] = this.members;
    return {
      headline: `Nest in ${outer.model.describe().headline}`,
      details: inner.map((
        { prefix, model, within },
      ) => [prefix.slice(0, -1), `${model.grid.describe().headline}, ${coupling(within!)}`]),
    };
  }
}

function coupling({ restriction, placement }: NonNullable<Member["within"]>): string {
  return `${restriction ? `two-way by ${restriction}` : "one-way"}, with a rim of ${placement.rimCells}`;
}

/** A child's members, named and tied to their new parent. */
function adopted(name: string, members: readonly Member[], tie: Member["within"]): Member[] {
  const renamed = new Map<Member, Member>();
  for (const member of members) {
    const within = member.within ? { ...member.within, parent: renamed.get(member.within.parent)! } : tie;
    renamed.set(member, { ...member, prefix: `${name}.${member.prefix}`, within });
  }
  return [...renamed.values()];
}

/**
 * A model with finer ones of the same kind inside it. Each child takes as many steps as it needs to one of the
 * parent's, while its rim follows the parent in space and time. A child may itself be a nest.
 *
 * Results hold the parent's fields and diagnostics under their own names, and a child's as `"harbour.eta"`. A gauge
 * reads the finest grid at its position. Volume is not kept exactly across the rim.
 *
 * @example A wave passes through a finer patch
 * ```ts
 * import { assertAlmostEquals } from "@std/assert";
 * import { coastalFlow, nest, planeGrid, run } from "../../../mod.ts";
 *
 * const sea = { bed: -10, initial: { eta: (x: number) => 0.02 * Math.exp(-(((x - 300) / 60) ** 2)) } };
 * const coarse = coastalFlow(planeGrid({ size: [200], extent: [1000] }), sea);
 * const patch = coastalFlow(planeGrid({ size: [180], extent: [300], origin: [500] }), sea);
 * const { fields } = await run(nest(coarse, { patch }, { twoWay: true }), { until: 35 });
 * assertAlmostEquals(fields["patch.eta"].at(647), 0.01, 2e-4);
 * ```
 */
export function nest(parent: Model, children: Readonly<Record<string, Model>>, options: NestOptions = {}): Model {
  const check = new Checks("build nest");
  if (parent instanceof NestedModel) {
    throw check.type("the parent is already a nest; give all its children at once, or nest the inner grids first");
  }
  const expected = "a model on a structured grid";
  const outer: Member = { prefix: "", model: check.instance("the parent", parent, StencilModel, expected) };
  const { twoWay = false, restriction, rim } = check.options(options, ["twoWay", "restriction", "rim"]);
  if (!check.boolean("twoWay", twoWay) && restriction !== undefined) {
    throw check.type("restriction is how a child changes its parent; add twoWay: true");
  }
  const feedback = twoWay ? check.choice("restriction", restriction ?? "mean", RESTRICTIONS) : undefined;
  if (children instanceof Model) throw check.type("children must have names, as in nest(parent, { harbour })");
  const named = Object.entries(check.record("children", children));
  if (named.length === 0) throw check.range("children is empty; name at least one, as in { harbour }");
  const kind = ({ definition, system }: StencilModel): string =>
    exchangedFields(definition).map((name) => `${name} at ${system.fields.find((one) => one.name === name)!.place}`)
      .join();
  const inner = named.flatMap(([name, child]) => {
    if (!/^[\p{L}\p{N}_ -]+$/u.test(name)) {
      throw check.range(`${show(name)} cannot name a child; use letters and digits`);
    }
    const members = child instanceof NestedModel
      ? child.members
      : [{ prefix: "", model: check.instance(`children.${name}`, child, StencilModel, expected) }];
    const [{ model }] = members;
    if (kind(model) !== kind(outer.model) || model.adaptive !== outer.model.adaptive) {
      const [own, wanted] = [model, outer.model].map(({ definition }) => quoteAll(exchangedFields(definition)));
      throw check.range(`children.${name} evolves ${own}, but its parent ${wanted}; build both with the same function`);
    }
    const cells = rim === undefined ? defaultRim(model) : check.number("rim", rim, { min: 1, integer: true });
    const placement = new Placement(outer.model.grid, model.grid, cells, `children.${name}`, check);
    return adopted(name, members, { parent: outer, placement, restriction: feedback });
  });
  return new NestedModel([outer, ...inner]);
}
