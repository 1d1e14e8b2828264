// The study's own geometry: routes, areas, scan sectors, rings, the terrain's extent and the path asked about.
import { computed } from "@preact/signals";
import type { Feature } from "geojson";
import type { MapLibreMap } from "maplibre-gl";
import type { Radar } from "../../server/radio/stations.js";
import { plain } from "../lib/format.js";
import { arc, destination, geodesicLine, roundStep, unrolled } from "../lib/geometry.js";
import { INK } from "../lib/scales.js";
import { resolved } from "../state/check.js";
import { alongPath, answer, probe, shownPath } from "../state/path.js";
import { terrainInfo } from "../state/terrain.js";
import { overlays, radarIndex, tool } from "../state/view.js";
import { result } from "../state/zones.js";
import { labelImage } from "./images.js";
import { feature, keepSource, lineFeature, pointFeature } from "./sources.js";

/** A sector shows direction only, so it is sized to sit well inside the zone. */
const sectorKm = computed(() => roundStep(Math.max(1, (result.value?.summary.maxRangeKm ?? 20) / 2)));

function sectorFeatures({ position, pointing, scan, headingDeg, antenna }: Radar): Feature[] {
  if (position === undefined) return [];
  const radiusKm = sectorKm.value;
  const wedge = (middleDeg: number, widthDeg: number, reachKm: number): Feature => {
    const rim = arc(position, reachKm, middleDeg - widthDeg / 2, middleDeg + widthDeg / 2);
    return feature("sector", { type: "Polygon", coordinates: [[[...position], ...rim, [...position]]] });
  };
  if (pointing.mode === "fixed") {
    return [
      wedge(pointing.azimuthDeg, "azimuthBeamwidthDeg" in antenna ? antenna.azimuthBeamwidthDeg : 1, 2 * radiusKm),
    ];
  }
  if (headingDeg === undefined || scan.sectorDeg >= 360)
    return [lineFeature("any-heading", arc(position, radiusKm / 3))];
  return [wedge(headingDeg, scan.sectorDeg, radiusKm)];
}

function radarFeatures(radar: Radar, index: number): Feature[] {
  const { route, operatingArea } = radar;
  if (index === radarIndex.value && tool.value !== undefined && tool.value.kind !== "position") return [];
  if (route) return ["track", "direction"].map((kind) => lineFeature(kind, geodesicLine(route.coordinates)));
  if (operatingArea === undefined) return [];
  const rings = operatingArea.coordinates.map(unrolled);
  return [feature("area", { type: "Polygon", coordinates: rings }), ...rings.map((ring) => lineFeature("track", ring))];
}

function ringFeatures(): Feature[] {
  return (result.value?.summary.radars ?? []).flatMap(({ centre, radiusKm, envelope, complete }, index) => {
    const limit = envelope ? [] : [lineFeature(complete ? "limit" : "open-limit", arc(centre, radiusKm))];
    if (index !== radarIndex.value || !overlays.rings.value) return limit;
    const stepKm = roundStep(radiusKm / 4);
    const rangesKm = Array.from({ length: Math.floor(radiusKm / stepKm + 1e-9) }, (_, ring) => (ring + 1) * stepKm);
    const rings = rangesKm.flatMap((rangeKm) => [
      lineFeature("ring", arc(centre, rangeKm)),
      pointFeature("label", destination(centre, 180, rangeKm), { image: labelImage(`${plain(rangeKm)} km`, INK) }),
    ]);
    return [...limit, ...rings];
  });
}

function extentFeatures(): Feature[] {
  return (terrainInfo.value.files ?? []).map(({ bounds: [west, south, east, north] }) =>
    lineFeature("extent", [
      [west, south],
      [east, south],
      [east, north],
      [west, north],
      [west, south],
    ]),
  );
}

function pathFeatures(): Feature[] {
  if (probe.value === undefined) return [];
  const place = pointFeature("probe", probe.value.at);
  const path = answer.value?.probe === probe.value ? shownPath() : undefined;
  if (path === undefined) return [place];
  const { radarPosition, azimuthDeg, distanceKm, profile } = path;
  const marks = {
    obstacle: profile?.obstacleIndex === undefined ? undefined : profile.obstacleIndex * profile.stepKm,
    along: alongPath.value === undefined ? undefined : alongPath.value * distanceKm,
    "radar-end": 0,
  };
  return [
    lineFeature("path", geodesicLine([radarPosition, probe.value.at])),
    ...Object.entries(marks).flatMap(([kind, km]) =>
      km === undefined ? [] : [pointFeature(kind, destination(radarPosition, azimuthDeg, km))],
    ),
    place,
  ];
}

export function keepStudyLayers(map: MapLibreMap): void {
  keepSource(map, "radars", () => [
    // Scan sectors come from the last result, not the edited study, so that they match the zone on the map.
    ...(result.value?.summary.study.radars ?? []).flatMap(sectorFeatures),
    ...(resolved.value?.radars ?? []).flatMap(radarFeatures),
  ]);
  keepSource(map, "rings", ringFeatures);
  keepSource(map, "extent", extentFeatures);
  keepSource(map, "path", pathFeatures);
}
