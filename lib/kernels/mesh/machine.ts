/** Programs on a mesh, compiled and given memory. */
import type { MeshGeometry } from "../../grids/mod.ts";
import type { Program } from "../compile/program.ts";
import type { BackendName } from "../runtime/backend.ts";
import type { Launcher } from "../runtime/launcher.ts";
import type { Execution } from "../runtime/machine.ts";
import { evaluateOnMesh } from "./evaluate.ts";
import type { MeshSystem } from "./read_mesh_system.ts";
import { TiledMachine } from "./tiled_machine.ts";

/** Arrays are read and written in the mesh's own order. It must be closed. */
export interface MeshMachine {
  readonly backend: BackendName;
  readonly threads: number;
  /** The arrays asked for. */
  readonly arrays: readonly number[];
  /** One for each program. */
  readonly launchers: readonly Launcher[];
  /** Goes on with another mesh. The arrays lose their values. */
  load(geometry: MeshGeometry): void;
  write(array: number, values: Float64Array): void;
  read(array: number): Float64Array;
  valueAt(array: number, cell: number): number;
  close(): void;
}

/** The oracle: no tiles, passes, vectors or threads. In single precision it stores single values but computes in double. */
function referenceMachine(
  system: MeshSystem,
  programs: readonly Program[],
  count: number,
  { precision }: Execution,
  geometry: MeshGeometry,
): MeshMachine {
  const held: Float64Array[] = [];
  const write = (array: number, values: Float64Array): void =>
    void (held[array] = precision === "single" ? values.map(Math.fround) : values.slice());
  const launchers = programs.map(({ inputs, results, reductions }): Launcher => (arrays, time, dt) => {
    const roots = [...results, ...reductions.map(({ value }) => value)];
    const values = evaluateOnMesh(system, roots, { geometry, time, dt, array: (index) => held[arrays[index]] });
    results.forEach((_, k) => write(arrays[inputs + k], values[k]));
    return Float64Array.from(
      reductions,
      ({ kind }, k) =>
        kind === "add"
          ? values[results.length + k].reduce((sum, value) => sum + value, 0)
          : values[results.length + k].reduce((most, value) => Math.max(most, value), -Infinity),
    );
  });
  return {
    ...{ backend: "reference", threads: 1, arrays: Array.from({ length: count }, (_, k) => k), launchers, write },
    load: (other) => void (geometry = other),
    read: (array) => held[array].slice(),
    valueAt: (array, cell) => held[array][cell],
    close(): void {},
  };
}

/**
 * Compiles programs that share a graph, and makes room for so many arrays.
 *
 * @param largest The triangles of the largest mesh that will be loaded, if that is not the first.
 */
export function openMeshMachine(
  system: MeshSystem,
  programs: readonly Program[],
  arrays: number,
  execution: Execution,
  geometry: MeshGeometry,
  largest?: number,
): Promise<MeshMachine> {
  return execution.backend === "reference"
    ? Promise.resolve(referenceMachine(system, programs, arrays, execution, geometry))
    : TiledMachine.open(system, programs, arrays, execution, geometry, largest);
}
