import { wrapDeg } from "../../../terrain/geodesy.js";
import type { GainAlong } from "../antennas/gain.js";
import { tabulatedGain } from "../antennas/gain-table.js";
import { highestGain, steerable } from "../antennas/highest-gain.js";
import type { Pattern } from "../antennas/pattern.js";
import type { ScanLimits } from "../stations.js";

/** The highest gain of a beam that may point anywhere within these limits, their sector centred on `headingDeg`. */
export function steeredGain(antenna: Pattern, headingDeg: number, limits: ScanLimits): GainAlong {
  if (antenna.shape === "uniform") return () => antenna.peakDbi;
  const { minElevationDeg, maxElevationDeg } = limits;
  const halfSectorDeg = limits.sectorDeg / 2;
  const pattern = halfSectorDeg > 0 || minElevationDeg < maxElevationDeg ? steerable(antenna) : antenna;
  const highest = highestGain(pattern);
  const gain = tabulatedGain((turnDeg, elevationDeg, turnSpreadDeg, elevationSpreadDeg) => {
    const slackDeg = halfSectorDeg + turnSpreadDeg;
    return highest(
      Math.max(0, turnDeg - slackDeg),
      Math.min(180, turnDeg + slackDeg),
      Math.max(-90, elevationDeg - elevationSpreadDeg),
      Math.min(90, elevationDeg + elevationSpreadDeg),
      minElevationDeg,
      maxElevationDeg,
    );
  }, pattern);
  return halfSectorDeg === 180 ? sameAllRound(gain) : turnedTo(gain, headingDeg);
}

/** Converts a gain by the turn from `headingDeg` into a gain by true azimuth. */
export function turnedTo(gain: GainAlong, headingDeg: number): GainAlong {
  return (azimuthDeg, elevationDeg, azimuthSpreadDeg, elevationSpreadDeg) =>
    gain(Math.abs(wrapDeg(azimuthDeg - headingDeg)), elevationDeg, azimuthSpreadDeg, elevationSpreadDeg);
}

/** For a gain that is the same at every azimuth. A tiny spread is kept, since `tabulatedGain` skips its table at 0. */
export function sameAllRound(gain: GainAlong): GainAlong {
  return (_azimuthDeg, elevationDeg, azimuthSpreadDeg, elevationSpreadDeg) =>
    gain(0, elevationDeg, Math.min(1e-9, azimuthSpreadDeg), elevationSpreadDeg);
}
