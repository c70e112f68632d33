/** Equations on the whole sphere as a tendency on flat vectors, with exact line solves for each direction. */
import { CENTRE } from "../../grids/mod.ts";
import { Elimination, evaluationProgram, Graph, Machine, type System } from "../../kernels/mod.ts";
import { CompensatedSum } from "../../numerics/mod.ts";
import type { Part } from "../../schemes/mod.ts";
import {
  BandedLines,
  type Dynamics,
  type Inverse,
  jacobianOf,
  matrixFreeInverse,
  type OdeSystem,
  type Point,
  type Setup,
  StencilSystem,
} from "../../solvers/mod.ts";
import { mapValues } from "../../support/mod.ts";
import type { Globe } from "./poles.ts";

/** What runs on a globe. */
export interface GlobalSystem {
  readonly globe: Globe;
  /** On the globe's plane. */
  readonly system: System;
  /** For each field: −1 if it is a component of a vector, and otherwise 1. */
  readonly signs: readonly number[];
  /** The fields at the start, one after another. */
  readonly initial: Float64Array;
  /** For each diagnostic, the output that it is the integral of. */
  readonly integrals: Readonly<Record<string, string>>;
}

/** The zonal and the meridional part. */
const DIRECTIONS: readonly Part[] = ["explicit", "implicit"];

/** The kernels that fill the matrices I − τJ and the outputs, and the factors of those matrices. */
class Matrices {
  /** For each direction, the inverse whose matrix is factored. */
  readonly #factored: (Inverse | undefined)[] = [];

  private constructor(readonly on: GlobalSystem, readonly machine: Machine, readonly lines: readonly BandedLines[]) {}

  static async open(on: GlobalSystem, solves: boolean, setup: Setup): Promise<Matrices> {
    const [{ system }, graph] = [on, new Graph()];
    const fields = [...system.fields.keys()];
    const rows = (solves ? DIRECTIONS : []).map((part) =>
      new Elimination(graph, jacobianOf(system, part).rows, graph.source("timeStep"), fields).rows
    );
    const values = [
      system.outputs.map(({ value }) => value),
      ...rows.map((one) => one.flat().map(({ weight }) => weight)),
    ];
    const programs = values.map((results) => evaluationProgram(graph, system, results));
    const arrays = fields.length + Math.max(...values.map(({ length }) => length));
    const machine = await Machine.open(system, programs, arrays, setup);
    const lines = rows.map((one, axis) =>
      BandedLines.open(
        ...on.globe.lines(axis, one, on.signs, machine.arrays.slice(fields.length), machine.layout.stride),
        setup.backend,
      )
    );
    return new Matrices(on, machine, await Promise.all(lines) as BandedLines[]);
  }

  /** Runs a kernel on a state, and returns the arrays of its results. */
  #launch(kernel: number, y: Float64Array, tau: number): number[] {
    const { machine, on: { globe: { length }, signs } } = this;
    signs.forEach((_, field) =>
      machine.write(machine.arrays[field], CENTRE, y.subarray(field * length, (field + 1) * length))
    );
    machine.launchers[kernel](machine.arrays, 0, tau);
    return machine.arrays.slice(signs.length);
  }

  /** An output in the grid's own cells. */
  output(name: string, y: Float64Array): Float64Array {
    const { globe, system } = this.on;
    return globe.own(
      this.machine.read(this.#launch(0, y, 0)[system.outputs.findIndex((one) => one.name === name)], CENTRE),
    );
  }

  inverse(axis: number, { y }: Point, tau: number): Inverse {
    const { machine, on: { globe, signs } } = this;
    const inverse: Inverse = (vector) => {
      if (this.#factored[axis] !== inverse) {
        this.#launch(1 + axis, y, tau);
        this.lines[axis].factor(machine.reals);
        this.#factored[axis] = inverse;
      }
      this.lines[axis].solve(vector);
      globe.mirror(vector, signs);
      return true;
    };
    return inverse;
  }

  close(): void {
    for (const one of [this.machine, ...this.lines]) one.close();
  }
}

/** Compiles the kernels that a run needs. The rows beyond the poles are part of every vector, and are kept in step. */
export async function openDynamics(on: GlobalSystem, given: Setup): Promise<Dynamics> {
  const [{ globe, system, signs, initial, integrals }, { scheme, start }] = [on, given];
  const setup: Setup = { ...given, precision: "double" };
  const solves = scheme.plan().stages.some(({ diagonal }) => diagonal !== 0);
  const starts = [...scheme.startPlans(start), ...solves ? scheme.startPlans("implicit") : []];
  const kernels = await StencilSystem.open(system, [scheme.plan(), ...starts], solves && starts.length > 0, setup);
  const matrices = await Matrices.open(on, solves, setup).catch((error) => {
    kernels.close();
    throw error;
  });
  const basis: Float64Array[] = [];
  const own: OdeSystem = {
    edges: kernels.edges,
    rounding: kernels.rounding,
    autonomous: true,
    resolve: (plan) => kernels.resolve(plan),
    tendency(part, at, into, lagged): void {
      kernels.tendency(part, at, into, lagged);
      globe.mirror(into, signs);
    },
    product(part, at) {
      const times = kernels.product(part, at);
      return (vector, into) => {
        times(vector, into);
        globe.mirror(into, signs);
      };
    },
    inverse(part, at, tau): Inverse {
      if (part !== "all") return matrices.inverse(DIRECTIONS.indexOf(part), at, tau);
      const factors = [0, 1].map((axis) => matrices.inverse(axis, at, tau));
      const precondition = (vector: Float64Array): void => {
        globe.mirror(vector, signs);
        for (const factor of factors) factor(vector, 0);
      };
      return matrixFreeInverse(own, own.product(part, at), tau, precondition, basis);
    },
  };
  return {
    initial: Object.fromEntries(system.fields.map(({ name }, field) => [name, kernels.valuesOf(initial, field)])),
    f: (time, y, into) => own.tendency("all", { time, y }, into),
    system: own,
    backend: kernels.machine.backend,
    threads: kernels.machine.threads,
    derive: (name, y) => matrices.output(name, y),
    diagnostics: (y) =>
      mapValues(integrals, (name) => {
        const sum = new CompensatedSum();
        const areas = globe.grid.y.map((_, row) => globe.area(row));
        matrices.output(name, y).forEach((value, at) => sum.add(value * areas[Math.floor(at / globe.width)]));
        return sum.value;
      }),
    close(): void {
      kernels.close();
      matrices.close();
    },
  };
}
