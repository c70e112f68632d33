// The hydrostatic model in basins with known answers, under each treatment of the surface and each kind of level.
import { adamsBashforth, hydrostaticOcean, planeGrid, run } from "../../../mod.ts";
import { largest, observedOrder } from "../../_helpers.ts";
import { drift, falseCurrent, lockFront, seichePeriod, stormyBasin } from "../../models/ocean/_experiments.ts";
import { atMost, between, near } from "../checks.ts";

const SURFACES = ["rigid-lid", "implicit", "split"];

/**
 * The false force halfway down on two sigma columns at x = 0.5 ± dx / 2, with g = 1, a density of exp(4z) and a depth of
 * 1 − exp(−x²) / 2. It is read from the first step. So many levels leave only the error of the horizontal difference.
 */
async function falseForce(dx: number): Promise<number> {
  const model = hydrostaticOcean(planeGrid({ size: [2, 1], extent: [2 * dx, 1], origin: [0.5 - dx, 0] }), {
    ...{ depth: (x) => 1 - Math.exp(-x * x) / 2, levels: 2001, coordinate: "sigma", advection: "second-order" },
    ...{ gravity: 1, density: 1, thermalExpansion: 1, verticalViscosity: 0, smagorinsky: 0 },
    initial: { temperature: (_x, _y, z) => 10 - Math.exp(4 * z) },
  });
  const { u } = (await run(model, { dt: 1e-6, steps: 1, progress: false })).fields;
  return -u.volume.get(1000, 0, 1) / 1e-6;
}

export default async function* () {
  for (const surface of SURFACES) {
    const { speed, coldest, warmest } = await lockFront({ surface });
    yield near(`Lock exchange, ${surface}: front speed over √(g′H)/2`, "Benjamin (1968)", speed, 1, 0.1);
    yield atMost(
      `Lock exchange, ${surface}: new extreme of temperature, K`,
      "a limited scheme",
      Math.max(5 - coldest, warmest - 30),
      1e-10,
    );
    yield near(
      `Internal seiche, ${surface}: period over 2πL/(NH)`,
      "exact",
      await seichePeriod(32, { surface }),
      1,
      5e-3,
    );
  }
  const other = await seichePeriod(32, { coordinate: "sigma" }, { scheme: adamsBashforth(3) });
  yield near("Internal seiche, sigma levels and AB3: period over 2πL/(NH)", "exact", other, 1, 5e-3);

  for (const surface of SURFACES) {
    const current = await falseCurrent(32, { surface, equationOfState: "nonlinear" });
    yield atMost(`At rest over a ridge on z levels, ${surface}: fastest current, m/s`, "exact", current, 0);
  }
  const currents = [];
  for (const cells of [32, 64, 128]) {
    currents.push(await falseCurrent(cells, { coordinate: "sigma", advection: "second-order" }));
  }
  for (const k of [0, 1]) {
    const order = observedOrder(currents[k], currents[k + 1]);
    yield between(
      `False currents on sigma levels, order from ${32 << k} to ${64 << k} cells`,
      "Haney (1991)",
      order,
      1.8,
      2.2,
    );
  }
  for (const [dx, expected] of [[0.2, -1.12836e-4], [0.1, -2.88142e-5], [0.05, -7.24186e-6]]) {
    const name = `False force on sigma levels at dx = ${dx}`;
    yield near(name, "Røed's eq. 8.31, with exact pressures", await falseForce(dx), expected, -0.005 * expected);
  }

  for (const coordinate of ["z", "sigma"]) {
    for (const surface of SURFACES) {
      const result = await run(stormyBasin({ coordinate, surface }), { dt: 200, steps: 1000, progress: false });
      const name = `Stormy basin, ${coordinate} levels, ${surface}: change of`;
      const worst = Math.max(...["heat", "salt", "volume"].map((budget) => drift(result, budget)));
      yield atMost(`${name} heat, salt or volume`, "exact", worst, 1e-12);
      yield atMost(
        `${name} a uniform salinity`,
        "exact",
        largest(result.fields.salinity.volume.data.map((value) => value - 35)),
        1e-10,
      );
    }
  }
}
