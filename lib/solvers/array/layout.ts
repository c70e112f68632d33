/** Where the values of an array model lie. */
import {
  Field,
  type Place,
  positions,
  shapeAt,
  type StructuredGrid,
  waterMask,
  waterTest,
  type Weights,
} from "../../grids/mod.ts";
import { type Checks, digest } from "../../support/mod.ts";
import type { Model } from "../model.ts";
import { placeGauge } from "../stencil/gauge.ts";

/** The points at which one field has values. */
export interface Points {
  /** The points in a row; all of them, where there are no rows. */
  readonly width: number;
  /** Where the point with an index lies. */
  position(index: number): readonly number[];
  /** Values at these points as a field, which may keep and change the array. */
  field(values: Float64Array, label: { name: string; units: string; time: number }): Field;
  /** Where a gauge stands, and the points that it reads. */
  gauge(name: string, position: readonly number[], check: Checks): { position: readonly number[]; weights: Weights };
}

/** The domain of an array model. */
export interface Layout {
  readonly domain: Model["domain"];
  /** What the domain is, in a few words. */
  readonly summary: string;
  readonly cells: number;
  readonly shape: Model["shape"];
}

/** What two models must share of their grids for one to go on from the other's state. */
export function gridShape(grid: StructuredGrid): Model["shape"] {
  const { size, origin, extent, periodic, geographic } = grid;
  const mask = waterMask(grid);
  return {
    "grid size": size.join("×"),
    "grid origin": `${origin.join(", ")} ${geographic ? "degrees" : "m"}`,
    "grid extent": extent.join(" × "),
    "periodic axes": periodic.join(", "),
    "land": mask ? `mask ${digest([mask])}` : "none",
  };
}

/** The layout of a structured grid with so many levels. */
export function gridLayout(grid: StructuredGrid, levels = 1): Layout {
  return {
    domain: grid,
    summary: grid.describe().headline,
    cells: grid.x.length * grid.y.length * levels,
    shape: { ...gridShape(grid), ...levels > 1 ? { levels: String(levels) } : {} },
  };
}

/** The points of a place on a structured grid, row after row. Fields are missing on land. */
export function gridPoints(grid: StructuredGrid, place: Place): Points {
  const [x, y, [width]] = [positions(grid, place, 0), positions(grid, place, 1), shapeAt(grid, place)];
  const present = waterTest(grid, place, "some");
  return {
    width,
    position: (index) => [x[index % width], y[Math.floor(index / width) % y.length]].slice(0, grid.dimensions),
    field(values, label): Field {
      for (let at = 0; waterMask(grid) && at < values.length; at++) {
        if (!present(at % width, Math.floor(at / width))) values[at] = NaN;
      }
      return new Field({ x, y, values, geographic: grid.geographic, period: grid.period, ...label });
    },
    gauge: (name, position, check) => placeGauge(grid, place, name, position, check),
  };
}
