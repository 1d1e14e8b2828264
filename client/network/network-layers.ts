// On the Network tab the map shows a simulation's sources and zone, in place of one transmitter's.
import { computed, effect, untracked } from "@preact/signals";
import type { Feature, FeatureCollection, Position } from "geojson";
import type { MapLibreMap } from "maplibre-gl";
import type { Bounds } from "../../terrain/geodesy.js";
import { arc, boundsOf, destination, unrolled } from "../lib/geometry.js";
import { INK, type Scale, scaleOf, STALE_COLOUR, ZONE_COLOUR } from "../lib/scales.js";
import { FieldLayer } from "../map/field-layer.js";
import type { MapKey } from "../map/keys.js";
import { collection, feature, lineFeature, setFeatures, whenStyled } from "../map/sources.js";
import { BOUNDARY_COLOUR } from "../notice/boundary-layers.js";
import { resolved } from "../state/check.js";
import { pointsOf } from "../state/radars.js";
import { study } from "../state/study.js";
import { framing, opacity, overlays } from "../state/view.js";
import { HELD_COLOUR } from "./plots.js";
import { boundaries, hasCurves, networkStale, shownIndex, showsNetwork, simulated } from "./run.js";

const SOURCE = "network";
const DASHES = { solid: undefined, dashed: [3, 2], dotted: [1, 2] };
/** From the bottom up, by the `kind` of their features. */
const LINES = {
  deployment: { label: "Edge of the network", colour: "#566270", style: "dotted", width: 1.5 },
  zone: { label: "Zone", colour: ZONE_COLOUR, style: "solid", width: 1.4 },
  boundary: { label: "Boundary", colour: BOUNDARY_COLOUR, style: "solid", width: 2 },
  distance: { label: "Protection distance", colour: INK, style: "dashed", width: 1.8 },
  azimuth: { label: "Worst azimuth", colour: HELD_COLOUR, style: "dashed", width: 1.8 },
} as const;

class SourcesLayer extends FieldLayer {
  override readonly id: string = "sources";
}

export function sourcesScale(criterionDb: number): Scale {
  return { ...scaleOf("i-over-n", criterionDb), title: "Mean I/N from one site there, in the beam, dB" };
}

/** The edges of the ground that the study scatters sites on. A ring is drawn only round a fixed radar. */
const deploymentEdges = computed((): Position[][] => {
  const { deployment, radars = [] } = resolved.value ?? {};
  if (deployment?.area) return deployment.area.coordinates.flat().map(unrolled);
  const radiiKm = [deployment?.radiusKm ?? 0, deployment?.innerRadiusKm ?? 0].filter((km) => km > 0);
  return radars.flatMap(({ position }) => (position ? radiiKm.map((km) => arc(position, km)) : []));
});

const resultFeatures = computed((): Feature[] => {
  if (simulated.value === undefined) return [];
  const { json, zones } = simulated.value;
  const { name, protectionDistanceKm, worstAzimuth } = json.radars[shownIndex.value];
  const { position } = json.study.radars[shownIndex.value];
  const shapesIn = (all: FeatureCollection | undefined, given: string, kind: string): Feature[] =>
    (all?.features ?? []).flatMap(({ properties, geometry }) =>
      properties!.radar === name && properties!.kind === given && json.radars[shownIndex.value].zone?.areaKm2
        ? feature(kind, geometry)
        : [],
    );
  const reachKm = protectionDistanceKm || json.study.deployment?.radiusKm;
  const ray =
    position && reachKm && [0, 0.5, 1].map((share) => destination(position, worstAzimuth.azimuthDeg, share * reachKm));
  return [
    ...(overlays.zone.value ? shapesIn(zones, "exclusion", "zone") : []),
    ...shapesIn(boundaries.value, "boundary", "boundary"),
    ...(position && protectionDistanceKm > 0 ? [lineFeature("distance", arc(position, protectionDistanceKm))] : []),
    ...(ray ? [lineFeature("azimuth", ray)] : []),
  ];
});

const features = computed(() =>
  showsNetwork.value
    ? [...deploymentEdges.value.map((edge) => lineFeature("deployment", edge)), ...resultFeatures.value]
    : [],
);

const colourOf = (kind: string, colour: string): string =>
  networkStale.value && kind !== "deployment" ? STALE_COLOUR : colour;

export function networkKeys(): MapKey[] {
  const kinds = new Set(features.value.map(({ properties }) => properties!.kind as string));
  return Object.entries(LINES).flatMap(([kind, key]) =>
    kinds.has(kind) ? { ...key, colour: colourOf(kind, key.colour) } : [],
  );
}

function addLayers(map: MapLibreMap, sources: FieldLayer): void {
  map.addLayer(sources, "coast-casing");
  map.addSource(SOURCE, { type: "geojson", data: collection([]) });
  for (const [kind, { style, width }] of Object.entries(LINES)) {
    const paint = { "line-width": width, ...(DASHES[style] && { "line-dasharray": DASHES[style] }) };
    map.addLayer(
      { id: `network-${kind}`, source: SOURCE, type: "line", filter: ["==", ["get", "kind"], kind], paint },
      "sectors",
    );
  }
}

/** Round the radars and their deployment, while the map shows that. */
export function networkBounds(): Bounds | undefined {
  if (!showsNetwork.value || deploymentEdges.value.length === 0) return undefined;
  return boundsOf([...deploymentEdges.value.flat(), ...study.value.radars.flatMap((_, index) => pointsOf(index))]);
}

/** Keeps the deployment in view when it changes, and when the curves open under the map. */
function followDeployment(): void {
  const extent = computed(() => JSON.stringify(deploymentEdges.value));
  effect(() => {
    void [extent.value, showsNetwork.value, hasCurves.value];
    const bounds = untracked(networkBounds);
    if (bounds) requestAnimationFrame(() => (framing.value = { bounds, ifHidden: !hasCurves.value }));
  });
}

export function keepNetworkLayers(map: MapLibreMap): void {
  const sources = new SourcesLayer();
  whenStyled(() => {
    if (map.getSource(SOURCE) === undefined) addLayers(map, sources);
    setFeatures(map, SOURCE, features.value);
  });
  whenStyled(() => {
    for (const [kind, { colour }] of Object.entries(LINES))
      map.setPaintProperty(`network-${kind}`, "line-color", colourOf(kind, colour));
    const [last, grey] = [simulated.value, networkStale.value];
    const field = showsNetwork.value ? last?.sources[shownIndex.value] : undefined;
    sources.show(
      field && { field, scale: sourcesScale(last!.json.criterionDb), grey, opacity: opacity.value * (grey ? 0.6 : 1) },
    );
  });
  followDeployment();
}
