// A zone's boundary with its figures, and the two files that are made of it.
import type { LonLat } from "../../terrain/geodesy.js";
import { rounded } from "../../terrain/numbers.js";
import { boundaryOf } from "../analysis/boundary/boundary.js";
import { type Circle, onWholeSeconds, type Sector, sectorsOf, smallestCircle } from "../analysis/boundary/radii.js";
import { areaKm2Of } from "../analysis/contours/area.js";
import { type Outline, positionsOf } from "../analysis/contours/outline.js";
import type { Zones } from "../analysis/zones/zones.js";
import { csvOf } from "./csv.js";
import { transmitterText } from "./report/parts/station-text.js";
import { standingOf } from "./report/parts/zone-text.js";

export interface BoundaryFigures {
  /** How many corners were allowed, and how many there are, in all rings together. */
  maxCorners: number;
  corners: number;
  areaKm2: number;
  /** The boundary's area less the zone's, and that as a share of the zone's. */
  addedAreaKm2: number;
  addedPercent: number;
  /** "complete", or in capitals why the zone cannot be relied on. */
  standing: string;
  /** The smallest circle that holds the zone. Absent if the zone is empty, as is `sectors`. */
  circle?: Circle & { areaKm2: number };
  /** The zone's reach in each sector, from a lone fixed radar, or else from the circle's centre. */
  sectors?: { origin: LonLat; areaKm2: number; radii: Sector[] };
}

export interface Boundary {
  outline: Outline;
  figures: BoundaryFigures;
  /** For a clipped zone: the boundary, cut by the same land or polygons. It has their corners too. */
  clipped?: Outline;
}

/** A boundary takes a few seconds, and several files may show the same one. */
const drawn = new WeakMap<Zones, Map<number, Promise<Boundary>>>();

export function boundaryFor(zones: Zones, maxCorners: number): Promise<Boundary> {
  const known = drawn.get(zones) ?? drawn.set(zones, new Map()).get(zones)!;
  return known.get(maxCorners) ?? known.set(maxCorners, draw(zones, maxCorners)).get(maxCorners)!;
}

async function draw(zones: Zones, maxCorners: number): Promise<Boundary> {
  const { exclusion, clip } = zones;
  const outline = await boundaryOf(exclusion.outline, maxCorners);
  const areaKm2 = areaKm2Of(outline);
  const figures = {
    maxCorners,
    corners: scheduleOf(outline).length,
    areaKm2: rounded(areaKm2, 4),
    addedAreaKm2: rounded(areaKm2 - exclusion.areaKm2, 4),
    addedPercent: rounded(100 * (areaKm2 / exclusion.areaKm2 - 1) || 0, 1),
    standing: standingOf(zones),
    ...(outline.length > 0 && radiiOf(zones)),
  };
  if (clip === undefined) return { outline, figures };
  const { intersection } = await import("../analysis/contours/intersection.js");
  return { outline, figures, clipped: intersection(outline, await clip.outline()) };
}

/** The areas are for a flat Earth, which is within 0.3 % at the longest range. */
function radiiOf({ exclusion: { outline }, study: { radars } }: Zones): Pick<BoundaryFigures, "circle" | "sectors"> {
  const circle = smallestCircle(outline);
  const origin = radars.length === 1 && radars[0].position ? onWholeSeconds(radars[0].position) : circle.centre;
  const radii = sectorsOf(outline, origin);
  const discKm2 = ({ radiusKm }: { radiusKm: number }): number => Math.PI * radiusKm ** 2;
  const sectorsKm2 = radii.reduce((sum, sector) => sum + discKm2(sector) / radii.length, 0);
  return {
    circle: { ...circle, areaKm2: rounded(discKm2(circle), 2) },
    sectors: { origin, areaKm2: rounded(sectorsKm2, 2), radii },
  };
}

export interface Corner {
  /** From 1. Ring 0 is a part's outside, and the others are its holes. */
  part: number;
  ring: number;
  corner: number;
  position: LonLat;
}

export function scheduleOf(outline: Outline): Corner[] {
  return outline.flatMap((rings, part) =>
    rings.flatMap((points, ring) =>
      positionsOf(points.slice(0, -2)).map(([x, y], index): Corner => ({
        part: part + 1,
        ring,
        corner: index + 1,
        position: [x, y],
      })),
    ),
  );
}

/** Latitude and longitude in degrees, minutes and whole seconds. */
export function dmsOf([longitude, latitude]: LonLat): [string, string] {
  const text = (degrees: number, digits: number, sides: string): string => {
    const seconds = Math.round(3600 * Math.abs(degrees));
    const part = (value: number, length: number): string => String(Math.floor(value)).padStart(length, "0");
    return `${part(seconds / 3600, digits)}°${part((seconds / 60) % 60, 2)}′${part(seconds % 60, 2)}″${sides[degrees < 0 ? 1 : 0]}`;
  };
  return [text(latitude, 2, "NS"), text(longitude, 3, "EW")];
}

export function boundaryCsvOf({ study }: Zones, { outline, figures }: Boundary): string {
  const transmitter = transmitterText(study.transmitter);
  return csvOf(
    ["part", "ring", "corner", "latitude_dms", "longitude_dms", "latitude", "longitude", "standing", "transmitter"],
    scheduleOf(outline).map(({ part, ring, corner, position }) => [
      ...[part, ring === 0 ? "outer" : `hole ${ring}`, corner],
      ...[...dmsOf(position), position[1], position[0]],
      ...[figures.standing, transmitter],
    ]),
  );
}

/** The circle, and then each sector. */
export function radiiCsvOf({ study }: Zones, { figures: { circle, sectors, standing } }: Boundary): string {
  const row = (shape: string, centre: LonLat, { fromDeg, toDeg, radiusKm }: Sector): (string | number)[] => [
    ...[shape, fromDeg, toDeg, radiusKm],
    ...[...dmsOf(centre), centre[1], centre[0]],
    ...[standing, transmitterText(study.transmitter)],
  ];
  const place = ["latitude_dms", "longitude_dms", "latitude", "longitude"].map((name) => `centre_${name}`);
  return csvOf(
    ["shape", "from_deg", "to_deg", "radius_km", ...place, "standing", "transmitter"],
    circle && sectors
      ? [
          row("circle", circle.centre, { fromDeg: 0, toDeg: 360, radiusKm: circle.radiusKm }),
          ...sectors.radii.map((sector) => row("sector", sectors.origin, sector)),
        ]
      : [],
  );
}
