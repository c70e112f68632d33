import { type Complex, type ComplexMatrix, complexMatrix } from "../numerics/mod.ts";
import type { Combination, StepPlan } from "../schemes/mod.ts";

/** The linear system dy/dt = current y + lagged y, in which the second term is marked as lagged. */
export interface LinearSystem {
  readonly current: ComplexMatrix;
  readonly lagged?: ComplexMatrix;
}

/** The scalar system dy/dt = λ y. */
export function scalarSystem({ re, im }: Complex): LinearSystem {
  return { current: { size: 1, re: Float64Array.of(re), im: Float64Array.of(im) } };
}

/** The matrix by which one explicit step multiplies all the slots of a scheme, for a linear system. */
export function stepMatrix(plan: StepPlan, { current, lagged }: LinearSystem, dt: number): ComplexMatrix {
  const fields = current.size;
  const matrix = complexMatrix(plan.next.length * fields);
  const { size } = matrix;
  // Each slot and stage is a block of `fields` rows that gives it in terms of the old slots.
  const block = fields * size;
  const count = plan.next.length + plan.stages.length;
  const [re, im] = [new Float64Array((count + 1) * block), new Float64Array((count + 1) * block)];
  for (let row = 0; row < size; row++) re[row * size + row] = 1;
  const work = count * block;
  const form = (combination: Combination): void => {
    re.fill(0, work);
    im.fill(0, work);
    combination.forEach((weight, index) => {
      for (let at = 0; weight !== 0 && at < block; at++) {
        re[work + at] += weight * re[index * block + at];
        im[work + at] += weight * im[index * block + at];
      }
    });
  };
  const apply = (operator: ComplexMatrix, state: Combination, target: number): void => {
    form(state);
    for (let i = 0; i < fields; i++) {
      for (let k = 0; k < fields; k++) {
        const a = dt * operator.re[i * fields + k], b = dt * operator.im[i * fields + k];
        for (let j = 0, from = work + k * size, to = target + i * size; j < size; j++, from++, to++) {
          re[to] += a * re[from] - b * im[from];
          im[to] += a * im[from] + b * re[from];
        }
      }
    }
  };
  plan.stages.forEach((stage, index) => {
    const target = (plan.next.length + index) * block;
    apply(current, stage.state, target);
    if (lagged) apply(lagged, (stage.lagged ?? stage).state, target);
  });
  plan.next.forEach((combination, slot) => {
    form(combination);
    matrix.re.set(re.subarray(work), slot * block);
    matrix.im.set(im.subarray(work), slot * block);
  });
  return matrix;
}
