// The water column against theory, the laboratory, and chapters 2 and 11 of Vreugdenhil (1994).
import { boundaryLayer, hours } from "../../../mod.ts";
import { observedOrder } from "../../_helpers.ts";
import {
  bedStressCoefficients,
  ekmanError,
  katoPhillips,
  linearViscosityColumn,
} from "../../models/ocean/_experiments.ts";
import { atMost, near } from "../checks.ts";

const BOOK = "Vreugdenhil (1994)";
const TABLE_11_3 = [0.71669, 4.28995, 7.5464, 10.7663, 13.972, 17.1701, 20.3634, 23.5534, 26.741, 29.9268];
/** The first spacing for 8, 16 and 32 nodes, each with a stretch of 1, 2, 4 and 8. */
const TABLE_11_2 = [
  [0.09143, 0.06846, 0.04505, 0.02676],
  [0.04252, 0.03054, 0.01887, 0.01047],
  [0.02049, 0.01438, 0.008559, 0.004576],
];

function* complex(name: string, source: string, ours: number[], expected: number[], tolerance: number) {
  for (const [k, part] of ["real", "imaginary"].entries()) {
    yield near(`${name}, ${part} part`, source, ours[k], expected[k], tolerance);
  }
}

function* book() {
  const current = ({ u, v }, z) => [u.at(z), v.at(z)];
  const fine = linearViscosityColumn({ count: 1e6 });
  yield* complex(
    "Oscillating column at the surface",
    "Bessel functions",
    current(fine, 0),
    [-0.00039716, -0.10002613],
    1e-7,
  );
  yield* complex(
    "Oscillating column 0.01 up",
    "Bessel functions",
    current(fine, -0.99),
    [0.01458237, -0.07354893],
    1e-7,
  );
  const nodes = linearViscosityColumn({ count: 16, stretch: 1 });
  const [differences, modes] = [
    current(nodes, nodes.u.x[15]),
    current(linearViscosityColumn({ count: 5, method: "modes" }), 0),
  ];
  yield* complex("Oscillating column on 16 stretched nodes", `${BOOK}, eq. 11.50`, differences, [
    -0.00088604,
    -0.1005745,
  ], 1e-7);
  yield* complex("Oscillating column in 5 modes", `${BOOK}, eq. 11.52`, modes, [-0.00027184, -0.10004518], 1e-7);

  const misses = TABLE_11_2.flatMap((row, j) =>
    row.map((printed, k) => {
      const { x: z } = linearViscosityColumn({ count: 8 << j, stretch: 1 << k }).u;
      return Math.abs((z[1] - z[0]) / printed - 1);
    })
  );
  yield atMost("First spacing of 12 stretched grids, relative error", `${BOOK}, table 11.2`, Math.max(...misses), 1e-3);
  const { decayRates } = linearViscosityColumn({ count: 10, method: "modes" });
  for (const [k, printed] of TABLE_11_3.entries()) {
    yield near(
      `Root ${k + 1} of the viscous modes`,
      `${BOOK}, table 11.3`,
      2 * Math.sqrt(decayRates[k]),
      printed,
      1e-4,
    );
  }

  const [still, turning] = [bedStressCoefficients(0, 20_000), bedStressCoefficients(2, 20_000)];
  yield near("Bed stress without rotation, P", `${BOOK}, eq. 2.39`, still.P[0], 3, 1e-6);
  yield near("Bed stress without rotation, Q", `${BOOK}, eq. 2.39`, still.Q[0], 0.5, 1e-6);
  yield* complex("Bed stress at H²f/ν = 2, P", `${BOOK}, eq. 2.39`, turning.P, [3.022664, 0.397987], 1e-6);
  yield* complex("Bed stress at H²f/ν = 2, Q", `${BOOK}, eq. 2.39`, turning.Q, [0.494815, -0.049473], 1e-6);
}

export default async function* () {
  yield* book();
  const { u, v } = boundaryLayer({
    depth: 300,
    viscosity: 0.01,
    coriolis: 1e-4,
    windStress: { x: 0.1 },
    count: 10_000,
  });
  yield near(
    "Surface current to the right of the wind, degrees",
    "Ekman (1905)",
    -Math.atan2(v.at(0), u.at(0)) * 180 / Math.PI,
    45,
    0.01,
  );
  const errors = [await ekmanError(25), await ekmanError(50)];
  yield atMost("Stepped Ekman spiral on 50 levels, error over the surface speed", "Ekman (1905)", errors[1], 2e-3);
  yield near("Stepped Ekman spiral, order", "second-order differences", observedOrder(errors[0], errors[1]), 2, 0.1);
  const times = [10, 20, 30];
  for (const [k, ratio] of (await katoPhillips(100, 60, times.map((time) => time * hours))).entries()) {
    yield near(
      `k-ε mixed layer after ${times[k]} h, over 1.05 u* √(t/N)`,
      "Kato and Phillips (1969); Price (1979)",
      ratio,
      1,
      0.05,
    );
  }
}
