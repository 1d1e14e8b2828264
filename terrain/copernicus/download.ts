import { randomUUID } from "node:crypto";
import { mkdir, open, rename, rm } from "node:fs/promises";
import path from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { InputError } from "../input-error.js";
import { type Connection, connectionTo } from "./proxy.js";

export interface Download {
  url: string;
  destination: string;
  /** Throws unless the finished download, not yet in its place, is what was asked for. */
  check: (file: string) => Promise<void>;
  onProgress?: (bytes: number, totalBytes?: number) => void;
  signal?: AbortSignal;
  /** How long the server may stay silent. */
  silenceMs?: number;
}

const RETRY_DELAYS_MS = [250, 1000];
const SILENCE_MS = 30_000;
const MAX_BYTES = 2 ** 28;

/** A failure that is not worth a retry. */
class Refused extends Error {}

async function fetchTo(
  file: string,
  connection: Connection,
  { onProgress, signal, silenceMs = SILENCE_MS }: Download,
): Promise<void> {
  const stop = new AbortController();
  const timer = setTimeout(() => stop.abort(new Error(`no answer for ${silenceMs / 1000} s`)), silenceMs);
  const output = await open(file, "w");
  try {
    const response = await connection.fetch(signal ? AbortSignal.any([signal, stop.signal]) : stop.signal);
    if (response.status !== 200 || response.body === null) {
      const passing = response.status >= 500 || [408, 429].includes(response.status);
      throw new (passing ? Error : Refused)(`HTTP ${response.status}`);
    }
    const totalBytes = Number(response.headers.get("content-length")) || undefined;
    let bytes = 0;
    onProgress?.(bytes, totalBytes);
    for await (const piece of response.body as AsyncIterable<Uint8Array>) {
      timer.refresh();
      bytes += piece.length;
      if (bytes > MAX_BYTES) throw new Refused("it is larger than any tile");
      await output.writeFile(piece);
      onProgress?.(bytes, totalBytes);
    }
    await output.sync();
  } finally {
    clearTimeout(timer);
    stop.abort();
    await output.close();
  }
}

function reasonOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return (error.cause instanceof Error && reasonOf(error.cause)) || error.message;
}

async function downloadThrough(connection: Connection, job: Download): Promise<void> {
  const folder = path.dirname(job.destination);
  const partial = `${job.destination}.${randomUUID()}.part`;
  await mkdir(folder, { recursive: true }).catch((error: NodeJS.ErrnoException) => {
    throw new InputError(`The tile cache ${folder} cannot be written (${error.code}); set RADARZONE_CACHE_DIR`);
  });
  for (let attempt = 0; ; attempt++) {
    try {
      await fetchTo(partial, connection, job);
      await job.check(partial);
      return await rename(partial, job.destination);
    } catch (error) {
      await rm(partial, { force: true });
      job.signal?.throwIfAborted();
      if (error instanceof Refused || attempt === RETRY_DELAYS_MS.length) {
        const { origin, pathname } = new URL(job.url);
        const proxy = connection.proxyVariable
          ? `check ${connection.proxyVariable} and NO_PROXY`
          : "set HTTPS_PROXY if your network needs a proxy";
        throw new InputError(
          `${origin}${pathname} could not be downloaded: ${reasonOf(error)}. Try again, ${proxy}, set RADARZONE_COPERNICUS_MIRROR, or use DEM files`,
        );
      }
      await pause(RETRY_DELAYS_MS[attempt], undefined, { signal: job.signal });
    }
  }
}

/** The destination appears whole and checked, or not at all. */
export async function download(job: Download): Promise<void> {
  const connection = await connectionTo(job.url);
  await downloadThrough(connection, job).finally(() => connection.close());
}
