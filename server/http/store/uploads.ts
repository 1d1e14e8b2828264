import { createHash } from "node:crypto";
import { createReadStream, existsSync } from "node:fs";
import { mkdir, readdir, readFile, rm, stat } from "node:fs/promises";
import type { IncomingMessage } from "node:http";
import path from "node:path";
import { InputError } from "../../../terrain/input-error.js";
import type { FileKind, TerrainEntry } from "../../jobs/engine/answers.js";
import { confined, crsFileOf, ifAbsent, stagedName } from "../../jobs/engine/data-folder.js";
import { megabytes } from "../../jobs/engine/limits.js";
import { refusal } from "../../jobs/engine/refusal.js";
import { discard, moveOver, oneAtATime, staged, syncFolder, writeNew } from "../../jobs/engine/staging.js";
import { shown } from "../../study/fault.js";
import { isPlainFileName } from "../parameters.js";
import type { Exchange } from "../route.js";
import { filesIn } from "./multipart.js";

interface StoredFile {
  kind: FileKind;
  name: string;
}

type Upload = Exchange<StoredFile & { crs?: string; replace: boolean }>;

interface Stored {
  entry: TerrainEntry;
  created: boolean;
}

const SILENCE_MS = 60_000;
const MOST_FILES_IN_SET = 10_000;
/** Marks a folder that was uploaded as a set. Only such a folder may be replaced or removed through the service. */
const SET_MARK = ".radarzone-set";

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

/** Of a file's content, or of the names and contents of a set's files. */
async function hashOf(file: string): Promise<string> {
  const hash = createHash("sha256");
  if ((await stat(file)).isDirectory())
    for (const name of (await readdir(file)).sort()) hash.update(`/${name}/${await hashOf(path.join(file, name))}`);
  else for await (const piece of createReadStream(file, { highWaterMark: 2 ** 20 })) hash.update(piece as Buffer);
  return hash.digest("hex");
}

const isSet = (location: string): boolean => existsSync(path.join(location, SET_MARK));

/** Has a staged file or set checked, and moves it in. */
async function moveIn({ settings, engine, signal, parameters }: Upload, file: string): Promise<Stored> {
  const { kind, name, crs, replace } = parameters;
  const [destination, crsFile] = [`${kind}/${name}`, crsFileOf(kind, name)].map((one) =>
    confined(settings.dataDir, one),
  );
  const entry = await engine.run("files", "checkUpload", { kind, name, crs, file }, { signal });
  return inTurn(async () => {
    signal.throwIfAborted();
    const existing = await stat(destination).catch(ifAbsent(undefined));
    if (existing?.isDirectory() && !isSet(destination))
      throw refusal("conflict", `A folder is called ${name}; use another name`);
    if (existing !== undefined) {
      const oldCrs = await readFile(crsFile, "utf8").catch(ifAbsent(undefined));
      const alike = (existing.isDirectory() || existing.size === entry.bytes) && oldCrs?.trim() === crs;
      if (alike && (await hashOf(destination)) === (await hashOf(file))) return { entry, created: false };
      if (!replace)
        throw refusal(
          "conflict",
          `A different ${name}, or the same with another CRS, is already there and studies may use it; use another name, or replace it with ?replace=true`,
        );
      // Only a file can be renamed over a file.
      if (existing.isDirectory() || isSet(file)) await discard(destination);
    }
    if (crs === undefined) await rm(crsFile, { force: true });
    else await staged(path.dirname(crsFile), `${crs}\n`, (note) => moveOver(note, crsFile));
    await moveOver(file, destination);
    return { entry, created: existing === undefined };
  });
}

/** The body of an upload, and the folder in which to stage it. */
function receive({ settings, request, parameters }: Upload): { body: AsyncIterable<Uint8Array>; folder: string } {
  const { dataDir, limits } = settings;
  checkSize(Number(request.headers["content-length"] ?? 0), limits.uploadBytes);
  confined(dataDir, `${parameters.kind}/${parameters.name}`);
  return { body: bounded(request, limits.uploadBytes), folder: confined(dataDir, parameters.kind) };
}

/** Stores a request's body as one file. */
export async function storeUpload(upload: Upload): Promise<Stored> {
  const { kind, name, crs } = upload.parameters;
  if (kind === "refractivity" && crs !== undefined) throw new InputError("a refractivity map has none", "crs");
  const { body, folder } = receive(upload);
  await upload.engine.run("files", "checkFileName", { kind, name }, { signal: upload.signal });
  return staged(folder, body, (file) => moveIn(upload, file));
}

/** Stores the files of a multipart body as one folder, which a study names as one source. */
export async function storeSet(upload: Upload): Promise<Stored> {
  const { body, folder } = receive(upload);
  const set = stagedName(folder);
  await mkdir(set, { recursive: true });
  try {
    const names = new Set<string>();
    for await (const { name, content } of filesIn(body, upload.request.headers["content-type"])) {
      if (!isPlainFileName(name)) throw new InputError(`${shown(name)} is not a plain file name; rename the file`);
      // Some file systems do not tell capitals from small letters.
      const folded = name.normalize().toLowerCase();
      if (names.has(folded)) throw new InputError(`Two files are named ${name}; send one of them`);
      if (names.add(folded).size > MOST_FILES_IN_SET)
        throw refusal("too-large", `A set may have ${MOST_FILES_IN_SET} files; copy these into the data folder`);
      await writeNew(path.join(set, name), content);
    }
    await writeNew(path.join(set, SET_MARK), "");
    await syncFolder(set);
    return await moveIn(upload, set);
  } finally {
    await rm(set, { recursive: true, force: true });
  }
}

export function removeUpload(dataDir: string, { kind, name }: StoredFile): Promise<void> {
  return inTurn(async () => {
    const file = confined(dataDir, `${kind}/${name}`);
    const found = await stat(file).catch(ifAbsent(undefined));
    if (found === undefined) throw refusal("not-found", `There is no ${kind} file ${name}`);
    if (found.isDirectory() && !isSet(file))
      throw refusal("conflict", `${name} is a folder, which can be removed only on the server itself`);
    await discard(file);
    await rm(confined(dataDir, crsFileOf(kind, name)), { force: true });
  });
}
