import { BASE_STATION } from "../support/base-station.js";
import { COMMAND, writeStudy } from "../support/command.js";
import { measure } from "./process.js";

/** About 3000 three-sector sites on the land within 150 km, all sending. */
export function networkStudy(terrain: string, { snapshots = 10_000, times = 1 } = {}) {
  return {
    terrain: { sources: [terrain] },
    radars: [{ system: 5, position: [80.2, 7.3], heightM: 100 }],
    transmitter: { ...BASE_STATION, powerDbm: 60 },
    deployment: { radiusKm: 150, sitesPerKm2: 0.07 * times, sectors: 3 },
    simulation: { snapshots },
  };
}

/** The network fails, which is exit status 3, so the time includes the zone and its check. */
export function simulate(study: object, cwd: string) {
  return measure(process.execPath, [COMMAND, "simulate", writeStudy(cwd, study), "--json"], cwd, 1, 3);
}
