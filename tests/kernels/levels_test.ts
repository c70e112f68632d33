import { assertEquals, assertThrows } from "@std/assert";
import { planeGrid } from "../../mod.ts";
import { LevelMachine, readLevels } from "../../lib/kernels/mod.ts";
import { Checks } from "../../lib/support/mod.ts";
import { BACKENDS } from "../_helpers.ts";

const grid = planeGrid({ size: [3, 1], extent: [3, 1], periodic: [true, true] });
const read = (sweeps) =>
  readLevels(grid, {
    ...{ levels: 3, volumes: { a: 0, b: 0 }, planes: { total: 0 }, profiles: { k: (level) => level } },
    ...{ parameters: {}, definitions: "weighted = k * a", sweeps },
  }, new Checks("test"));

for (const backend of BACKENDS) {
  Deno.test(`sweeps carry running values and reach other levels on ${backend}`, async () => {
    const system = read({
      sum: ["down", "total = shift(total, 1) + a; b = total + below(weighted)"],
      back: ["up", "b = b + below(b)"],
    });
    const machine = await LevelMachine.open(system, [], { volumes: 2, planes: 1 }, { backend, precision: "double" });
    const stores = { a: machine.newVolume(), b: machine.newVolume(), total: machine.newPlane() };
    machine.write(stores.a, 0, Float64Array.of(1, 2, 3, 10, 20, 30, 100, 200, 300));
    for (const name of ["sum", "sum", "back"]) machine.sweep(name, stores, {}, 0, 1);
    assertEquals([...machine.whole(stores.total, 0)()], [123, 231, 312]);
    assertEquals([...machine.whole(stores.b, 0)()], [223, 445, 664, 213, 425, 634, 12, 23, 31]);
    machine.machine.close();
  });
}

Deno.test("readLevels() refuses sweeps whose results would depend on the order of the points", () => {
  assertThrows(() => read({ s: ["down", "a = shift(a, 1)"] }), SyntaxError, "reads its neighbours");
  assertThrows(() => read({ s: ["down", "a = t"] }), SyntaxError, "uses the time");
  assertThrows(() => read({ s: ["once", "total = a"] }), SyntaxError, "no level");
});
