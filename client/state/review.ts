// The sites live in the study, so they are saved, undone and exported with it. They are judged while their tab is open.
import { batch, computed, effect, signal, untracked } from "@preact/signals";
import type { ReviewJson } from "../../server/analysis/review/review-types.js";
import { counted } from "../../server/study/figures.js";
import type { StudyInput } from "../../server/study/schema.js";
import type { CaseDetails } from "../../server/study/sites/case-details.js";
import type { SiteInput, SiteList } from "../../server/study/sites/site.js";
import type { Caveat } from "../../terrain/caveat.js";
import type { LonLat } from "../../terrain/geodesy.js";
import { type Failure, failureOf } from "../api/http.js";
import { runJob } from "../api/jobs.js";
import { freeName } from "../lib/format.js";
import { boundsOf, isPlace } from "../lib/geometry.js";
import { isObject, withValue } from "../lib/key-path.js";
import { keptSignal } from "../lib/storage.js";
import { resolved, soundStudy } from "./check.js";
import { probe } from "./path.js";
import { pointsOf } from "./radars.js";
import { edit, opening, study } from "./study.js";
import { framing, moving, radarIndex, tab } from "./view.js";
import type { Run } from "./zones.js";

/** A study may name a file of sites, which the server reads. Editing them here puts them in the study itself. */
const writtenSites = computed(() =>
  typeof study.value.sites === "string" ? resolved.value?.sites : study.value.sites,
);
export const sites = computed<SiteInput[]>(() =>
  Array.isArray(writtenSites.value) ? writtenSites.value.filter(isObject) : [],
);

/** For the report. They belong to one case, so they are not saved with the study. */
export const caseDetails = keptSignal<CaseDetails>("case", {});

export const review = signal<{ id: string; of: StudyInput; details: CaseDetails; json: ReviewJson } | undefined>(
  undefined,
);
export const reviewRun = signal<Run>({ state: "idle" });
export const reviewStale = computed(
  () =>
    review.value !== undefined &&
    (review.value.of !== study.value || review.value.details !== caseDetails.value || moving.value),
);
/** A review leaves out radars that are far from every site, so its radars are found by name. */
export const radarIndexOf = (name: string): number => resolved.value?.radars.findIndex((one) => one.name === name) ?? 0;
export const radarReview = computed(() =>
  review.value?.json.radars.find(({ name }) => radarIndexOf(name) === radarIndex.value),
);
/** The review lists sites in the study's order and numbers repeated names, so this gives a site's index in the study. */
export const siteIndices = computed(() => new Map(review.value?.json.sites.map(({ name }, index) => [name, index])));
export const chosenSite = signal<string | undefined>(undefined);

/** Why the last site list was refused. `listCaveats` holds what was assumed in reading it. */
export const listFailure = signal<Failure | undefined>(undefined);
export const listCaveats = keptSignal<Caveat[]>("list-caveats", []);

let running = new AbortController();
let isNewList = false;

function showSites(): void {
  const places = [...pointsOf(radarIndex.value), ...sites.value.map(({ position }) => position)].filter(isPlace);
  if (places.length > 0) framing.value = { bounds: boundsOf(places), ifHidden: true };
}

export function cancelReview(): void {
  running.abort();
  reviewRun.value = { state: "cancelled" };
}

export function runReview(): void {
  running.abort();
  const { signal } = (running = new AbortController());
  const [of, details] = [study.value, caseDetails.value];
  const listed = sites.value.map((site) => ({ status: "existing", ...site }));
  reviewRun.value = { state: "running", draft: false };
  void runJob<ReviewJson>(
    "review",
    { json: { study: withValue(of, "sites", undefined), sites: listed, ...details }, query: { keep: "false" } },
    { signal, onProgress: (progress) => (reviewRun.value = { state: "running", draft: false, progress }) },
  )
    .then(({ id, summary }): Run => {
      review.value = { id, of, details, json: summary };
      // Wait a frame, until the site table has opened and the map has its new size.
      if (isNewList) requestAnimationFrame(showSites);
      isNewList = false;
      return { state: "idle" };
    })
    .catch((error: unknown): Run => ({ state: "failed", failure: failureOf(error) }))
    .then((end) => signal.aborted || (reviewRun.value = end));
}

export function keepReviewCurrent(): void {
  opening.subscribe((count) => {
    review.value = listFailure.value = chosenSite.value = undefined;
    if (count > 1) [listCaveats.value, caseDetails.value] = [[], {}];
  });
  // The path panel holds a copy of its site, so it is closed when the sites change.
  let listed = sites.peek();
  sites.subscribe((now) => {
    if (now !== listed && probe.peek()?.site !== undefined) probe.value = undefined;
    listed = now;
  });
  const wanted = computed(() => (tab.value === "review" && sites.value.length > 0 ? soundStudy.value : undefined));
  effect(() => {
    if (sites.value.length === 0) review.value = undefined;
  });
  effect(() => {
    const [of, details] = [wanted.value, caseDetails.value];
    if (of === undefined || (of === review.peek()?.of && details === review.peek()?.details)) return undefined;
    untracked(runReview);
    return () => {
      running.abort();
      reviewRun.value = { state: "idle" };
    };
  });
}

/** An imported list replaces all sites applied for. An existing site stays, unless the list has the same site. */
export async function importSites(list: Pick<SiteList, "sites" | "caveats">): Promise<void> {
  const { twinFinder } = await import("../../server/study/sites/same-site.js");
  const twinOf = twinFinder<SiteInput>(
    list.sites,
    (site) => site,
    ({ frequencyGhz }) => frequencyGhz ?? resolved.value?.transmitter.frequencyGhz,
  );
  const existing = sites.value.filter(({ status }) => status !== "applied-for");
  const kept = existing.filter((site) => !isPlace(site.position) || twinOf(site) === undefined);
  const replaced = existing.length - kept.length;
  const message = `The list replaced ${counted(replaced, "existing site")} of the same name, place and frequency.`;
  batch(() => {
    edit({ sites: [...list.sites, ...kept] });
    listCaveats.value =
      replaced > 0 ? [{ code: "sites-replaced", effect: "may-understate", message }, ...list.caveats] : list.caveats;
    review.value = probe.value = undefined;
  });
  isNewList = true;
}

/** Adds a site, as applied for, that uses the study's transmitter. */
export function addSite(position: LonLat): void {
  const name = freeName(
    "Site",
    sites.value.map((site) => site.name),
  );
  batch(() => {
    edit({ sites: [...sites.value, { name, position, status: "applied-for" }] });
    chosenSite.value = name;
    probe.value = undefined;
    tab.value = "review";
  });
}

/** `undefined` removes the site. */
export function changeSite(index: number, changes: Partial<SiteInput> | undefined): void {
  const given = Object.entries({ ...sites.value[index], ...changes }).filter(([, value]) => value !== undefined);
  const next = changes
    ? sites.value.with(index, Object.fromEntries(given) as SiteInput)
    : sites.value.toSpliced(index, 1);
  edit({ sites: next.length > 0 ? next : undefined });
}
