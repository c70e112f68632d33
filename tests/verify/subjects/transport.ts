import * as flows from "../transport/flows.ts";
import * as kim from "../transport/kim.ts";
import * as sukhinov from "../transport/sukhinov.ts";
import * as textbooks from "../transport/textbooks.ts";

export default async function* () {
  for (const group of [kim.onALine, kim.onAPlane, sukhinov.small, sukhinov.large, ...Object.values(textbooks)]) {
    yield* group();
  }
  yield* flows.filtered();
  yield* flows.cutCells();
  yield* flows.cavity(100, 48, 15);
  yield* flows.cavity(1000, 96, 50);
}
