import type { MapLibreMap, Point } from "maplibre-gl";
import { isPlace } from "../lib/geometry.js";
import { chosenSite, radarReview, reviewStale, sites } from "../state/review.js";
import { keepSource, pointFeature } from "./sources.js";

const RANKS = { unjudged: 0, pass: 1, "case-by-case": 2, fail: 3 };
const REACH_PIXELS = 4;

export function keepSiteLayers(map: MapLibreMap): void {
  keepSource(map, "sites", () => {
    // After the study has changed, the sites are drawn as not judged.
    const judged = reviewStale.value ? undefined : radarReview.value?.sites;
    const shown =
      judged ??
      sites.value
        .filter(({ position }) => isPlace(position))
        .map((site) => ({ ...site, verdict: "unjudged" as const }));
    const toRemove = new Set(judged && radarReview.value?.remedies?.removal.sites);
    return shown.flatMap(({ name, position, verdict }) => [
      pointFeature("site", position, { name, image: `site:${verdict}`, rank: RANKS[verdict] }),
      ...(toRemove.has(name) ? [pointFeature("site-to-remove", position)] : []),
      ...(name === chosenSite.value ? [pointFeature("chosen-site", position)] : []),
    ]);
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
