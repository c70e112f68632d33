/** What a run starts from: the initial state, a result, a checkpoint that it is given, or the one that it left before. */
import { resolve } from "node:path";
import { alreadyExists, checkedPath, exists, InputFile, isArchive } from "../../io/mod.ts";
import { checkedScheme, takesSameSteps } from "../../schemes/mod.ts";
import { type Checks, formatDuration, VERSION, warn } from "../../support/mod.ts";
import type { Model } from "../model.ts";
import { type Checkpoint, fingerprint, readCheckpoint, restoreContinuation } from "./checkpoint.ts";
import type { Continuation } from "./continuation.ts";
import type { RunOptions } from "./options.ts";
import { continuationOf, RunResult } from "./result.ts";

/** Where a run starts. */
export interface Origin {
  /** Left out for the initial state. */
  readonly from: Continuation | undefined;
  /** See {@linkcode Continuation.parent}. */
  readonly parent: string | undefined;
}

type Labelled = Readonly<Record<string, string | undefined>>;

/** The labels that both have, and in which they differ. */
function differences(theirs: Labelled, ours: Labelled, absent?: string): string[] {
  return [...new Set([...Object.keys(ours), ...Object.keys(theirs)])].flatMap((label) => {
    const [there, here] = [theirs, ours].map((side) =>
      (Object.hasOwn(side, label) ? side[label] : undefined) ?? absent
    );
    return there === undefined || here === undefined || there === here
      ? []
      : [`its ${label} is ${there}, and this one's is ${here}`];
  });
}

/** Equations without their spacing and comments. */
const bare = (equations: string): string[] =>
  equations.replace(/\/\*[^]*?\*\/|\/\/.*/g, "").split(/[\n;]/).map((line) => line.trim().replace(/\s+/g, " "))
    .filter((line) => line !== "");

/** How a checkpoint's parameters and equations differ from a model's. */
function changesOf(model: Model, { identity: theirs, version, time }: Checkpoint): string[] {
  const ours = model.identity(time);
  // Another version of the library may word the same model differently.
  const changes = differences(theirs.values, ours.values, version === VERSION ? "absent" : undefined);
  const [there, here] = [theirs, ours].map(({ equations = "" }) => bare(equations));
  const squeezed = (lines: string[]): string => lines.join("").replaceAll(" ", "");
  if (squeezed(there) === squeezed(here)) return changes;
  const [lost, gained] = [[there, here], [here, there]].map(([own, other]) =>
    own.find((line) => !other.includes(line))
  );
  const change = `its equations have ${lost ? `"${lost}"` : "nothing"} where this one's have ${
    gained ? `"${gained}"` : "nothing"
  }`;
  if (version === VERSION || changes.length > 0) return [...changes, change];
  warn(`The checkpoint is from Seiche ${version}, and ${change}: going on with this one's`);
  return [];
}

const listed = (items: readonly string[]): string =>
  items.slice(0, 5).join("; ") + (items.length > 5 ? `; and ${items.length - 5} more things differ` : "");

function requireShape(model: Model, { shape }: Pick<Continuation, "shape">, what: string, check: Checks): void {
  const found = differences(shape, model.shape);
  if (found.length > 0) throw check.range(`${what} is of another model: ${listed(found)}`);
}

function given(model: Model, { from, allowChanges }: RunOptions, check: Checks): Continuation {
  if (typeof from !== "string" && !(from instanceof URL)) {
    const result = check.instance("from", from, RunResult, "the result of an earlier run, or a checkpoint's path");
    requireShape(model, continuationOf(result), "from", check);
    return continuationOf(result);
  }
  using file = new InputFile(checkedPath(check, "from", from));
  const [checkpoint, what] = [readCheckpoint(file), `the checkpoint ${JSON.stringify(file.path)}`];
  requireShape(model, checkpoint, what, check);
  const changes = allowChanges ? [] : changesOf(model, checkpoint);
  if (changes.length > 0) {
    throw check.range(`${what} is of another model: ${listed(changes)}; pass allowChanges: true if that is meant`);
  }
  return restoreContinuation(model, checkpoint);
}

/** How the run that left a checkpoint differs from the one that is asked for now. */
function otherRun(
  model: Model,
  options: RunOptions,
  left: Checkpoint,
  from: Continuation | undefined,
  check: Checks,
): string[] {
  const reshaped = differences(left.shape, model.shape);
  if (reshaped.length > 0) return reshaped;
  const scheme = options.scheme ?? from?.scheme ?? model.scheme;
  const steps = (dt: number | undefined): string => dt === undefined ? "adaptive" : `${dt} s`;
  const theirs = {
    "initial state": left.identity.initial,
    dt: steps(left.fixedStep),
    start: left.start,
    precision: left.precision,
  };
  const ours = {
    "initial state": from ? undefined : model.identity(0).initial,
    "dt": options.dt === undefined ? undefined : steps(options.dt),
    "start": options.start ?? from?.start ?? model.start,
    "precision": options.precision ?? from?.precision ?? "double",
  };
  return [
    ...left.parent === (from && fingerprint(from)) ? [] : ["it began from another state"],
    ...takesSameSteps(checkedScheme(check, scheme), left.storedScheme)
      ? []
      : [`its scheme is ${left.storedScheme.name}, and this one's is ${scheme.name}`],
    ...differences(theirs, ours),
    ...changesOf(model, left),
  ];
}

/**
 * Decides where a run starts. A checkpoint that the same call left earlier is taken up, so that one script both starts
 * and resumes. Any other file in its place is kept, unless `overwrite` is set.
 *
 * @param ownPath Where this run writes its checkpoints, if it does.
 */
export function originOf(model: Model, options: RunOptions, ownPath: string | undefined, check: Checks): Origin {
  const named = typeof options.from === "string" || options.from instanceof URL;
  if (named && resolve(checkedPath(check, "from", options.from)) === ownPath) {
    const from = exists(ownPath) ? given(model, options, check) : undefined;
    return { from, parent: from?.parent };
  }
  const from = options.from === undefined ? undefined : given(model, options, check);
  if (ownPath === undefined) return { from, parent: undefined };
  const parent = from && fingerprint(from);
  if (options.overwrite || !exists(ownPath) || Deno.statSync(ownPath).size === 0) return { from, parent };

  using file = new InputFile(ownPath);
  if (!isArchive(file)) throw alreadyExists(ownPath, "it already exists, and is no checkpoint");
  const left = readCheckpoint(file);
  if (fingerprint(left) === parent) return { from, parent };
  const found = otherRun(model, options, left, from, check);
  if (found.length > 0) throw alreadyExists(ownPath, `it is the checkpoint of another run: ${listed(found)}`);
  if (left.step > (from?.step ?? 0)) {
    warn(
      `Going on from ${JSON.stringify(ownPath)} at step ${left.step} (t = ${formatDuration(left.time)}): pass ` +
        "overwrite: true to start afresh, or the same path as from to silence this",
    );
  }
  return { from: restoreContinuation(model, left), parent };
}
