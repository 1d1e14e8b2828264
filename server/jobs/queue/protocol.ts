// What senders and workers agree on. A worker of any release must be able to tell a sender that they differ, so the
// keys, `SectorJob`, `Release` and the frame of a reply are to stay as they are.
import { createHash } from "node:crypto";

export const KEY_PREFIX = "radarzone";
export const QUEUE_NAME = "sectors";
export const WORKERS_KEY = `${KEY_PREFIX}:workers`;

/** What a sender stores or is sent outlives it by this long at most. */
export const EXPIRY_MS = 60_000;

export const repliesKey = (sender: string): string => `${KEY_PREFIX}:replies:${sender}`;
export const manifestKey = (sender: string, manifest: string): string => `${KEY_PREFIX}:ground:${sender}:${manifest}`;

export interface SectorJob {
  sender: string;
  /** The digest of a `GroundManifest`'s text. */
  manifest: string;
  /** A `SectorTask`, as exact JSON. */
  task: string;
}

export function sha256(data: string | Uint8Array): string {
  return createHash("sha256").update(data).digest("hex");
}

/** A reply repeats this, which ties it to the very task and terrain that were sent. */
export function jobDigest({ manifest, task }: SectorJob): string {
  return sha256(manifest + task);
}

/** JSON that keeps −0, NaN and the infinities, and refuses what it would lose. */
export function exactJson(value: unknown): string {
  return JSON.stringify(value, (key, part: unknown) => {
    if (Object.is(part, -0)) return { $number: "-0" };
    if (typeof part === "number" && !Number.isFinite(part)) return { $number: String(part) };
    if (typeof part === "function" || ArrayBuffer.isView(part) || part instanceof Map || part instanceof Set)
      throw new TypeError(`${key} is not plain JSON, and cannot cross the queue`);
    return part;
  });
}

export function parseExactJson<Value>(text: string): Value {
  return JSON.parse(text, (_, part: { $number?: string } | null) =>
    part?.$number === undefined ? part : Number(part.$number),
  ) as Value;
}
