import { InputError } from "../../../terrain/input-error.js";
import { checkRange } from "../argument-checks.js";
import { BoundedCache } from "../bounded-cache.js";
import type { P528Conditions, P528Mode } from "./air-types.js";
import { airMedium, HIGHEST_M, LONGEST_KM, LOWEST_M } from "./medium.js";
import { NO_CROSSOVER_WARNING, SmoothPath } from "./smooth-path.js";

export type { P528Mode };

export interface P528Link extends P528Conditions {
  /** Along the great circle at sea level: 0 to 1300. */
  distanceKm: number;
  /** The lower and the higher terminal, whichever transmits, above sea level: 1.5 to 20 000. */
  lowM: number;
  highM: number;
}

export interface P528Result {
  /** The basic transmission loss not exceeded for the time percentage: the sum of the next four. */
  lossDb: number;
  freeSpaceLossDb: number;
  gasLossDb: number;
  /** What the ground's reflection, diffraction or troposcatter adds, as `mode` says. */
  excessLossDb: number;
  /** What the time percentage adds; negative where the signal is stronger. */
  variabilityLossDb: number;
  mode: P528Mode;
  /** From each terminal to its radio horizon. */
  lowHorizonKm: number;
  highHorizonKm: number;
  warnings: string[];
}

// Cached, because callers often ask for many distances with the same heights.
const paths = new BoundedCache<string, SmoothPath>(64);

/** Loss between two terminals over a smooth Earth, one or both in the air, by Recommendation ITU-R P.528-5. */
export function p528(link: P528Link): P528Result {
  const medium = airMedium(link);
  checkGeometry(link);
  const { frequencyGhz, timePercent, polarisation, distanceKm, lowM, highM } = link;
  const path = paths.get(
    `${frequencyGhz} ${timePercent} ${polarisation} ${lowM} ${highM}`,
    () => new SmoothPath(medium, medium.terminal(lowM), medium.terminal(highM)),
  );
  const { mode, rayKm, gasDb, excessDb, gainDb } = path.at(distanceKm);
  const freeSpaceLossDb = medium.freeSpaceAt1KmDb + 20 * Math.log10(rayKm); // (6-4), (3-19)
  return {
    lossDb: freeSpaceLossDb + gasDb + excessDb - gainDb, // (3-20)
    freeSpaceLossDb,
    gasLossDb: gasDb,
    excessLossDb: excessDb,
    variabilityLossDb: 0 - gainDb,
    mode,
    lowHorizonKm: path.low.horizonKm,
    highHorizonKm: path.high.horizonKm,
    warnings: mode === "line-of-sight" || path.crossover.found ? [] : [NO_CROSSOVER_WARNING],
  };
}

function checkGeometry({ distanceKm, lowM, highM }: P528Link): void {
  checkRange("distanceKm", distanceKm, 0, LONGEST_KM);
  checkRange("lowM", lowM, LOWEST_M, HIGHEST_M);
  checkRange("highM", highM, LOWEST_M, HIGHEST_M);
  if (lowM > highM) {
    throw new InputError(`${lowM} is above highM, ${highM}; exchange them, as the loss is the same both ways`, "lowM");
  }
  if (Math.hypot(1000 * distanceKm, highM - lowM) < 0.001) {
    throw new InputError("the terminals are in one place, where no loss is defined; move them apart", "distanceKm");
  }
}
