import type { FeatureCollection, Geometry, MultiLineString, MultiPolygon, Position } from "geojson";
import type { Caveat } from "../../terrain/caveat.js";
import { type Bounds, wrapDeg } from "../../terrain/geodesy.js";
import { rounded } from "../../terrain/numbers.js";
import { areaKm2Of } from "../analysis/contours/area.js";
import type { Outline } from "../analysis/contours/outline.js";
import type { RadarZone } from "../analysis/zones/radar-zone.js";
import type { Zones } from "../analysis/zones/zones.js";
import type { Radar } from "../radio/stations.js";
import type { Boundary, BoundaryFigures } from "./boundary.js";
import { collectionOf, type ShapeFeature } from "./feature-json.js";
import { transmitterText } from "./report/parts/station-text.js";
import { standingOf } from "./report/parts/zone-text.js";
import { type ContourFigures, figuresOf, type ZoneFigures } from "./summary.js";

/** What a feature carries so that it can be judged when its file is shared without the summary. */
interface Standing {
  name: string;
  /** The transmitter that it is for, in words. */
  transmitter: string;
  /** "complete", or in capitals why the zone cannot be relied on. */
  standing: string;
  caveats: Caveat[];
  warnings: string[];
  attributions: string[];
}

export type FeatureProperties =
  | ({ kind: "exclusion" } & Standing & ZoneFigures)
  | ({ kind: "contour" } & ContourFigures)
  | ({ kind: "radar-zone" | "worst-case"; radar: string } & ZoneFigures)
  | { kind: "radar"; radar: string; system?: number }
  | { kind: "terrain-gap"; radar: string; areaKm2: number }
  | ({ kind: "boundary" } & Standing & BoundaryFigures & Omit<ZoneFigures, "maxRangeKm">)
  | ({ kind: "clipped-boundary"; transmitter: string; standing: string } & Omit<ZoneFigures, "maxRangeKm">);

export type ZonesGeoJson = FeatureCollection<Geometry, FeatureProperties>;

export type ZoneFeature = ShapeFeature<FeatureProperties>;

const feature = (properties: FeatureProperties, shape: Geometry | Outline): ZoneFeature => ({ properties, shape });

export const geoJsonOf = (zones: Zones): ZonesGeoJson => collectionOf(zoneFeatures(zones));

export const attributionsOf = ({ radars }: Zones): string[] => [
  ...new Set(radars.flatMap(({ ground }) => ground.attributions)),
];

function standingProperties(zones: Zones): Standing {
  const { study, caveats, warnings } = zones;
  const [transmitter, standing] = [transmitterText(study.transmitter), standingOf(zones)];
  return { name: study.name, transmitter, standing, caveats, warnings, attributions: attributionsOf(zones) };
}

/** The exclusion zone comes first. */
export function zoneFeatures(zones: Zones): ZoneFeature[] {
  const { exclusion, contours, radars } = zones;
  return [
    feature({ kind: "exclusion", ...figuresOf(exclusion), ...standingProperties(zones) }, exclusion.outline),
    ...contours.map(({ thresholdDb, areaKm2, truncated, outline }) =>
      feature({ kind: "contour", thresholdDb, areaKm2: rounded(areaKm2, 4), truncated }, outline),
    ),
    ...radars.flatMap((zone) => radarFeatures(zone, radars.length > 1)),
  ];
}

/** If the zone cannot be relied on, the boundary's very name says so. */
export function boundaryFeatures(zones: Zones, { outline, figures, clipped }: Boundary): ZoneFeature[] {
  const { thresholdDb, truncated, complete } = zones.exclusion;
  const { name, ...rest } = standingProperties(zones);
  const { transmitter, standing } = rest;
  const shared = { thresholdDb, truncated, complete, transmitter, standing };
  const title = standing === "complete" ? name : `${standing}: ${name}`;
  return [
    feature({ kind: "boundary", name: title, ...shared, ...figures, ...rest }, outline),
    ...(clipped
      ? [feature({ kind: "clipped-boundary", ...shared, areaKm2: rounded(areaKm2Of(clipped), 4) }, clipped)]
      : []),
  ];
}

function radarFeatures({ plan, exclusion, worstCase, ground }: RadarZone, oneOfMany: boolean): ZoneFeature[] {
  const { name: radar, system } = plan.platform.radar;
  const { missingLand } = ground;
  return [
    oneOfMany && feature({ kind: "radar-zone", radar, ...figuresOf(exclusion) }, exclusion.outline),
    worstCase && feature({ kind: "worst-case", radar, ...figuresOf(worstCase) }, worstCase.outline),
    missingLand &&
      feature({ kind: "terrain-gap", radar, areaKm2: rounded(missingLand.areaKm2, 2) }, polygonsOf(missingLand.boxes)),
    feature({ kind: "radar", radar, ...(system !== undefined && { system }) }, whereabouts(plan.platform.radar)),
  ].filter((one) => typeof one === "object");
}

/** A radar's position, route or area. */
export function whereabouts({ position, route, operatingArea }: Radar): Geometry {
  if (position !== undefined) return { type: "Point", coordinates: [...position] };
  const lines = (route === undefined ? operatingArea!.coordinates : [route.coordinates]).flatMap(cutAtAntimeridian);
  const whole = route ?? operatingArea!;
  const isWhole = lines.length === (route === undefined ? whole.coordinates.length : 1);
  return isWhole ? whole : ({ type: "MultiLineString", coordinates: lines } satisfies MultiLineString);
}

function cutAtAntimeridian(line: Position[]): Position[][] {
  const pieces = [[line[0]]];
  line.slice(1).forEach((to, index) => {
    const from = line[index];
    if (Math.abs(to[0] - from[0]) > 180) {
      const edge = 180 * Math.sign(from[0]);
      const share = (edge - from[0]) / (wrapDeg(to[0] - from[0]) || 1);
      const rest = from.slice(1).map((value, axis) => value + share * (to[axis + 1] - value));
      pieces.at(-1)!.push([edge, ...rest]);
      pieces.push([[-edge, ...rest]]);
    }
    pieces.at(-1)!.push(to);
  });
  return pieces;
}

/** Boxes that share an edge would make an invalid MultiPolygon, so each is shrunk by about 2 cm on every side. */
function polygonsOf(boxes: Bounds[]): MultiPolygon {
  const inRange = boxes.flatMap(([west, south, east, north]): Bounds[] => {
    const [left, right] = [wrapDeg(west), wrapDeg(west) + east - west];
    return right <= 180 + 1e-6
      ? [[left, south, right, north]]
      : [
          [left, south, 180, north],
          [-180, south, right - 360, north],
        ];
  });
  const coordinates = inRange
    .filter(([west, , east]) => east - west > 1e-6)
    .map((box) => {
      const [west, south, east, north] = box.map((edge, index) => rounded(edge + (index < 2 ? 2e-7 : -2e-7), 7));
      return [
        [
          [west, south],
          [east, south],
          [east, north],
          [west, north],
          [west, south],
        ],
      ];
    });
  return { type: "MultiPolygon", coordinates };
}
