import type { Zone } from "../analysis/zones/radar-zone.js";
import type { Zones } from "../analysis/zones/zones.js";
import type { BoundaryFigures } from "../export/boundary.js";
import { auditText, STAMP_TEXTS } from "../export/report/parts/zone-text.js";
import { roundedUp } from "../study/figures.js";
import { plain } from "./terminal.js";

/** A result as lines for the terminal. If its audit falls short, the first line says so. */
export function zoneLines({ study, exclusion, radars, audit, clip }: Zones): string[] {
  const fallsShort = audit?.fallsShort ?? false;
  const describe = (zone: Zone): string => sizeText(zone, fallsShort);
  const lines = [
    `Exclusion zone (I/N over ${study.criterionDb} dB${clip ? `, kept to ${clip.to}` : ""}): ${describe(exclusion)}`,
  ];
  for (const { plan, exclusion, worstCase, envelope } of radars) {
    const name = plain(plan.platform.radar.name);
    if (radars.length > 1) lines.push(`  ${name}: ${describe(exclusion)}`);
    if (worstCase !== undefined) lines.push(`  ${name}, at its worst pointing: ${describe(worstCase)}`);
    if (plan.platform.moving)
      lines.push(`  ${name}: ${envelope.positions} positions, at most ${envelope.spacingKm.toFixed(2)} km apart`);
  }
  if (audit !== undefined) lines.push(`Audit: ${auditText(audit)}`);
  return fallsShort ? [`FALLS SHORT: ${STAMP_TEXTS["FALLS SHORT"]} Do not rely on it.`, ...lines] : lines;
}

const MOST_TOWNS = 6;

export function coverLines({
  exclusion,
  cover: { landAreaKm2, seaAreaKm2, countries, towns, townCount },
}: Zones): string[] {
  if (exclusion.areaKm2 === 0) return [];
  const where = countries.map(({ name }) => name).join(", ");
  const names = towns.slice(0, MOST_TOWNS).map(({ name }) => name);
  const more = townCount > MOST_TOWNS ? ` and ${townCount - MOST_TOWNS} more` : "";
  return [
    `Covers: ${landAreaKm2.toFixed(1)} km² of land${where && ` (${where})`}, ${seaAreaKm2.toFixed(1)} km² of sea`,
    ...(townCount > 0 ? [`Towns: ${names.join(", ")}${more}`] : []),
  ];
}

export function boundaryLines({ corners, areaKm2, addedPercent, standing, circle }: BoundaryFigures): string[] {
  const doubt = standing === "complete" ? "" : `, ${standing}`;
  if (circle === undefined) return [`Boundary: none${doubt}`];
  return [
    `Boundary: ${corners} corners, ${areaKm2.toFixed(1)} km², ${addedPercent} % more than the zone${doubt}`,
    `Smallest circle: ${circle.radiusKm} km round [${circle.centre.join(", ")}]`,
  ];
}

function sizeText({ areaKm2, maxRangeKm, truncated, complete }: Zone, fallsShort: boolean): string {
  if (areaKm2 === 0) {
    if (truncated) return "TRUNCATED, with none of it within the radius";
    if (!complete) return "NOT COMPLETE: none on the map, but it may begin beyond";
    return fallsShort ? "none on the map" : "empty";
  }
  const size = `${areaKm2.toFixed(areaKm2 < 10 ? 3 : 1)} km², out to ${roundedUp(maxRangeKm, 1)} km`;
  if (truncated) return `${size}, TRUNCATED at the edge of the map`;
  return complete ? size : `${size}, NOT COMPLETE: more may lie beyond the map`;
}
