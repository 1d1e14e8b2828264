import { LRUCache } from "lru-cache";
import type { GainAlong } from "../../radio/gain.js";
import { radarGain } from "../../radio/radar-gain.js";
import type { Radar } from "../../radio/stations.js";
import type { Stance } from "./stance.js";

// Some gains fill tables as they are used, so a radar's is kept from one sector or path to the next.
const gains = new LRUCache<string, GainAlong>({ max: 16 });

/** The keys of a radar that decide its gain. */
export function aimOf({ antenna, scan, pointing, headingDeg, frequencyGhz, tuningRangeGhz }: Radar): string {
  return JSON.stringify([antenna, scan, pointing, headingDeg, frequencyGhz, tuningRangeGhz]);
}

function keptGain(radar: Radar): GainAlong {
  const key = aimOf(radar);
  const gain = gains.get(key) ?? radarGain(radar);
  gains.set(key, gain);
  return gain;
}

/** The radar's gain in one stance: on a route its scan sector turns with it, unless it has a heading of its own. */
export function gainInStance(radar: Radar, { course }: Stance): GainAlong {
  if (course === undefined || radar.headingDeg !== undefined || radar.pointing.mode === "fixed") return keptGain(radar);
  const ahead = keptGain({ ...radar, headingDeg: 0 });
  return (azimuthDeg, elevationDeg, azimuthSpreadDeg, elevationSpreadDeg) =>
    ahead(azimuthDeg - course.headingDeg, elevationDeg, azimuthSpreadDeg + course.turnDeg, elevationSpreadDeg);
}
