import { boussinesqChecks, stabilityRanking } from "../implicit/boussinesq.ts";
import {
  arakawaChecks,
  characteristicsChecks,
  iterationChecks,
  seicheChecks,
  semiImplicitChecks,
  stepChecks,
} from "../implicit/grids.ts";
import { jetAccuracy, jetChecks } from "../implicit/jet.ts";
import { surgeChecks } from "../implicit/north_sea.ts";
import { exactSolutions, orderChecks, realAir, spectralSolutions, splittings } from "../implicit/sphere.ts";

export default async function* () {
  for (
    const group of [
      ...[seicheChecks, arakawaChecks, stepChecks, semiImplicitChecks, characteristicsChecks, iterationChecks],
      ...[jetChecks, jetAccuracy],
      ...[surgeChecks, orderChecks, exactSolutions, spectralSolutions, splittings, realAir],
      ...[boussinesqChecks, stabilityRanking],
    ]
  ) yield* group();
}
