/** Units as files spell them, and fields brought into the units and sign that a model needs. */
import { type Checks, show } from "../support/mod.ts";
import { valuesOf } from "./any_field.ts";
import { derive, Field } from "./field.ts";
import { MeshField } from "./mesh_field.ts";

/** The SI units that files' units are converted to. */
export const SI_UNITS = ["m", "m/s", "Pa", "s"] as const;

/** One of them. */
export type SiUnits = typeof SI_UNITS[number];

/** No relief on Earth is this far from sea level, m. */
const HIGHEST = 2e4;

/** The initials of a vertical datum after the units of a height. */
const DATUM = /[\s+]+(A?[CO]DN?|AHD|NAP|NH?N|TAW|[HL]AT|M[HL]{1,2}WS?|MTL|NAVD|NGVD|IGLD|PNP)\s?\d*$/;

const METRE = "(m|met(er|re)s?)";
const PER_SECOND = "(/|per)(s|sec|second)|(s|sec|second)-1";

const SIZES: Record<SiUnits, readonly (readonly [spelling: string, size: number])[]> = {
  "m": [
    [METRE, 1],
    [`(k|kilo)${METRE}`, 1e3],
    [`(d|deci)${METRE}`, 0.1],
    [`(c|centi)${METRE}`, 0.01],
    [`(m|milli)${METRE}`, 1e-3],
    ["ft|feet|foot", 0.3048],
    ["us(survey)?(ft|feet|foot)", 1200 / 3937],
    ["in|inch(es)?", 0.0254],
    ["nmi|nauticalmiles?", 1852],
    ["mi|(statute)?miles?", 1609.344],
    ["fathoms?|fm|ftm", 1.8288],
  ],
  "m/s": [
    [`${METRE}(${PER_SECOND})`, 1],
    [`(c|centi)${METRE}(${PER_SECOND})`, 0.01],
    ["km/hr?|kmhr?-1|kph", 1 / 3.6],
    ["kn|kts?|knots?", 1852 / 3600],
    ["mph", 0.44704],
  ],
  "Pa": [
    ["pa|pascals?|n/m2|nm-2", 1],
    ["hpa|hectopascals?|mb|mbars?|millibars?", 100],
    ["kpa|kilopascals?", 1e3],
    ["bars?", 1e5],
    ["dyn(es?)?(/cm2|cm-2)", 0.1],
  ],
  "s": [
    ["s|secs?|seconds?", 1],
    ["ms|msecs?|milliseconds?", 1e-3],
    ["us|microseconds?", 1e-6],
    ["ns|nanoseconds?", 1e-9],
    ["mins?|minutes?", 60],
    ["h|hrs?|hours?", 3600],
    ["d|days?", 86400],
    ["weeks?", 604800],
  ],
};

/** The size of some units in SI units, or `undefined` if they measure something else. */
export function sizeIn(target: SiUnits, units: string): number | undefined {
  const plain = units.toLowerCase().replace("²", "2").replace("⁻¹", "-1").replace(/[\s*^._]/g, "");
  return SIZES[target].find(([spelling]) => new RegExp(`^(${spelling})$`).test(plain))?.[1];
}

/** The factor that takes a quantity to SI units. One without units is taken to be in them. */
export function factorTo(target: SiUnits, units: string, name: string, check: Checks): number {
  // Heights often name their datum, as in "m above sea level" and "cm NAP".
  const bare = units.replace(/\s+(above|below|relative|rel\.|\(|MSL).*/i, "");
  const size = units.trim() === "" ? 1 : sizeIn(target, bare) ?? sizeIn(target, bare.replace(DATUM, ""));
  if (size !== undefined) return size;
  throw check.range(
    `${name} is in ${show(units)}, which cannot be converted to ${target}; if it is the right quantity, convert it ` +
      `with .map((value) => …, { units: "${target}" })`,
  );
}

/**
 * What a user gave as `bed` or `depth`, in metres and with the sign of that option. A field's own units and `positive`
 * are honoured; numbers and functions come back as they are.
 *
 * @param positive "up" for a bed, "down" for a depth.
 */
export function asRelief<T>(value: T, positive: "up" | "down", name: string, check: Checks): T {
  if (!(value instanceof Field || value instanceof MeshField)) return value;
  const factor = factorTo("m", value.units, name, check) * ((value.positive ?? positive) === positive ? 1 : -1);
  if (factor === 1) return value;
  if (Math.abs(factor) > 1 && valuesOf(value).some((height) => Math.abs(factor * height) > HIGHEST)) {
    throw check.range(
      `${name} is marked as in ${show(value.units)}, which makes it more than ${HIGHEST} m; if it has been converted ` +
        'already, say so with .map((value) => value, { units: "m" })',
    );
  }
  const changes = { values: valuesOf(value).map((height) => factor * height), units: "m", positive };
  if (value instanceof Field) return derive(value, changes) as T;
  return new MeshField(value.mesh, { location: value.location, name: value.name, ...changes }) as T;
}
