import type { Feature } from "geojson";
import type { LayerSpecification, MapLibreMap, Point } from "maplibre-gl";
import type { LonLat } from "../../terrain/geodesy.js";
import { geodesicLine, isPlace } from "../lib/geometry.js";
import { INK } from "../lib/scales.js";
import { chosenSite, radarReview, reviewStale, sites } from "../state/review.js";
import { labelImage } from "./images.js";
import { keepSource, lineFeature, pointFeature, whenStyled } from "./sources.js";

const RANKS = { unjudged: 0, pass: 1, "case-by-case": 2, fail: 3 };
const REACH_PIXELS = 4;
/** Each label is an image, so only so many sites get one: the chosen site, then those with the gravest verdicts. */
const MOST_LABELS = 300;
const LONGEST_LABEL = 28;

/** Each with the layer that it is drawn under. Labels are placed from the top down, so they give way to the sites. */
const LAYERS: [LayerSpecification, string][] = [
  [
    {
      id: "site-links",
      source: "sites",
      type: "line",
      filter: ["==", ["get", "kind"], "link"],
      paint: { "line-color": "#1769aa", "line-width": 1.5 },
    },
    "site-to-remove",
  ],
  [
    {
      id: "site-labels",
      source: "sites",
      type: "symbol",
      filter: ["==", ["get", "kind"], "label"],
      layout: {
        "icon-image": ["get", "image"],
        "icon-anchor": "left",
        "icon-offset": [14, 0],
        "icon-padding": 0,
        "symbol-sort-key": ["get", "order"],
      },
    },
    "sites",
  ],
];

function links(): Feature[] {
  return sites.value.flatMap(({ position, farEnd }) => {
    if (!isPlace(position) || !isPlace(farEnd?.position)) return [];
    return lineFeature("link", geodesicLine([position, farEnd.position]));
  });
}

function labels(shown: { name: string; position: LonLat; verdict: keyof typeof RANKS }[]): Feature[] {
  const rankOf = ({ name, verdict }: (typeof shown)[number]): number =>
    name === chosenSite.value ? 9 : RANKS[verdict];
  return shown
    .toSorted((one, other) => rankOf(other) - rankOf(one))
    .slice(0, MOST_LABELS)
    .map(({ name, position }, order) => {
      const letters = [...String(name)];
      const text =
        letters.length > LONGEST_LABEL ? `${letters.slice(0, LONGEST_LABEL - 1).join("")}…` : letters.join("");
      return pointFeature("label", position, { image: labelImage(text, INK), order });
    });
}

export function keepSiteLayers(map: MapLibreMap): void {
  whenStyled(() => {
    for (const [layer, under] of LAYERS) if (map.getLayer(layer.id) === undefined) map.addLayer(layer, under);
  });
  keepSource(map, "sites", () => {
    // After the study has changed, the sites are drawn as not judged.
    const judged = reviewStale.value ? undefined : radarReview.value?.sites;
    const shown =
      judged ??
      sites.value
        .filter(({ position }) => isPlace(position))
        .map((site) => ({ ...site, verdict: "unjudged" as const }));
    const toRemove = new Set(judged && radarReview.value?.remedies?.removal.sites);
    const marks = shown.flatMap(({ name, position, verdict }) => [
      pointFeature("site", position, { name, image: `site:${verdict}`, rank: RANKS[verdict] }),
      ...(toRemove.has(name) ? [pointFeature("site-to-remove", position)] : []),
      ...(name === chosenSite.value ? [pointFeature("chosen-site", position)] : []),
    ]);
    return [...links(), ...marks, ...labels(shown)];
  });
}

/** The name of the site drawn at a point of the screen. */
export function siteAt(map: MapLibreMap, { x, y }: Point): string | undefined {
  if (map.getLayer("sites") === undefined) return undefined;
  const [hit] = map.queryRenderedFeatures(
    [
      [x - REACH_PIXELS, y - REACH_PIXELS],
      [x + REACH_PIXELS, y + REACH_PIXELS],
    ],
    { layers: ["sites"] },
  );
  return hit?.properties.name as string | undefined;
}
