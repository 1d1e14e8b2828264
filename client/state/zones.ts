// Keeps the zone in step with the study: check, draft, full run. A newer change cancels the older run.
import { batch, computed, effect, signal, untracked } from "@preact/signals";
import type { Progress } from "../../server/analysis/scene/run-options.js";
import type { ZonesSummary } from "../../server/export/summary.js";
import type { AuditReport } from "../../server/http/api-types.js";
import type { StudyInput } from "../../server/study/schema.js";
import { callJson, type Failure, failureOf, isGone } from "../api/http.js";
import { runJob } from "../api/jobs.js";
import { cellsPerPixel, fetchField, fetchOutlines, type Outlines, type Pictured } from "../api/pictures.js";
import type { Field } from "../lib/field.js";
import { lossKey } from "../lib/loss-key.js";
import type { LayerName } from "../lib/scales.js";
import { check, checkStudy, resolved } from "./check.js";
import { pixelDeg } from "./map-scale.js";
import { attempt } from "./notices.js";
import { opening, study } from "./study.js";
import { layer, moving, tab } from "./view.js";

export interface Result extends Pictured {
  of: StudyInput;
  zones: Outlines;
  fields: { "i-over-n": Field } & Partial<Record<LayerName, Field>>;
  /** Present once the user has asked for an audit of more places than the default. */
  deepAudit?: { askedPlaces: number; misses: AuditReport["misses"] };
}

export type Run =
  | { state: "idle" | "invalid" | "cancelled" }
  | { state: "running"; draft: boolean; progress?: Progress }
  | { state: "failed"; failure: Failure };

export const result = signal<Result | undefined>(undefined);
/** The zones that are on the screen, which lag the result by a frame. */
export const drawnZones = signal<Outlines | undefined>(undefined);
export const run = signal<Run>({ state: "idle" });
export const stale = computed(() => result.value !== undefined && (result.value.of !== study.value || moving.value));
/** The result, if it is the full one for the study as it stands. */
export const finalResult = computed(() => (stale.value || result.value?.summary.draft ? undefined : result.value));

const DRAFT_HEAD_START_MS = 400;

let running = new AbortController();
let keptLosses: string | undefined;
/** The Network tab does not show the zone, so it is drawn when that tab is left. */
let isPutOff = false;

async function compute(of: StudyInput, draft: boolean, signal: AbortSignal): Promise<void> {
  signal.throwIfAborted();
  run.value = { state: "running", draft };
  const { id, summary } = await runJob<ZonesSummary>(
    "zones",
    { json: of, query: draft ? { draft: "true" } : {} },
    { signal, onProgress: (progress) => (run.value = { state: "running", draft, progress }) },
  );
  await show({ id, of, summary }, signal);
}

/** What the map needs of a finished job, at the map's present scale. */
async function picturesOf(
  job: Omit<Pictured, "every">,
  signal?: AbortSignal,
): Promise<Pick<Result, "every" | "zones" | "fields">> {
  const pictured = { ...job, every: cellsPerPixel(job.summary, pixelDeg.peek()) };
  const shown = layer.peek();
  const [zones, iOverN, other] = await Promise.all([
    fetchOutlines(pictured, signal),
    fetchField(pictured, "i-over-n", signal),
    shown === "i-over-n" ? undefined : fetchField(pictured, shown, signal),
  ]);
  return { every: pictured.every, zones, fields: { [shown]: other, "i-over-n": iOverN } };
}

async function show(job: Omit<Result, "every" | "zones" | "fields">, signal: AbortSignal): Promise<void> {
  const pictures = await picturesOf(job, signal);
  signal.throwIfAborted();
  result.value = { ...job, ...pictures };
}

/** Fetches a layer that the result lacks, or all of it again if the map has come closer. */
async function addDetail(shown: Result, name: LayerName, isTooCoarse: boolean, signal: AbortSignal): Promise<void> {
  try {
    const more = isTooCoarse
      ? await picturesOf(shown, signal)
      : { fields: { ...shown.fields, [name]: await fetchField(shown, name, signal) } };
    if (!signal.aborted) result.value = { ...shown, ...more };
  } catch (error) {
    if (signal.aborted) return;
    if (!isGone(error)) throw error;
    if (run.peek().state !== "running") recompute();
  }
}

/** Waits until the draft is drawn, since the full run takes every core. It times out, as a hidden tab draws nothing. */
function nextDrawing(): Promise<void> {
  const zones = result.peek()?.zones;
  return new Promise((resolve) => {
    const unwatch = drawnZones.subscribe((drawn) => drawn === zones && resolve());
    setTimeout(() => resolve(unwatch()), DRAFT_HEAD_START_MS);
  });
}

/** Runs `work` in place of whatever is running. */
function start(draft: boolean, work: (of: StudyInput, signal: AbortSignal) => Promise<Run>): void {
  running.abort();
  const { signal } = (running = new AbortController());
  run.value = { state: "running", draft };
  void work(study.peek(), signal)
    .catch((error: unknown): Run => ({ state: "failed", failure: failureOf(error) }))
    .then((end) => signal.aborted || (run.value = end));
}

export function recompute(): void {
  start(true, async (of, signal) => {
    if (!(await checkStudy(of, signal))) return { state: "invalid" };
    isPutOff = tab.peek() === "network";
    if (isPutOff) return { state: "idle" };
    if (lossKey(of) !== keptLosses) await compute(of, true, signal).then(nextDrawing);
    await compute(of, false, signal);
    keptLosses = lossKey(of);
    return { state: "idle" };
  });
}

/** The audit's job becomes the result, so that the report and the other exports state what it found. */
export function auditDeeply(askedPlaces: number): void {
  start(false, async (of, signal) => {
    const { id, summary: report } = await runJob<AuditReport>(
      "audit",
      { json: of, query: { places: String(askedPlaces) } },
      { signal, onProgress: (progress) => (run.value = { state: "running", draft: false, progress }) },
    );
    const summary = await callJson<ZonesSummary>(`results/${id}/summary.json`, { signal });
    await show({ id, of, summary, deepAudit: { askedPlaces, misses: report.misses } }, signal);
    return { state: "idle" };
  });
}

export function cancel(): void {
  running.abort();
  run.value = { state: "cancelled" };
}

export function keepZonesCurrent(): void {
  opening.subscribe(() => batch(() => (result.value = check.value = resolved.value = undefined)));
  effect(() => {
    void [study.value, opening.value];
    untracked(recompute);
  });
  tab.subscribe((name) => isPutOff && name !== "network" && recompute());
  addEventListener("pagehide", () => run.peek().state === "running" && cancel());
  const wantedEvery = computed(() => result.value && cellsPerPixel(result.value.summary, pixelDeg.value));
  effect(() => {
    const [name, shown] = [layer.value, result.value];
    const isTooCoarse = shown !== undefined && wantedEvery.value! < shown.every;
    if (shown === undefined || (shown.fields[name] !== undefined && !isTooCoarse)) return;
    const request = new AbortController();
    untracked(() => attempt(() => addDetail(shown, name, isTooCoarse, request.signal)));
    return () => request.abort();
  });
}
