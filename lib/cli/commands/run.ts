import { scheme } from "../../schemes/mod.ts";
import { report, type ReportPart } from "../../plot/mod.ts";
import { BlowUpError, Model, type RunOptions } from "../../solvers/mod.ts";
import { type Checks, isFirstRank, mapValues } from "../../support/mod.ts";
import type { Arguments } from "../arguments.ts";
import { readDuration, readOptions, readValue, splitPairs } from "../values.ts";
import { buildCase, type BuiltCase } from "./case_list.ts";
import { type Job, modelJob, type Outcome, problemJob } from "./jobs.ts";
import { EXIT, OVERWRITE, reportPath, type Subcommand, subjectOf } from "./subcommand.ts";

/** The flags that mean nothing to an ordinary differential equation. */
const FOR_MODELS = ["every", "gauge", "checkpoint", "backend", "threads", "precision", "allow-unstable"];

function runOptions(typed: Arguments, { until, dt, gauges }: BuiltCase, check: Checks): RunOptions {
  const time = (name: string): number | undefined =>
    typed.has(name) ? readDuration(`--${name}`, typed.text(name)!, check) : undefined;
  const value = <T>(name: string): T | undefined => typed.has(name) ? readValue(typed.text(name)!) as T : undefined;
  const [name, path, checkpoint, every] = [
    typed.text("scheme"),
    typed.text("output"),
    typed.text("checkpoint"),
    time("every"),
  ];
  if (!name && typed.has("parameter")) throw check.type("--parameter needs --scheme");
  if (every !== undefined && !path && !checkpoint) throw check.type("--every needs --output or --checkpoint");
  const places = mapValues(Object.fromEntries(splitPairs(typed.all("gauge"), check)), (at) => [readValue(at)].flat());
  return {
    scheme: name ? scheme(name, readOptions(typed.all("parameter"), check)) : undefined,
    dt: time("dt") ?? dt,
    steps: value("steps"),
    until: time("until") ?? (typed.has("steps") ? undefined : until),
    gauges: { ...gauges, ...places as Record<string, number[]> },
    output: path ? { path, every } : undefined,
    checkpoint: checkpoint ? { path: checkpoint, every } : undefined,
    ...{ backend: value("backend"), threads: value("threads"), precision: value("precision") },
    ...{ monitor: typed.has("monitor"), overwrite: typed.has("overwrite"), allowUnstable: typed.has("allow-unstable") },
  };
}

/** The outcome of a job, or after a blow-up what there is of it. */
async function attempt<Result>(job: Job<Result>): Promise<[Outcome, BlowUpError?]> {
  try {
    return [job.finish(await job.start())];
  } catch (error) {
    if (!(error instanceof BlowUpError)) throw error;
    return [job.finish(error.lastGood), error];
  }
}

/** `seiche run`. */
export const runCommand: Subcommand = {
  line: "seiche run CASE [option=value …]",
  about: "Runs a case. A time is in seconds, or has a unit: 30min, 6h, 2d.",
  flags: {
    "until": { value: "TIME", about: "Where to stop. Default: as the case says" },
    "steps": { value: "N", about: "In place of --until" },
    "dt": { value: "TIME", about: "The step. Default: a safe share of the stable one" },
    "scheme": { value: "NAME", about: "The time scheme. Default: the model's own" },
    "parameter": { value: "NAME=VALUE", repeats: true, about: "A parameter of that scheme; may be repeated" },
    "gauge": { value: "NAME=X,Y", repeats: true, about: "Record the main field at a place; may be repeated" },
    "output": { value: "FILE.nc", about: "Write NetCDF" },
    "checkpoint": { value: "FILE", about: "Save the run; the same command then goes on from there" },
    "every": { value: "TIME", about: "The interval of those two. Default: the start and the end" },
    "report": { value: "FILE.html", about: "Write a page of fields, gauges and budgets" },
    ...OVERWRITE,
    "backend": { value: "NAME", about: "auto, native, wasm or reference" },
    "threads": { value: "N", about: "Default: as many as the grid can keep busy" },
    "precision": { value: "NAME", about: "double or single" },
    "monitor": { about: "Watch for a slowly growing instability" },
    "allow-unstable": { about: "Accept a step above the stable one" },
  },
  examples: [
    "seiche run doubleGyre size=64 --until 60d --output gyre.nc --every 5d --report gyre.html",
    "seiche run kasner --scheme leapfrog --until 50 --monitor --json",
  ],
  async answer(typed, check) {
    const [name, pairs] = subjectOf(typed, `a case; "seiche cases" lists them`, check);
    const built = buildCase(name, readOptions(pairs, check), check);
    const { subject } = built;
    const idle = subject instanceof Model ? undefined : FOR_MODELS.find((flag) => typed.has(flag));
    if (idle) throw check.type(`--${idle} does not apply to ${built.name}, which has no grid; leave it out`);
    const [options, page] = [runOptions(typed, built, check), reportPath(typed, check)];
    const [{ result, facts, pictures, stopped, warning }, blowUp] = subject instanceof Model
      ? await attempt(modelJob(subject, options))
      : await attempt(problemJob(subject, options, typed.text("output")));
    const failure = blowUp ? [blowUp.message] : [];
    if (page) {
      const parts: ReportPart[] = [...failure, result, ...pictures(), { heading: "Set-up" }, subject];
      if (isFirstRank()) await report(built.about, parts).save(page);
    }
    const status = blowUp ? "blowUp" : stopped ? "stopped" : warning ? "warned" : "done";
    const files = { output: typed.text("output"), checkpoint: typed.text("checkpoint"), report: page };
    const written = Object.values(files).filter(Boolean).map((path) => `Wrote ${path}`);
    return {
      text: [result.toString(), ...written].join("\n"),
      json: { case: built.name, status, ...facts, warning, files },
      error: blowUp?.message,
      code: EXIT[status],
    };
  },
};
