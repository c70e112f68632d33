import { assertEquals } from "@std/assert";
import { run } from "../../../mod.ts";
import { withWarnings } from "../../_helpers.ts";
import { hasShared } from "../../_shared.ts";
import { freshPath } from "../../io/_files.ts";
import { sampleChecks } from "../../io/_samples.ts";
import { everything } from "../../solvers/_basin.ts";
import { CASE_NAMES, modelOf, stepFor } from "../../solvers/_cases.ts";
import { assertResumes, fillDisk, killRepeatedly } from "../../solvers/_crashes.ts";
import { same, skipped } from "../checks.ts";

/** A check that some assertions hold, with the first line of the one that does not. */
async function identical(name: string, assertions: () => Promise<void>) {
  const ours = await withWarnings(assertions).then(() => "identical", (error) => error.message.split("\n")[0]);
  return same(name, "an unbroken run", ours, "identical");
}

export default async function* () {
  if (hasShared) yield* sampleChecks();
  else yield skipped("real files", "set SEICHE_SHARED to the data folder");

  for (const name of CASE_NAMES) {
    const [model] = await withWarnings(() => modelOf(name));
    if (!model) continue;
    yield await identical(`${name} and its output, resumed from a checkpoint`, async () => {
      const [whole, broken, checkpoint] = [freshPath(), freshPath(), freshPath()];
      const expected = await run(model, { ...stepFor(model), steps: 30, means: {}, output: whole });
      await run(model, { ...stepFor(model), steps: 13, means: {}, output: broken, checkpoint });
      assertEquals(everything(await run(model, { from: checkpoint, steps: 30, output: broken })), everything(expected));
      assertEquals(Deno.readFileSync(broken), Deno.readFileSync(whole));
    });
  }

  if (Deno.build.os === "windows") return yield skipped("crashes", "they need POSIX signals");
  for (const seed of [1, 2, 3]) {
    yield await identical(`result and files after 15 kills, seed ${seed}`, async () => {
      const folder = freshPath();
      await killRepeatedly(folder, 15, seed);
      await assertResumes(folder);
    });
  }
  for (const blocks of [4, 16, 30, 200]) {
    yield await identical(`result and files after a disk full at ${blocks / 2} kB`, async () => {
      const folder = freshPath();
      const said = await fillDisk(folder, blocks);
      if (!said.includes("Cannot write")) throw new Error(`The run did not stop at the limit: ${said}`);
      await assertResumes(folder);
    });
  }
}
