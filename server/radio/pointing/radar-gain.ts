import { antennaPattern } from "../antennas/antenna-pattern.js";
import type { GainAlong } from "../antennas/gain.js";
import type { Pattern } from "../antennas/pattern.js";
import type { Radar } from "../stations.js";
import { scanGain } from "./scan-gain.js";
import { steeredGain } from "./steered-gain.js";

export { beamGainDbi } from "../antennas/antenna-pattern.js";

/** The frequency for a radar's dish pattern: the tuned frequency, or else the middle of the tuning range. */
export function nominalFrequencyGhz(radar: Pick<Radar, "frequencyGhz" | "tuningRangeGhz">): number {
  return radar.frequencyGhz ?? (radar.tuningRangeGhz[0] + radar.tuningRangeGhz[1]) / 2;
}

/** For `beamGainDbi`, where the caller chooses the pointing. */
export function radarPattern(radar: Radar): Pattern {
  return antennaPattern(radar.antenna, nominalFrequencyGhz(radar));
}

/** The radar's gain, by pointing mode: fixed, the highest in its scan, or that exceeded for a share of the scan. */
export function radarGain(radar: Radar): GainAlong {
  const { pointing, scan, headingDeg } = radar;
  const pattern = radarPattern(radar);
  if (pointing.mode === "fixed") {
    const { azimuthDeg, elevationDeg } = pointing;
    return steeredGain(pattern, azimuthDeg, {
      sectorDeg: 0,
      minElevationDeg: elevationDeg,
      maxElevationDeg: elevationDeg,
    });
  }
  const worst = steeredGain(pattern, headingDeg ?? 0, headingDeg === undefined ? { ...scan, sectorDeg: 360 } : scan);
  if (pointing.mode === "worst") return worst;
  const exceeded = scanGain(pattern, headingDeg, scan, pointing.percent);
  const floorDbi = pattern.shape === "two-plane" ? pattern.floorDbi : -Infinity;
  return (azimuthDeg, elevationDeg, azimuthSpreadDeg, elevationSpreadDeg) => {
    const worstDbi = worst(azimuthDeg, elevationDeg, azimuthSpreadDeg, elevationSpreadDeg);
    if (worstDbi === floorDbi) return worstDbi;
    return Math.min(worstDbi, exceeded(azimuthDeg, elevationDeg, azimuthSpreadDeg, elevationSpreadDeg));
  };
}
