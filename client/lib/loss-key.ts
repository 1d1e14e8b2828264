import type { StudyInput } from "../../server/study/schema.js";

function pick(from: object, keys: string[]): unknown[] {
  return keys.map((key) => Reflect.get(from, key) as unknown);
}

/**
 * Equal for two studies that share their path losses, which the server keeps. It only decides whether a draft is
 * worth drawing first: a wrong guess costs time, never accuracy.
 */
export function lossKey({ terrain, propagation, area, radars, transmitter }: StudyInput): string {
  const radarKeys = [
    "system",
    "position",
    "route",
    "operatingArea",
    "heightM",
    "altitudeM",
    "altitudeRangeM",
    "spacingKm",
  ];
  return JSON.stringify([
    [terrain, propagation, area],
    radars.map((radar) => pick(radar, radarKeys)),
    pick(transmitter, ["system", "frequencyGhz", "heightM", "altitudeM", "polarisation", "clutter"]),
  ]);
}
