/** The material of each cell of a grid, and what the staggered points take from it. */
import {
  CENTRE,
  formatPosition,
  onEdge,
  type Place,
  positions,
  sampleQuantity,
  type StructuredGrid,
} from "../../grids/mod.ts";
import { type Checks, formatNumber } from "../../support/mod.ts";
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
 * Densities are averaged onto the faces and rigidities harmonically onto the corners, with empty cells above the
 * surface (Zeng, Xia, Miller and Tsoflias 2012). A level surface may also halve a row of cells (Mittet 2002).
 */
export class Medium {
  /** The share of each cell that lies under the surface: 0, 1/2 or 1. */
  readonly #fill: Float64Array;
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
    grid.x.forEach((x, i) => {
      const [top, bases] = [surface?.(x) ?? Infinity, layers.map(({ base }) => base(x))];
      for (let j = 0; j < ny; j++) {
        const share = Math.min(Math.max((top - grid.y[j]) / height + 0.5, 0), 1);
        this.#fill[j * nx + i] = level ? Math.round(2 * share) / 2 : Math.round(share);
        owner[j * nx + i] = this.#fill[j * nx + i] > 0 ? bases.findIndex((base) => grid.y[j] > base) : -1;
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
        this.#density[at] = density * this.#fill[at];
        this.#mu[at] = density * vs * vs;
        this.#lambda[at] = density * (vp * vp - 2 * vs * vs);
        if (vp > this.fastest.vp) Object.assign(this.fastest, { vp, vs, density });
        slowest = Math.min(slowest, vs || vp);
      }
    });
    this.slowest = slowest;
  }

  /** The index of a cell, which may lie beyond the grid. */
  #cell(i: number, j: number): number {
    const nx = this.#nx, ny = this.#ny;
    if (i < 0 || i >= nx) i = this.grid.periodic[0] ? (i % nx + nx) % nx : i < 0 ? 0 : nx - 1;
    if (j < 0 || j >= ny) j = this.grid.periodic[1] ? (j % ny + ny) % ny : j < 0 ? 0 : ny - 1;
    return j * nx + i;
  }

  /** The mean of a cell value over the two cells that share a face. */
  #onFace(values: Float64Array, place: Place, i: number, j: number): number {
    return (values[this.#cell(i, j)] + values[this.#cell(i - (place & 1), j - (place >> 1))]) / 2;
  }

  /** Whether the surface runs through the centres of a row of cells. */
  get halved(): boolean {
    return this.#fill.includes(0.5);
  }

  /** The share of a cell that holds material. */
  fill(i: number, j: number): number {
    return this.#fill[this.#cell(i, j)];
  }

  /** The density at a face, kg/m³. */
  density(place: Place, i: number, j: number): number {
    // A halved row has its centres on the surface, so all its mass lies with the face below.
    if (place === 2 && this.fill(i, j - 1) === 0.5) return 0;
    const halved = place === 2 && this.fill(i, j) === 0.5;
    return this.#onFace(this.#density, place, i, j) + (halved ? this.#density[this.#cell(i, j)] / 2 : 0);
  }

  /** What a cell's normal strains give: sxx from exx, either from the other, and syy from eyy, Pa. */
  stiffness(which: "xx" | "xy" | "yy", i: number, j: number): number {
    const at = this.#cell(i, j), lambda = this.#lambda[at], mu = this.#mu[at];
    if (this.#fill[at] === 0.5) return which === "xx" ? 2 * mu * (lambda + mu) / (lambda + 2 * mu) : 0;
    return which === "xy" ? lambda : lambda + 2 * mu;
  }

  /** A cell's energy per unit square of sxx + syy, or of sxx − syy, 1/Pa. */
  compliance(which: "sum" | "difference", i: number, j: number): number {
    const at = this.#cell(i, j), modulus = this.#mu[at] + (which === "sum" ? this.#lambda[at] : 0);
    return modulus > 0 ? 1 / (8 * modulus * this.#fill[at]) : 0;
  }

  /** The rigidity at a corner, Pa: zero where it touches fluid or empty space. */
  rigidity(i: number, j: number): number {
    const mu = this.#mu;
    return 4 / (1 / mu[this.#cell(i, j)] + 1 / mu[this.#cell(i - 1, j)] + 1 / mu[this.#cell(i, j - 1)] +
      1 / mu[this.#cell(i - 1, j - 1)]);
  }

  /** Whether a velocity and its two neighbours along an axis lie in like material, as a wide stencil needs. */
  isSmooth(place: Place, axis: number, i: number, j: number): boolean {
    let least = Infinity, most = 0, solid = 0;
    for (let k = -1; k <= 1; k++) {
      const column = i + k * (1 - axis), row = j + k * axis, density = this.density(place, column, row);
      least = Math.min(least, density);
      most = Math.max(most, density);
      solid += Math.sign(this.#onFace(this.#mu, place, column, row));
    }
    return most < SHARP_CONTRAST * least && solid % 3 === 0;
  }

  /** Whether a point lies in the material or on its surface. */
  holds(place: Place, i: number, j: number): boolean {
    if (place === CENTRE) return this.fill(i, j) > 0;
    if (place !== 3) return this.density(place, i, j) > 0;
    return this.density(2, i, j) + this.density(2, i - 1, j) > 0;
  }

  /** Whether a point has an equation of its own, rather than a value that a wall or the surface dictates. */
  #isFree(place: Place, i: number, j: number): boolean {
    const inside = [i, j].every((index, axis) =>
      this.grid.periodic[axis] || (index >= Number(onEdge(place, axis)) && index < this.grid.size[axis])
    );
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
