// Opening and saving whole studies.
import { signal } from "@preact/signals";
import type { CheckAnswer, SavedStudy } from "../../server/http/api-types.js";
import { exampleOf, PRESETS } from "../../server/study/presets.js";
import type { StudyInput } from "../../server/study/schema.js";
import { ApiError, call, callJson, failureOf } from "../api/http.js";
import { fileStem, saveFile } from "../lib/files.js";
import { withValue } from "../lib/key-path.js";
import { titleOf } from "../lib/title.js";
import { NETWORK_EXAMPLE } from "../network/presets.js";
import {
  discardCopy,
  FIRST_EXAMPLE,
  markSaved,
  newDraft,
  openDocument,
  origin,
  type Origin,
  originInAddress,
  unsavedCopy,
} from "./document.js";
import { notify } from "./notices.js";
import { examples } from "./server.js";
import { edit, isEditable, study, studyName } from "./study.js";
import { dialog, tab } from "./view.js";

export const savedStudies = signal<SavedStudy[] | undefined>(undefined);

const route = (id: string): string => `studies/${encodeURIComponent(id)}`;

export async function listStudies(): Promise<void> {
  savedStudies.value = await callJson<SavedStudy[]>("studies");
}

export function openExample(id: string): void {
  const preset = PRESETS.find((one) => one.id === id);
  if (id === "network") tab.value = "network";
  const given = [...examples.value, { id: "network", study: NETWORK_EXAMPLE }];
  const example = preset
    ? { id, study: { ...exampleOf(preset), name: titleOf(exampleOf(preset)) } }
    : (given.find((one) => one.id === id) ?? given[0]);
  // Dragging toward the terrain's edge should cut the zone short and say so, not refuse the study.
  const refuses = (example.study.terrain?.gaps ?? "refuse") === "refuse" && example.study.terrain?.sources?.length;
  const opened = refuses ? withValue(example.study, "terrain.gaps", "stop") : example.study;
  openDocument({ kind: "example", id: example.id }, opened, opened);
}

/** Parses a study file's text. If the forms cannot show the study, it throws with the server's first fault. */
export async function readStudy(text: string): Promise<StudyInput> {
  const [fault] = (await callJson<CheckAnswer>("check", { body: text })).faults;
  const value: unknown = JSON.parse(text);
  if (!isEditable(value)) throw new Error(`${fault.field || "The study"} ${fault.message}`);
  return { ...value, transmitter: value.transmitter ?? {} };
}

async function fetchStudy(id: string): Promise<{ saved: StudyInput; etag: string }> {
  const response = await call(route(id));
  return { saved: await readStudy(await response.text()), etag: response.headers.get("ETag")! };
}

export async function openStudy(from: Origin): Promise<void> {
  const copy = unsavedCopy(from);
  if (from.kind === "example") return openExample(from.id);
  if (from.kind === "draft") {
    if (copy === undefined)
      throw new Error("That study was never saved on the server, and this browser has no copy of it.");
    return openDocument(from, copy.study, undefined);
  }
  try {
    const { saved, etag } = await fetchStudy(from.id);
    // Unsaved edits keep the ETag that they started from, so that saving cannot silently overwrite a newer version.
    openDocument(copy?.origin ?? { ...from, etag }, copy?.study ?? saved, saved);
  } catch (error) {
    if (copy === undefined) throw error;
    openDocument(copy.origin, copy.study, undefined);
  }
}

export async function openAddress(): Promise<void> {
  await openStudy(originInAddress() ?? { kind: "example", id: FIRST_EXAMPLE }).catch((error: unknown) => {
    notify("error", `${failureOf(error).message} The example is shown instead.`);
    openExample(FIRST_EXAMPLE);
  });
}

export async function importStudy(file: File): Promise<void> {
  try {
    const { decodeText } = await import("../../server/study/decode-text.js");
    openDocument(
      newDraft(),
      await readStudy(decodeText(new Uint8Array(await file.arrayBuffer()), file.name)),
      undefined,
    );
  } catch (error) {
    throw new Error(`${file.name}: ${failureOf(error).message}`, { cause: error });
  }
}

export function exportStudy(): void {
  const content = new Blob([`${JSON.stringify(study.value, null, 2)}\n`], { type: "application/json" });
  saveFile(content, `${fileStem(studyName.value)}.json`);
}

/** Saves over the study `over.id` if its ETag still matches. Without `over`, saves a new study. */
async function put(json: StudyInput, over?: Pick<Origin, "id" | "etag">): Promise<Origin> {
  const request = over && { method: "PUT", headers: { "If-Match": over.etag! } };
  const { id, etag } = await callJson<SavedStudy>(over ? route(over.id) : "studies", { json, ...request });
  return { kind: "study", id, etag };
}

let saving: Promise<unknown> = Promise.resolve();

/** Saves run one at a time. Otherwise a double click would create two studies, or cause a false conflict. */
export function save(): Promise<void> {
  const next = saving.then(async () => {
    const [json, from] = [study.value, origin.value];
    try {
      const at = await put(json, from.kind === "study" ? from : undefined);
      if (origin.value === from) markSaved(at, json);
    } catch (error) {
      if (!(error instanceof ApiError && [404, 412].includes(error.status))) throw error;
      dialog.value = "conflict";
    }
  });
  saving = next.catch(() => undefined);
  return next;
}

export async function saveAsCopy(): Promise<void> {
  edit({ name: `${studyName.value} (copy)` });
  const json = study.value;
  markSaved(await put(json), json);
}

export async function overwriteTheirs(): Promise<void> {
  const [json, { id }] = [study.value, origin.value];
  markSaved(await put(json, { id, etag: (await call(route(id))).headers.get("ETag")! }), json);
}

export async function takeTheirs(): Promise<void> {
  const from = origin.value;
  const { saved, etag } = await fetchStudy(from.id);
  discardCopy(from);
  openDocument({ ...from, etag }, saved, saved);
}

export async function duplicateStudy({ id, name }: SavedStudy): Promise<void> {
  await put({ ...(await fetchStudy(id)).saved, name: `${name} (copy)` });
  await listStudies();
}

export async function deleteStudy({ id, etag }: SavedStudy): Promise<void> {
  try {
    await call(route(id), { method: "DELETE", headers: { "If-Match": etag } });
    discardCopy({ kind: "study", id });
    if (origin.value.kind === "study" && origin.value.id === id) origin.value = newDraft();
  } finally {
    await listStudies();
  }
}
