// Small tools for the tests and validations of transport.
import { planeGrid, run } from "../../../mod.ts";

export const TAU = 2 * Math.PI;
export const QUICK = { backend: "reference", threads: 1, progress: false } as const;

/** A periodic unit line whose cell centres lie at j/n. */
export const nodeRing = (n) => planeGrid({ size: [n], extent: [1], origin: [-0.5 / n], periodic: [true] });
/** A periodic unit line or square. */
export const ring = (n) => planeGrid({ size: [n], extent: [1], periodic: [true] });
export const torus = (n, origin = 0) =>
  planeGrid({ size: [n, n], extent: [1, 1], origin: [origin, origin], periodic: [true, true] });

export const go = (model, options) => run(model, { ...QUICK, ...options });

export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** The mean distance of a field from a function of position, over the points that are not missing. */
export const meanError = (field, exact) =>
  mean(field.map((value, x, y) => Math.abs(value - exact(x, y))).values.data.filter((value) => !Number.isNaN(value)));

/** The fields that hold a result's tracer: the two lattices of a staggered method, or else `c`. */
export const tracersOf = ({ fields }) => fields.cx ? [fields.cx, fields.cy] : [fields.c];
