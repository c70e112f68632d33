// Ordinary differential equations that several tests share.
import { solve } from "../../mod.ts";

/** dy/dt = (z + zImplicit) y for a complex y, as its real and imaginary part. */
export function testEquation(z, zImplicit?) {
  const times = ({ re, im }) => (_t, y, dydt) => {
    dydt[0] = re * y[0] - im * y[1];
    dydt[1] = im * y[0] + re * y[1];
  };
  return { y0: [1, 0], f: times(z), implicit: zImplicit && times(zImplicit) };
}

export const imaginary = (im) => ({ re: 0, im });
export const real = (re) => ({ re, im: 0 });

/** Nonlinear, forced and in two parts that do not commute, so that no order condition can hide. */
export const TANGLED = {
  y0: [0.8, 0.3],
  f(t, [a, b], dydt) {
    dydt[0] = b - 0.3 * a * a + Math.sin(2 * t);
    dydt[1] = -Math.sin(a) - 0.2 * a * b;
  },
  implicit(t, [a, b], dydt) {
    dydt[0] = 0.4 * a * b - 0.3 * a;
    dydt[1] = -0.7 * a - 0.3 * b * b * b + 0.5 * Math.cos(t);
  },
};

export function lorenz(sigma = 12, r = 12, b = 6) {
  return {
    y0: [-10, -10, 25],
    f(_t, [x, y, z], dydt) {
      dydt.set([sigma * (y - x), x * (r - z) - y, x * y - b * z]);
    },
  };
}

/** The same with its three damping terms lagged. */
export function laggedLorenz(sigma = 12, r = 12, b = 6) {
  return {
    y0: [-10, -10, 25],
    f: (_t, [x, y, z], dydt) => dydt.set([sigma * y, x * (r - z), x * y]),
    lagged: (_t, [x, y, z], dydt) => dydt.set([-sigma * x, -y, -b * z]),
  };
}

export const RICCATI = { y0: [1], f: (_t, [u], dydt) => dydt[0] = -u * u };

/** Robertson's (1966) stiff reactions. */
export const ROBERTSON = {
  y0: [1, 0, 0],
  f(_t, [a, b, c], dydt) {
    dydt.set([-0.04 * a + 1e4 * b * c, 0.04 * a - 1e4 * b * c - 3e7 * b * b, 3e7 * b * b]);
  },
};

/** The states of a solution, as plain arrays. */
export function levels(problem, options) {
  return solve(problem, { ...options, record: true }).states.map((y) => [...y]);
}
