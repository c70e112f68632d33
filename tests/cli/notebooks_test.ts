import { assert, assertEquals } from "@std/assert";

const FOLDER = new URL("../../notebooks/", import.meta.url);

Deno.test("notebooks are stored small, with no error and no machine's path", () => {
  const names = [...Deno.readDirSync(FOLDER)].map(({ name }) => name).filter((name) => /^\d\d_.*\.ipynb$/.test(name));
  assert(names.length > 0);
  for (const name of names) {
    const text = Deno.readTextFileSync(new URL(name, FOLDER));
    const outputs = JSON.parse(text).cells.flatMap((cell) => cell.outputs ?? []);
    assert(text.length < 1e6, `${name} has ${text.length} characters`);
    assertEquals(outputs.filter(({ output_type }) => output_type === "error"), [], name);
    assertEquals(
      JSON.stringify(outputs).match(/file:\/\/\/\w+|[ "']\/(home|Users|root|tmp|var)\/\S*/)?.[0],
      undefined,
      name,
    );
  }
});
