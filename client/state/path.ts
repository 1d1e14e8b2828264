import { effect, signal } from "@preact/signals";
import type { PathAnswer } from "../../server/http/api-types.js";
import type { StudyInput } from "../../server/study/schema.js";
import type { Site } from "../../server/study/sites/site.js";
import type { LonLat } from "../../terrain/geodesy.js";
import { callJson, type Failure, failureOf } from "../api/http.js";

import { boundsOf } from "../lib/geometry.js";
import { keptSignal } from "../lib/storage.js";
import { resolved, soundStudy } from "./check.js";
import { reconnections } from "./server.js";
import { framing } from "./view.js";

export type Path = PathAnswer["paths"][number];

/** The place asked about. A site of the review brings its own transmitter. */
export interface Probe {
  at: LonLat;
  site?: Site;
  /** Whether the share of the time over the limit is wanted too. It takes a second or two. */
  timeShare?: true;
}

interface Answer {
  probe: Probe;
  of: StudyInput;
  report?: PathAnswer;
  failure?: Failure;
}

export const probe = keptSignal<Probe | undefined>("probe", undefined);
export const answer = signal<Answer | undefined>(undefined);
/** The name of the radar whose path is shown. If undefined, the radar with the highest I/N is shown. */
export const pathRadar = signal<string | undefined>(undefined);
/** Where the pointer is on the profile chart, from 0 at the radar to 1 at the transmitter. */
export const alongPath = signal<number | undefined>(undefined);

export function shownPath(): Path | undefined {
  const paths = answer.value?.report?.paths ?? [];
  return paths.find(({ radar }) => radar === pathRadar.value) ?? paths.toSorted((a, b) => b.iOverNDb - a.iOverNDb)[0];
}

async function trace({ at, site, timeShare }: Probe, of: StudyInput, signal: AbortSignal): Promise<PathAnswer> {
  const sound = resolved.peek()!;
  const json = site ? await (await import("./site-study.js")).studyOfSite(sound, site) : of;
  return callJson<PathAnswer>("path", {
    json,
    query: { at: at.join(), profile: "true", timeShare: timeShare && "true" },
    signal,
  });
}

function show(reply: Answer): void {
  const isNew = reply.probe !== answer.value?.probe;
  answer.value = reply;
  // The panel takes room from the map, and may have pushed the place out of it.
  if (isNew) framing.value = { bounds: boundsOf([reply.probe.at]), ifHidden: true };
}

export function keepPathCurrent(): void {
  effect(() => {
    void reconnections.value;
    const [asked, of] = [probe.value, soundStudy.value];
    if (asked === undefined) answer.value = pathRadar.value = undefined;
    if (asked === undefined || of === undefined) return undefined;
    const request = new AbortController();
    void trace(asked, of, request.signal)
      .then(
        (report) => ({ report }),
        (error: unknown) => ({ failure: failureOf(error) }),
      )
      .then((reply) => request.signal.aborted || show({ ...reply, probe: asked, of }));
    return () => request.abort();
  });
}
