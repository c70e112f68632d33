/** The back end that needs nothing: WebAssembly with SIMD, on shared memory. */
import { emitWat } from "../compile/emit_wat.ts";
import { BYTES, type Sweep } from "../compile/frame.ts";
import { type Compiled, type Compiler, type Instance, needsOf } from "./backend.ts";
import { Memory } from "./memory.ts";

const PAGE = 65536;
const MODULES_KEPT = 32;

const loadAssembler = async () => await (await import("npm:wabt@1.0.39")).default();
let assembler: ReturnType<typeof loadAssembler> | undefined;

/** Recent modules by their text. A module that is used again keeps the code that the engine has optimised. */
const modules = new Map<string, WebAssembly.Module>();

/** Assembles and compiles WebAssembly text. */
export async function assemble(text: string): Promise<WebAssembly.Module> {
  let module = modules.get(text);
  if (!module) {
    const parsed = (await (assembler ??= loadAssembler())).parseWat("kernels.wat", text, { threads: true });
    try {
      module = new WebAssembly.Module(parsed.toBinary({}).buffer as Uint8Array<ArrayBuffer>);
    } finally {
      parsed.destroy();
    }
  }
  modules.delete(text);
  modules.set(text, module);
  if (modules.size > MODULES_KEPT) modules.delete(modules.keys().next().value!);
  return module;
}

function open({ module, memory }: { module: WebAssembly.Module; memory: WebAssembly.Memory }): Sweep[] {
  const imports = { host: { memory }, math: Math as unknown as WebAssembly.ModuleImports };
  return Object.values(new WebAssembly.Instance(module, imports).exports) as Sweep[];
}

/** Compiles kernels to WebAssembly. */
export const compileWasm: Compiler = (scheduler, precision): Promise<Compiled> => {
  const schedules = scheduler(16 / BYTES[precision], BYTES[precision]);
  return Promise.resolve({
    backend: "wasm",
    ...needsOf(schedules),
    async instantiate(plan): Promise<Instance> {
      // The engine checks every address, and does so far faster against a size that is fixed in the module. Sizes are
      // rounded up so that a module can be used again; pages that are never touched cost nothing.
      const pages = 4 ** Math.ceil(Math.log2(Math.max(256, plan.length / PAGE)) / 2);
      if (pages > 65536) {
        throw new RangeError(
          `Cannot run on wasm: the model needs ${(plan.length / 2 ** 30).toFixed(1)} GiB and WebAssembly holds 4; ` +
            'use backend: "native", precision: "single" or a smaller grid',
        );
      }
      const module = await assemble(emitWat(schedules, precision, pages));
      const message = { module, memory: new WebAssembly.Memory({ initial: pages, maximum: pages, shared: true }) };
      const memory = new Memory(message.memory.buffer, 0, plan);
      return { memory, sweeps: open(message), recipe: { message, open }, close(): void {} };
    },
  });
};
