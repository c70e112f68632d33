/** Evaluates a system's outputs at single points, for gauges and other readings too small to be worth a sweep. */
import { type Place, shapeAt } from "../../grids/mod.ts";
import { isOperation, type Node, OPERATIONS, type System, valueAt } from "../../kernels/mod.ts";

/** The state to read from. */
export interface PointSource {
  readonly time: number;
  readonly dt: number;
  /** A field's value at one of its own points. */
  fieldAt(field: number, i: number, j: number): number;
}

/** The value of a node at column i and row j, as a kernel would compute it. */
export function pointReader(system: System, root: Node, source: PointSource): (i: number, j: number) => number {
  const { grid } = system;
  const values: number[] = [];
  const steps: ((i: number, j: number) => number)[] = [];
  const known = new Map<string, number>();

  /** Reads on the grid or across a periodic edge. Beyond a wall it gives `outside`, or else the nearest value. */
  const onGrid = (place: Place, outside: number | undefined, read: typeof steps[0]): typeof steps[0] => {
    const shape = shapeAt(grid, place);
    const own = (index: number, axis: number): number =>
      grid.periodic[axis] ? (index % shape[axis] + shape[axis]) % shape[axis] : index;
    return (i, j) => {
      [i, j] = [own(i, 0), own(j, 1)];
      const [column, row] = [Math.min(Math.max(i, 0), shape[0] - 1), Math.min(Math.max(j, 0), shape[1] - 1)];
      return outside !== undefined && (column !== i || row !== j) ? outside : read(column, row);
    };
  };

  const sourceStep = ({ kind, value }: Node): typeof steps[0] => {
    if (kind === "field" || kind === "laggedField") {
      return onGrid(system.fields[value].place, 0, (i, j) => source.fieldAt(value, i, j));
    }
    if (kind === "coefficient") {
      const { place, rows, outside } = system.coefficients[value];
      return onGrid(place, outside, (i, j) => valueAt(rows[j], i));
    }
    if (kind === "forcing") {
      const { place, open } = system.forcings[value];
      const [frameAt, [width]] = [open(), shapeAt(grid, place)];
      let [time, frame] = [NaN, new Float64Array() as Float64Array];
      return onGrid(place, undefined, (i, j) => {
        if (time !== source.time) frame = frameAt(time = source.time);
        return frame[j * width + i];
      });
    }
    if (kind === "signal") return () => system.signals[value].at(source.time);
    return kind === "constant" ? () => value : kind === "timeStep" ? () => source.dt : () => source.time;
  };

  const plan = (node: Node, di: number, dj: number): number => {
    if (node.kind === "shift" || node.kind === "implicit") {
      return plan(node.args[0], di + node.offset[0], dj + node.offset[1]);
    }
    const key = `${node.id} ${di} ${dj}`;
    if (known.has(key)) return known.get(key)!;
    if (isOperation(node.kind)) {
      const [a, b = a, c = a] = node.args.map((arg) => plan(arg, di, dj));
      const { evaluate } = OPERATIONS[node.kind];
      steps.push(() => evaluate(values[a], values[b], values[c]));
    } else {
      const step = sourceStep(node);
      steps.push((i, j) => step(i + di, j + dj));
    }
    known.set(key, steps.length - 1);
    return steps.length - 1;
  };

  const last = plan(root, 0, 0);
  return (i, j) => {
    for (let k = 0; k < steps.length; k++) values[k] = steps[k](i, j);
    return values[last];
  };
}
