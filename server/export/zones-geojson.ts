import type { FeatureCollection, Geometry, MultiLineString, MultiPolygon, Position } from "geojson";
import type { Caveat } from "../../terrain/caveat.js";
import { type Bounds, wrapDeg } from "../../terrain/geodesy.js";
import { rounded } from "../../terrain/numbers.js";
import { geometryOf, type Outline } from "../analysis/contours/outline.js";
import type { RadarZone } from "../analysis/zones/radar-zone.js";
import type { Zones } from "../analysis/zones/zones.js";
import type { Radar } from "../radio/stations.js";
import { outlineJson } from "./outline-json.js";
import { type ContourFigures, figuresOf, type ZoneFigures } from "./summary.js";

export type FeatureProperties =
  | ({ kind: "exclusion"; name: string; caveats: Caveat[]; warnings: string[]; attributions: string[] } & ZoneFigures)
  | ({ kind: "contour" } & ContourFigures)
  | ({ kind: "radar-zone" | "worst-case"; radar: string } & ZoneFigures)
  | { kind: "radar"; radar: string; system?: number }
  | { kind: "terrain-gap"; radar: string; areaKm2: number };

export type ZonesGeoJson = FeatureCollection<Geometry, FeatureProperties>;

interface ZoneFeature {
  properties: FeatureProperties;
  shape: Geometry | Outline;
}

const feature = (properties: FeatureProperties, shape: Geometry | Outline): ZoneFeature => ({ properties, shape });

export function geoJsonOf(zones: Zones): ZonesGeoJson {
  return {
    type: "FeatureCollection",
    features: featuresOf(zones).map(({ properties, shape }) => ({
      type: "Feature",
      properties,
      geometry: Array.isArray(shape) ? geometryOf(shape) : shape,
    })),
  };
}

/** What `geoJsonOf` gives, as the bytes of a file, in pieces. */
export function geoJsonFileOf(zones: Zones): Uint8Array[] {
  const features = featuresOf(zones).flatMap(({ properties, shape }, index) => [
    `${index === 0 ? "" : ","}{"type":"Feature","properties":${JSON.stringify(properties)},"geometry":`,
    ...(Array.isArray(shape)
      ? ['{"type":"MultiPolygon","coordinates":', outlineJson(shape), "}"]
      : [JSON.stringify(shape)]),
    "}",
  ]);
  const pieces = ['{"type":"FeatureCollection","features":[', ...features, "]}\n"];
  return pieces.map((piece) => (typeof piece === "string" ? new TextEncoder().encode(piece) : piece));
}

/** The exclusion zone comes first. It carries the caveats, since this file is often shared without the summary. */
function featuresOf({ study, exclusion, contours, radars, caveats, warnings }: Zones): ZoneFeature[] {
  const attributions = [...new Set(radars.flatMap(({ ground }) => ground.attributions))];
  return [
    feature(
      { kind: "exclusion", name: study.name, ...figuresOf(exclusion), caveats, warnings, attributions },
      exclusion.outline,
    ),
    ...contours.map(({ thresholdDb, areaKm2, truncated, outline }) =>
      feature({ kind: "contour", thresholdDb, areaKm2: rounded(areaKm2, 4), truncated }, outline),
    ),
    ...radars.flatMap((zone) => radarFeatures(zone, radars.length > 1)),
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
