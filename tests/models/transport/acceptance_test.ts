import { assertPassed } from "../../verify/checks.ts";
import { onALine } from "../../verify/transport/kim.ts";

Deno.test("transport() reproduces Kim's schemes on a line", () => assertPassed(onALine()));
