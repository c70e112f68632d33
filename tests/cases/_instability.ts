// Runs that go wrong late, which the tests and the long validations share.
import { BlowUpError, leapfrog, solve } from "../../mod.ts";

/** The Lorenz system as Gao, Brossier and Virieux (2016) set it up. */
export const LORENZ = {
  y0: [-10, -10, 25],
  f(_t, [x, y, z], dydt) {
    dydt.set([12 * (y - x), x * (12 - z) - y, x * y - 6 * z]);
  },
};

/** Plain leapfrog until `crashed` holds: when that is, when the error first reached 5%, and the monitor's warning. */
export function plainLeapfrog(problem, dt: number, crashed, options = {}) {
  let spoilt;
  const onStep = (t, y) => {
    if (problem.error(y, t) > 0.05) spoilt ??= t;
    return crashed(y, t) && "stop";
  };
  try {
    const { time, monitor } = solve(problem, {
      ...{ scheme: leapfrog(), start: "midpoint", dt, steps: 1e5, onStep, monitor: () => {} },
      ...options,
    });
    return { crash: time, spoilt, warning: monitor.warning };
  } catch (error) {
    if (!(error instanceof BlowUpError)) throw error;
    return { crash: error.time, spoilt, warning: error.lastGood.monitor.warning };
  }
}

/** Whether a diagonal metric, the first half of a state, has lost its signature. */
export const degenerate = (y) => y.subarray(0, y.length / 2).some((g) => g <= 0);

/** Leapfrog from an Euler step on the Lorenz system, with the error of x over its initial size. */
export function unfilteredLorenz() {
  const exact = solve(LORENZ, { dt: 5e-4, steps: 1000, record: 10 }).series(0);
  const problem = { ...LORENZ, error: (y, t) => Math.abs(y[0] - exact.at(t)) / 10 };
  return plainLeapfrog(problem, 5e-3, () => false, { start: "ramp", steps: 100 });
}

/** Distance, β, u(1, 25), the greatest error after t = 20, and the spectral radius, from an independent program. */
export const OPEN_END = [
  [3, 0, -1.05299448836, 0.272006091901, 1.01067685923],
  [1, 0, -0.905775995812, 0.000344498637885, 0.997198144502],
  [3, -0.02, -0.908459859668, 0.00372121869605, 0.997819602366],
  [3, -0.005, -0.908871234668, 0.0208822252109, 1.00462867818],
];
