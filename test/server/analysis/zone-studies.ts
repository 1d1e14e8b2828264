import { runZones } from "../../../server/index.js";
import { demAround, hills, OPEN_OCEAN, PLAIN_RADAR, TRANSMITTER } from "../../support/studies.js";

export const zonesOf = (study) => runZones(study, { threads: 1 });

/**
 * At 50 % and 16 GHz, 10 km cost 92.4 + 24.08 + 20 + 0.45 of gas (10 g/m³) = 136.93 dB, so against −93.985 dBm of noise
 * 36.95 dBm reaches −6 dB there.
 */
export function seaStudy(changes = {}, radar = {}, transmitter = {}) {
  return {
    radars: [{ ...PLAIN_RADAR, position: OPEN_OCEAN, heightM: 100, ...radar }],
    transmitter: { ...TRANSMITTER, powerDbm: 36.95, ...transmitter },
    propagation: { timePercent: 50 },
    area: { radiusKm: 15, cellM: 100 },
    ...changes,
  };
}

export function hillStudy(position, changes = {}) {
  return {
    terrain: { sources: [demAround(position, 13, hills)] },
    radars: [{ ...PLAIN_RADAR, position, heightM: 60 }],
    transmitter: { ...TRANSMITTER, powerDbm: 36, heightM: 10 },
    area: { radiusKm: 12, cellM: 100 },
    ...changes,
  };
}
