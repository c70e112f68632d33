import type { Stability } from "../../analysis/mod.ts";
import { geometryOf, type MeshGeometry, type TriangleMesh } from "../../grids/mod.ts";
import { inOrder, type MeshSystem, readMeshSystem, triangleReader } from "../../kernels/mod.ts";
import type { Scheme, Start } from "../../schemes/mod.ts";
import { type Checks, type Description, formatDuration, mapValues } from "../../support/mod.ts";
import { meshLayout, meshPoints } from "../array/mesh_layout.ts";
import { type Identity, Model, type Probe, type Setup, type Simulation, type StoredState } from "../model.ts";
import { changing, fingerprinted } from "../stencil/identity.ts";
import { Adaptation } from "./adaptation.ts";
import type { MeshDefinition } from "./definition.ts";
import { firstState, MeshSimulation, type Prepared } from "./simulation.ts";
import { MeshState } from "./state.ts";
import { meshStability } from "./step_limit.ts";
import { transferred } from "./transfer.ts";

/** A model by cell-centred finite volumes on a triangle mesh, written in the equation language. */
export class MeshModel extends Model {
  readonly scheme: Scheme;
  readonly start: Start = "rk4";
  readonly adaptive: boolean;
  readonly cells: number;
  readonly fieldUnits: Readonly<Record<string, string>>;
  readonly diagnosticUnits: Readonly<Record<string, string>>;
  readonly shape: Model["shape"];
  readonly timed: Model["timed"];
  readonly #adaptation: Adaptation | undefined;
  /** The mesh that was given, or the finest that adaptation can make of it. */
  readonly #geometry: MeshGeometry;
  /** By the parameters that a scheme changes. */
  readonly #systems = new Map<string, MeshSystem>();
  readonly #initial: MeshState;
  /** The inputs that the rules and the initial state use, and that never change. */
  readonly #steady: readonly (readonly [label: string, values: Float64Array])[];

  constructor(readonly definition: MeshDefinition, private readonly check: Checks) {
    super();
    const { mesh, adapt, shown, budgets, text } = definition;
    this.#adaptation = adapt === undefined ? undefined : new Adaptation(definition, adapt, check);
    this.#geometry = this.#adaptation?.bisection.finest.geometry ?? geometryOf(mesh);
    this.scheme = definition.scheme;
    this.adaptive = definition.adaptive || adapt !== undefined;
    this.cells = this.domain.triangleCount;
    this.fieldUnits = mapValues(shown, ({ units }) => units);
    this.diagnosticUnits = { ...mapValues(budgets, ({ units = "" }) => units), ...adapt && { triangles: "" } };
    this.shape = {
      ...meshLayout(mesh).shape,
      "levels of refinement": String(adapt?.levels ?? 0),
      "fields": text.fields.join(", "),
    };

    // Sampling now, and not in a run, reports a bad input where it was given.
    const { system } = this.#under(this.scheme);
    const rules = system.fields.flatMap((
      { name, tendency, after },
    ) => [tendency, after, system.value(`start_${name}`)]);
    const used = inOrder(rules.filter((rule) => rule !== undefined));
    this.#steady = used.flatMap(({ kind, value }) => {
      const { label, values } = kind === "coefficient" ? system.coefficients[value] : {};
      return label === undefined ? [] : [[label, values!(this.#geometry)] as const];
    });
    this.#initial = MeshState.initial(system, this.#geometry);
    this.timed = [...system.signals, ...system.forcings];
    Object.freeze(this);
  }

  override get domain(): TriangleMesh {
    return this.#geometry.mesh;
  }

  #under(scheme: Scheme): Prepared {
    const { definition, definition: { mesh, text, parametersUnder } } = this;
    const changes = parametersUnder?.(scheme) ?? {};
    const key = JSON.stringify(changes);
    if (!this.#systems.has(key)) {
      this.#systems.set(
        key,
        readMeshSystem(mesh, { ...text, parameters: { ...text.parameters, ...changes } }, this.check),
      );
    }
    return { definition, system: this.#systems.get(key)!, adaptation: this.#adaptation };
  }

  override identity(time: number): Identity {
    const [{ equations, parameters, labels = {} }, { system }] = [this.definition.text, this.#initial];
    const forcings = system.forcings.map((one) => ({ ...one, open: () => one.open(this.#geometry) }));
    const steady = Map.groupBy(this.#steady.filter(([label]) => !label.startsWith("initial.")), ([label]) => label);
    const values = Object.fromEntries([
      ...Object.entries(parameters).filter(([, value]) => typeof value === "number")
        .map(([name, value]) => [labels[name] ?? name, String(value)]).filter(([label]) =>
          !label.startsWith("initial.")
        ),
      ...[...steady].map(([label, parts]) => [label, fingerprinted(parts.map(([, part]) => part))]),
      ...changing({ signals: system.signals, forcings }, time),
      ...this.#adaptation ? [["adapt", this.#adaptation.summary]] : [],
    ]);
    return { values, equations, initial: fingerprinted(system.fields.map((_, field) => this.#initial.array(field))) };
  }

  /** A fixed step must suit the finest mesh, as any part of it may come to be used. */
  override stability(scheme: Scheme, times: readonly number[], from?: StoredState): Stability {
    const prepared = this.#under(scheme);
    const [leaves, own] = from ? firstState(prepared, times[0], from) : [undefined, this.#initial];
    const state = leaves ? transferred(this.definition, own, leaves, this.#adaptation!.bisection.finest) : own;
    const { system } = prepared;
    const changes = inOrder([system.value("stepRate"), system.value("boundaryRate", true)]).some(({ kind }) =>
      kind === "time"
    );
    const rates = times.slice(0, changes ? undefined : 1)
      .map((time) => new MeshState(system, state.geometry, time, 0, (field) => state.array(field)).stepRate);
    return meshStability(this.definition, scheme, Math.max(...rates));
  }

  override probe(name: string, asked: readonly number[], fieldName: string | undefined, check: Checks): Probe {
    const { shown, main } = this.definition;
    const { of, units } = shown[check.choice(`gauges.${name}.field`, fieldName ?? main, Object.keys(shown))];
    const { position, weights: [[triangle]] } = meshPoints(this.domain, "triangle").gauge(name, asked, check);
    const attach = (running: Simulation): () => number => {
      const simulation = running as MeshSimulation;
      const { system } = simulation.prepared;
      const read = triangleReader(system, system.value(of), simulation);
      return () => read(simulation.holding(triangle));
    };
    return { position, units, attach };
  }

  override open(setup: Setup): Promise<Simulation> {
    if (setup.adaptive && meshStability(this.definition, setup.scheme, 1).limit === 0) {
      throw new RangeError(
        `Cannot run: ${setup.scheme.name} amplifies some wave of this model at any step; choose another scheme`,
      );
    }
    return MeshSimulation.open(this.#under(setup.scheme), setup);
  }

  override describe(): Description {
    const { mesh, description: { headline, details } } = this.definition;
    const limit = this.adaptive ? Infinity : this.stability(this.scheme, [0]).limit;
    const reach = Number.isFinite(limit) ? `, stable to Δt = ${formatDuration(limit, 3)}` : "";
    const adapting = this.#adaptation ? [["adaptation", this.#adaptation.summary] as const] : [];
    return {
      headline: `${headline} on a mesh of ${mesh.triangleCount} triangles`,
      details: [...details, ...adapting, ["default scheme", this.scheme.name + reach]],
    };
  }
}
