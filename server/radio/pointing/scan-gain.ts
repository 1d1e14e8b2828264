import { RADIANS_PER_DEGREE, wrapDeg } from "../../../terrain/geodesy.js";
import { clamp } from "../../../terrain/numbers.js";
import { beamwidthsDeg } from "../antennas/antenna-pattern.js";
import type { GainAlong } from "../antennas/gain.js";
import { steerable } from "../antennas/highest-gain.js";
import type { Pattern } from "../antennas/pattern.js";
import type { ScanLimits } from "../stations.js";
import { ScanShares } from "./scan-shares.js";

const STEPS_PER_BEAMWIDTH = 32;
/** Added to the gain, to cover the error from the finite cells of `ScanShares`. */
const MARGIN_DB = 0.2;
/** No array steers farther from its face; a wider sector has several faces. */
export const WIDEST_STEERING_DEG = 60;

/**
 * The gain exceeded for `percent` of a scan, from a table whose elevation rows are made when first needed. Between
 * table points, the highest neighbour is used. Without a heading, the sector faces whichever way is worst.
 */
export function scanGain(
  antenna: Pattern,
  headingDeg: number | undefined,
  limits: ScanLimits,
  percent: number,
): GainAlong {
  if (antenna.shape === "uniform") return () => antenna.peakDbi;
  const pattern = steerable(antenna);
  const { sectorDeg, minElevationDeg, maxElevationDeg, electronic } = limits;
  const [turnSteps, rowSteps] = beamwidthsDeg(pattern).map((widthDeg) =>
    Math.ceil(180 / clamp(widthDeg / STEPS_PER_BEAMWIDTH, 0.04, 0.15)),
  );
  const anyWay = headingDeg === undefined || sectorDeg === 360;
  // A phased array's lobes widen as 1/cos of the steering angle, and so fill that much more of the scan.
  const narrowing = (offCentreDeg: number): number =>
    electronic ? Math.cos(Math.min(WIDEST_STEERING_DEG, offCentreDeg) * RADIANS_PER_DEGREE) : 1;
  let shares: ScanShares | undefined;
  const rows = new Array<Float32Array | undefined>(rowSteps + 1).fill(undefined);

  const makeRow = (row: number): Float32Array => {
    const elevationDeg = (row * 180) / rowSteps - 90;
    (shares ??= new ScanShares(pattern, limits)).lookAt(elevationDeg);
    const tiltDeg = clamp(elevationDeg, minElevationDeg, maxElevationDeg);
    const share = (percent / 100) * narrowing(Math.abs(tiltDeg - (minElevationDeg + maxElevationDeg) / 2));
    const gainsDbi = new Float32Array(sectorDeg === 360 && !electronic ? 1 : turnSteps + 1);
    let highestDbi = -Infinity;
    for (let step = 0; step < gainsDbi.length; step++) {
      const turnDeg = (step * 180) / turnSteps;
      gainsDbi[step] = shares.gainDbi(turnDeg, share * narrowing(Math.min(turnDeg, sectorDeg / 2))) + MARGIN_DB;
      highestDbi = Math.max(highestDbi, gainsDbi[step]);
    }
    return anyWay ? Float32Array.of(highestDbi) : gainsDbi;
  };

  return (azimuthDeg, elevationDeg, azimuthSpreadDeg, elevationSpreadDeg) => {
    const turnDeg = Math.abs(wrapDeg(azimuthDeg - (headingDeg ?? 0)));
    const first = anyWay ? 0 : Math.max(0, Math.floor((turnDeg - azimuthSpreadDeg) * (turnSteps / 180)));
    const last = anyWay ? 0 : Math.min(turnSteps, Math.ceil((turnDeg + azimuthSpreadDeg) * (turnSteps / 180)));
    const bottom = clamp(Math.floor((elevationDeg + 90 - elevationSpreadDeg) * (rowSteps / 180)), 0, rowSteps);
    const top = clamp(Math.ceil((elevationDeg + 90 + elevationSpreadDeg) * (rowSteps / 180)), 0, rowSteps);
    let highestDbi = -Infinity;
    for (let row = bottom; row <= top; row++) {
      const gainsDbi = (rows[row] ??= makeRow(row));
      for (let step = first; step <= last; step++) if (gainsDbi[step] > highestDbi) highestDbi = gainsDbi[step];
    }
    return highestDbi;
  };
}
