import { computed, effect, signal } from "@preact/signals";
import { isDownloaded } from "../../server/study/downloaded.js";
import type { TerrainDescription } from "../../terrain/describe.js";
import type { TerrainSource } from "../../terrain/source.js";
import { callJson, type Failure, failureOf } from "../api/http.js";
import { resolved } from "./check.js";
import { reconnections } from "./server.js";
import { edit, written } from "./study.js";
import { result } from "./zones.js";

export const COPERNICUS_NOTICE: string =
  "Downloads tiles from Amazon's Copernicus bucket, which tells Amazon the area that you study.";

export function sourcePath(source: TerrainSource): string {
  return typeof source === "string" ? source : String(source?.path);
}

export function writtenSources(path: string = "terrain.sources"): TerrainSource[] {
  const sources = written(path);
  return Array.isArray(sources) ? (sources as TerrainSource[]) : [];
}

export const usesCopernicus = computed(() => writtenSources().some(isDownloaded));

/** The study's sources, as the terrain routes take them. */
export const sourcesJson = computed(() => JSON.stringify(resolved.value?.terrain.sources ?? []));

/** Changes when a run has downloaded more terrain, which can then be drawn. */
export const downloads = computed(() =>
  usesCopernicus.value ? (result.value?.summary.terrain.files ?? []).map(({ path }) => path).join() : "",
);

export const terrainInfo = signal<Partial<TerrainDescription> & { failure?: Failure }>({});

export function keepTerrainInfoCurrent(): void {
  effect(() => {
    const sources = JSON.parse(sourcesJson.value) as TerrainSource[];
    void [downloads.value, reconnections.value];
    if (sources.length === 0) return void (terrainInfo.value = {});
    const request = new AbortController();
    void callJson<TerrainDescription>("terrain/info", { json: { sources }, signal: request.signal })
      .catch((error: unknown) => ({ failure: failureOf(error) }))
      .then((info) => request.signal.aborted || (terrainInfo.value = info));
    return () => request.abort();
  });
}

/** Copernicus and the sample go last, to fill what other sources lack. The user's own files go first. */
export function addSource(source: TerrainSource): void {
  const others = writtenSources().filter((other) => sourcePath(other) !== sourcePath(source));
  const last = isDownloaded(source) || sourcePath(source) === "sample";
  edit({ "terrain.sources": last ? [...others, source] : [source, ...others] });
}
