import { rangeFigure } from "../../../study/figures.js";
import type { ZonesSummary } from "../../summary.js";
import { areaFigure, exact, listed } from "../figures.js";
import type { Content } from "../markup.js";
import { alert, finding } from "../page.js";
import { timeText } from "../parts/assumptions.js";
import { caveatsPointer } from "../parts/caveats.js";
import { pulseText, transmitterText } from "../parts/station-text.js";
import { auditText } from "../parts/zone-text.js";

/** What the zone means, in plain words, below an alert for each reason not to rely on it. */
export function zonesFinding(summary: ZonesSummary): Content {
  const { study, radars, truncated, complete, audit, areaKm2, maxRangeKm, terrain } = summary;
  const radar = radars.length === 1 ? radars[0].name : `one of the ${radars.length} radars`;
  const moves = radars.some(({ envelope }) => envelope !== undefined);
  const origin =
    radars.length > 1
      ? `from a radar${moves ? " or its track" : ""}`
      : `from ${moves ? `the ${study.radars[0].route ? "route" : "operating area"} of ` : ""}${radar}`;
  const isSure = complete && !audit?.fallsShort;
  const atLeast = isSure ? "" : "at least ";
  const limit = `I/N = ${exact(study.criterionDb)} dB`;
  const radii = [...new Set(radars.map(({ radiusKm }) => radiusKm))].sort((a, b) => a - b);
  const examined = `${[...new Set([radii[0], radii.at(-1)!])].map((km) => exact(km)).join(" to ")} km`;
  const loaded = radars.some(({ existingSites }) => existingSites !== undefined);
  const transmitter = `A transmitter of ${transmitterText(study.transmitter)}${loaded ? ", added to the existing sites," : ""}`;
  const cut = radars.filter((one) => one.truncated).map(({ name }) => name);
  const hasGaps = terrain.missingLand.length > 0;
  const endsAtTerrain = summary.caveats.some(({ code, field }) => code === "incomplete" && field === "terrain.sources");
  const orTerrain = hasGaps && study.terrain.gaps === "stop" ? "more terrain or " : "";
  const remedy = endsAtTerrain ? "more terrain" : `${orTerrain}a larger radius`;
  const scanning = radars.filter(({ worstCase }) => worstCase !== undefined).map(({ name }) => name);
  const broken = radars.filter(({ existingSites }) => existingSites?.limitBroken).map(({ name }) => name);
  if (broken.length > 0) {
    return finding("fail", `The existing sites already break the limit of ${listed(broken, 3)}`, [
      `No place is left for one more transmitter, so the exclusion zone is the whole map and goes on beyond it. The contour at ${limit} shows where a transmitter of ${transmitterText(study.transmitter)} would break the limit alone. A review of the existing sites shows what would restore it.`,
    ]);
  }
  const kept = summary.clip && (summary.clip.to === "land" ? " on land" : " within the polygons given");
  const elsewhere = audit?.fallsShort
    ? "Some places outside it would do so too."
    : `Elsewhere${kept ?? ""} in the area computed, out to ${examined}, one ${loaded ? "more " : ""}such transmitter${loaded ? "" : " alone"} would not.`;
  return [
    audit?.fallsShort && alert("FALLS SHORT", `Do not decide by this map. ${auditText(audit)}`),
    !complete &&
      !truncated &&
      alert(
        "NOT COMPLETE",
        `Places that were not computed may be over the limit, so the zone may ${areaKm2 === 0 ? "begin" : "go on"} beyond this map. A place off the map is not shown to be clear. Run the study again with ${remedy}.`,
      ),
    truncated &&
      alert(
        "TRUNCATED",
        `The zone${cut.length > 0 ? ` of ${listed(cut, 3)}` : ""} reaches the edge of what was computed and goes on beyond it. Its true area and range are greater, and a place off the map is not shown to be clear. Run the study again with ${remedy}.`,
      ),
    summary.draft && alert("DRAFT", "This is a quick look on coarser cells than the study’s. Do not decide by it."),
    hasGaps &&
      alert(
        "TERRAIN GAP",
        study.terrain.gaps === "stop"
          ? "Some land has no heights. The map says nothing of the places in it or behind it."
          : "Some land has no heights and was taken as flat at sea level, so the zone may be wrong there and behind it.",
      ),
    areaKm2 === 0
      ? finding(
          isSure && !hasGaps && !summary.draft ? "pass" : "case-by-case",
          isSure
            ? `No exclusion zone was found${kept ?? ""} within ${examined}`
            : "This map cannot say where the exclusion zone is",
          [
            `${transmitter} does not push ${radars.length === 1 ? radar : "any radar"} over ${limit} from any place${kept ?? ""} on the map, out to ${examined}, for more than ${timeText(study)}. The places are ${exact(summary.raster.cellM)} m apart, so check a site closer to a radar than that on its own path.`,
            limits(),
            caveatsPointer(summary.caveats),
          ],
        )
      : finding(
          "fail",
          `The exclusion zone covers ${atLeast}${areaFigure(areaKm2)} km²${kept ?? ""} and reaches ${atLeast}${rangeFigure(maxRangeKm)} km ${origin}`,
          [
            `${transmitter} would push ${radar} over the limit of ${limit}, for more than ${timeText(study)}, if it stood inside the zone. ${elsewhere}`,
            limits(),
            caveatsPointer(summary.caveats),
          ],
        ),
  ];

  function limits(): string {
    return [
      scanning.length > 0 &&
        `For ${listed(scanning, 3)} this holds for a share of the scan only: outside the zone the limit may still be broken as the beam passes.`,
      pulseText(study.transmitter) !== undefined &&
        "The zone is for the pulses’ peak; inside it M.1730 leaves pulses of under 5 % duty cycle to be judged case by case.",
      "The limit applies to all transmitters summed, so a site outside the zone still needs a review with the others.",
    ]
      .filter(Boolean)
      .join(" ");
  }
}
