import { lowFlierShare } from "../../propagation/low-flier.js";
import type { Antenna } from "../../radio/antenna.js";
import { altitudeSpanM, flies, type Transmitter } from "../../radio/stations.js";
import type { Study } from "../../study/schema.js";

const PATTERN_EDITIONS: Partial<Record<Antenna["pattern"], string>> = {
  m1851: "ITU-R M.1851-2",
  f699: "ITU-R F.699-8",
  f1245: "ITU-R F.1245-3",
  s465: "ITU-R S.465-6",
  "f1336-omni": "ITU-R F.1336-5",
  "f1336-sector": "ITU-R F.1336-5",
};

/** The Recommendations that a result for these stations rests on. */
export function editionsUsed(
  { radars, propagation }: Study,
  transmitters: readonly Transmitter[],
  highestGroundM: number,
): string[] {
  const isLow = (altitudeM: number | undefined): boolean =>
    altitudeM === undefined || (propagation.lowFlierDucting && lowFlierShare(altitudeM - highestGroundM) > 0);
  const editions = [
    "ITU-R M.1730-2",
    radars.some((radar) => isLow(altitudeSpanM(radar)?.[0])) &&
      transmitters.some(({ altitudeM }) => isLow(altitudeM)) &&
      "ITU-R P.452-18",
    (radars.some(flies) || transmitters.some(flies)) && "ITU-R P.528-5",
    "ITU-R P.676",
    transmitters.some(({ clutter }) => clutter !== undefined) && "ITU-R P.2108-1",
    ...[...radars, ...transmitters].map(({ antenna }) => PATTERN_EDITIONS[antenna.pattern]),
  ];
  return [...new Set(editions.filter((edition) => typeof edition === "string"))];
}
