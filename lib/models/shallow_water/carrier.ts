/** Options that are given over real positions, carried over to a grid of unit squares that stand for scattered points. */
import {
  asRelief,
  boxOf,
  checkedVarying,
  DEGREE,
  EARTH_ROTATION,
  Field,
  Forcing,
  formatPoint,
  MeshField,
  pointSampler,
  type Quantity,
  Series,
  type StructuredGrid,
  type VaryingQuantity,
  waterMask,
} from "../../grids/mod.ts";
import { type Checks, mapValues } from "../../support/mod.ts";
import { checkedFriction, type Forces, listed, type Parameters, readForces } from "../sea/mod.ts";
import { type ShallowWaterOptions, WIND_DIVISORS } from "./options.ts";
import { type Relief, requireWater } from "./relief.ts";

/** The options that curvilinear grids and finite elements both take. */
export const CARRIED_OPTIONS = [
  ...["bed", "depth", "minimumDepth", "linear", "windDivisor", "drag", "linearDrag", "viscosity", "initial"],
  ...["gravity", "density", "coriolis", "windStress", "airPressure", "referencePressure", "rain", "boundaries"],
];

/** The kinds of boundary that both take. */
export const CARRIED_KINDS = ["wall", "level", "velocity", "discharge", "incoming", "flather", "radiation"];

/** The real points. */
export interface Sites {
  /** Positions that span them all. */
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly geographic: boolean;
  /** The one that a point among the squares stands for. */
  position(i: number, j: number): [number, number];
}

/** The options about the water itself, checked, as quantities over the squares. */
export interface CarriedWater {
  readonly linear: boolean;
  readonly windDivisor: "H" | "h";
  readonly initial: Readonly<Record<"eta" | "u" | "v", Quantity>>;
  readonly friction: { readonly drag: Quantity; readonly linearDrag: Quantity; readonly viscosity: number };
  /** A line for the model's description. */
  readonly summary: string;
}

/** See the module's summary. */
export class Carrier {
  constructor(readonly sites: Sites, readonly squares: StructuredGrid, readonly check: Checks) {}

  /** A quantity for use at the middles of the squares. It is not read on land. */
  steady(name: string, quantity: unknown): Quantity {
    const { sites, check } = this, [mask, [width]] = [waterMask(this.squares), this.squares.size];
    const read = pointSampler(check, name, quantity, sites.geographic);
    if (typeof quantity === "number") return quantity;
    return (i, j) => mask?.[Math.floor(j) * width + Math.floor(i)] === 0 ? NaN : read(...sites.position(i, j));
  }

  #varying(name: string, given: VaryingQuantity | undefined): VaryingQuantity | undefined {
    if (given === undefined || given instanceof MeshField) return given && this.steady(name, given);
    const value = checkedVarying(this.check, name, given, boxOf(this.sites));
    if (!(value instanceof Forcing)) return value instanceof Series ? value : this.steady(name, value);
    const { frames } = value;
    return new Forcing({ ...frames, frame: (time) => this.steady(`${name} at t = ${time} s`, frames.frame(time, 2)) });
  }

  /** The options for `readRelief`. A bed or depth from a field stays a field, and is missing where that is. */
  relief(options: ShallowWaterOptions): Pick<ShallowWaterOptions, "bed" | "depth" | "minimumDepth"> {
    const { sites, check, squares: { x, y } } = this;
    const [bed, depth] = (["bed", "depth"] as const).map((name) => {
      const relief: unknown = asRelief(options[name], name === "bed" ? "up" : "down", name, check);
      if (relief === undefined) return undefined;
      if (!(relief instanceof Field || relief instanceof MeshField)) return this.steady(name, relief);
      const read = pointSampler(check, name, relief, sites.geographic, true);
      return new Field({ x, y, values: y.flatMap((j) => x.map((i) => read(...sites.position(i, j)))) });
    });
    return { bed, depth, minimumDepth: options.minimumDepth };
  }

  /** As `readForces`. */
  forces(options: ShallowWaterOptions, parameters: Parameters, open: boolean): Forces {
    const earth = (_: number, y: number): number => 2 * EARTH_ROTATION * Math.sin(y * DEGREE);
    const wind = this.check.options(options.windStress ?? {}, ["x", "y"], "windStress");
    const carried = {
      coriolis: this.steady("coriolis", options.coriolis ?? (this.sites.geographic ? earth : 0)),
      windStress: mapValues(wind, (stress, key) => this.#varying(`windStress.${key}`, stress)),
      airPressure: this.#varying("airPressure", options.airPressure),
      rain: this.#varying("rain", options.rain),
    };
    return readForces({ ...options, ...carried }, parameters, open, this.check);
  }

  /** The start and the friction. */
  water(options: ShallowWaterOptions, relief: Relief): CarriedWater {
    const { check, sites, squares } = this;
    const linear = check.boolean("linear", options.linear ?? false);
    const start = check.options(options.initial ?? {}, ["eta", "u", "v"], "initial");
    const [eta, u, v] = (["eta", "u", "v"] as const).map((key) => this.steady(`initial.${key}`, start[key] ?? 0));
    if (!linear && relief.minimumDepth === 0) {
      requireWater(relief, eta, check, (i, j) => formatPoint(...sites.position(i, j)));
    }
    const [drag, linearDrag] = Object.entries({ drag: relief.real && !linear ? 0.0025 : 0, linearDrag: 0 })
      .map(([name, usual]) =>
        checkedFriction(squares, name, this.steady(name, options[name as "drag"] ?? usual), check)
      );
    const viscosity = check.number("viscosity", options.viscosity ?? 0, { min: 0 });
    return {
      ...{ linear, initial: { eta, u, v }, friction: { drag, linearDrag, viscosity } },
      windDivisor: check.choice("windDivisor", options.windDivisor ?? "h", WIND_DIVISORS),
      summary: listed(["quadratic drag", drag, ""], ["linear drag", linearDrag, "1/s"], [
        "viscosity",
        viscosity,
        "m²/s",
      ]),
    };
  }
}
