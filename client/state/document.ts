// Which study is open, where it is saved, and the copy in this browser that outlives a reload.
import { batch, computed, effect, signal } from "@preact/signals";
import type { StudyInput } from "../../server/study/schema.js";
import { sameJson } from "../lib/key-path.js";
import { store, stored, storedKeys } from "../lib/storage.js";
import { notify } from "./notices.js";
import { probe } from "./path.js";
import { opening, startWith, study, studyName } from "./study.js";
import { chosenRadar, foundPlace, tool } from "./view.js";

/** As the page's address has it: `?study=ID` on the server, `?draft=ID` in this browser only, or `?example=ID`. */
export interface Origin {
  kind: "study" | "draft" | "example";
  id: string;
  /** The version on the server that the edits started from. */
  etag?: string;
}

export interface Unsaved {
  origin: Origin;
  study: StudyInput;
  modified: string;
}

/** The example that the page opens on. */
export const FIRST_EXAMPLE: string = "link";

export const origin = signal<Origin>({ kind: "example", id: FIRST_EXAMPLE });
/** The study as the server, or the example, has it. */
const base = signal<StudyInput | undefined>(undefined);
export const dirty = computed(() => origin.value.kind === "draft" || !sameJson(study.value, base.value));

const UNSAVED = "unsaved:";
const keyOf = ({ kind, id }: Origin): string => `${UNSAVED}${kind}:${id}`;

export const newDraft = (): Origin => ({ kind: "draft", id: Date.now().toString(36) });

/** This tab's own copy comes first, since another tab may be editing the same study. */
export function unsavedCopy(of: Origin): Unsaved | undefined {
  return stored<Unsaved>("sessionStorage", keyOf(of)) ?? stored<Unsaved>("localStorage", keyOf(of));
}

export function unsavedCopies(): Unsaved[] {
  return storedKeys("localStorage")
    .flatMap((key) => (key.startsWith(UNSAVED) && stored<Unsaved>("localStorage", key)) || [])
    .sort((a, b) => b.modified.localeCompare(a.modified));
}

export function discardCopy(of: Origin): void {
  store("sessionStorage", keyOf(of), undefined);
  store("localStorage", keyOf(of), undefined);
}

export function openDocument(from: Origin, opened: StudyInput, saved: StudyInput | undefined): void {
  batch(() => {
    if (opening.value > 0) {
      probe.value = tool.value = foundPlace.value = undefined;
      chosenRadar.value = 0;
    }
    origin.value = from;
    base.value = saved;
    startWith(opened);
  });
}

export function markSaved(at: Origin, saved: StudyInput): void {
  discardCopy(origin.value);
  batch(() => {
    origin.value = at;
    base.value = saved;
  });
}

export function originInAddress(): Origin | undefined {
  const query = new URLSearchParams(location.search);
  const kind = (["study", "draft", "example"] as const).find((name) => query.has(name));
  return kind && { kind, id: query.get(kind)! };
}

export function keepDocument(): void {
  let kept = true;
  effect(() => {
    if (origin.value.kind === "example" && dirty.value) origin.value = newDraft();
    const { kind, id } = origin.value;
    const address = kind === "example" && id === FIRST_EXAMPLE ? "" : `?${kind}=${encodeURIComponent(id)}`;
    if (address !== location.search) history.replaceState(null, "", location.pathname + address);
    document.title = `${studyName.value} · radarzone`;
    if (!dirty.value) {
      kept = true;
      // Discard the copy only if this tab made one: another tab's unsaved edits must stay.
      if (stored("sessionStorage", keyOf(origin.value))) discardCopy(origin.value);
      return;
    }
    const copy: Unsaved = { origin: origin.value, study: study.value, modified: new Date().toISOString() };
    const fits = [
      store("sessionStorage", keyOf(origin.value), copy),
      store("localStorage", keyOf(origin.value), copy),
    ].includes(true);
    if (kept && !fits)
      notify("error", "This browser has no room to keep the study through a reload. Save it on the server.");
    kept = fits;
  });
  addEventListener("beforeunload", (event) => kept || event.preventDefault());
}
