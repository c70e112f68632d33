/** The fastest back end: generated C, built for this processor and loaded with `Deno.dlopen`. */
import { emitC } from "../compile/emit_c.ts";
import { BYTES, type Sweep } from "../compile/frame.ts";
import { type Compiled, type Compiler, type Instance, needsOf } from "./backend.ts";
import { Memory } from "./memory.ts";
import { buildLibrary, findToolchain, NativeUnavailable } from "./toolchain.ts";

/** Threads call the functions that the main thread loaded, by address. */
function open({ functions, memory }: { functions: bigint[]; memory: bigint }): Sweep[] {
  const block = Deno.UnsafePointer.create(memory);
  const signature = { parameters: ["pointer", "i32", "i32", "i32", "i32"], result: "void" } as const;
  return functions.map((address) => {
    const pointer = Deno.UnsafePointer.create(address) as Deno.PointerObject<typeof signature>;
    const sweep = new Deno.UnsafeFnPointer(pointer, signature);
    return (frame, first, end, scratch) => sweep.call(block, frame, first, end, scratch);
  });
}

/** Compiles kernels to machine code. Throws {@linkcode NativeUnavailable} where that cannot be done. */
export const compileNative: Compiler = async (scheduler, precision, residence = "near"): Promise<Compiled> => {
  const toolchain = await findToolchain();
  const bytes = BYTES[precision];
  const schedules = scheduler(toolchain.vectorBytes / bytes, bytes);
  const source = emitC(schedules, precision, residence);
  const file = await buildLibrary(toolchain, source);
  const names = schedules.map((_, index) => `sweep${index}`);
  const symbols = {
    ...Object.fromEntries(names.map((name) => [name, { type: "pointer" } as const])),
    prepare: { parameters: ["pointer", "usize"], result: "void" },
  } as const;
  let library: Deno.DynamicLibrary<typeof symbols>;
  try {
    library = Deno.dlopen(file.path, symbols);
  } catch (error) {
    throw new NativeUnavailable(
      `the kernel did not load (${(error as Error).message})`,
      "set SEICHE_CACHE to another folder",
    );
  } finally {
    file.release();
  }
  return {
    backend: "native",
    ...needsOf(schedules),
    instantiate(plan): Promise<Instance> {
      const buffer = new SharedArrayBuffer(plan.length + 64);
      const address = BigInt(
        Deno.UnsafePointer.value(Deno.UnsafePointer.of(new Uint8Array(buffer as unknown as ArrayBuffer, 0, 1))),
      );
      const start = -address & 63n;
      library.symbols.prepare(Deno.UnsafePointer.create(address), BigInt(plan.length));
      const pointers = library.symbols as unknown as Record<string, Deno.PointerValue>;
      const functions = names.map((name) => BigInt(Deno.UnsafePointer.value(pointers[name])));
      const message = { functions, memory: address + start };
      const memory = new Memory(buffer, Number(start), plan);
      return Promise.resolve({
        memory,
        sweeps: open(message),
        recipe: { message, open },
        close: () => library.close(),
      });
    },
  };
};
