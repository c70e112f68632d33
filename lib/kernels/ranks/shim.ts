/** The few MPI calls that the library makes, behind plain C functions, since MPI's own types differ between vendors. */
import { setting } from "../../support/mod.ts";
import { buildLibrary, findToolchain, NativeUnavailable } from "../runtime/toolchain.ts";

const SOURCE = `#define _GNU_SOURCE
#include <mpi.h>
#include <dlfcn.h>
#include <stdlib.h>
static MPI_Request *requests;
static int pending, room;

void begin(int *place) {
  int level;
  Dl_info self;
  /* MPI hooks itself into the C library, so it must stay loaded even while the runtime shuts down. */
  if (dladdr((void *)begin, &self)) dlopen(self.dli_fname, RTLD_NOW | RTLD_GLOBAL | RTLD_NODELETE);
  MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &level);
  MPI_Comm_rank(MPI_COMM_WORLD, place);
  MPI_Comm_size(MPI_COMM_WORLD, place + 1);
}
void finish(void) { MPI_Finalize(); }

/* Returns 0 if the other ranks have not joined within the time allowed; a negative time is endless. */
int combine(double *values, int count, int add, double seconds) {
  MPI_Request request;
  int done = 0;
  MPI_Iallreduce(MPI_IN_PLACE, values, count, MPI_DOUBLE, add ? MPI_SUM : MPI_MAX, MPI_COMM_WORLD, &request);
  if (seconds < 0) return MPI_Wait(&request, MPI_STATUS_IGNORE) == MPI_SUCCESS;
  for (double end = MPI_Wtime() + seconds; !done && MPI_Wtime() < end;) MPI_Test(&request, &done, MPI_STATUS_IGNORE);
  return done;
}

/* Lengths count units of so many bytes. */
void gather(const char *own, char *all, const int *counts, const int *starts, int unit, int everywhere) {
  int rank;
  MPI_Datatype type;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Type_contiguous(unit, MPI_BYTE, &type);
  MPI_Type_commit(&type);
  if (everywhere) MPI_Allgatherv(own, counts[rank], type, all, counts, starts, type, MPI_COMM_WORLD);
  else MPI_Gatherv(own, counts[rank], type, all, counts, starts, type, 0, MPI_COMM_WORLD);
  MPI_Type_free(&type);
}

void post(char *memory, double offset, int bytes, int other, int send) {
  if (pending == room) requests = realloc(requests, (room = 2 * room + 16) * sizeof *requests);
  if (send) MPI_Isend(memory + (size_t)offset, bytes, MPI_BYTE, other, 0, MPI_COMM_WORLD, requests + pending++);
  else MPI_Irecv(memory + (size_t)offset, bytes, MPI_BYTE, other, 0, MPI_COMM_WORLD, requests + pending++);
}
void complete(void) {
  MPI_Waitall(pending, requests, MPI_STATUSES_IGNORE);
  pending = 0;
}
`;

const SYMBOLS = {
  begin: { parameters: ["buffer"], result: "void" },
  finish: { parameters: [], result: "void" },
  combine: { parameters: ["buffer", "i32", "i32", "f64"], result: "i32" },
  gather: { parameters: ["buffer", "buffer", "buffer", "buffer", "i32", "i32"], result: "void" },
  post: { parameters: ["buffer", "f64", "i32", "i32", "i32"], result: "void" },
  complete: { parameters: [], result: "void" },
} as const;

/** The loaded functions. */
export type Shim = Deno.DynamicLibrary<typeof SYMBOLS>["symbols"];

/** Builds the shim with `mpicc`, or the compiler that `MPICC` names, and loads it for the life of the process. */
export async function loadShim(): Promise<Shim> {
  const command = setting("MPICC") ?? "mpicc";
  try {
    const toolchain = await findToolchain(command);
    // The wrapper's own command line tells one MPI from another.
    const { stdout } = await new Deno.Command(command, { args: ["-show"] }).output();
    const file = await buildLibrary(
      { ...toolchain, identity: toolchain.identity + new TextDecoder().decode(stdout) },
      SOURCE,
    );
    try {
      return Deno.dlopen(file.path, SYMBOLS).symbols;
    } finally {
      file.release();
    }
  } catch (error) {
    if (!(error instanceof NativeUnavailable)) throw error;
    throw new Error(
      `Cannot run under MPI: ${error.cause}; it needs deno run -A and MPI's compiler, from libopenmpi-dev on Debian or named by MPICC`,
    );
  }
}
