// The user's own lines and polygons. They are only drawn: they are no part of the study.
import type { FeatureCollection } from "geojson";
import { freeName } from "../lib/format.js";
import { boundsOf } from "../lib/geometry.js";
import { asOneFile } from "../lib/shape-files.js";
import { keptSignal } from "../lib/storage.js";
import { parseFile } from "./uploads.js";
import { framing } from "./view.js";

export interface OwnOverlay {
  name: string;
  colour: string;
  shown: boolean;
  /** A polygon is drawn as its rings, so that it hides nothing. */
  lines: number[][][];
}

/** None is like a colour of the I/N scale. */
const COLOURS = ["#00796b", "#c2188f", "#4d7c0f", "#3730a3"];

export const ownOverlays = keptSignal<OwnOverlay[]>("own-overlays", []);

export async function addOverlay(files: File[]): Promise<void> {
  const file = await asOneFile(files);
  const { features } = (await parseFile("overlay", file)) as FeatureCollection;
  const lines = features.flatMap(({ geometry }) =>
    geometry.type === "MultiPolygon"
      ? geometry.coordinates.flat()
      : geometry.type === "LineString"
        ? [geometry.coordinates]
        : [],
  );
  const others = ownOverlays.value;
  const name = freeName(
    file.name.replace(/\.\w+$/, ""),
    others.map((other) => other.name),
  );
  const colour = COLOURS.find((one) => others.every((other) => other.colour !== one));
  ownOverlays.value = [
    ...others,
    { name, colour: colour ?? COLOURS[others.length % COLOURS.length], shown: true, lines },
  ];
  framing.value = { bounds: boundsOf(lines.flat()), ifHidden: true };
}

export function toggleOverlay(overlay: OwnOverlay): void {
  ownOverlays.value = ownOverlays.value.map((one) => (one === overlay ? { ...one, shown: !one.shown } : one));
}

export function removeOverlay(overlay: OwnOverlay): void {
  ownOverlays.value = ownOverlays.value.filter((one) => one !== overlay);
}
