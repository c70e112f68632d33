/** What the command line needs to know of each case. */
import * as cases from "../../cases/mod.ts";
import { days, hours, minutes } from "../../grids/mod.ts";
import { type Gauge, Model, type Problem } from "../../solvers/mod.ts";
import { type Checks, type Described, show, suggest } from "../../support/mod.ts";

/** A case in one line, how long it runs unless told, and a step for one that has no limit to take it from. */
type Entry = readonly [about: string, until: number | undefined, dt?: number];

/** Every case. One that gives its own duration has none here. */
export const CASE_LIST: Readonly<Record<keyof typeof cases, Entry>> = {
  doubleGyre: ["A wind-driven ocean basin (Klöwer 2017)", 30 * days],
  channelJet: ["A wavy jet on a beta plane (Grammeltvedt 1969)", 2 * days],
  williamson: ["Standard tests on the sphere (Williamson et al. 1992)", 5 * days],
  galewsky: ["An unstable jet on the sphere (Galewsky et al. 2004)", 6 * days],
  shearWaves: ["Gravity waves in a sheared wind (Durran and Blossey 2012)", 3000],
  quarterAnnulus: ["A tide in a quarter annulus (Lynch and Gray 1978)", 2 * 44712],
  circularLake: ["An internal Kelvin wave in a stratified lake (Beletsky et al. 1997)", 5 * days],
  lockExchange: ["Gravity currents after a lock is opened", 12 * hours],
  rotatingDisk: ["A hump carried once round a circle (Kim 2003)", 2 * Math.PI],
  stokesFlow: ["A hump drawn out by creeping flow past a sphere (Kim 2003)", 5],
  annulusPatch: ["A patch in a vortex, on cut cells (Sukhinov et al. 2022)", 5],
  soilDumping: ["A plume of dumped soil (Sukhinov et al. 2022)", 15 * minutes],
  doswellFront: ["A front wound up by a vortex, on triangles (Doswell 1984)", 4],
  warmBubble: ["A warm bubble rises in compressible air, on triangles (Ahmad et al. 2005)", 217],
  burgers: ["A sine wave that breaks into a shock", 0.3],
  lidDrivenCavity: ["Flow in a box with a moving lid (Ghia et al. 1982)", 10],
  reactionDiffusion: ["Reaction and diffusion with an exact solution", 1, 0.05],
  epitaxy: ["Molecular beam epitaxy with slope selection", 1, 0.01],
  nonReflectingWave: ["A slow instability at an open boundary (Gao et al. 2016)", 25, 0.05],
  garvin: ["An explosion under a free surface (Garvin 1956)", undefined],
  discontinuousGrid: ["Seismic waves on a 3:1 grid (Gao et al. 2016)", undefined],
  schwarzschildOrbit: ["A circular orbit round a black hole (New et al. 1998)", 1000, 0.1],
  kasner: ["Kasner's empty universe (New et al. 1998)", 30, 0.1],
  gowdy: ["Gravitational waves in Gowdy's universe (New et al. 1998)", 2, 0.005],
};

/** A case, ready to run. */
export interface BuiltCase {
  readonly name: string;
  readonly about: string;
  readonly subject: Model | (Described & Problem);
  readonly until: number;
  readonly dt: number | undefined;
  readonly gauges: Readonly<Record<string, Gauge>>;
}

/** Builds the case of a name, in which letter case and dashes do not matter. */
export function buildCase(typed: string, options: object, check: Checks): BuiltCase {
  const names = Object.keys(CASE_LIST) as (keyof typeof cases)[];
  const name = names.find((one) => one.toLowerCase() === typed.toLowerCase().replace(/[-_ ]/g, ""));
  if (!name) throw check.range(`no case is called ${show(typed)}; ${suggest(typed, names)}`);
  const [about, until, dt] = CASE_LIST[name];
  const made = (cases[name] as (options: object) => Described)(options);
  const own: Partial<BuiltCase> & { model?: Model } = made instanceof Model ? { model: made } : made as object;
  const subject = own.model ?? made as Described & Problem;
  return { name, about, subject, until: until ?? own.until!, dt, gauges: own.gauges ?? {} };
}
