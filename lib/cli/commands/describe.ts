import { InputFile, isArchive, readGrid, readMesh, readSeries, type Survey, survey } from "../../io/mod.ts";
import { report } from "../../plot/mod.ts";
import { readCheckpoint } from "../../solvers/mod.ts";
import { type Checks, type Described, formatDuration, tableLines } from "../../support/mod.ts";
import { listing } from "../arguments.ts";
import { readOptions } from "../values.ts";
import { type Answer, OVERWRITE, reportPath, type Subcommand, subjectOf } from "./subcommand.ts";

const READERS = { grid: readGrid, series: readSeries, mesh: readMesh };
type Kind = keyof typeof READERS;

/** What each format may hold. A table of numbers does not say, so it is read both ways. */
const KINDS: Readonly<Record<Survey["format"], readonly Kind[]>> = {
  "NetCDF": ["grid", "series", "mesh"],
  "NetCDF-4": ["grid", "series", "mesh"],
  "GeoTIFF": ["grid"],
  "ESRI or GeoClaw grid": ["grid"],
  "Gmsh": ["mesh"],
  "table of text": ["series", "grid"],
};

interface Reading {
  readonly kind: Kind;
  readonly content?: Described;
  readonly error?: Error;
}

function checkpointAnswer(file: InputFile): Answer {
  const { version, step, time, dt, precision, storedScheme: { name: scheme }, shape, identity } = readCheckpoint(file);
  const model = { ...shape, ...identity.values };
  return {
    text: `${file.path}: checkpoint of Seiche ${version} at ${formatDuration(time)}, step ${step}, under ${scheme}\n${
      listing(Object.entries(model))
    }`,
    json: { path: file.path, format: "checkpoint", version, step, time, dt, precision, scheme, model },
  };
}

async function readings(path: string, kinds: readonly Kind[], options: object): Promise<Reading[]> {
  const found: Reading[] = [];
  for (const kind of kinds) {
    found.push(await READERS[kind](path, options).then((content) => ({ kind, content }), (error) => ({ kind, error })));
  }
  return found;
}

function variableLines({ variables }: Survey): string[] {
  if (!variables) return [];
  const rows = variables.map((
    { name, type, dimensions, shape, units, about },
  ) => [name, type, dimensions.map((one, axis) => `${one}: ${shape[axis]}`).join(", "), units, about]);
  return [tableLines({ columns: ["variable", "type", "dimensions", "units", "meaning"], rows }).join("\n")];
}

/** Why a file could not be read. Of NetCDF that holds several things, its list of variables is description enough. */
function failure(all: readonly Reading[], listed: boolean): Error | undefined {
  if (all.some(({ content }) => content)) return undefined;
  if (listed) return all.find(({ error }) => /truncated|damaged/.test(error!.message))?.error;
  if (all.length === 1) return all[0].error;
  return new SyntaxError(all.map(({ kind, error }) => `As a ${kind}: ${error!.message}`).join("\n"));
}

function chosenKinds(as: string | undefined, { format }: Survey, check: Checks): readonly Kind[] {
  return as === undefined ? KINDS[format] : [check.choice("--as", as, Object.keys(READERS) as Kind[])];
}

/** `seiche describe`. */
export const describeCommand: Subcommand = {
  line: "seiche describe FILE [option=value …]",
  about: "Says what a data file or a checkpoint holds. The options are those of readGrid, readSeries and readMesh.",
  flags: {
    as: { value: "KIND", about: "Read it as a grid, a series or a mesh, and fail if it is none" },
    report: { value: "FILE.html", about: "Draw it on a page" },
    ...OVERWRITE,
  },
  examples: ["seiche describe data/north_sea.nc crop.x=1,5", "seiche describe gyre.nc variable=eta index.time=-1"],
  async answer(typed, check) {
    const [path, pairs] = subjectOf(typed, "the path of a file", check);
    const [options, page] = [readOptions(pairs, check), reportPath(typed, check)];
    using file = new InputFile(path);
    const plain = pairs.length === 0 && !typed.has("as") && !page;
    if (isArchive(file)) {
      if (!plain) throw check.type("a checkpoint takes no options and has no picture; give its path alone");
      return checkpointAnswer(file);
    }
    const header = await survey(file);
    const all = await readings(path, chosenKinds(typed.text("as"), header, check), options);
    const problem = failure(all, plain && header.variables !== undefined);
    if (problem) throw problem;
    const read = all.flatMap(({ kind, content }) => content ? [{ kind, content }] : []);
    // Of NetCDF, a failure is worth telling only where it says how to choose among several maps.
    const maps = header.variables?.some(({ shape }) => shape.length > 1) && !read.some(({ kind }) => kind === "mesh");
    const shown = all.filter(({ kind, content }) => content || !header.variables || (maps && kind === "grid"));
    if (page) {
      await report(path, read.flatMap(({ kind, content }) => [{ heading: `As a ${kind}` }, content])).save(page);
    }
    return {
      text: [
        `${path}: ${header.format}`,
        ...variableLines(header),
        ...shown.map(({ kind, content, error }) => `As a ${kind}: ${content ?? error!.message}`),
      ].join("\n\n"),
      json: {
        ...{ path, ...header },
        ...Object.fromEntries(read.map(({ kind, content }) => {
          const { headline, details } = content.describe();
          return [kind, { headline, ...Object.fromEntries(details) }];
        })),
      },
    };
  },
};
