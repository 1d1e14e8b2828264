// What senders (the server or the command line) and workers agree on. A worker of any release must be able to report
// a version mismatch, so the keys, `SectorJob`, `Release` and the frame of a reply must never change.
import { createHash } from "node:crypto";

export const KEY_PREFIX = "radarzone";
export const QUEUE_NAME = "sectors";
export const WORKERS_KEY = `${KEY_PREFIX}:workers`;

/** A sender's manifests, shared data and replies expire from Redis this long after they were last written or renewed. */
export const EXPIRY_MS = 60_000;

export const repliesKey = (sender: string): string => `${KEY_PREFIX}:replies:${sender}`;
export const manifestKey = (sender: string, manifest: string): string => `${KEY_PREFIX}:ground:${sender}:${manifest}`;

export const sharedKey = (sender: string, digest: string): string => `${KEY_PREFIX}:shared:${sender}:${digest}`;

export interface SectorJob {
  sender: string;
  /** The digest of a `GroundManifest`'s text. */
  manifest: string;
  /** A `SectorTask` or a `WorkTask`, as exact JSON. */
  task: string;
}

/** A task of any other `Work`. It too has a manifest, which names the release even if the work needs no ground. */
export interface WorkTask {
  work: string;
  /** The task, packed, in Base64. */
  packed: string;
  /** The digest of the packed shared data, less its ground. */
  shared: string;
}

export function sha256(data: string | Uint8Array): string {
  return createHash("sha256").update(data).digest("hex");
}

/** A reply repeats this digest, which proves that it is for the same task and terrain that were sent. */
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
