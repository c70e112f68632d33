/** The material of each cell of a grid, and what the staggered points take from it. */
import {
  CENTRE,
  formatPosition,
  onEdge,
  type Place,
  positions,
  sampleQuantity,
  shapeAt,
  type StructuredGrid,
} from "../../grids/mod.ts";
import { extended } from "../../kernels/mod.ts";
import { type Checks, formatNumber } from "../../support/mod.ts";
import { coverAt } from "./cover.ts";
import type { Layer, Settings } from "./settings.ts";

/** Beyond this ratio of densities a wide stencil would let the light side shorten the stable step. */
const SHARP_CONTRAST = 20;

/** A point of the grid, and its weight in an interpolation. */
export type Knot = readonly [i: number, j: number, weight: number];

function requirePhysical(check: Checks, { label }: Layer, values: readonly number[], where: () => string): void {
  const [vp, vs, density] = values;
  if (density > 0 && vs >= 0 && vp > vs * Math.sqrt(4 / 3)) return;
  const name = !(density > 0) ? "density" : vs < 0 ? "vs" : "vp";
  const need = name === "density"
    ? "be positive (for empty space, give surface)"
    : name === "vs"
    ? "be positive, or 0 in a fluid"
    : `exceed 2/√3 times vs, here ${formatNumber(vs * Math.sqrt(4 / 3))} m/s, or the bulk modulus is not positive`;
  throw check.range(`${label}.${name} is ${formatNumber({ vp, vs, density }[name])} at ${where()}; it must ${need}`);
}

function lagrange(nodes: readonly number[], at: number): number[] {
  return nodes.map((own) => nodes.reduce((all, other) => other === own ? all : all * (at - other) / (own - other), 1));
}

/**
 * Densities are averaged onto the faces and rigidities harmonically onto the corners. A level surface has empty cells
 * above it (Zeng, Xia, Miller and Tsoflias 2012), and may halve a row (Mittet 2002). Across a curved one mass and
 * stiffness fade with the share of solid (Tavelli et al. 2019). Either way a point carries that share of its stress.
 */
export class Medium {
  /** The share of each cell that lies under the surface: 0, 1/2 or 1 if that is level. */
  readonly #fill: Float64Array;
  /** The same round each corner, under a curved surface. */
  readonly #cornerFill: Float64Array | undefined;
  readonly #density: Float64Array;
  readonly #lambda: Float64Array;
  readonly #mu: Float64Array;
  /** The material in which P waves are fastest. */
  readonly fastest = { vp: 0, vs: 0, density: 1 };
  /** The speed of the slowest wave, m/s. */
  readonly slowest: number;
  readonly #nx: number;
  readonly #ny: number;

  constructor(readonly grid: StructuredGrid, { layers, surface, level }: Settings, check: Checks) {
    const [nx, ny] = [this.#nx, this.#ny] = grid.size;
    [this.#fill, this.#density, this.#lambda, this.#mu] = [0, 1, 2, 3].map(() => new Float64Array(nx * ny));
    const [owner, height] = [new Int32Array(nx * ny), grid.spacing[1]];
    const curved = surface && !level ? coverAt(grid, surface, CENTRE) : undefined;
    this.#cornerFill = curved && coverAt(grid, surface!, 3);
    grid.x.forEach((x, i) => {
      const [top, bases] = [surface?.(x) ?? Infinity, layers.map(({ base }) => base(x))];
      for (let j = 0; j < ny; j++) {
        const share = Math.min(Math.max((top - grid.y[j]) / height + 0.5, 0), 1);
        this.#fill[j * nx + i] = curved?.[j * nx + i] ?? Math.round(2 * share) / 2;
        owner[j * nx + i] = share >= (curved ? 0.5 : 0.25) ? bases.findIndex((base) => grid.y[j] > base) : -1;
      }
    });
    let slowest = Infinity;
    layers.forEach((layer, index) => {
      const needed = (i: number, j: number): boolean => owner[j * nx + i] === index;
      const [p, s, rho] = (["vp", "vs", "density"] as const)
        .map((key) => sampleQuantity(layer[key], grid, CENTRE, { name: `${layer.label}.${key}`, check, needed }));
      for (let at = 0; at < owner.length; at++) {
        if (owner[at] !== index) continue;
        const vp = p[at], vs = s[at], density = rho[at];
        const where = (): string => formatPosition(grid, grid.x[at % nx], grid.y[Math.floor(at / nx)]);
        requirePhysical(check, layer, [vp, vs, density], where);
        this.#density[at] = density;
        this.#mu[at] = density * vs * vs;
        this.#lambda[at] = density * (vp * vp - 2 * vs * vs);
        if (vp > this.fastest.vp) Object.assign(this.fastest, { vp, vs, density });
        slowest = Math.min(slowest, vs || vp);
      }
    });
    this.slowest = slowest;
    // The material just under a curved surface goes on above it.
    for (const values of curved ? [this.#density, this.#lambda, this.#mu] : []) {
      for (let at = nx; at < owner.length; at++) if (owner[at] < 0) values[at] = values[at - nx];
    }
  }

  /** The index of a cell, which may lie beyond the grid. */
  #cell(i: number, j: number): number {
    const nx = this.#nx, ny = this.#ny;
    if (i < 0 || i >= nx) i = extended(i, nx, this.grid.periodic[0]);
    if (j < 0 || j >= ny) j = extended(j, ny, this.grid.periodic[1]);
    return j * nx + i;
  }

  /** The mean of a cell value over the two cells that share a face. */
  #onFace(values: Float64Array, place: Place, i: number, j: number): number {
    return (values[this.#cell(i, j)] + values[this.#cell(i - (place & 1), j - (place >> 1))]) / 2;
  }

  /** Whether the surface runs through the centres of a row of cells. */
  get halved(): boolean {
    return !this.fades && this.#fill.includes(0.5);
  }

  /** Whether the surface is a curve, across which the material fades. */
  get fades(): boolean {
    return this.#cornerFill !== undefined;
  }

  /** The share of a cell that holds material. */
  fill(i: number, j: number): number {
    return this.#fill[this.#cell(i, j)];
  }

  /** The share of its stress that a centre or a corner carries. */
  carried(place: Place, i: number, j: number): number {
    if (place === CENTRE || !this.#cornerFill) return place === CENTRE ? this.fill(i, j) : 1;
    const periodic = this.grid.periodic[0], columns = this.#nx + Number(!periodic);
    return this.#cornerFill[extended(j, this.#ny + 1, false) * columns + extended(i, columns, periodic)];
  }

  /** The share of a face's surroundings that holds material, under a curved surface. */
  #faceFill(place: Place, i: number, j: number): number {
    const cells = this.#onFace(this.#fill, place, i, j), at = this.#cell(i, j);
    const corners = (this.carried(3, i, j) + this.carried(3, i + (place >> 1), j + (place & 1))) / 2;
    // Mass in proportion to the stiffness that pulls on the face keeps the stable step of the interior.
    return cells + (corners - cells) * this.#mu[at] / (this.#lambda[at] + 2 * this.#mu[at]);
  }

  /** The mass at a face over the volume of a cell, kg/m³. */
  density(place: Place, i: number, j: number): number {
    const mean = this.#onFace(this.#density, place, i, j);
    if (this.fades) return mean * this.#faceFill(place, i, j);
    // A halved row has its centres on the surface, so all its mass lies with the face below.
    if (place === 2) return this.fill(i, j - 1) === 0.5 ? 0 : mean;
    return mean * this.fill(i, j);
  }

  /** What a cell's normal strains give: sxx from exx, either from the other, and syy from eyy, Pa. */
  stiffness(which: "xx" | "xy" | "yy", i: number, j: number): number {
    const at = this.#cell(i, j), lambda = this.#lambda[at], mu = this.#mu[at];
    const fill = this.#fill[at];
    if (fill === 0.5 && !this.fades) return which === "xx" ? 2 * mu * (lambda + mu) / (lambda + 2 * mu) : 0;
    return fill * (which === "xy" ? lambda : lambda + 2 * mu);
  }

  /** A cell's energy per unit square of sxx + syy, or of sxx − syy, 1/Pa. */
  compliance(which: "sum" | "difference", i: number, j: number): number {
    const at = this.#cell(i, j), modulus = this.#mu[at] + (which === "sum" ? this.#lambda[at] : 0);
    return modulus * this.#fill[at] > 0 ? 1 / (8 * modulus * this.#fill[at]) : 0;
  }

  /** The rigidity at a corner, Pa: zero where it touches fluid or empty space. */
  rigidity(i: number, j: number): number {
    const mu = this.#mu;
    return 4 * this.carried(3, i, j) /
      (1 / mu[this.#cell(i, j)] + 1 / mu[this.#cell(i - 1, j)] + 1 / mu[this.#cell(i, j - 1)] +
        1 / mu[this.#cell(i - 1, j - 1)]);
  }

  /** Makes the test of whether a velocity and its two neighbours along an axis lie in like material, as a wide stencil needs. */
  smoothness(place: Place): (axis: number, i: number, j: number) => boolean {
    const [width, height] = shapeAt(this.grid, place).map((count) => count + 2);
    const [density, solid] = [new Float64Array(width * height), new Uint8Array(width * height)];
    for (let j = -1, at = 0; j < height - 1; j++) {
      for (let i = -1; i < width - 1; i++, at++) {
        density[at] = this.fades && this.#faceFill(place, i, j) < 1 ? 0 : this.density(place, i, j);
        solid[at] = Math.sign(this.#onFace(this.#mu, place, i, j));
      }
    }
    return (axis, i, j) => {
      const at = (j + 1) * width + i + 1, step = axis === 0 ? 1 : width;
      const a = density[at - step], b = density[at], c = density[at + step];
      const mixed = solid[at - step] !== solid[at] || solid[at + step] !== solid[at];
      return !mixed && Math.max(a, b, c) < SHARP_CONTRAST * Math.min(a, b, c);
    };
  }

  /** Whether a point lies in the material or on its surface. */
  holds(place: Place, i: number, j: number): boolean {
    if (this.fades) return (place % 3 === 0 ? this.carried(place, i, j) : this.#faceFill(place, i, j)) > 0.499;
    if (place === CENTRE) return this.fill(i, j) > 0;
    if (place !== 3) return this.density(place, i, j) > 0;
    return this.density(2, i, j) + this.density(2, i - 1, j) > 0;
  }

  /** Whether a point has an equation of its own, rather than a value that a wall or the surface dictates. */
  #isFree(place: Place, i: number, j: number): boolean {
    const inside = [i, j].every((index, axis) =>
      this.grid.periodic[axis] || (index >= Number(onEdge(place, axis)) && index < this.grid.size[axis])
    );
    if (inside && this.fades) return this.holds(place, i, j);
    if (!inside || place === CENTRE) return inside && this.fill(i, j) === 1;
    return place === 3 ? this.fill(i, j) * this.fill(i - 1, j) > 0 : this.holds(place, i, j);
  }

  /** The weights of cubic interpolation at a position, from the nearest free points. Empty if there are none. */
  knots(place: Place, position: readonly number[]): Knot[] {
    const { grid } = this;
    const [u, v] = position.map((value, axis) => (value - positions(grid, place, axis)[0]) / grid.spacing[axis]);
    const nearest = (at: number, usable: (index: number) => boolean): number[] =>
      Array.from({ length: 14 }, (_, k) => Math.floor(at) - 6 + k).filter(usable)
        .sort((a, b) => Math.abs(a - at) - Math.abs(b - at)).slice(0, 4);
    const rowsOf = (i: number): number[] => nearest(v, (j) => this.#isFree(place, i, j));
    const columns = nearest(u, (i) => rowsOf(i).length > 0);
    const wrapped = (index: number, count: number): number => (index % count + count) % count;
    return lagrange(columns, u).flatMap((across, k) => {
      const rows = rowsOf(columns[k]);
      return lagrange(rows, v)
        .map((along, m): Knot => [wrapped(columns[k], this.#nx), wrapped(rows[m], this.#ny), across * along]);
    }).filter(([, , weight]) => Math.abs(weight) > 1e-12);
  }
}
