// Ways to end a real process in the middle of a run, and a check of what it leaves.
import { assertEquals } from "@std/assert";
import { existsSync } from "node:fs";
import { readSeries } from "../../mod.ts";
import { InputFile } from "../../lib/io/mod.ts";
import { readCheckpoint } from "../../lib/solvers/run/checkpoint.ts";
import { random, withWarnings } from "../_helpers.ts";
import { freshPath } from "../io/_files.ts";
import { everything } from "./_basin.ts";
import { longRun } from "./_long_run.ts";

const script = (folder: string) => ["run", "-A", `${import.meta.dirname}/_long_run.ts`, folder, "1e9"];

/** The step of the checkpoint, once it has loaded and the output so far has opened and been found to reach it. */
async function survivors(folder: string): Promise<number> {
  if (!existsSync(`${folder}/run.ckpt`)) return 0;
  using file = new InputFile(`${folder}/run.ckpt`);
  const { step, time } = readCheckpoint(file);
  if (step === 0) return 0;
  const reached = (await readSeries(`${folder}/fields.nc`, { variable: "pier" })).time.at(-1)!;
  if (reached < time - 2) throw new Error(`The output ends at ${reached} s, before the checkpoint at ${time} s`);
  return step;
}

/** Finishes the run in a folder, and holds its result and files against those of an unbroken run, byte for byte. */
export async function assertResumes(folder: string): Promise<void> {
  const [steps, unbroken] = [await survivors(folder) + 20, freshPath()];
  const [resumed] = await withWarnings(() => longRun(folder, steps));
  assertEquals(everything(resumed), everything(await longRun(unbroken, steps)));
  for (const name of ["fields.nc", "gauges.csv"]) {
    assertEquals(Deno.readFileSync(`${folder}/${name}`), Deno.readFileSync(`${unbroken}/${name}`), name);
  }
  assertEquals([...Deno.readDirSync(folder)].map(({ name }) => name).sort(), ["fields.nc", "gauges.csv", "run.ckpt"]);
}

/**
 * Starts the script again and again, kills it at a seeded moment after its first checkpoint, and returns the steps
 * saved. Every other time it waits for a second checkpoint, so that the run advances however busy the machine is.
 */
export async function killRepeatedly(folder: string, times: number, seed: number): Promise<number[]> {
  const [next, saved] = [random(seed), [] as number[]];
  const stamp = () => existsSync(`${folder}/run.ckpt`) ? Deno.statSync(`${folder}/run.ckpt`).mtime!.getTime() : 0;
  const pause = (time: number) => new Promise((resolve) => setTimeout(resolve, time));
  while (saved.length < times) {
    let before = stamp();
    const child = new Deno.Command(Deno.execPath(), { args: script(folder), stdout: "piped", stderr: "piped" }).spawn();
    let ended = false;
    const output = child.output().finally(() => ended = true);
    for (let writes = 0; writes <= saved.length % 2; writes++, before = stamp()) {
      while (stamp() === before && !ended) await pause(2);
    }
    await pause(120 * next());
    if (!ended) child.kill("SIGKILL");
    const { signal, stdout, stderr } = await output;
    assertEquals(signal, "SIGKILL", [stdout, stderr].map((bytes) => new TextDecoder().decode(bytes)).join());
    saved.push(await survivors(folder));
  }
  return saved;
}

/** Runs the script until a file would pass so many blocks of 512 bytes, as on a full disk, and returns what it said. */
export async function fillDisk(folder: string, blocks: number): Promise<string> {
  const args = ["-c", `trap "" XFSZ; ulimit -f ${blocks}; exec "$0" "$@"`, Deno.execPath(), ...script(folder)];
  return new TextDecoder().decode((await new Deno.Command("sh", { args }).output()).stdout);
}
