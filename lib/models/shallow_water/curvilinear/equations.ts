/**
 * The shallow-water equations on a C grid of any convex cells, as equation text on a grid of unit squares.
 *
 * The faces hold the covariant velocity: u is the velocity times a cell's extent along i, and v along j. A cell's
 * kinetic energy is h (A u² + 2 C u v + B v²) / 2, with A = g₂₂/J, B = g₁₁/J and C = −g₁₂/J for an area J. The
 * transports and the Bernoulli function are the derivatives of its sum, so that the equations conserve energy.
 */
import { AXES, type Segment, sumOf } from "../../sea/mod.ts";
import { memoryField, transport } from "../open_sides.ts";

/** The switches that change the text. */
export interface Form {
  readonly linear: boolean;
  readonly floored: boolean;
  readonly windDivisor: "H" | "h";
  /** The open stretches of the sides. */
  readonly openings: readonly Segment[];
  /** Whether water can come or go, and is counted. */
  readonly exchanges: boolean;
}

const METRIC = `
  J = handedness * (xAlong * yAcross - xAcross * yAlong)
  A = (xAcross * xAcross + yAcross * yAcross) / J
  B = (xAlong * xAlong + yAlong * yAlong) / J
  C = -(xAlong * xAcross + yAlong * yAcross) / J
  openX = ax(wet) == 1
  openY = ay(wet) == 1
  wetShare = ax(ay(wet))`;

const WEIGHT = ["A", "B"];
const inCells = ({ mark }: Segment, term: string): string => `(${mark} == 1 ? (${term}) : 0)`;
/** The condition that a side's level is held. */
const held = ({ mark, active }: Segment): string => `${mark} == 1 && ${active ?? "1 > 0"}`;

/**
 * A face on a side has either its own velocity, where the level is given, or else a given transport, which is zero
 * through a wall. The velocity that goes with a transport depends on that along the side, which on skew cells is how
 * the flow comes to follow the wall. `uMean` and `vMean` are the means over each cell's faces, with these included.
 */
function sides(openings: readonly Segment[]): string {
  const lines = AXES.map(({ index, X, u, low, high, mean }) => {
    const [own, weight, v] = [openings.filter(({ axis }) => axis === index), WEIGHT[index], AXES[1 - index].u];
    const levels = own.filter(({ kind }) => kind === "level");
    const overFaces = (some: readonly Segment[], term: (side: Segment) => string): string =>
      sumOf(some.map((side) => `${side.outward > 0 ? low : high}(${term(side)})`));
    const outflow = (side: Segment): string => {
      const free = `${side.width} * ${transport({ ...side, kind: "radiation", values: {} }, AXES[index])}`;
      const given = side.kind === "level" ? "0" : `${side.width} * ${transport(side, AXES[index])}`;
      return inCells(side, `${side.outward} * (${side.active ? `${side.active} ? ${given} : ${free}` : given})`);
    };
    const moving = (side: Segment, term: string): string => `(${held(side)} ? ${term} : 0)`;
    const velocity = (side: Segment): string => `${side.outward} * ${memoryField(side)}`;
    const levelFlow = (side: Segment): string => moving(side, `hc * (${weight} * ${velocity(side)} + C * ${v}Mean)`);
    return `
  closed${X} = 1 - ${mean}(open${X} ? 1 : 0) - ${sumOf(levels.map((side) => moving(side, "0.5")))}
  ${u}Known = ${mean}(${u}) + ${sumOf(levels.map((side) => moving(side, velocity(side))))} / 2
    + ${sumOf(own.map(outflow))} / (2 * max(hc, 1e-30) * ${weight})
  ${u}Mean = (${u}Known - closed${X} * C / ${weight} * ${v}Known) / (1 - closedX * closedY * C * C / (A * B))
  open${u.toUpperCase()} = ${overFaces(own, outflow)} + ${overFaces(levels, levelFlow)}
  // The mean over the faces that have no field of their own, squared and weighted.
  ${u}Rim = (${u}Mean - ${mean}(${u})) ** 2 / max(1 - ${mean}(open${X} ? 1 : 0), 0.5)`;
  });
  return lines.join("\n");
}

/** The rule for the outward velocity on a side whose level is given, half a cell from the middle of the cell. */
function levelRules({ openings }: Form): string {
  return [...Map.groupBy(openings.filter(({ kind }) => kind === "level"), memoryField)].map(([field, some]) => {
    const rates = some.map((side) => {
      const turning = side.axis === 0 ? "(B * vMean + C * uMean)" : "-(A * uMean + C * vMean)";
      return `(${held(side)} ? 2 * g * (eta - ${side.values.level})
        + ${side.outward} * (spin * ${turning} + push${
        AXES[side.axis].X
      } / hc) - lagged((linearDrag + drag * speed / hc) * ${field}) : 0)`;
    });
    return `dt(${field}) = ${sumOf(rates)}`;
  }).join("\n");
}

/** The whole text for one choice of switches. */
export function curvilinearEquations(form: Form): string {
  const { linear, floored, windDivisor, openings, exchanges } = form;
  const onOpenSide = openings.map(({ axis, outward, mark }) =>
    `${AXES[1 - axis].mean}(${outward > 0 ? AXES[axis].low : AXES[axis].high}(${mark}))`
  );
  return `${METRIC}
  h = H * wet ${linear ? "" : "+ eta"}
  hc = ${floored && !linear ? "max(h, thinnest * wet)" : "h"}
  ${sides(openings)}
  U = (openX ? ax(hc * A) * u + ax(hc * C * vMean) : 0) + openU
  V = (openY ? ay(hc * B) * v + ay(hc * C * uMean) : 0) + openV
  K2 = max(0, (A * (ax(u * u) + uRim) + B * (ay(v * v) + vRim) + 2 * C * uMean * vMean) / J)
  speed = sqrt(K2)

  // Rotation and circulation are counted from i towards j.
  spin = handedness * f
  cornerArea = max(ax(ay(J * wet)), 1e-30)
  circulation = (wetShare == 1 ? 1 : ${sumOf(onOpenSide)} != 0 ? 0 : slip) * (dx(v) - dy(u)) * max(wetShare, 0.25)
  q = (ax(ay(spin * J * wet)) ${linear ? "" : "+ circulation"}) / max(ax(ay(hc * J)), 1e-30)
  p = g * eta ${linear ? "" : "+ K2 / 2"} + g * airHead
  pushX = (windX * xAlong + windY * yAlong) / rho
  pushY = (windX * xAcross + windY * yAcross) / rho

  // The Laplacian is the gradient of the divergence less the curl of the vorticity, whose lower components need the metric.
  zeta = circulation / cornerArea
  spreading = div(U / max(ax(hc) / max(ax(wet), 0.5), 1e-30), V / max(ay(hc) / max(ay(wet), 0.5), 1e-30)) / J
  mixU = dx(spreading) - ax(B) * dy(zeta) - ax(C * ay(dx(zeta)))
  mixV = dy(spreading) + ay(A) * dx(zeta) + ay(C * ax(dy(zeta)))

  dt(u) = ay(q * ax(V)) - dx(p) + ax(pushX) / ax(${windDivisor === "H" ? "H" : "hc"})
    - lagged((ax(linearDrag * wet) + ax(drag * speed) / ax(hc)) * u - viscosity * mixU)
  dt(v) = -ax(q * ay(U)) - dy(p) + ay(pushY) / ay(${windDivisor === "H" ? "H" : "hc"})
    - lagged((ay(linearDrag * wet) + ay(drag * speed) / ay(hc)) * v - viscosity * mixV)
  dt(eta) = rain - div(U, V) / J
  ${exchanges ? "dt(entered) = rain * J - div(openU, openV)" : ""}
  ${levelRules(form)}

  eastward = handedness * (yAcross * uMean - yAlong * vMean) / J
  northward = handedness * (xAlong * vMean - xAcross * uMean) / J
  vorticity = handedness * ax(ay(zeta))
  column = J * (H + eta)
  kinetic = rho / 2 * hc * K2 * J / waterArea
  potential = rho * g / 2 * eta * eta * J / waterArea
  energy = kinetic + potential
  // The analysis tries the cells in which a parameter is extreme, and this one is so where the step is shortest.
  crossingRate = waveRate`;
}
