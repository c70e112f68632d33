/** `deno task demo [page.html]`: a north-westerly gale over the North Sea, reported on one page. */
import { join, relative } from "node:path";
import { days, Field, gridOf, hours, plot, readGrid, report, run, Series, shallowWater } from "../../mod.ts";
import { formatDuration, formatNumber } from "../support/mod.ts";
import { command, located, ROOT } from "./command.ts";

/** The wind at 10 m, m/s: force 8 on the Beaufort scale. */
const WIND = 20;
/** Its stress, Pa, with the drag coefficient of Wu (1982). */
const STRESS = 1.225 * (0.8 + 0.065 * WIND) * 1e-3 * WIND ** 2;
const [RISE, LENGTH] = [6 * hours, 2 * days];

/** Points in the sea off these towns. */
const GAUGES = {
  "Aberdeen": [-1.9, 57.15],
  "Whitby": [-0.5, 54.6],
  "Lowestoft": [1.9, 52.5],
  "Hook of Holland": [3.9, 52.05],
  "Cuxhaven": [8.5, 53.95],
  "Esbjerg": [8.2, 55.45],
};

/** The highest value that each point has in any of some fields. */
function highest(fields: readonly Field[]): Field {
  const { x, y, units, geographic, values: { data } } = fields[0];
  const values = data.map((_, index) => Math.max(...fields.map((field) => field.values.data[index])));
  return new Field({ x, y, values, units, geographic, name: "level" });
}

await command(async () => {
  const [path = join(ROOT, "out", "demo.html"), ...others] = Deno.args.map(located);
  if (others.length > 0 || !path.endsWith(".html")) {
    throw new Error(`Cannot run the demo: it takes at most the path of a .html page, got "${Deno.args.join(" ")}"`);
  }
  const bed = (await readGrid(join(ROOT, "data", "north_sea.nc"))).crop({ x: [-4, 10], y: [51, 60] });
  const rising = (full: number): Series =>
    new Series({ time: [0, RISE, LENGTH], values: [0, full, full], units: "Pa" });
  const sea = shallowWater(gridOf(bed), {
    bed,
    windStress: { x: rising(STRESS / Math.SQRT2), y: rising(-STRESS / Math.SQRT2) },
    boundaries: { north: "radiation" },
  });
  const surge = await run(sea, {
    until: LENGTH,
    gauges: GAUGES,
    snapshots: { every: hours, fields: ["eta", "u", "v"] },
  });

  const peaks = Object.values(surge.gauges).map(({ name, time, values }) => {
    const level = Math.max(...values);
    return { name, level, time: time[values.indexOf(level)] };
  });
  const top = peaks.reduce((best, peak) => peak.level > best.level ? peak : best);
  const { volume, inflow } = surge.budgets;
  const gained = volume.values.map((value) => value - volume.values[0]);
  const residual = Math.max(...gained.map((value, index) => Math.abs(value - inflow.values[index]))) / volume.values[0];
  const inCubicKilometres = (values: readonly number[]): number[] => values.map((value) => value / 1e9);
  const findings = {
    surge: `The highest surge at a gauge is ${top.level.toFixed(2)} m, at ${top.name} after ${
      formatDuration(top.time, 2)
    }.`,
    volume: `The sea gains ${formatNumber(gained.at(-1)! / 1e9)} km³. Gain and inflow differ by at most ` +
      `${formatNumber(residual, 2)} of its volume.`,
    speed: `${surge.step} steps took ${formatDuration(surge.elapsed, 2)} on the ${surge.backend} back end with ` +
      `${surge.threads} thread${surge.threads > 1 ? "s" : ""}, at ${
        formatNumber(surge.speed / 1e6, 3)
      } million cell-steps/s.`,
  };

  const colour = { label: "level" };
  await report("A storm surge in the North Sea", [
    `A north-westerly gale of ${WIND} m/s rises over ${
      formatDuration(RISE)
    } and blows until the end of the second day. ` +
    findings.surge,
    { heading: "Surge maps" },
    plot([
      plot(surge, { title: "Level and current", colour, arrows: true }),
      plot(highest(surge.snapshots.map(({ fields }) => fields.eta)), { title: "Highest hourly level", contours: true }),
    ]),
    plot(surge.snapshots.filter((_, hour) => hour % 2 === 0), { title: "Level", colour, frameRate: 5 }),
    { heading: "Gauges" },
    plot(surge.gauges, { y: colour, width: 920, height: 300 }),
    {
      columns: ["gauge", "highest level (m)", "after (hours)"],
      rows: peaks.map(({ name, level, time }) => [name, Number(level.toFixed(2)), Math.round(time / hours)]),
    },
    { heading: "Volume budget" },
    `Water can enter only through the open northern side. ${findings.volume}`,
    plot({
      "gain in volume": new Series({ time: volume.time, values: inCubicKilometres(gained), units: "km³" }),
      "inflow": { x: inflow.time, y: inCubicKilometres(inflow.values), style: "points" },
    }, { y: { label: "volume" }, width: 920, height: 240 }),
    { heading: "Back end and speed" },
    findings.speed,
    surge,
    { heading: "Set-up" },
    "The case is idealised. The wind is the same everywhere, there is no tide and no change of air pressure, and the " +
    "Strait of Dover and the Skagerrak end in walls, which raises the surge in the Southern Bight. The relief has no dikes, " +
    "so land below sea level counts as sea.",
    sea,
    plot(bed, { title: "Relief" }),
    "Relief: ETOPO5, NOAA National Geophysical Data Center (1988), public domain.",
  ]).save(path);
  console.log([...Object.values(findings), `Wrote ${relative(located("."), path)}`].join("\n"));
  return 0;
});
