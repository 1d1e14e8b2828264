// Adjusts a traced path so that it holds for every position in its segment.
import type { GainAlong } from "../../radio/antennas/gain.js";
import { type Leeway, LeewayEffect, sideDeg } from "../motion/leeway.js";
import { NEAREST_KM } from "../scene/channel.js";
import type { TracedPath } from "./trace-path.js";

/** The directions in which a path may leave each antenna, as the arguments of a `GainAlong`. */
export type Directions = Record<"radar" | "tx", Parameters<GainAlong>>;

const leewayOf = ({ radarState }: TracedPath, slackKm: number): Leeway => ({
  slackKm,
  upM: 0,
  downM: radarState.levelRangeM,
});

function effectOf(path: TracedPath, slackKm: number): LeewayEffect {
  return new LeewayEffect(leewayOf(path, slackKm)).set(path.distanceKm, path.txAltitudeM - path.radarAltitudeM);
}

export function directionsOf(path: TracedPath, slackKm: number): Directions {
  const { fallDeg, riseDeg } = effectOf(path, slackKm);
  const side = sideDeg(leewayOf(path, slackKm), path.distanceKm);
  const [shiftDeg, spreadDeg] = [(riseDeg - fallDeg) / 2, (riseDeg + fallDeg) / 2];
  return {
    radar: [path.azimuthDeg, path.radarElevationDeg + shiftDeg, side, spreadDeg],
    tx: [path.backAzimuthDeg, path.txElevationDeg - shiftDeg, side, spreadDeg],
  };
}

export function slantKm({ distanceKm, radarAltitudeM, txAltitudeM }: TracedPath): number {
  return Math.hypot(Math.max(NEAREST_KM, distanceKm), (radarAltitudeM - txAltitudeM) / 1000);
}

/** By how much the free-space loss of the segment's nearest position is less than the path's. */
export function savedDb(path: TracedPath, slackKm: number): number {
  return slackKm === 0 && path.radarState.levelRangeM === 0 ? 0 : effectOf(path, slackKm).savedDb;
}

/** The path, with the free-space loss of the segment's nearest position. */
export function atNearest(path: TracedPath, slackKm: number): TracedPath {
  const { p452, p528 } = path;
  const byDb = savedDb(path, slackKm);
  if (byDb === 0) return path;
  const lessened = <Losses extends object>(losses: Losses, keys: (keyof Losses)[]): Losses => ({
    ...losses,
    ...Object.fromEntries(keys.map((key) => [key, (losses[key] as number) - byDb])),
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
