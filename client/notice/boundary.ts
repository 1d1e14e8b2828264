// Keeps the boundary in step with the zone and the number of corners. It is drawn once the Notice tab has been opened.
import { computed, effect, signal } from "@preact/signals";
import type { Geometry } from "geojson";
import type { FeatureProperties, ZonesGeoJson } from "../../server/export/zones-geojson.js";
import { callJson, type Failure, failureOf, isGone } from "../api/http.js";
import { keptSignal } from "../lib/storage.js";
import { opening } from "../state/study.js";
import { tab } from "../state/view.js";
import { finalResult, recompute } from "../state/zones.js";

export interface Boundary {
  /** Of the result that it was drawn round. */
  id: string;
  properties: Extract<FeatureProperties, { kind: "boundary" }>;
  geometry: Geometry;
}

export const corners = keptSignal("corners", 50);
export const wantsBoundary = signal(false);
export const boundaryFailure = signal<Failure | undefined>(undefined);
const latest = signal<Boundary | undefined>(undefined);

/** Only a boundary of the zone as it now stands is shown. It may still have an earlier number of corners. */
export const shownBoundary = computed(() =>
  wantsBoundary.value && latest.value?.id === finalResult.value?.id ? latest.value : undefined,
);

export const isDrawing = computed(
  () => wantsBoundary.value && !boundaryFailure.value && shownBoundary.value?.properties.maxCorners !== corners.value,
);

let isKept = false;

/** Called whenever the Notice tab is opened. */
export function keepBoundaryCurrent(): void {
  wantsBoundary.value = true;
  if (isKept) return;
  isKept = true;
  opening.subscribe(() => (wantsBoundary.value = tab.peek() === "notice"));
  const resultId = computed(() => finalResult.value?.id);
  effect(() => {
    const [id, query] = [resultId.value, { corners: String(corners.value) }];
    boundaryFailure.value = undefined;
    if (!wantsBoundary.value || id === undefined) return undefined;
    const request = new AbortController();
    callJson<ZonesGeoJson>(`results/${id}/boundary.geojson`, { query, signal: request.signal }).then(
      ({ features: [{ properties, geometry }] }) =>
        (latest.value = { id, properties: properties as Boundary["properties"], geometry }),
      (error: unknown) => {
        if (request.signal.aborted) return;
        if (isGone(error)) recompute();
        else boundaryFailure.value = failureOf(error);
      },
    );
    return () => request.abort();
  });
}
