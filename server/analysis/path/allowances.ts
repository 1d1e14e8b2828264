// What a path from one stance must allow for, to hold for every place that the stance stands for.
import { RADIANS_PER_DEGREE } from "../../../terrain/geodesy.js";
import type { GainAlong } from "../../radio/gain.js";
import { NEAREST_KM } from "../channel.js";
import { dipDeg } from "../stances/stance.js";
import type { TracedPath } from "./trace-path.js";

/** The directions in which a path may leave each antenna, as the arguments of a `GainAlong`. */
export type Directions = Record<"radar" | "tx", Parameters<GainAlong>>;

export function directionsOf(path: TracedPath, slackKm: number): Directions {
  const { radarElevationDeg, txElevationDeg, stance } = path;
  if (slackKm === 0 && stance.sinkM === 0) {
    return { radar: [path.azimuthDeg, radarElevationDeg, 0, 0], tx: [path.backAzimuthDeg, txElevationDeg, 0, 0] };
  }
  const sideDeg = slackKm >= path.distanceKm ? 180 : Math.asin(slackKm / path.distanceKm) / RADIANS_PER_DEGREE;
  const distanceKm = Math.max(NEAREST_KM, path.distanceKm);
  const sunkDeg = dipDeg(txElevationDeg, distanceKm, stance.sinkM);
  const spread = (azimuthDeg: number, lowDeg: number, highDeg: number): Parameters<GainAlong> => {
    // The same rise, seen from nearer and from farther.
    const seenDeg = [Math.max(0, distanceKm - slackKm), distanceKm + slackKm].flatMap((fromKm) =>
      [lowDeg, highDeg].map(
        (angleDeg) => Math.atan2(distanceKm * Math.tan(angleDeg * RADIANS_PER_DEGREE), fromKm) / RADIANS_PER_DEGREE,
      ),
    );
    const [leastDeg, mostDeg] = [Math.min(...seenDeg), Math.max(...seenDeg)];
    return [azimuthDeg, (leastDeg + mostDeg) / 2, sideDeg, (mostDeg - leastDeg) / 2];
  };
  return {
    radar: spread(path.azimuthDeg, radarElevationDeg, Math.min(89.999, radarElevationDeg + sunkDeg)),
    tx: spread(path.backAzimuthDeg, txElevationDeg - sunkDeg, txElevationDeg),
  };
}

export function slantKm({ distanceKm, radarAltitudeM, txAltitudeM }: TracedPath): number {
  return Math.hypot(Math.max(NEAREST_KM, distanceKm), (radarAltitudeM - txAltitudeM) / 1000);
}

/** The path with the free-space loss of the nearest of those places. */
export function atNearest(path: TracedPath, slackKm: number): TracedPath {
  const { distanceKm, radarAltitudeM, txAltitudeM, stance, p452, p528 } = path;
  if (slackKm === 0 && stance.sinkM === 0) return path;
  const apartM = Math.max(0, txAltitudeM - radarAltitudeM, radarAltitudeM - stance.sinkM - txAltitudeM);
  const nearestKm = Math.hypot(Math.max(NEAREST_KM, distanceKm - slackKm), apartM / 1000);
  const savedDb = 20 * Math.log10(slantKm(path) / nearestKm);
  const lessened = <Losses extends object>(losses: Losses, keys: (keyof Losses)[]): Losses => ({
    ...losses,
    ...Object.fromEntries(keys.map((key) => [key, (losses[key] as number) - savedDb])),
  });
  return {
    ...lessened(path, ["steadyLossDb", "uncoupledScatterDb"]),
    p452:
      p452 &&
      lessened(p452, [
        "lossDb",
        "freeSpaceLossDb",
        "freeSpaceGasLossDb",
        "lineOfSightLossDb",
        "troposcatterLossDb",
        "ductingLossDb",
      ]),
    p528: p528 && lessened(p528, ["lossDb", "smoothEarthLossDb", "freeSpaceLossDb"]),
  };
}
