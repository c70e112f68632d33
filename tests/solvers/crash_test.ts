import { assertGreater, assertMatch } from "@std/assert";
import { freshPath } from "../io/_files.ts";
import { assertResumes, fillDisk, killRepeatedly } from "./_crashes.ts";

const ignore = Deno.build.os === "windows";

Deno.test("a process that is killed at random moments resumes to the very same files", { ignore }, async () => {
  const folder = freshPath();
  assertGreater((await killRepeatedly(folder, 5, 2024)).at(-1), 0);
  await assertResumes(folder);
});

Deno.test("a full disk ends a run with its cause and its result, and the run resumes", { ignore }, async () => {
  const folder = freshPath();
  assertMatch(await fillDisk(folder, 100), /Cannot write ".*fields\.nc": File too large.* \(at step [1-9]\d+\)/);
  await assertResumes(folder);
});
