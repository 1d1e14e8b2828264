// The statistical study of a network. It takes too long to follow every edit, so it runs when it is asked to.
import { batch, computed, effect, signal } from "@preact/signals";
import type { FeatureCollection } from "geojson";
import type { Findings, PartialFindings } from "../../server/analysis/simulation/simulation-types.js";
import type { JobProgress, SimulationJson } from "../../server/http/api-types.js";
import type { StudyInput } from "../../server/study/schema.js";
import { call, callJson, type Failure, failureOf } from "../api/http.js";
import { runJob } from "../api/jobs.js";
import type { Field } from "../lib/field.js";
import { withValue } from "../lib/key-path.js";
import { keptSignal } from "../lib/storage.js";
import { resolved } from "../state/check.js";
import { sites } from "../state/review.js";
import { opening, study } from "../state/study.js";
import { moving, radarIndex, tab } from "../state/view.js";

export const DEFAULT_SETTINGS = { snapshots: 10_000, seed: 1, exceedPercent: 1, sitesActivePercent: 100 };

interface Simulated {
  id: string;
  of: StudyInput;
  withSites: boolean;
  json: SimulationJson;
  /** With a deployment: each radar's map of sources, and the zones. */
  sources: (Field | undefined)[];
  zones?: FeatureCollection;
}

/** What a run's findings are judged against. */
export interface Terms {
  snapshots: number;
  exceedPercent: number;
  criterionDb: number;
}

type Run =
  | { state: "idle" | "cancelled" }
  | { state: "running"; terms: Terms; progress?: JobProgress }
  | { state: "failed"; failure: Failure };

export const showsNetwork = computed(() => tab.value === "network");
export const wantsSites = keptSignal("network-sites", true);
export const withSites = computed(() => wantsSites.value && sites.value.length > 0);

export const simulated = signal<Simulated | undefined>(undefined);
export const networkRun = signal<Run>({ state: "idle" });
export const networkStale = computed(() => {
  const last = simulated.value;
  return last !== undefined && (last.of !== study.value || last.withSites !== withSites.value || moving.value);
});
export const finalSimulated = computed(() => (networkStale.value ? undefined : simulated.value));
/** The chosen radar's place in the result, which may have fewer radars than the study now has. */
export const shownIndex = computed(() => Math.min(radarIndex.value, (simulated.value?.json.radars.length ?? 1) - 1));

const partial = signal<PartialFindings | undefined>(undefined);

/** The findings to show: those of the run so far, or else the chosen radar's in the last result. */
export const shownFindings = computed((): { findings: Findings; terms: Terms; drawn: number } | undefined => {
  const [run, json] = [networkRun.value, simulated.value?.json];
  if (run.state === "running")
    return partial.value && { findings: partial.value, terms: run.terms, drawn: partial.value.snapshots };
  if (json === undefined) return undefined;
  const terms = { ...json.simulation, criterionDb: json.criterionDb };
  return { findings: json.radars[shownIndex.value], terms, drawn: terms.snapshots };
});

export const hasCurves = computed(() => simulated.value !== undefined || networkRun.value.state === "running");

/** A file of one radar's own, such as its map of sources. */
export function sourcesFile({ radars }: SimulationJson, index: number, extension: string): string {
  return `sources${radars.length > 1 ? `-${index + 1}` : ""}.${extension}`;
}

async function mapsOf(
  id: string,
  json: SimulationJson,
  signal: AbortSignal,
): Promise<Pick<Simulated, "sources" | "zones">> {
  const sources = json.radars.map(async ({ raster }, index) => {
    if (raster === undefined) return undefined;
    const response = await call(`results/${id}/${sourcesFile(json, index, "float32")}`, { signal });
    return { grid: raster, values: new Float32Array(await response.arrayBuffer()) };
  });
  return {
    sources: await Promise.all(sources),
    zones: json.study.deployment && (await callJson<FeatureCollection>(`results/${id}/zones.geojson`, { signal })),
  };
}

let running = new AbortController();

export function cancelNetwork(): void {
  running.abort();
  networkRun.value = { state: "cancelled" };
}

export function runNetwork(): void {
  running.abort();
  const { signal } = (running = new AbortController());
  const asked = { of: study.value, withSites: withSites.value };
  const terms = { ...DEFAULT_SETTINGS, ...resolved.value?.simulation, criterionDb: resolved.value!.criterionDb };
  const listed = asked.withSites ? sites.value.map((site) => ({ status: "existing", ...site })) : undefined;
  const onProgress = (progress: JobProgress): void =>
    batch(() => {
      networkRun.value = { state: "running", terms, progress };
      const [was, now] = [partial.peek(), progress.partial];
      if (now && (now.snapshots !== was?.snapshots || now.name !== was.name)) partial.value = now;
    });
  batch(() => {
    partial.value = undefined;
    networkRun.value = { state: "running", terms };
  });
  const request = { json: { study: withValue(asked.of, "sites", undefined), sites: listed } };
  void runJob<SimulationJson>("simulation", request, { signal, onProgress })
    .then(async ({ id, summary: json }): Promise<Run> => {
      const maps = await mapsOf(id, json, signal);
      signal.throwIfAborted();
      simulated.value = { id, ...asked, json, ...maps };
      return { state: "idle" };
    })
    .catch((error: unknown): Run => ({ state: "failed", failure: failureOf(error) }))
    .then((end) => signal.aborted || (networkRun.value = end));
}

export const wantsBoundary = signal(false);
export const boundaryCorners = keptSignal("network-corners", 30);
export const boundaries = signal<FeatureCollection | undefined>(undefined);
export const boundaryFault = signal<string | undefined>(undefined);

export function keepNetworkCurrent(): void {
  opening.subscribe(() => {
    running.abort();
    [simulated.value, networkRun.value] = [undefined, { state: "idle" }];
  });
  // A refusal is of the study as it was.
  study.subscribe(() => networkRun.peek().state === "failed" && (networkRun.value = { state: "idle" }));
  addEventListener("pagehide", () => networkRun.peek().state === "running" && cancelNetwork());
  effect(() => {
    const [last, query] = [simulated.value, { corners: String(boundaryCorners.value) }];
    boundaries.value = boundaryFault.value = undefined;
    if (!wantsBoundary.value || last?.zones === undefined) return undefined;
    const request = new AbortController();
    callJson<FeatureCollection>(`results/${last.id}/boundary.geojson`, { query, signal: request.signal }).then(
      (drawn) => (boundaries.value = drawn),
      (error: unknown) => request.signal.aborted || (boundaryFault.value = failureOf(error).message),
    );
    return () => request.abort();
  });
}
