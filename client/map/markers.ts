import { batch, effect } from "@preact/signals";
import { type MapLibreMap, Marker } from "maplibre-gl";
import { pickedPlace } from "../lib/geometry.js";
import { placeKeyOf, placeRadar, pointsOf, radarName } from "../state/radars.js";
import { study } from "../state/study.js";
import { chosenRadar, moving, radarIndex, tab, tool } from "../state/view.js";

const ARROWS: Record<string, [number, number] | undefined> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

function radarMarker(map: MapLibreMap, index: number): Marker {
  const element = Object.assign(document.createElement("button"), { type: "button", className: "radar-marker" });
  element.append(document.createElement("span"));
  const marker = new Marker({ element, subpixelPositioning: true }).setLngLat([0, 0]).addTo(map);
  const drop = (): void => {
    if (!moving.peek()) return;
    const { lng, lat } = marker.getLngLat();
    batch(() => {
      chosenRadar.value = index;
      placeRadar(index, "position", pickedPlace(lng, lat));
      moving.value = false;
    });
  };
  marker.on("dragstart", () => (moving.value = true));
  marker.on("dragend", drop);
  element.addEventListener("click", (event) => {
    event.stopPropagation();
    chosenRadar.value = index;
    if (event.detail === 0) tab.value = "radar";
  });
  element.addEventListener("keydown", (event) => {
    const arrow = ARROWS[event.key];
    if (arrow === undefined || !marker.isDraggable()) return;
    event.preventDefault();
    event.stopPropagation();
    const { x, y } = map.project(marker.getLngLat());
    const pixels = event.shiftKey ? 40 : 8;
    moving.value = true;
    marker.setLngLat(map.unproject([x + pixels * arrow[0], y + pixels * arrow[1]]));
  });
  element.addEventListener("keyup", (event) => event.key in ARROWS && drop());
  return marker;
}

/** A marker for each radar: one to drag at a position, or a name at the start of a route or an area. */
export function keepMarkers(map: MapLibreMap): void {
  const markers: Marker[] = [];
  effect(() => {
    const { radars } = study.value;
    for (const gone of markers.splice(radars.length)) gone.remove();
    radars.forEach((radar, index) => {
      const marker = (markers[index] ??= radarMarker(map, index));
      const element = marker.getElement();
      const [first] = pointsOf(index);
      const movable = placeKeyOf(radar) === "position";
      element.hidden = first === undefined || (tool.value !== undefined && index === radarIndex.value);
      // A server reply that arrives during a drag must not move the marker back.
      if (first !== undefined && !moving.value) marker.setLngLat([first[0], first[1]]);
      if (marker.isDraggable() !== movable) marker.setDraggable(movable);
      element.firstElementChild!.textContent = radarName(index);
      element.classList.toggle("chosen", index === radarIndex.value);
      element.classList.toggle("movable", movable);
      element.ariaLabel = `${radarName(index)}${movable ? ": drag this radar, or move it with the arrow keys" : ""}`;
    });
  });
}
