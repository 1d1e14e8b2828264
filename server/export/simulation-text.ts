// A simulation's findings in words, for the terminal and the report.
import type { Levels, RadarSimulation, ShareOverLimit } from "../analysis/simulation/simulation-types.js";
import { fixed, rangeFigure } from "../study/figures.js";

export const percentText = (percent: number): string => String(Number(percent.toPrecision(3)));

export const levelText = (levelDb: number | null): string => (levelDb === null ? "none" : `${fixed(levelDb, 1)} dB`);

export function shareText({ overLimitPercent, overLimitIntervalPercent }: Omit<ShareOverLimit, "verdict">): string {
  return `${percentText(overLimitPercent)} % (${overLimitIntervalPercent.map(percentText).join(" to ")})`;
}

export function exceededText({ iOverNDb, iOverNIntervalDb }: Levels): string {
  if (iOverNDb === null) return levelText(iOverNDb);
  return `${levelText(iOverNDb)} (${iOverNIntervalDb.map((levelDb) => (levelDb === null ? "unknown" : fixed(levelDb, 1))).join(" to ")})`;
}

export function distanceText({
  protectionDistanceKm,
  protectionDistanceIntervalKm: [lowKm, highKm],
}: RadarSimulation): string {
  if (highKm === 0) return "none is needed";
  return `${rangeFigure(protectionDistanceKm)} km (${rangeFigure(lowKm)} to ${highKm === null ? "unknown" : rangeFigure(highKm)})`;
}

export function zoneText({ zone }: RadarSimulation): string | undefined {
  if (!zone) return undefined;
  if (zone.thresholdDb === null) return "none is needed";
  const taken = `takes ${fixed(zone.clearedKm2, 1)} km² of the deployment's ground, where a circle takes ${fixed(zone.circleClearedKm2, 1)} km²`;
  return `${taken}; on fresh draws it leaves ${shareText(zone.check)} over the limit${zone.check.verdict === "fail" ? ", and so FAILS" : ""}`;
}
