// Drawing and editing a route or an area. Terra Draw is loaded when it is first needed.
import { batch, untracked } from "@preact/signals";
import type { LineString, Polygon, Position } from "geojson";
import type { MapLibreMap } from "maplibre-gl";
import type { HexColor } from "terra-draw";
import { pickedPlace, withAltitudes } from "../lib/geometry.js";
import { valueAt } from "../lib/key-path.js";
import { INK } from "../lib/scales.js";
import { attempt, notify } from "../state/notices.js";
import { placeRadar, pointsOf } from "../state/radars.js";
import { study } from "../state/study.js";
import { moving, radarIndex, tool } from "../state/view.js";
import { whenStyled } from "./sources.js";

type Shape = "route" | "operatingArea";

let canvas: HTMLCanvasElement | undefined;

/** Terra Draw ends a shape on Enter, which a touch screen lacks. */
export function finishDrawing(): void {
  canvas?.dispatchEvent(new KeyboardEvent("keyup", { key: "Enter" }));
  if (tool.peek() !== undefined)
    notify("info", `Click at least ${tool.peek()!.kind === "route" ? "two" : "three"} points first.`);
}

function take(index: number, shape: Shape, geometry: LineString | Polygon, editing: boolean): void {
  const tidy = (points: Position[]): Position[] => points.map(([x, y]) => [...pickedPlace(x, y)]);
  if (geometry.type === "LineString") {
    const points = tidy(geometry.coordinates);
    const coordinates = editing ? withAltitudes(points, pointsOf(index) as Position[]) : points;
    return placeRadar(index, shape, { type: "LineString", coordinates });
  }
  const rings = valueAt(study.value.radars[index], "operatingArea.coordinates");
  const holes = editing && Array.isArray(rings) ? (rings as Position[][]).slice(1) : [];
  placeRadar(index, shape, { type: "Polygon", coordinates: [tidy(geometry.coordinates[0]), ...holes] });
}

async function draw(map: MapLibreMap, shape: Shape, editing: boolean, ended: AbortSignal): Promise<void> {
  const index = radarIndex.value;
  const [terra, { TerraDrawMapLibreGLAdapter }] = await Promise.all([
    import("terra-draw"),
    import("terra-draw-maplibre-gl-adapter"),
  ]);
  if (ended.aborted) return;
  const ink = INK as HexColor;
  const mode = shape === "route" ? "linestring" : "polygon";
  const flags = {
    feature: { draggable: true, coordinates: { midpoints: { draggable: true }, draggable: true, deletable: true } },
  };
  const drawing = new terra.TerraDraw({
    adapter: new TerraDrawMapLibreGLAdapter({ map }),
    modes: [
      new terra.TerraDrawLineStringMode({
        pointerDistance: 14,
        styles: { lineStringColor: ink, lineStringWidth: 3, closingPointColor: ink },
      }),
      new terra.TerraDrawPolygonMode({
        pointerDistance: 14,
        styles: { fillColor: ink, fillOpacity: 0.15, outlineColor: ink, outlineWidth: 3, closingPointColor: ink },
      }),
      new terra.TerraDrawSelectMode({
        flags: { [mode]: flags },
        pointerDistance: 14,
        allowManualDeselection: false,
        keyEvents: null,
        styles: {
          selectedLineStringColor: ink,
          selectedPolygonColor: ink,
          selectedPolygonFillOpacity: 0.15,
          selectedPolygonOutlineColor: ink,
          selectionPointColor: ink,
        },
      }),
    ],
  });
  drawing.start();
  drawing.setMode(editing ? "select" : mode);
  let taken = study.value;
  if (editing) {
    const points = pointsOf(index).map(([x, y]) => [Number(x.toFixed(9)), Number(y.toFixed(9))]);
    const geometry: LineString | Polygon =
      shape === "route" ? { type: "LineString", coordinates: points } : { type: "Polygon", coordinates: [points] };
    const [{ id, valid }] = drawing.addFeatures([{ type: "Feature", properties: { mode }, geometry }]);
    if (valid) drawing.selectFeature(id!);
    drawing.on("change", (ids, type, context) => {
      if (ids.includes(id!) && type === "update" && context?.target === "geometry") moving.value = true;
    });
  }
  drawing.on("finish", (id) =>
    batch(() => {
      take(index, shape, drawing.getSnapshotFeature(id)!.geometry as LineString | Polygon, editing);
      taken = study.value;
      moving.value = false;
      if (!editing) tool.value = undefined;
    }),
  );
  // Stop editing if the study changes elsewhere, as by an undo: the shape being edited is then out of date.
  const unwatch = study.subscribe((now) => editing && now !== taken && (tool.value = undefined));
  map.getContainer().dataset.drawing = "";
  const stop = (): void => {
    unwatch();
    moving.value = false;
    delete map.getContainer().dataset.drawing;
    // Deferred, because this may run inside one of Terra Draw's own event handlers.
    queueMicrotask(() => drawing.stop());
  };
  ended.addEventListener("abort", stop);
}

export function keepDrawing(map: MapLibreMap): void {
  canvas = map.getCanvas();
  whenStyled(() => {
    const now = tool.value;
    void radarIndex.value;
    if (now === undefined || now.kind === "position") return undefined;
    const ended = new AbortController();
    untracked(() => attempt(() => draw(map, now.kind, now.editing ?? false, ended.signal)));
    return () => ended.abort();
  });
}
