import { computed, signal } from "@preact/signals";
import type { CheckAnswer } from "../../server/http/api-types.js";
import type { Study, StudyInput } from "../../server/study/schema.js";
import { callJson } from "../api/http.js";
import { valueAt } from "../lib/key-path.js";
import { study, written } from "./study.js";

/** The server's latest check, and in `of` the study that was checked. */
export const check = signal<(CheckAnswer & { of: StudyInput }) | undefined>(undefined);
/** The last valid study, with its defaults filled in. */
export const resolved = signal<Study | undefined>(undefined);
export const faults = computed(() => check.value?.faults ?? []);
/** The current study, once the server has found no fault in it. */
export const soundStudy = computed(() =>
  check.value?.of === study.value && faults.value.length === 0 ? study.value : undefined,
);

export async function checkStudy(of: StudyInput, signal: AbortSignal): Promise<boolean> {
  const reply = await callJson<CheckAnswer>("check", { json: of, signal });
  signal.throwIfAborted();
  if (reply.study) resolved.value = reply.study;
  check.value = { ...reply, of };
  return reply.faults.length === 0;
}

/** A key's value as the user wrote it, or else its default. */
export function effective(path: string): unknown {
  return written(path) ?? valueAt(resolved.value, path);
}
