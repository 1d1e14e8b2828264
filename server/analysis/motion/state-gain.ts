import { LRUCache } from "lru-cache";
import type { GainAlong } from "../../radio/antennas/gain.js";
import { radarGain } from "../../radio/pointing/radar-gain.js";
import type { Radar } from "../../radio/stations.js";
import type { RadarState } from "./radar-state.js";

// Some gain functions fill tables as they are used, so they are cached from one sector or path to the next.
const gains = new LRUCache<string, GainAlong>({ max: 16 });

/** A cache key made of all that decides a radar's gain. */
export function aimOf({ antenna, scan, pointing, headingDeg, facing, frequencyGhz, tuningRangeGhz }: Radar): string {
  return JSON.stringify([antenna, scan, pointing, headingDeg, facing, frequencyGhz, tuningRangeGhz]);
}

function keptGain(radar: Radar): GainAlong {
  const key = aimOf(radar);
  const gain = gains.get(key) ?? radarGain(radar);
  gains.set(key, gain);
  return gain;
}

/** Whether the radar's scan sector turns with its route. */
export function turnsWithRoute({ headingDeg, pointing, facing, scan }: Radar): boolean {
  return headingDeg === undefined && pointing.mode !== "fixed" && facing !== "any" && scan.sectorDeg < 360;
}

/** The same radar, judged at its worst pointing in place of a share of its scan. */
export function atWorstPointing(radar: Radar): Radar {
  return radar.pointing.mode === "scan" ? { ...radar, pointing: { mode: "worst" } } : radar;
}

let last: { radar: Radar; gainIn: ReturnType<typeof gainByState> } | undefined;

export function gainInState(radar: Radar, radarState: RadarState): GainAlong {
  if (last?.radar !== radar) last = { radar, gainIn: gainByState(radar) };
  return last.gainIn(radarState);
}

/** `gainInState`, for many states of one radar. */
export function gainByState(radar: Radar): (radarState: RadarState) => GainAlong {
  let asGiven: GainAlong | undefined;
  let facingNorth: GainAlong | undefined;
  return ({ course }) => {
    if (course === undefined || !turnsWithRoute(radar)) return (asGiven ??= keptGain(radar));
    const ahead = (facingNorth ??= keptGain({ ...radar, headingDeg: 0 }));
    return (azimuthDeg, elevationDeg, azimuthSpreadDeg, elevationSpreadDeg) =>
      ahead(azimuthDeg - course.headingDeg, elevationDeg, azimuthSpreadDeg + course.turnDeg, elevationSpreadDeg);
  };
}
