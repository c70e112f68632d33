/** The matrix by which a step multiplies all the slots of a scheme, for a linear system. */
import {
  type Complex,
  type ComplexMatrix,
  complexMatrix,
  divideInPlace,
  exponential,
  multiplyMatrices,
  powerOf,
  spectralRadius,
} from "../numerics/mod.ts";
import { type Combination, isPartitioned, onPair, type Part, type Stage, type StepPlan } from "../schemes/mod.ts";

/** The linear system dy/dt = current y + lagged y + implicit y, whose last two terms carry those markers. */
export interface LinearSystem {
  readonly current: ComplexMatrix;
  readonly lagged?: ComplexMatrix;
  readonly implicit?: ComplexMatrix;
  /** What replaces the solution after each step: `current` times it plus `lagged` times that at the step's start. */
  readonly after?: Pick<LinearSystem, "current" | "lagged">;
  /** The unknowns that have no tendency. They live in slot 0 alone. */
  readonly held?: readonly number[];
}

/** The matrix of all the terms of a system, in new memory. */
export function totalOf({ current, lagged, implicit }: LinearSystem): ComplexMatrix {
  const total = complexMatrix(current.size);
  for (const term of [current, lagged, implicit]) {
    for (let at = 0; term && at < total.re.length; at++) {
      total.re[at] += term.re[at];
      total.im[at] += term.im[at];
    }
  }
  return total;
}

/** Makes the matrices of one plan, for systems of one size, in memory that it reuses. */
export class LinearStep {
  /** The steps after which the plan repeats itself. Its matrix spans them all. */
  readonly span: number;
  readonly #instead: LinearStep | undefined;
  readonly #matrix: ComplexMatrix;
  readonly #operator: ComplexMatrix;
  /** Each slot and stage, and then a spare one, as a block of rows that gives it in terms of the old slots. */
  readonly #blocks: { readonly re: Float64Array; readonly im: Float64Array };
  #room: ComplexMatrix[] | undefined;
  readonly #block: number;
  readonly #spare: number;

  constructor(readonly plan: StepPlan, readonly fields: number) {
    const size = plan.next.length * fields;
    this.span = plan.every?.steps ?? 1;
    this.#instead = plan.every && new LinearStep(plan.every.instead, fields);
    this.#matrix = complexMatrix(size);
    this.#operator = complexMatrix(fields);
    this.#block = fields * size;
    this.#spare = (plan.next.length + plan.stages.length) * this.#block;
    this.#blocks = { re: new Float64Array(this.#spare + this.#block), im: new Float64Array(this.#spare + this.#block) };
    for (let row = 0; row < size; row++) this.#blocks.re[row * size + row] = 1;
  }

  #form(combination: Combination, target: number, held?: readonly number[]): void {
    const { re, im } = this.#blocks, block = this.#block, { size } = this.#matrix;
    for (let at = target; at < target + block; at++) re[at] = im[at] = 0;
    for (let index = 0; index < combination.length; index++) {
      const weight = combination[index];
      if (weight === 0) continue;
      for (let to = target, from = index * block; to < target + block; to++, from++) {
        re[to] += weight * re[from];
        im[to] += weight * im[from];
      }
    }
    if (!held) return;
    for (const field of held) {
      re.copyWithin(target + field * size, field * size, (field + 1) * size);
      im.fill(0, target + field * size, target + (field + 1) * size);
    }
  }

  /** Adds a multiple of a matrix times the spare block to a block. */
  #apply(operator: ComplexMatrix, factor: number, target: number, only?: readonly number[]): void {
    const { re, im } = this.#blocks, { fields } = this, { size } = this.#matrix;
    for (let i = 0; i < fields; i++) {
      if (only && !only.includes(i)) continue;
      for (let k = 0; k < fields; k++) {
        const a = factor * operator.re[i * fields + k], b = factor * operator.im[i * fields + k];
        for (let from = this.#spare + k * size, to = target + i * size, end = to + size; to < end; from++, to++) {
          re[to] += a * re[from] - b * im[from];
          im[to] += a * im[from] + b * re[from];
        }
      }
    }
  }

  /** diagonal × I + factor × the matrix of a part. */
  #part({ current, lagged, implicit }: LinearSystem, part: Part, factor: number, diagonal: number): ComplexMatrix {
    const { size, re, im } = this.#operator;
    for (let at = 0; at < size * size; at++) {
      let x = 0, y = 0;
      if (part !== "implicit") x = current.re[at], y = current.im[at];
      if (part !== "implicit" && lagged) x += lagged.re[at], y += lagged.im[at];
      if (part !== "explicit" && implicit) x += implicit.re[at], y += implicit.im[at];
      re[at] = factor * x;
      im[at] = factor * y;
    }
    for (let at = 0; at < size * size; at += size + 1) re[at] += diagonal;
    return this.#operator;
  }

  /** Writes a stage into its block. False if its iteration diverges. */
  #stage(stage: Stage, target: number, system: LinearSystem, dt: number): boolean {
    const { part, diagonal, linearised, flow, only } = stage;
    const { size } = this.#matrix;
    this.#form(linearised ? linearised.carry : NOTHING, target);
    this.#form(stage.state, this.#spare, system.held);
    if (flow) {
      const change = exponential(this.#part(system, part, 1, 0), flow * dt);
      for (let at = 0; at < change.re.length; at += change.size + 1) change.re[at] -= 1;
      this.#apply(change, 1 / flow, target);
    } else if (stage.lagged && system.lagged && part !== "implicit") {
      this.#apply(this.#part({ ...system, lagged: undefined }, part, 1, 0), dt, target, only);
      this.#form(stage.lagged.state, this.#spare, system.held);
      this.#apply(system.lagged, dt, target, only);
    } else this.#apply(this.#part(system, part, 1, 0), dt, target, only);
    if (diagonal === 0) return true;
    if (stage.iterateTo && spectralRadius(this.#part(system, part, diagonal * dt, 0)) >= 1) return false;
    for (let k = 0; k < (linearised ? linearised.factors.length : 1); k++) {
      const matrix = this.#part(system, linearised ? linearised.factors[k] : part, -diagonal * dt, 1);
      divideInPlace(matrix, this.#blocks, target, size);
    }
    return true;
  }

  /** The matrix of one ordinary step, valid until the next call; `undefined` if a stage cannot be solved. */
  single(system: LinearSystem, dt: number): ComplexMatrix | undefined {
    const { stages, next } = this.plan, { re, im } = this.#blocks;
    const matrix = this.#matrix, block = this.#block, spare = this.#spare;
    for (let index = 0; index < stages.length; index++) {
      if (!this.#stage(stages[index], (next.length + index) * block, system, dt)) return undefined;
    }
    let defect = 0;
    for (let slot = 0; slot < next.length; slot++) {
      this.#form(next[slot], spare, slot === 0 ? system.held : undefined);
      for (let at = 0; at < block; at++) {
        defect += 0 * (matrix.re[slot * block + at] = re[spare + at]) * (matrix.im[slot * block + at] = im[spare + at]);
      }
    }
    if (system.after || system.held) this.#finish(system);
    return defect === 0 ? matrix : undefined;
  }

  /** Applies the rules that follow a step, and empties the older slots of the unknowns that have none. */
  #finish({ after, held = [] }: LinearSystem): void {
    const { fields } = this, { size, re, im } = this.#matrix;
    for (let row = fields; row < size; row++) {
      for (const half of held.includes(row % fields) ? [re, im] : []) half.fill(0, row * size, (row + 1) * size);
    }
    if (!after) return;
    const rules = complexMatrix(size);
    for (let row = 0; row < fields; row++) {
      for (const half of ["re", "im"] as const) {
        rules[half].set(after.current[half].subarray(row * fields, (row + 1) * fields), row * size);
      }
    }
    const ruled = multiplyMatrices(rules, this.#matrix);
    for (let at = 0; at < fields * size; at++) {
      const [row, column] = [Math.floor(at / size), at % size];
      const lagged = column < fields ? after.lagged : undefined;
      re[at] = ruled.re[at] + (lagged?.re[row * fields + column] ?? 0);
      im[at] = ruled.im[at] + (lagged?.im[row * fields + column] ?? 0);
    }
  }

  /** The matrix of `span` steps, valid until the next call; `undefined` if a stage cannot be solved or it overflows. */
  matrix(system: LinearSystem, dt: number): ComplexMatrix | undefined {
    const ordinary = this.single(system, dt);
    if (!this.#instead) return ordinary;
    const last = this.#instead.single(system, dt);
    if (!ordinary || !last) return undefined;
    const room = this.#room ??= [0, 1, 2].map(() => complexMatrix(last.size));
    const { re, im } = multiplyMatrices(last, powerOf(ordinary, this.span - 1, room), room[2]);
    for (let at = 0; at < re.length; at++) if (!(Math.abs(re[at]) + Math.abs(im[at]) < 1e30)) return undefined;
    return room[2];
  }

  /** The largest factor by which a mode grows in a step. */
  growth(system: LinearSystem, dt: number): number {
    const matrix = this.matrix(system, dt);
    return matrix ? spectralRadius(matrix) ** (1 / this.span) : Infinity;
  }
}

const NOTHING: Combination = [];

/** Zero, as a complex number. */
export const ZERO: Complex = { re: 0, im: 0 };

/**
 * A plan on the test equation Δt dy/dt = z y + zImplicit y. A partitioned plan has the real and the imaginary part of y
 * as its two groups.
 */
export class ScalarStep {
  readonly step: LinearStep;
  readonly #system: { current: ComplexMatrix; implicit: ComplexMatrix };

  constructor(plan: StepPlan) {
    const fields = isPartitioned(plan) ? 2 : 1;
    this.step = new LinearStep(onPair(plan), fields);
    this.#system = { current: complexMatrix(fields), implicit: complexMatrix(fields) };
  }

  /** The test equation as a system, valid until the next call. */
  system(z: Complex, zImplicit: Complex = ZERO): LinearSystem {
    write(this.#system.current, z);
    write(this.#system.implicit, zImplicit);
    return this.#system;
  }

  /** The largest factor by which a mode grows in a step. */
  growth(z: Complex, zImplicit?: Complex): number {
    return this.step.growth(this.system(z, zImplicit), 1);
  }
}

function write({ size, re, im }: ComplexMatrix, z: Complex): void {
  re[0] = z.re;
  if (size === 1) im[0] = z.im;
  else re[1] = -z.im, re[2] = z.im, re[3] = z.re;
}
