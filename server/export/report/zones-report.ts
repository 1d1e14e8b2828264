import type { Zones } from "../../analysis/zones/zones.js";
import { counted, fixed, rangeFigure, roundedUp } from "../../study/figures.js";
import type { Boundary } from "../boundary.js";
import { type RadarSummary, summaryOf, type ZoneFigures, type ZonesSummary } from "../summary.js";
import { areaFigure, exact } from "./figures.js";
import type { Content, Markup } from "./markup.js";
import { page, section, table, tag } from "./page.js";
import { assumptionsSection } from "./parts/assumptions.js";
import { caveatsSection } from "./parts/caveats.js";
import { decisionBlock } from "./parts/decision.js";
import { radarValues } from "./parts/radar-values.js";
import { referenceOf, reproductionSection } from "./parts/reproduction.js";
import { whereaboutsText } from "./parts/station-text.js";
import { transmitterValues } from "./parts/transmitter-values.js";
import { type Extent, extentStamp, STAMP_TEXTS, stampsOf } from "./parts/zone-text.js";
import { auditSection } from "./zones/audit-section.js";
import { boundarySection } from "./zones/boundary-section.js";
import { coverSection } from "./zones/cover-section.js";
import { separationSection } from "./zones/separation.js";
import { zonesFinding } from "./zones/zones-finding.js";
import { zonesMap } from "./zones/zones-map.js";

/** A study's zones as one HTML file, to read, print and sign. */
export async function zonesReport(zones: Zones, boundary?: Boundary): Promise<string> {
  const summary = await summaryOf(zones);
  const { study, caveats } = summary;
  const reference = referenceOf(summary);
  const stamps = stampsOf(summary, summary);
  // Each alert above the map makes the map shorter, so that it still fits on the first page.
  const alerts = stamps.length + Math.min(1, summary.terrain.missingLand.length);
  return page({ kind: "Exclusion zone report", title: study.name, reference, stamps }, [
    zonesFinding(summary),
    zonesMap(zones, 500 - 65 * alerts, boundary?.outline),
    caveatsSection(caveats, study),
    auditSection(zones),
    section("The zone in figures", zonesTable(summary), calculationTable(summary)),
    coverSection(summary),
    boundary && boundarySection(summary, boundary),
    separationSection(zones),
    transmitterValues(study.transmitter, "At each place on the map"),
    radarValues(study.radars, study.criterionDb),
    assumptionsSection(summary, [
      [
        "Tuning",
        "A radar tunes as near to the transmitter as its range allows, unless the study holds it on one frequency.",
      ],
      [
        "The map",
        `Each cell of ${exact(zones.cellM)} m is a place where one transmitter might stand. Check a site near the zone’s edge on its own path, or in a review.`,
      ],
    ]),
    reproductionSection(
      summary,
      `radarzone zones study.json --out results --report${boundary ? ` --boundary ${boundary.figures.maxCorners}` : ""}`,
    ),
    decisionBlock(
      reference,
      ["Zone adopted", "Adopted with conditions", "Not adopted", "Returned for further study"],
      stamps.map((stamp) => `${stamp}: ${STAMP_TEXTS[stamp]}`).join(" ") || undefined,
    ),
  ]);
}

type ZoneRow = Pick<ZoneFigures, "thresholdDb" | "areaKm2"> &
  Extent & { label: string; maxRangeKm?: number; total?: boolean };

function zonesTable(summary: ZonesSummary): Markup {
  const { radars, contours } = summary;
  const rows: ZoneRow[] = [
    { ...summary, label: `Exclusion zone${summary.clip ? ", clipped" : ""}`, total: true },
    ...(summary.clip
      ? [{ ...summary, label: "Before clipping", areaKm2: summary.clip.wholeAreaKm2, maxRangeKm: undefined }]
      : []),
    ...radars.flatMap((radar) => [
      ...(radars.length > 1 ? [{ ...radar, label: `${radar.name} alone` }] : []),
      ...(radar.worstCase ? [{ ...radar.worstCase, label: `${radar.name} at its worst pointing` }] : []),
    ]),
    ...contours.map((contour) => ({ ...contour, label: "Contour" })),
  ];
  const bound = (row: ZoneRow): string => (extentStamp(row) ? "≥ " : "");
  const extent = (row: ZoneRow): Content => {
    const stamp = extentStamp(row);
    if (stamp !== undefined) return tag(stamp, "fail");
    if (row.areaKm2 > 0) return "closes on the map";
    return row.complete && !summary.audit?.fallsShort ? "empty" : "none on the map";
  };
  return table(
    rows,
    [
      { heading: "Outline", cell: ({ label }) => label },
      { heading: "I/N over, dB", number: true, cell: ({ thresholdDb }) => exact(thresholdDb) },
      { heading: "Area, km²", number: true, cell: (row) => bound(row) + areaFigure(row.areaKm2) },
      {
        heading: "Farthest point, km",
        number: true,
        cell: (row) => row.maxRangeKm !== undefined && bound(row) + rangeFigure(row.maxRangeKm),
      },
      { heading: "Extent", cell: extent },
    ],
    { isTotal: ({ total }) => total },
  );
}

function calculationTable({ radars, study }: ZonesSummary): Markup {
  const rows = radars.map((radar, index) => ({ ...radar, given: study.radars[index] }));
  const sampling = ({ envelope }: RadarSummary): Content =>
    envelope &&
    `; tried in ${counted(envelope.positions, "position")}, at most ${roundedUp(envelope.spacingKm, 2)} km apart`;
  return table(rows, [
    { heading: "Radar", cell: ({ name }) => name },
    { heading: "Where", cell: (row) => [whereaboutsText(row.given), sampling(row)] },
    { heading: "Altitude, m", number: true, cell: ({ altitudeM }) => fixed(altitudeM, 0) },
    { heading: "Model", number: true, cell: ({ model }) => model },
    { heading: "Radius, km", number: true, cell: ({ radiusKm }) => exact(radiusKm) },
    { heading: "Profile step, m", number: true, cell: ({ profileStepM }) => fixed(profileStepM, 0) },
    { heading: "Rejection, dB", number: true, cell: ({ fdrDb }) => fixed(fdrDb, 2) },
    (study.propagation.deltaNMap ?? study.propagation.n0Map) !== undefined && {
      heading: "ΔN, N0",
      number: true,
      cell: ({ deltaN, n0 }) => `${fixed(deltaN, 1)}, ${fixed(n0, 0)}`,
    },
    radars.some(({ channelOverlapPercent }) => channelOverlapPercent !== undefined) && {
      heading: "Hops on channel, %",
      number: true,
      cell: ({ channelOverlapPercent = NaN }) => exact(channelOverlapPercent, 1),
    },
  ]);
}
