import type { Signal } from "@preact/signals";
import { Layers, Minus, Plus, Scan, Trash2, X } from "lucide-preact";
import type { VNode } from "preact";
import { SHAPE_FILES } from "../lib/shape-files.js";
import { frameStudy, showPlace } from "../map/camera.js";
import { theMap } from "../map/create-map.js";
import { finishDrawing } from "../map/draw.js";
import { attempt } from "../state/notices.js";
import { addOverlay, ownOverlays, removeOverlay, toggleOverlay } from "../state/own-overlays.js";
import { probe } from "../state/path.js";
import { placeKeyOf, placeRadar, radarName } from "../state/radars.js";
import { settings } from "../state/server.js";
import { study } from "../state/study.js";
import { foundPlace, opacity, overlays, radarIndex, streetMap, tool } from "../state/view.js";
import { Button, FileButton } from "../ui/buttons.js";
import { Menu } from "../ui/containers.js";
import { PlaceSearch } from "./place-search.js";

const SWITCHES: [Signal<boolean>, string][] = [
  [overlays.zone, "Exclusion zone"],
  [overlays.contours, "Contours and labels"],
  [overlays.sectors, "Scan sectors"],
  [overlays.rings, "Range rings"],
  [overlays.terrain, "Terrain extent and gaps"],
  [overlays.towns, "Towns"],
  [overlays.relief, "Hillshade"],
];

function Switch({ on, children }: { on: Signal<boolean>; children: string }): VNode {
  return (
    <label class="switch">
      <input type="checkbox" checked={on.value} onChange={() => (on.value = !on.value)} />
      {children}
    </label>
  );
}

function OwnOverlays(): VNode {
  return (
    <>
      {ownOverlays.value.map((overlay) => (
        <div key={overlay.name} class="row tight">
          <label class="switch">
            <input type="checkbox" checked={overlay.shown} onChange={() => toggleOverlay(overlay)} />
            <span class="grow">{overlay.name}</span> <i class="swatch" style={{ borderColor: overlay.colour }} />
          </label>
          <Button icon={Trash2} label={`Remove ${overlay.name}`} onClick={() => removeOverlay(overlay)} />
        </div>
      ))}
      <FileButton
        look="quiet"
        accept={SHAPE_FILES}
        multiple
        onFiles={(files) => attempt(() => addOverlay(files), "Reading the overlay…")}
      >
        Add your own overlay
      </FileButton>
    </>
  );
}

export function MapTools(): VNode {
  const { host } = new URL(settings.value!.mapStyleUrl, location.href);
  return (
    <div class="map-tools">
      <PlaceSearch label="Find a place" onChoose={showPlace} />
      <Menu title="Layers" icon={Layers}>
        {SWITCHES.map(([on, label]) => (
          <Switch key={label} on={on}>
            {label}
          </Switch>
        ))}
        <label class="switch">
          Opacity
          <input
            type="range"
            min={0}
            max={1}
            step={0.05}
            value={opacity.value}
            onInput={({ currentTarget }) => (opacity.value = currentTarget.valueAsNumber)}
          />
        </label>
        <hr />
        <OwnOverlays />
        <hr />
        <Switch on={streetMap}>Street map (online)</Switch>
        <p class="hint menu-note">It comes from {host}, which learns the area that you view.</p>
      </Menu>
      <div class="card zoom">
        <Button icon={Plus} label="Zoom in" onClick={() => theMap.value?.zoomIn()} />
        <Button icon={Minus} label="Zoom out" onClick={() => theMap.value?.zoomOut()} />
        <Button icon={Scan} label="Fit the zone" onClick={frameStudy} />
      </div>
    </div>
  );
}

/** Names the place that was searched for, and offers what can be done there. */
export function FoundPrompt(): VNode | null {
  const [place, index] = [foundPlace.value, radarIndex.value];
  if (place === undefined) return null;
  const close = (action?: () => void) => () => {
    foundPlace.value = undefined;
    action?.();
  };
  return (
    <div class="prompt found" role="status">
      {place.name ?? place.label}
      <Button onClick={close(() => (probe.value = { at: place.position }))}>Path from here</Button>
      {placeKeyOf(study.value.radars[index]) === "position" && (
        <Button onClick={close(() => placeRadar(index, "position", place.position))}>Move the radar here</Button>
      )}
      <Button icon={X} label="Clear the place" onClick={close()} />
    </div>
  );
}

/** Says what the map's clicks do while they place or draw a radar. */
export function ToolPrompt(): VNode | null {
  const now = tool.value;
  if (now === undefined) return null;
  const drawing = now.kind !== "position" && !now.editing;
  const text =
    now.kind === "position"
      ? `Click where ${radarName(radarIndex.value)} stands.`
      : drawing
        ? `Click each ${now.kind === "route" ? "point of the route" : "corner of the area"}.`
        : "Drag a point, add one at a midpoint, or right-click one to remove it.";
  return (
    <div class="prompt" role="status">
      {text}
      {drawing && <Button onClick={finishDrawing}>Finish</Button>}
      <Button onClick={() => (tool.value = undefined)}>{drawing || now.kind === "position" ? "Cancel" : "Done"}</Button>
    </div>
  );
}
