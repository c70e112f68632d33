/** The ocean's prognostic arrays, and their values at the start. */
import {
  CENTRE,
  checkedQuantity,
  Field3D,
  formatPosition,
  type Place,
  positions,
  sampleQuantity,
} from "../../grids/mod.ts";
import { type Checks, formatNumber, show } from "../../support/mod.ts";
import type { Basin } from "./basin.ts";
import type { OceanOptions, VolumeQuantity } from "./options.ts";
import { readProfile } from "./profile.ts";
import { removeDivergence } from "./surface.ts";

/** What a scheme steps. `heat` and `salt` are the temperature and salinity times the stretch of their column. */
export const PROGNOSTIC: Readonly<Record<string, Place>> = { u: 1, v: 2, heat: CENTRE, salt: CENTRE, eta: CENTRE };

/** Values by name, level after level from the top, and zero where there is no water. One left out is all zero. */
export type OceanState = Readonly<Record<string, Float64Array | undefined>>;

function sampleVolume(basin: Basin, place: Place, name: string, given: VolumeQuantity, check: Checks): Float64Array {
  const { grid, depths: { [place]: depths } } = basin;
  const [x, y] = [positions(grid, place, 0), positions(grid, place, 1)];
  let valueAt: (x: number, y: number, z: number, depth: number) => number;
  if (typeof given === "number") valueAt = () => given;
  else if (typeof given === "function") valueAt = (x, y, z) => given(x, y, z);
  else if (given instanceof Field3D) {
    if (given.vertical) throw check.range(`${name} is not on levels of height; bring it back to them with onLevels`);
    // The middle of a level may lie under the bed that cuts it, where only a field on the same levels has a value.
    valueAt = (x, y, z, depth) => [z, Math.max(z, -depth)].map((at) => given.at(x, y, at)).find(Number.isFinite) ?? NaN;
  } else {
    const wet = basin.depths[CENTRE].filter((depth) => depth > 0);
    const [least, most] = [Math.min, Math.max].map((pick) => wet.reduce((a, b) => pick(a, b)));
    const lowest = Math.min(most, basin.middle(basin.count - 1) * basin.scale(most));
    const profile = readProfile(name, given, [-lowest, -basin.middle(0) * basin.scale(least)], check);
    valueAt = (_x, _y, z) => profile(z);
  }
  const values = new Float64Array(depths.length * basin.count);
  depths.forEach((depth, column) => {
    const [east, north] = [x[column % x.length], y[Math.floor(column / x.length)]];
    for (let level = 0, count = basin.levelsIn(depth); level < count; level++) {
      const z = -basin.middle(level) * basin.scale(depth);
      const value = values[level * depths.length + column] = valueAt(east, north, z, depth);
      if (Number.isFinite(value)) continue;
      throw check.range(
        `${name} is ${show(value)} at ${formatPosition(grid, east, north)}, z = ${formatNumber(z)} m; ` +
          "it must be a finite number wherever there is water",
      );
    }
  });
  return values;
}

/** The initial state. Under a rigid lid, the part of the flow that would lift the lid is taken out. */
export function readInitial(basin: Basin, given: OceanOptions["initial"], rigid: boolean, check: Checks): OceanState {
  const { temperature = 10, salinity = 35, u, v, eta = 0 } = check.options(
    given ?? {},
    ["temperature", "salinity", "u", "v", "eta"],
    "initial",
  );
  if (rigid && eta !== 0) {
    throw check.range('initial.eta cannot move a rigid lid; leave it out, or use surface: "implicit"');
  }
  const { grid, depths: [depths] } = basin;
  const level = sampleQuantity(checkedQuantity(check, "initial.eta", eta), grid, CENTRE, { name: "initial.eta", check })
    .map((value, column) => depths[column] > 0 ? value : 0);
  const dry = level.findIndex((value, column) => depths[column] > 0 && value <= -depths[column]);
  if (dry >= 0) {
    const where = formatPosition(grid, grid.x[dry % grid.x.length], grid.y[Math.floor(dry / grid.x.length)]);
    throw check.range(`initial.eta is ${formatNumber(level[dry])} m at ${where}, below the bed; raise it`);
  }
  const content = (name: string, value: VolumeQuantity): Float64Array => {
    const values = sampleVolume(basin, CENTRE, `initial.${name}`, value, check);
    for (let at = 0; eta !== 0 && at < values.length; at++) {
      values[at] *= 1 + level[at % level.length] / (depths[at % level.length] || 1);
    }
    return values;
  };
  const state = { heat: content("temperature", temperature), salt: content("salinity", salinity), eta: level };
  if (u === undefined && v === undefined) return state;
  const flow = [u, v].map((value, axis) => sampleVolume(basin, 1 << axis, `initial.${"uv"[axis]}`, value ?? 0, check));
  if (rigid) removeDivergence(basin, flow);
  return { ...state, u: flow[0], v: flow[1] };
}
