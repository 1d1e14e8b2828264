import { effect, signal } from "@preact/signals";
import type { PathAnswer } from "../../server/http/api-types.js";
import type { StudyInput } from "../../server/study/schema.js";
import type { LonLat } from "../../terrain/geodesy.js";
import { callJson, type Failure, failureOf } from "../api/http.js";
import { withValue } from "../lib/key-path.js";
import { keptSignal } from "../lib/storage.js";
import { soundStudy } from "./check.js";

export type Path = PathAnswer["paths"][number];

/** The place asked about. A site of the review brings its own name and transmitter. */
export interface Probe {
  at: LonLat;
  name?: string;
  transmitter?: object;
}

interface Answer {
  probe: Probe;
  of: StudyInput;
  report?: PathAnswer;
  failure?: Failure;
}

export const probe = keptSignal<Probe | undefined>("probe", undefined);
export const answer = signal<Answer | undefined>(undefined);
/** By default the path shown is that to the radar with the highest I/N. */
export const pathRadar = signal<string | undefined>(undefined);
/** The share of the way along the path at which the pointer rests on its profile. */
export const alongPath = signal<number | undefined>(undefined);

export function shownPath(): Path | undefined {
  const paths = answer.value?.report?.paths ?? [];
  return paths.find(({ radar }) => radar === pathRadar.value) ?? paths.toSorted((a, b) => b.iOverNDb - a.iOverNDb)[0];
}

export function keepPathCurrent(): void {
  effect(() => {
    const [asked, of] = [probe.value, soundStudy.value];
    if (asked === undefined) answer.value = pathRadar.value = undefined;
    if (asked === undefined || of === undefined) return undefined;
    const request = new AbortController();
    void callJson<Answer["report"]>("path", {
      json: asked.transmitter ? withValue(of, "transmitter", asked.transmitter) : of,
      query: { at: asked.at.join(","), profile: "true" },
      signal: request.signal,
    })
      .then(
        (report) => ({ report }),
        (error: unknown) => ({ failure: failureOf(error) }),
      )
      .then((reply) => request.signal.aborted || (answer.value = { ...reply, probe: asked, of }));
    return () => request.abort();
  });
}
