import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import { readFile, rm, stat } from "node:fs/promises";
import type { IncomingMessage } from "node:http";
import { InputError } from "../../../terrain/input-error.js";
import type { FileKind, TerrainEntry } from "../../jobs/engine/answers.js";
import { confined, crsFileOf, ifAbsent } from "../../jobs/engine/data-folder.js";
import { megabytes } from "../../jobs/engine/limits.js";
import { refusal } from "../../jobs/engine/refusal.js";
import type { Exchange } from "../route.js";
import { moveOver, oneAtATime, staged, syncFolder } from "./staging.js";

interface StoredFile {
  kind: FileKind;
  name: string;
}

const SILENCE_MS = 60_000;

const inTurn = oneAtATime();

function checkSize(bytes: number, limit: number): void {
  if (bytes <= limit) return;
  throw refusal(
    "too-large",
    `The file is over the limit of ${megabytes(limit)}; cut it to the area of study, or copy it into the data folder`,
  );
}

async function* bounded(request: IncomingMessage, limit: number): AsyncGenerator<Uint8Array> {
  let bytes = 0;
  request.socket.setTimeout(SILENCE_MS);
  // Destroying the request would close the connection before the error response could be sent.
  for await (const piece of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
    checkSize((bytes += piece.length), limit);
    yield piece;
  }
  request.socket.setTimeout(0);
}

async function hashOf(file: string): Promise<string> {
  const hash = createHash("sha256");
  for await (const piece of createReadStream(file, { highWaterMark: 2 ** 20 })) hash.update(piece as Buffer);
  return hash.digest("hex");
}

/** Streams a request's body to disk, has it checked, and moves it in. */
export async function storeUpload(
  exchange: Exchange<StoredFile & { crs?: string; replace: boolean }>,
): Promise<{ entry: TerrainEntry; created: boolean }> {
  const { settings, engine, request, signal } = exchange;
  const { kind, name, crs, replace } = exchange.parameters;
  if (kind === "refractivity" && crs !== undefined) throw new InputError("a refractivity map has none", "crs");
  checkSize(Number(request.headers["content-length"] ?? 0), settings.limits.uploadBytes);
  const [folder, destination, crsFile] = [kind, `${kind}/${name}`, crsFileOf(kind, name)].map((one) =>
    confined(settings.dataDir, one),
  );
  await engine.run("files", "checkFileName", { kind, name }, { signal });

  return staged(folder, bounded(request, settings.limits.uploadBytes), async (file) => {
    const entry = await engine.run("files", "checkUpload", { kind, name, crs, file }, { signal });
    return inTurn(async () => {
      signal.throwIfAborted();
      const existing = await stat(destination).catch(ifAbsent(undefined));
      if (existing?.isDirectory()) throw refusal("conflict", `A folder is called ${name}; use another name`);
      if (existing !== undefined) {
        const oldCrs = await readFile(crsFile, "utf8").catch(ifAbsent(undefined));
        const alike = existing.size === entry.bytes && oldCrs?.trim() === crs;
        if (alike && (await hashOf(destination)) === (await hashOf(file))) return { entry, created: false };
        if (!replace)
          throw refusal(
            "conflict",
            `A different ${name}, or the same with another CRS, is already there and studies may use it; use another name, or replace it with ?replace=true`,
          );
      }
      if (crs === undefined) await rm(crsFile, { force: true });
      else await staged(folder, `${crs}\n`, (note) => moveOver(note, crsFile));
      await moveOver(file, destination);
      return { entry, created: existing === undefined };
    });
  });
}

export function removeUpload(dataDir: string, { kind, name }: StoredFile): Promise<void> {
  return inTurn(async () => {
    const file = confined(dataDir, `${kind}/${name}`);
    const found = await stat(file).catch(ifAbsent(undefined));
    if (found === undefined) throw refusal("not-found", `There is no ${kind} file ${name}`);
    if (found.isDirectory())
      throw refusal("conflict", `${name} is a folder, which can be removed only on the server itself`);
    await rm(file);
    await rm(confined(dataDir, crsFileOf(kind, name)), { force: true });
    await syncFolder(confined(dataDir, kind));
  });
}
