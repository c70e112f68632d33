/** What the monitor watches in a run, and in a solution of ordinary differential equations. */
import type { Ranks } from "../../kernels/mod.ts";
import type { Scheme } from "../../schemes/mod.ts";
import type { FieldView, Model, Simulation } from "../model.ts";
import type { Subject } from "./monitor.ts";

/** Up to this many components may each have a scale of their own. More are taken to be one field on a grid. */
const FEW = 16;

const viewOf = (name: string, values: Float64Array, start = 0, width = values.length): FieldView => (
  { name, values, start, width, height: 1, stride: width, position: () => [] }
);

/** The evolving fields of a simulation that results show, or else all of them. */
export function simulationSubject(model: Model, simulation: Simulation, scheme: Scheme, ranks?: Ranks): Subject {
  const all = (): readonly FieldView[] =>
    simulation.views?.() ?? Object.entries(simulation.store().slots[0]).map(([name, values]) => viewOf(name, values));
  const isShown = ({ name }: FieldView): boolean => Object.hasOwn(model.fieldUnits, name);
  return {
    scheme,
    views: all().some(isShown) ? () => all().filter(isShown) : all,
    limit: (time) => model.stability(scheme, [time], simulation.store()).limit,
    remedy: (mode) => model.remedy(mode),
    pool: ranks &&
      ((own) => ranks.exchange(new Uint8Array(own.buffer)).map((bytes) => new Float64Array(bytes.slice().buffer))),
  };
}

/** The components of a vector. */
export function vectorSubject(state: () => Float64Array, scheme: Scheme): Subject {
  const y = state().slice();
  const fixed = y.length > FEW ? [viewOf("y", y)] : Array.from(y, (_, k) => viewOf("y", y, k, 1));
  const views = (): readonly FieldView[] => {
    y.set(state());
    return fixed;
  };
  return { scheme, views, label: ({ start }, point) => `y[${start + point}]` };
}
