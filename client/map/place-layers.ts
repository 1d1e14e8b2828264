// What says where you are: towns, the place that was searched for, and the user's own overlays.
import type { Feature } from "geojson";
import type { MapLibreMap } from "maplibre-gl";
import type { TownsAnswer } from "../../server/http/routes/places.js";
import { callJson } from "../api/http.js";
import { unrolled } from "../lib/geometry.js";
import { ownOverlays } from "../state/own-overlays.js";
import { reconnections } from "../state/server.js";
import { foundPlace, overlays, streetMap } from "../state/view.js";
import { feature, keepSource, pointFeature, setFeatures, whenStyled } from "./sources.js";

/** Enough to fill a screen. Where labels collide, the larger town's is drawn. */
const MOST_TOWNS = 80;

function keepTowns(map: MapLibreMap): void {
  whenStyled(() => {
    void reconnections.value;
    // A street map names its own towns.
    if (!overlays.towns.value || streetMap.peek()) return setFeatures(map, "towns", []);
    let request = new AbortController();
    let held = "";
    const show = ({ towns }: TownsAnswer): void => {
      const features = towns.map(({ name, position }, rank): Feature =>
        pointFeature("town", position, { name, rank, image: `town::${name}` }),
      );
      const key = JSON.stringify(features);
      if (key !== held) setFeatures(map, "towns", features);
      held = key;
    };
    const update = (): void => {
      const [west, south, east, north] = map.getBounds().toArray().flat();
      const turns = 360 * Math.round((west + east) / 720);
      const query = { bounds: [west - turns, south, east - turns, north].join(), most: String(MOST_TOWNS) };
      request.abort();
      request = new AbortController();
      // After a failure the towns that are on the map stay.
      callJson<TownsAnswer>("towns", { query, signal: request.signal }).then(show, () => undefined);
    };
    update();
    const listener = map.on("moveend", update);
    return () => {
      listener.unsubscribe();
      request.abort();
    };
  });
}

export function keepPlaceLayers(map: MapLibreMap): void {
  keepTowns(map);
  keepSource(map, "found", () => (foundPlace.value ? [pointFeature("found", foundPlace.value.position)] : []));
  whenStyled(() => {
    const features = ownOverlays.value
      .filter(({ shown }) => shown)
      .map(({ lines, colour }) =>
        feature("own", { type: "MultiLineString", coordinates: lines.map(unrolled) }, { colour }),
      );
    setFeatures(map, "own", features);
  });
}
