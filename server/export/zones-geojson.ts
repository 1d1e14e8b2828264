import type { Feature, FeatureCollection, Geometry, MultiLineString, MultiPolygon, Position } from "geojson";
import { type Bounds, wrapDeg } from "../../terrain/geodesy.js";
import { rounded } from "../analysis/wording.js";
import type { RadarZone } from "../analysis/zones/radar-zone.js";
import type { Zones } from "../analysis/zones/zones.js";
import type { Radar } from "../radio/stations.js";
import { figuresOf, type ZoneFigures } from "./summary.js";

export type FeatureProperties =
  | ({ kind: "exclusion"; name: string; warnings: string[]; attributions: string[] } & ZoneFigures)
  | ({ kind: "contour" } & Omit<ZoneFigures, "maxRangeKm">)
  | ({ kind: "radar-zone" | "worst-case"; radar: string } & ZoneFigures)
  | { kind: "radar"; radar: string; system?: number }
  | { kind: "terrain-gap"; radar: string; areaKm2: number };

export type ZonesGeoJson = FeatureCollection<Geometry, FeatureProperties>;

type ZoneFeature = Feature<Geometry, FeatureProperties>;

const feature = (properties: FeatureProperties, geometry: Geometry): ZoneFeature => ({
  type: "Feature",
  properties,
  geometry,
});

/** The exclusion zone comes first, and carries the warnings, since this file travels without the summary. */
export function geoJsonOf({ study, exclusion, contours, radars, warnings }: Zones): ZonesGeoJson {
  const attributions = [...new Set(radars.flatMap(({ ground }) => ground.attributions))];
  return {
    type: "FeatureCollection",
    features: [
      feature(
        { kind: "exclusion", name: study.name, ...figuresOf(exclusion), warnings, attributions },
        exclusion.geometry,
      ),
      ...contours.map(({ thresholdDb, areaKm2, truncated, geometry }) =>
        feature({ kind: "contour", thresholdDb, areaKm2: rounded(areaKm2, 4), truncated }, geometry),
      ),
      ...radars.flatMap((zone) => radarFeatures(zone, radars.length > 1)),
    ],
  };
}

function radarFeatures({ plan, exclusion, worstCase, ground }: RadarZone, oneOfMany: boolean): ZoneFeature[] {
  const { name: radar, system } = plan.platform.radar;
  const { missingLand } = ground;
  return [
    oneOfMany && feature({ kind: "radar-zone", radar, ...figuresOf(exclusion) }, exclusion.geometry),
    worstCase && feature({ kind: "worst-case", radar, ...figuresOf(worstCase) }, worstCase.geometry),
    missingLand &&
      feature({ kind: "terrain-gap", radar, areaKm2: rounded(missingLand.areaKm2, 2) }, outlineOf(missingLand.boxes)),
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

/** Boxes that share an edge would make an invalid MultiPolygon, so each is drawn a centimetre short. */
function outlineOf(boxes: Bounds[]): MultiPolygon {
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
