import * as flows from "../transport/flows.ts";
import * as kim from "../transport/kim.ts";
import * as sukhinov from "../transport/sukhinov.ts";
import * as textbooks from "../transport/textbooks.ts";

async function* checks() {
  for (
    const group of [
      kim.onALine,
      kim.throughASide,
      kim.onAPlane,
      sukhinov.small,
      sukhinov.large,
      ...Object.values(textbooks),
    ]
  ) {
    yield* group();
  }
  yield* flows.filtered();
  yield* flows.cutCells();
  yield* flows.cavity(100, 48, 15);
  yield* flows.cavity(1000, 96, 50);
}

// Names are partly made from the keys of the fixture.
const readable = (name) => name.replace(/(\d)p(\d)/g, "$1.$2").replaceAll("_", " ");

export default async function* () {
  for await (const check of checks()) yield { ...check, name: readable(check.name) };
}
