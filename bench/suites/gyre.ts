/** The gyre beside Fortran. */
import { run } from "../../mod.ts";
import { bestOf, type Figure, speedUp } from "../figures.ts";
import { benchmarkGyre, fortran, gyreOptions, ours } from "../gyre.ts";

const COST = "ns per cell and step";

export default async function* (): AsyncGenerator<Figure> {
  const middle = { n: 512, steps: 30 };
  const at512 = await bestOf(12, {
    fortran: await fortran(middle),
    one: ours(middle),
    fortranTwo: await fortran(middle, 2),
    two: ours(middle, { threads: 2 }),
    wasm: ours(middle, { backend: "wasm" }),
    single: ours(middle, { precision: "single" }),
  });
  yield speedUp("512², one thread, beside Fortran", at512.one, at512.fortran, COST, 2);
  yield speedUp("512², two threads, beside Fortran", at512.two, at512.fortranTwo, COST, 2);
  yield speedUp("512² on wasm, beside Fortran", at512.wasm, at512.fortran, COST, 0.8);
  yield speedUp("512², two threads beside one", at512.two, at512.one, COST, 1.8);
  yield speedUp("512², single beside double", at512.single, at512.one, COST, 1.7);

  const large = { n: 2048, steps: 16 };
  const at2048 = await bestOf(4, {
    fortran: await fortran(large),
    one: ours(large),
    fortranTwo: await fortran(large, 2),
    two: ours(large, { threads: 2 }),
  });
  yield speedUp("2048², one thread, beside Fortran", at2048.one, at2048.fortran, COST, 2);
  yield speedUp("2048², two threads, beside Fortran", at2048.two, at2048.fortranTwo, COST, 2);
  yield speedUp("2048², two threads beside one", at2048.two, at2048.one, COST, 1.8);

  const growth = await bestOf(3, { small: ours({ n: 512, steps: 256 }), huge: ours({ n: 4096, steps: 24 }) });
  yield {
    name: "Cost per cell at 4096² over that at 512²",
    value: growth.huge / growth.small,
    units: "times",
    atMost: 1.3,
  };

  // Ten model days. Ours includes building the model, the stability check and the result; the Fortran only steps.
  const small = { n: 128, steps: 2274 };
  const at128 = await bestOf(4, {
    fortran: await fortran(small),
    async whole(): Promise<number> {
      const began = performance.now();
      await run(benchmarkGyre(small.n), gyreOptions(small));
      return 1e6 * (performance.now() - began) / (small.n ** 2 * small.steps);
    },
  });
  yield speedUp("128² for ten days, the whole call, beside Fortran", at128.whole, at128.fortran, COST, 1);
}
