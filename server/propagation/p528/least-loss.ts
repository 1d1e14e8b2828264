import { BoundedCache } from "../bounded-cache.js";
import { SHORTEST_SLANT_KM } from "./air-geometry.js";
import type { P528Conditions } from "./air-types.js";
import { type AirMedium, airMedium, LONGEST_KM } from "./medium.js";

/** P.528 draws its direct ray between reduced heights, up to 0.4 dB shorter than the straight distance. */
const SHORT_RAY_DB = 0.5;

const greatestGainsDb = new BoundedCache<AirMedium, number>(256);

/**
 * A lower bound on the loss of any air path with this straight distance or more: free space, minus the greatest gain
 * from time variability. It must hold for two aircraft at 20 km, so it counts neither gases nor the horizon.
 */
export function leastAirLossDb(conditions: P528Conditions, slantKm: number): number {
  const medium = airMedium(conditions);
  const freeSpaceDb = medium.freeSpaceAt1KmDb + 20 * Math.log10(Math.max(slantKm, SHORTEST_SLANT_KM));
  return freeSpaceDb - SHORT_RAY_DB - greatestGainsDb.get(medium, () => greatestGainDb(medium));
}

/** Y − AT never rises with AT, so AT = 0 is the worst case. Multipath gains most at the lowest or the highest K. */
function greatestGainDb({ variability }: AirMedium): number {
  let greatestDb = 0;
  for (let effectiveKm = 0; effectiveKm <= LONGEST_KM + 130; effectiveKm += 5) {
    for (let twentieths = 0; twentieths <= 20; twentieths++) {
      const longTerm = variability.longTerm(effectiveKm, twentieths / 20, 0);
      greatestDb = Math.max(greatestDb, variability.gainDb(longTerm, -40), variability.gainDb(longTerm, 20));
    }
  }
  return greatestDb;
}
