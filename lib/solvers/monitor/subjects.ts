/** What the monitor watches in a run, and in a solution of ordinary differential equations. */
import type { Ranks } from "../../kernels/mod.ts";
import type { Scheme } from "../../schemes/mod.ts";
import type { FieldView, Model, Simulation } from "../model.ts";
import type { Subject } from "./monitor.ts";

/** Up to this many components may each have a scale of their own. More are taken to be one field on a grid. */
const FEW = 16;

/** The evolving fields of a simulation that results show, or else all of them. */
export function simulationSubject(model: Model, simulation: Simulation, scheme: Scheme, ranks?: Ranks): Subject {
  const all = (): readonly FieldView[] => simulation.views();
  const isShown = ({ name }: FieldView): boolean => Object.hasOwn(model.fieldUnits, name);
  return {
    scheme,
    views: all().some(isShown) ? () => all().filter(isShown) : all,
    limit: (time, initially) => model.stability(scheme, [time], initially ? undefined : simulation.store()).limit,
    remedy: (mode) => model.remedy(mode),
    pool: ranks &&
      ((own) => ranks.exchange(new Uint8Array(own.buffer)).map((bytes) => new Float64Array(bytes.slice().buffer))),
  };
}

/** The components of a vector. */
export function vectorSubject(state: () => Float64Array, scheme: Scheme): Subject {
  const { length } = state();
  const viewOf = (start: number, width: number): FieldView => (
    { name: String(start), width, height: 1, at: (point) => state()[start + point], position: () => [] }
  );
  const views = length > FEW ? [viewOf(0, length)] : Array.from({ length }, (_, k) => viewOf(k, 1));
  return { scheme, views: () => views, label: ({ name }, point) => `y[${Number(name) + point}]` };
}
