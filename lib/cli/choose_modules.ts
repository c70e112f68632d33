import { suggest } from "../support/mod.ts";

/** The modules of a folder that a command's arguments name, or all of them. An unknown name ends the process. */
export function chooseModules(folder: URL, wanted: readonly string[]): { name: string; url: string }[] {
  const known = [...Deno.readDirSync(folder)].filter(({ name }) => /^[^_].*\.ts$/.test(name))
    .map(({ name }) => name.slice(0, -3)).sort();
  const unknown = wanted.find((name) => !known.includes(name));
  if (unknown !== undefined) {
    console.error(`Cannot find the subject ${JSON.stringify(unknown)}: ${suggest(unknown, known)}`);
    Deno.exit(2);
  }
  return (wanted.length > 0 ? wanted : known).map((name) => ({ name, url: new URL(`${name}.ts`, folder).href }));
}
