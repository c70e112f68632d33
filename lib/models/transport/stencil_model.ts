/** From a method's stencil to a model. */
import { type FieldValues, type Stability, wholeStepStability } from "../../analysis/mod.ts";
import { CENTRE, type Quantity, Series } from "../../grids/mod.ts";
import type { Parameter, System } from "../../kernels/mod.ts";
import { scheme as named } from "../../schemes/mod.ts";
import type { StencilModel } from "../../solvers/mod.ts";
import { type Description, mapValues } from "../../support/mod.ts";
import { buildModel } from "../build_model.ts";
import { bounded, capped, type MethodHooks, MethodModel } from "../method_model.ts";
import { requireOwnStep } from "../own_step.ts";
import { isSteady } from "../readers.ts";
import { sum } from "./axes.ts";
import { courantRates, drainingRate, requireOneSign, timesToCheck, withAdvice } from "./numbers.ts";
import { extremesOf, type Problem } from "./problem.ts";
import { earlyName, TransportDriver } from "./driver.ts";
import type { Stencil } from "./stencil.ts";
import { entering, requireFreeNames, tracerBudgets, vocabulary, vocabularyParameters } from "./vocabulary.ts";

/** The rule that prescribes a tracer: where the user holds it and, for a method with no fluxes, next to a side's value. */
function holding(
  { held, sides, grid }: Problem,
  stencil: Stencil,
): { rule: (f: string) => string; marks: Record<string, Parameter> } {
  const rims = stencil.beginning && !stencil.beginning.complete ? sides.filter(({ kind }) => kind !== "open") : [];
  const marks = rims.map(({ name, axis: { index }, inward }) => {
    const edge = grid.origin[index] + (inward > 0 ? 0 : grid.extent[index]);
    return [
      `${name}Rim`,
      (x: number, y: number) => Number(Math.abs((index ? y : x) - edge) < 1.25 * grid.spacing[index]),
    ];
  });
  const conditions = [
    ...held ? ["heldMark > 0 ? heldValue : "] : [],
    ...rims.map((side) => `${side.name}Rim > 0 && ${entering(side)} ? ${side.name}Value : `),
  ];
  return { rule: (f) => conditions.join("") + f, marks: Object.fromEntries(marks) };
}

/** The first state, with the held region at its value. */
function firstState({ initial, held, grid }: Problem): Quantity {
  if (!held) return initial;
  const { value } = held;
  const first = isSteady(value)
    ? value
    : value instanceof Series
    ? value.values[0]
    : value.frames.frame(value.frames.around(0)[0], grid.dimensions);
  return (x, y = 0) => {
    const quantity = held.where(x, y) ? first : initial;
    return typeof quantity === "number"
      ? quantity
      : typeof quantity === "function"
      ? quantity(x, y)
      : quantity.at(x, y);
  };
}

/** The model of a stencil's equations, which shows the values that its first steps need. */
export function equationsModel(problem: Problem, stencil: Stencil, description: Description): StencilModel {
  const { grid, check, axes, units, held } = problem;
  const { next, places = {}, tracers = ["c"], beginning } = stencil;
  const { rule, marks } = holding(problem, stencil);
  const rules = next
    ? Object.entries(next).map(([name, value]) => `dt(${name}) = ((${value}) - ${name}) / deltaT`)
    : [`dt(c) = ${held ? "(1 - heldMark) * " : ""}(${stencil.tendency})`];
  for (const name of [...tracers, ...stencil.companions ?? []]) {
    const after = rule(next || !problem.smoothing ? name : `smoothed(${name})`);
    if (after !== name) rules.push(`after(${name}) = ${after}`);
  }
  const equations = `${vocabulary(problem, tracers[0] === "c")}
    ${stencil.lines}
    ${rules.join("\n")}
    amount = room * c
    square = room * c ** 2
    variation = ${sum(axes.map(({ X, mean, spacing }) => `${mean}(gap${X} * abs(step${X}(c))) / ${spacing}`))}`;
  const { values, labels } = vocabularyParameters(problem);
  const own = { ...values, ...marks, ...stencil.parameters };
  const fields = mapValues(next ?? { c: "" }, (_, name) => places[name] ?? CENTRE);
  requireFreeNames(problem.parameters, equations, { ...own, ...fields }, check);
  const shown = ["c", ...tracers, ...beginning?.steps ? tracers.map(earlyName) : []];
  return buildModel(grid, {
    ...{ equations, fields, labels, description, scheme: stencil.scheme, walls: "mirror", main: tracers[0] },
    parameters: { ...problem.parameters, ...own },
    initial: Object.fromEntries(tracers.map((name) => [name, firstState(problem)])),
    shown: Object.fromEntries(shown.map((name) => [name, { of: name, units }])),
    budgets: tracerBudgets(grid, units),
  }, check);
}

/** A step near the limit of an explicit method, s. */
function naturalStep(problem: Problem, times: readonly number[]): number {
  const [low, high] = extremesOf("decay", problem.decay, problem.grid, problem.check);
  const rates = times.map((time) => courantRates(problem, time)).map(({ fastest, diffusion }) =>
    fastest + 2 * diffusion
  );
  return 1 / (Math.max(...rates) + Math.max(-low, high) || 1);
}

/** The model of a problem under a method. */
export function stencilTransport(
  problem: Problem,
  name: string,
  stencil: Stencil,
  description: Description,
  warnings: boolean,
): StencilModel {
  const model = equationsModel(problem, stencil, description);
  const { system, initial, shown: all } = model.definition;
  const shown = Object.fromEntries(Object.entries(all).filter(([field]) => !field.startsWith("early")));
  const known = new Map<string, Stability>();
  const changing = model.timed.length > 0 || problem.reaction !== undefined;
  const ofWholeStep = (times: readonly number[], fields: readonly FieldValues[]): Stability => {
    const waves = wholeStepStability(system, fields, times, naturalStep(problem, times));
    return stencil.drains ? capped(waves, 1 / Math.max(...times.map((time) => drainingRate(problem, time)))) : waves;
  };
  const hooks: MethodHooks = {
    accept: (scheme) =>
      void (stencil.next && requireOwnStep(scheme, name, 'a method that takes one, such as "centred"')),
    stability(scheme, asked, state, plain): Stability {
      const times = changing ? timesToCheck(problem, asked) : asked.slice(0, 1), key = times.join();
      if (name === "mpdata") requireOneSign(problem, asked);
      let own: Stability;
      if (!stencil.next) {
        own = plain(scheme, times);
        if (stencil.boundedShare) own = bounded(own, plain(named("Euler"), times), stencil.boundedShare);
      } else if (state) own = ofWholeStep(times, system.fields.map((field) => state.slots[0][field.name]));
      else known.set(key, own = known.get(key) ?? ofWholeStep(times, initial));
      return withAdvice(problem, own, changing ? times : asked);
    },
    open: stencil.beginning || stencil.departures
      ? async (setup) =>
        new TransportDriver(await model.open(setup), problem, stencil, warnings, setup).takeOver(Object.keys(shown))
      : undefined,
    // A departure point may lie anywhere, whereas first levels are few enough to be made on the whole grid.
    spreads: stencil.departures === undefined,
  };
  const { written } = stencil;
  const stepSystem = written && ((dt: number): System => equationsModel(problem, written(dt), description).system);
  return new MethodModel({ ...model.definition, shown, stepSystem }, hooks);
}
