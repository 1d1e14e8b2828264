import type { Antenna } from "../../radio/antenna.js";
import { flies, type Radar, type Transmitter } from "../../radio/stations.js";

const PATTERN_EDITIONS: Partial<Record<Antenna["pattern"], string>> = {
  m1851: "ITU-R M.1851-2",
  f699: "ITU-R F.699-8",
  f1245: "ITU-R F.1245-3",
  s465: "ITU-R S.465-6",
  "f1336-omni": "ITU-R F.1336-5",
  "f1336-sector": "ITU-R F.1336-5",
};

/** The Recommendations that a result for these stations rests on. */
export function editionsUsed(radars: readonly Radar[], transmitters: readonly Transmitter[]): string[] {
  const onGround = (station: Radar | Transmitter): boolean => !flies(station);
  const editions = [
    "ITU-R M.1730-2",
    radars.some(onGround) && transmitters.some(onGround) && "ITU-R P.452-18",
    (radars.some(flies) || transmitters.some(flies)) && "ITU-R P.528-5",
    "ITU-R P.676",
    transmitters.some(({ clutter }) => clutter !== undefined) && "ITU-R P.2108-1",
    ...[...radars, ...transmitters].map(({ antenna }) => PATTERN_EDITIONS[antenna.pattern]),
  ];
  return [...new Set(editions.filter((edition) => typeof edition === "string"))];
}
