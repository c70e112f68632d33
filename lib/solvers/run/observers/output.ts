/** Streams a run to files. */
import { resolve } from "node:path";
import { type Field, valuesOf } from "../../../grids/mod.ts";
import {
  CfDataset,
  checkedInstant,
  checkedPath,
  csvFormat,
  netcdfFormat,
  type NewAttributes,
  plainName,
  RecordFile,
  type RecordFormat,
} from "../../../io/mod.ts";
import { type Checks, digest, isPlainObject } from "../../../support/mod.ts";
import { checkedFieldNames, type Model, type Observation, observeOnDomain } from "../../model.ts";
import type { Carried } from "../continuation.ts";
import type { Means } from "./means.ts";
import type { Observer, Watched } from "./observer.ts";
import { standardName } from "./standard_names.ts";

/** What to write as a run goes. */
export interface OutputOptions {
  /** The NetCDF file for the fields, means, diagnostics and gauges at each output time. */
  path?: string | URL;
  /** The time between outputs. The end is always written. Default: the start and the end alone. */
  every?: number;
  /** Default: all. */
  fields?: readonly string[];
  /** A file for the gauges at every step: NetCDF if its name ends in `.nc`, and otherwise CSV. Default: none. */
  gauges?: string | URL;
  /** The date at time 0, in UTC. Default: 1970-01-01. */
  epoch?: string | Date;
}

/** Checked options. */
export interface OutputSettings {
  readonly path: string | undefined;
  readonly every: number | undefined;
  readonly fields: readonly string[];
  readonly gauges: string | undefined;
  /** Seconds since 1970. */
  readonly epoch: number;
}

/** Checks the `output` option. */
export function checkedOutput(model: Model, given: string | URL | OutputOptions, check: Checks): OutputSettings {
  const options = isPlainObject(given) ? given as OutputOptions : { path: checkedPath(check, "output", given) };
  const { path, every, fields, gauges, epoch } = check.options(
    options as OutputOptions,
    ["path", "every", "fields", "gauges", "epoch"],
    "output",
  );
  const fieldPath = path === undefined && gauges !== undefined ? undefined : checkedPath(check, "output.path", path);
  if (/\.csv$/i.test(fieldPath ?? "")) {
    throw check.range("output is NetCDF; for the gauges as CSV, pass output: { gauges: path }");
  }
  return {
    path: fieldPath && resolve(fieldPath),
    every: every === undefined ? undefined : check.number("output.every", every, { above: 0 }),
    fields: [...new Set(checkedFieldNames(check, model, "output.fields", fields))],
    gauges: gauges === undefined ? undefined : resolve(checkedPath(check, "output.gauges", gauges)),
    epoch: epoch === undefined ? 0 : checkedInstant(check, "output.epoch", epoch),
  };
}

/** A time without the last bits of steps × dt, so that an hour is 3600 s in a file. */
const tidy = (time: number): number => Number(time.toPrecision(14));

/** What made a file, as its attributes: first what must stay the same throughout it, and then the rest. */
function attributesOf({ model, settings, clock }: Watched): [NewAttributes, NewAttributes] {
  const { values, equations, initial } = model.identity(0);
  const named = (prefix: string, texts: Readonly<Record<string, string>>): NewAttributes =>
    Object.fromEntries(
      Object.entries(texts).map(([label, text]) => [
        plainName(`${prefix} ${label.replace(/^parameters\./, "")}`),
        Number.isFinite(Number(text || NaN)) ? Number(text) : text,
      ]),
    );
  const { headline, details } = model.describe();
  return [
    {
      ...{ scheme: settings.scheme.name, time_step: clock.fixedStep ?? "adaptive", precision: settings.precision },
      ...{ ...named("model", model.shape), ...named("parameter", values) },
    },
    {
      title: headline,
      comment: details.map(([label, text]) => `${label}: ${text}`).join("\n"),
      ...{ scheme_start: settings.start, equations, initial_state: initial },
    },
  ];
}

function addGauges(dataset: CfDataset, { settings }: Watched): void {
  for (const [name, { probe: { units, position: [x, y] } }] of settings.gauges) {
    dataset.addSeries(name, { units, gauge_x: x, gauge_y: y });
  }
}

function gaugeReaders({ settings, simulation }: Watched): (() => number)[] {
  return [...settings.gauges.values()].map(({ probe }) => probe.attach(simulation));
}

/** Adds a record to a file whenever one is due, and one at the end. A run that goes on takes that last one back. */
class Stream<Entry> implements Observer {
  readonly #file: RecordFile<Entry> | undefined;
  /** The step of the latest record. */
  #latest: number | undefined;
  #begun = false;

  constructor(
    readonly run: Watched,
    readonly key: "fieldFile" | "gaugeFile",
    path: string,
    format: RecordFormat<Entry>,
    readonly isDue: () => boolean,
    readonly entry: () => Entry,
  ) {
    const { overwrite, from } = run.settings;
    this.#file = run.writes ? new RecordFile(path, format, overwrite, from?.[key]) : undefined;
    const latest = run.agree(this.#file?.records ? from?.[key]?.step ?? -1 : -1);
    this.#latest = latest < 0 ? undefined : latest;
  }

  #add(): void {
    if (this.#latest === this.run.clock.step) return;
    const entry = this.entry();
    this.#file?.add(entry);
    this.#latest = this.run.clock.step;
  }

  record(): void {
    if (!this.#begun) this.#file?.begin();
    this.#begun = true;
    if (this.#latest === undefined || this.isDue()) this.#add();
    else this.#file?.flushIfStale();
  }

  carry(): Partial<Carried> {
    return { [this.key]: this.#file && { ...this.#file.secure(), step: this.#latest } };
  }

  finish(): void {
    this.#add();
    this.#file?.secure();
  }

  close(): void {
    this.#file?.[Symbol.dispose]();
  }
}

/** The observer that writes fields, if the options name a file for them. */
export function fieldOutput(run: Watched, output: OutputSettings, means: Means | undefined): Observer | undefined {
  const [{ model, simulation, clock, settings }, { path, every, fields }] = [run, output];
  if (path === undefined) return undefined;
  const dataset = new CfDataset(fields.filter((name) => name !== "time"));
  const type = settings.precision === "single" ? "float" : "double";
  dataset.addClock(output.epoch);
  if (model.domain) dataset.addDomain(model.domain);
  // Reading a field gathers it, which only the rank that writes has use for.
  const wanted = ({ fields }: Observation): [string, Field][] => run.writes ? Object.entries(fields) : [];
  for (const [name, field] of wanted(observeOnDomain(simulation, clock.time, clock.dt, fields, false))) {
    dataset.addField(name, field, type, { standard_name: standardName(model, name, field) });
  }
  for (const [name, field] of Object.entries(means?.fields ?? {})) {
    const cell_methods = `time: mean (comment: running mean since ${means?.options.after} s)`;
    dataset.addField(`${name}_mean`, field, type, { standard_name: standardName(model, name, field), cell_methods });
  }
  const diagnostics = Object.entries(model.diagnosticUnits);
  for (const [name, units] of diagnostics) dataset.addSeries(name, { units });
  addGauges(dataset, run);
  const readers = gaugeReaders(run);
  const entry = (): ArrayLike<number>[] => {
    const now = observeOnDomain(simulation, clock.time, clock.dt, fields);
    const maps = [...wanted(now).map(([, field]) => field), ...Object.values(means?.fields ?? {})].map(valuesOf);
    const numbers = [...diagnostics.map(([name]) => now.diagnostics[name]), ...readers.map((read) => read())];
    return [[tidy(clock.time)], [clock.step], ...maps, ...numbers.map((value) => [value])];
  };
  const format = netcdfFormat(dataset.finish(...attributesOf(run)));
  return new Stream(run, "fieldFile", path, format, () => every !== undefined && clock.isDue(every), entry);
}

/** The observer that writes the gauges at every step, if the options name a file for them. */
export function gaugeOutput(run: Watched, { gauges: path, epoch }: OutputSettings): Observer | undefined {
  if (path === undefined) return undefined;
  const [{ clock, settings }, readers] = [run, gaugeReaders(run)];
  const values = (): number[] => readers.map((read) => read());
  if (!/\.nc$/i.test(path)) {
    const columns = [...settings.gauges].map(([name, { probe: { units } }]) => ({ name, units }));
    const table = csvFormat([{ name: "time", units: "s" }, ...columns]);
    const places = [...settings.gauges.values()].map(({ gauge }) => gauge);
    const format = { ...table, layout: digest([table.layout, JSON.stringify([places, attributesOf(run)[0]])]) };
    return new Stream(run, "gaugeFile", path, format, () => true, () => [tidy(clock.time), ...values()]);
  }
  const dataset = new CfDataset();
  dataset.addClock(epoch);
  addGauges(dataset, run);
  const entry = (): number[][] => [tidy(clock.time), clock.step, ...values()].map((value) => [value]);
  return new Stream(run, "gaugeFile", path, netcdfFormat(dataset.finish(...attributesOf(run))), () => true, entry);
}
