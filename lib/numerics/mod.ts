/** Mathematics that knows nothing of schemes, grids or models. */
export { bisect } from "./bisect.ts";
export * as complex from "./complex.ts";
export type { Complex } from "./complex.ts";
export { type ComplexMatrix, complexMatrix, eigenvalues, spectralRadius } from "./eigenvalues.ts";
export { EXACT, type Exact, formatExact, formatFraction } from "./fraction.ts";
export { COMPLEX, logarithmOf, pairRing, productTerm, type Ring, solveIn, weightedSum } from "./ring.ts";
export { addScaled, gmres } from "./gmres.ts";
export { luSolver } from "./lu.ts";
export { divideInPlace, exponential, multiplyMatrices, powerOf } from "./complex_matrix.ts";
export { CompensatedSum } from "./sum.ts";
export { type EllipticOutcome, EllipticSolver } from "./elliptic.ts";
export { Fourier, waveCount } from "./fourier.ts";
export type { EllipticOperator } from "./multigrid.ts";
export { type Tridiagonal, TridiagonalSolver } from "./tridiagonal.ts";
export { PeriodicBox } from "./periodic_box.ts";
export { GridLevel } from "./multigrid.ts";
export { type Entries, foldRing, LineSystem } from "./banded.ts";
export { TransformSolver } from "./transform_solver.ts";
