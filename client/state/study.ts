// The study as its user wrote it. Every change goes through here, so every change can be undone.
import { batch, computed, signal } from "@preact/signals";
import type { StudyInput } from "../../server/study/schema.js";
import { isObject, sameJson, valueAt, withValue } from "../lib/key-path.js";
import { retitled } from "../lib/title.js";
import { examples } from "./server.js";

export type RadarInput = StudyInput["radars"][number];

const MOST_UNDO_STEPS = 200;

export const study = signal<StudyInput>({ radars: [], transmitter: {} });
export const past = signal<StudyInput[]>([]);
export const future = signal<StudyInput[]>([]);
/** Counts the studies opened, for whatever must start afresh with each. */
export const opening = signal(0);
/** Counts undos and redos. */
export const travels = signal(0);

export const studyName = computed(() => (typeof study.value.name === "string" ? study.value.name : "Untitled study"));

/** The least that the forms need of a study. Whatever else is wrong is shown beside its field. */
export function isEditable(value: unknown): value is StudyInput {
  return isObject(value) && Array.isArray(value.radars) && value.radars.length > 0 && value.radars.every(isObject);
}

export function startWith(opened: StudyInput): void {
  batch(() => {
    study.value = opened;
    past.value = future.value = [];
    opening.value++;
  });
}

export function replaceStudy(next: StudyInput): void {
  if (sameJson(next, study.value)) return;
  const exampleTitles = examples.value.map(({ name }) => name);
  batch(() => {
    past.value = [...past.value.slice(1 - MOST_UNDO_STEPS), study.value];
    future.value = [];
    study.value = retitled(next, study.value, exampleTitles);
  });
}

/** Changes keys, named in full or under `parent`, as one step. `undefined` removes a key. */
export function edit(changes: Record<string, unknown>, parent?: string): void {
  replaceStudy(
    Object.entries(changes).reduce(
      (next, [key, value]) => withValue(next, parent === undefined ? key : `${parent}.${key}`, value),
      study.value,
    ),
  );
}

export function written(path: string): unknown {
  return valueAt(study.value, path);
}

function travel(from: typeof past, to: typeof past): void {
  const next = from.value.at(-1);
  if (next === undefined) return;
  batch(() => {
    to.value = [...to.value, study.value];
    from.value = from.value.slice(0, -1);
    study.value = next;
    travels.value++;
  });
}

export const undo = (): void => travel(past, future);
export const redo = (): void => travel(future, past);
