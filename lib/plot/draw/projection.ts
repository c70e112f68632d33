/** Maps in a projection. Their marks are carried into the projected plane, and are then drawn like any others. */
// @ts-types="npm:@types/d3-geo@3.1.0"
import * as geo from "npm:d3-geo@3.1.2";
import { DEGREE, Field, weightedSum, weightsAt } from "../../grids/mod.ts";
import type { Chart, Lattice, Mark, Projection } from "../../support/mod.ts";
import { element } from "../markup.ts";
import type { Area, Point } from "./area.ts";
import type { Range } from "./scales.ts";

const MAKERS: Record<Projection["type"], () => geo.GeoProjection> = {
  "orthographic": geo.geoOrthographic,
  "stereographic": () => geo.geoStereographic().clipAngle(90),
  "equal-earth": geo.geoEqualEarth,
  "mercator": geo.geoMercator,
};

const NOWHERE: Point = [NaN, NaN];

const middles = (count: number): number[] => Array.from({ length: count }, (_, index) => index + 0.5);

/** A projection fitted to a region. Its plane is measured in pixels from the bottom left. */
export class Globe {
  readonly #projection: geo.GeoProjection;
  readonly #shown: geo.GeoPermissibleObjects;
  readonly #graticule: geo.GeoPermissibleObjects;
  /** Height over width of the map. */
  readonly ratio: number;

  constructor({ type, centre }: Projection, [west, east]: Range, [south, north]: Range) {
    const whole = east - west > 350 && north - south > 150;
    const azimuthal = type === "orthographic" || type === "stereographic";
    const middle = whole && type === "stereographic" ? [0, 90] : [(west + east) / 2, (south + north) / 2];
    const [longitude, latitude] = centre ?? middle;
    this.#projection = MAKERS[type]().rotate([-longitude, azimuthal ? -latitude : 0]);
    const [low, high] = [Math.max(south, -90), Math.min(north, 90)];
    const steps = Array.from({ length: 61 }, (_, index) => index / 60);
    const coordinates = steps.flatMap((a) => steps.map((b) => [west + a * (east - west), low + b * (high - low)]));
    const region = { type: "MultiPoint" as const, coordinates };
    const seen = geo.geoPath(this.#projection).bounds(region).flat().every(Number.isFinite);
    this.#shown = whole || !seen ? { type: "Sphere" } : region;
    const [[left, top], [right, bottom]] = geo.geoPath(this.#projection).bounds(this.#shown);
    this.ratio = (bottom - top) / (right - left);
    const step = [0.1, 0.5, 1, 2, 5, 10, 15].find((size) => Math.max(east - west, north - south) < 8 * size) ?? 30;
    const lines = geo.geoGraticule().step([step, step]);
    this.#graticule = (step < 30 ? lines.extent([[west, low], [east, high]]).precision(step / 4) : lines)();
  }

  /** Charts with their marks in the plane of a plotting area. */
  project(charts: readonly Chart[], { width, height }: Area): Chart[] {
    const projection = this.#projection.fitExtent([[1, 1], [width - 1, height - 1]], this.#shown);
    const forward = (longitude: number, latitude: number): Point => {
      let found = NOWHERE;
      const point = (x: number, y: number): void => void (found = [x, height - y]);
      // Unlike a plain call, a stream leaves out what lies behind the globe.
      projection.stream({ point } as geo.GeoStream).point(longitude, latitude);
      return found;
    };
    const inverse = (x: number, y: number): Point => {
      const [longitude, latitude] = projection.invert!([x, height - y]) ?? NOWHERE;
      const back = forward(longitude, latitude);
      return Math.hypot(back[0] - x, back[1] - y) < 0.01 ? [longitude, latitude] : NOWHERE;
    };
    const [x, y] = [middles(width), middles(height)];
    const positions = y.flatMap((up) => x.map((across) => inverse(across, up)));
    const resampled = (mark: Lattice): Lattice & { covered: Uint8Array } => {
      const field = new Field({ x: mark.x, y: mark.y, values: mark.values, geographic: true });
      const covered = new Uint8Array(width * height);
      const values = new Float64Array(width * height).map((_, pixel) => {
        const [longitude, latitude] = positions[pixel];
        const weights = Number.isNaN(longitude) ? undefined : weightsAt(field, longitude, latitude);
        covered[pixel] = Number(weights !== undefined);
        return weightedSum(field.values.data, weights ?? []);
      });
      return { x, y, values, covered };
    };
    const carried = (mark: Mark): Mark[] => {
      if (mark.type === "raster" || mark.type === "contours" || mark.type === "region") {
        return [{ ...mark, ...resampled(mark) }];
      }
      if (mark.type === "rule") return [];
      if (mark.type === "place") {
        const [x, y] = forward(mark.x, mark.y);
        return [{ ...mark, x, y }];
      }
      if (mark.type === "arrows") {
        const vector = (x: number, y: number): Point => {
          const [longitude, latitude] = inverse(x, y);
          const [u, v] = Number.isNaN(longitude) ? NOWHERE : mark.vector(longitude, latitude);
          const speed = Math.hypot(u, v);
          if (!(speed > 0)) return [u, v];
          const ahead = forward(
            longitude + 1e-3 * u / speed / Math.cos(latitude * DEGREE),
            latitude + 1e-3 * v / speed,
          );
          const here = forward(longitude, latitude);
          const angle = Math.atan2(ahead[1] - here[1], ahead[0] - here[0]);
          return [speed * Math.cos(angle), speed * Math.sin(angle)];
        };
        return [{ ...mark, vector }];
      }
      const points = Array.from(mark.x, (longitude, index) => forward(longitude, mark.y[index]));
      const isCut = (a: number, b: number): boolean =>
        Math.abs(points[a][0] - points[b][0]) > width / 2 && !projection.clipAngle();
      if (mark.type === "triangles") {
        const corners = Array.from(mark.corners, (corner, at) => {
          const [a, b, c] = [0, 1, 2].map((k) => mark.corners[at - at % 3 + k]);
          return isCut(a, b) || isCut(b, c) || isCut(a, c) ? a : corner;
        });
        return [{ ...mark, corners, land: false, x: points.map(([x]) => x), y: points.map(([, y]) => y) }];
      }
      const broken = points.flatMap((point, index) =>
        index > 0 && isCut(index - 1, index) ? [NOWHERE, point] : [point]
      );
      return [{ ...mark, x: broken.map(([x]) => x), y: broken.map(([, y]) => y) }];
    };
    return charts.map((chart) => ({ ...chart, marks: chart.marks.flatMap(carried) }));
  }

  /** The graticule and the edge of the globe, as last projected. */
  outline(): string {
    const path = geo.geoPath(this.#projection).digits(1);
    return element(
      "g",
      { "aria-label": "graticule", "fill": "none", "stroke": "#777b82" },
      element("path", { "d": path(this.#graticule) ?? "", "stroke-width": 0.5 }),
      this.#shown.type === "Sphere" ? element("path", { d: path(this.#shown) ?? "" }) : "",
    );
  }
}
