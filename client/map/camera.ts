import { effect, untracked } from "@preact/signals";
import type { MapLibreMap } from "maplibre-gl";
import type { Bounds } from "../../terrain/geodesy.js";
import { arc, boundsOf, nearLongitude } from "../lib/geometry.js";
import { sameJson } from "../lib/key-path.js";
import { store, stored } from "../lib/storage.js";
import { placesOf } from "../lib/title.js";
import { networkBounds } from "../network/network-layers.js";
import { pointsOf } from "../state/radars.js";
import { opening, study, travels } from "../state/study.js";
import { foundPlace, framing, type Place } from "../state/view.js";
import { finalResult, result } from "../state/zones.js";

export interface View {
  center: [number, number];
  zoom: number;
}

/** Around every radar and its zone; before there is a zone, around the radars. */
export function studyBounds(): Bounds | undefined {
  const points = study.value.radars.flatMap((_, index) => {
    const zone = result.value?.summary.radars[index];
    const reachKm =
      zone === undefined ? 25 : Math.min(zone.radiusKm, Math.max(0.3, 1.35 * zone.maxRangeKm || zone.radiusKm));
    const own = pointsOf(index);
    if (own.length === 0) return [];
    const [west, south, east, north] = boundsOf(own);
    return [...arc([west, south], reachKm), ...arc([east, north], reachKm)];
  });
  return points.length === 0 ? undefined : boundsOf(points);
}

function frame(map: MapLibreMap, [west, south, east, north]: Bounds, ifHidden: boolean): void {
  map.resize();
  const turns = nearLongitude(west, map.getCenter().lng) - west;
  const box: [number, number, number, number] = [west + turns, Math.max(-85, south), east + turns, Math.min(85, north)];
  const { clientWidth, clientHeight } = map.getContainer();
  // The result's card covers the map's left side.
  const left = clientWidth > 700 ? 310 : 20;
  const [topLeft, bottomRight] = [map.project([box[0], box[3]]), map.project([box[2], box[1]])];
  const inView =
    topLeft.x > left && topLeft.y > 10 && bottomRight.x < clientWidth - 10 && bottomRight.y < clientHeight - 10;
  if (ifHidden && inView) return;
  if (ifHidden && west === east && south === north && map.getBounds().contains([box[0], map.getCenter().lat])) {
    // For a single point, pan only as far as is needed to bring it into view.
    const nudge = (pixel: number, least: number, most: number): number =>
      pixel - Math.max(least, Math.min(most, pixel));
    const by: [number, number] = [
      nudge(topLeft.x, left + 40, clientWidth - 60),
      nudge(topLeft.y, 40, clientHeight - 40),
    ];
    if (Math.abs(by[1]) < clientHeight) return void map.panBy(by, { animate: false });
  }
  const margin = Math.min(ifHidden ? 50 : 20, clientHeight / 5);
  const padding = { left: left + (ifHidden ? 30 : 0), right: margin, top: margin, bottom: margin };
  map.fitBounds(box, { padding, maxZoom: ifHidden ? map.getZoom() : 15, animate: false });
}

export function frameStudy(): void {
  const bounds = networkBounds() ?? studyBounds();
  if (bounds) framing.value = { bounds };
}

/** How far around a place that was searched for the map shows. */
const AROUND_PLACE_KM = 20;

export function showPlace(place: Place): void {
  foundPlace.value = place;
  framing.value = { bounds: boundsOf(arc(place.position, AROUND_PLACE_KM)) };
}

/** Fits the map again after an undo that takes a radar out of view, and when the zone of another radius arrives. */
function followChanges(map: MapLibreMap): void {
  let [before, travelled, opened] = [study.peek(), travels.peek(), opening.peek()];
  let awaitsZone = false;
  const isInView = ([longitude, latitude]: readonly number[]): boolean =>
    map.getBounds().contains([nearLongitude(longitude, map.getCenter().lng), latitude]);
  map.on("movestart", ({ originalEvent }) => originalEvent && (awaitsZone = false));
  effect(() => {
    const [now, final] = [study.value, finalResult.value];
    const moved = travels.value !== travelled && !sameJson(placesOf(now), placesOf(before));
    if (opening.value === opened && now.area?.radiusKm !== before.area?.radiusKm) awaitsZone = true;
    [before, travelled, opened] = [now, travels.value, opening.value];
    untracked(() => {
      const lost = moved && now.radars.some((_, index) => !pointsOf(index).some(isInView));
      if (lost || (awaitsZone && final)) frameStudy();
      awaitsZone = !final && (awaitsZone || lost);
    });
  });
}

/** A reload keeps the view. The map is fitted to a study when it is opened, and again when its first zone arrives. */
export function keepCamera(map: MapLibreMap): void {
  const kept = stored<View & { address: string }>("sessionStorage", "view");
  const reloaded = kept?.address === location.search;
  if (reloaded) map.jumpTo(kept);
  let framedOpening = reloaded ? opening.peek() : 0;
  addEventListener("pagehide", () => {
    store("sessionStorage", "view", {
      center: map.getCenter().toArray(),
      zoom: map.getZoom(),
      address: location.search,
    });
  });
  map.on("movestart", ({ originalEvent }) => originalEvent && (framedOpening = opening.peek()));
  framing.subscribe((wanted) => wanted && frame(map, wanted.bounds, wanted.ifHidden ?? false));
  effect(() => {
    const computed = result.value !== undefined;
    if (framedOpening === opening.value) return;
    if (computed) framedOpening = opening.value;
    untracked(frameStudy);
  });
  followChanges(map);
}
