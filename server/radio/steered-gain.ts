import { wrapDeg } from "../../terrain/geodesy.js";
import type { GainAlong } from "./gain.js";
import { highestGain } from "./highest-gain.js";
import type { Pattern } from "./pattern.js";
import type { ScanLimits } from "./stations.js";

/** The highest gain of a beam that may point anywhere within these limits, their sector centred on `headingDeg`. */
export function steeredGain(pattern: Pattern, headingDeg: number, limits: ScanLimits): GainAlong {
  if (pattern.shape === "uniform") return () => pattern.peakDbi;
  const highest = highestGain(pattern);
  const { minElevationDeg, maxElevationDeg } = limits;
  const halfSectorDeg = limits.sectorDeg / 2;
  return (azimuthDeg, elevationDeg, azimuthSpreadDeg, elevationSpreadDeg) => {
    const turnDeg = Math.abs(wrapDeg(azimuthDeg - headingDeg));
    const slackDeg = halfSectorDeg + azimuthSpreadDeg;
    return highest(
      Math.max(0, turnDeg - slackDeg),
      Math.min(180, turnDeg + slackDeg),
      Math.max(-90, elevationDeg - elevationSpreadDeg),
      Math.min(90, elevationDeg + elevationSpreadDeg),
      minElevationDeg,
      maxElevationDeg,
    );
  };
}
