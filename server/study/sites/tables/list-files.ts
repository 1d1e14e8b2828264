// The files of a site list: one alone, or those of a folder or a zip. A large one is read piece by piece.
import { createReadStream } from "node:fs";
import { readdir, stat } from "node:fs/promises";
import path from "node:path";
import { checkUnpackedSize, listZipBytes } from "../../../../terrain/formats/zip.js";
import { InputError } from "../../../../terrain/input-error.js";
import { decodeText, encodingOf, LARGEST_FILE_BYTES } from "../../decode-text.js";
import { readSmallFile } from "../../read-file.js";

export interface ListFile {
  name: string;
  chunks(): AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
}

export interface ListSource {
  name: string;
  /** The file that was named, unless a folder was. */
  file?: ListFile;
  /** The files of the folder, or those beside the file. */
  others(): Promise<ListFile[]>;
}

/** A file's text: all of it in `head`, unless it is large. */
export interface ListText {
  name: string;
  encoding: string;
  head: string;
  rest?: AsyncIterable<string>;
}

const CHUNK_BYTES = 2 ** 18;
/** A register packs to about a tenth. A file in a zip may unpack to this many times the zip's size, or to 200 MB. */
const MOST_PACKING = 50;
const LARGEST_ZIP_BYTES = 1e9;

export function sourceOfBytes(bytes: Uint8Array, name: string): ListSource {
  return { name, file: { name, chunks: () => [bytes] }, others: () => Promise.resolve([]) };
}

/** `resolvePath` finds `name`, and each file in it or beside it, and may refuse one. */
export async function sourceAt(
  name: string,
  resolvePath: (name: string) => string,
  advice: string,
): Promise<ListSource> {
  const location = resolvePath(name);
  const stats = await stat(location).catch(() => undefined);
  if (!stats?.isDirectory() && !stats?.isFile()) await readSmallFile(location, name, advice);
  const folder = stats?.isDirectory() ? name : path.dirname(name);
  const fileAt = (at: string): ListFile => ({ name: path.basename(at), chunks: () => chunksAt(resolvePath(at), at) });
  return {
    name: path.basename(location),
    file: stats?.isDirectory() ? undefined : fileAt(name),
    async others() {
      const entries = await readdir(resolvePath(folder), { withFileTypes: true });
      return entries.filter((entry) => !entry.isDirectory()).map((entry) => fileAt(path.join(folder, entry.name)));
    },
  };
}

async function* chunksAt(location: string, name: string): AsyncGenerator<Uint8Array> {
  try {
    yield* createReadStream(location, { highWaterMark: CHUNK_BYTES }) as AsyncIterable<Uint8Array>;
  } catch (error) {
    throw new InputError(`${name} cannot be read (${(error as NodeJS.ErrnoException).code}); check its permissions`);
  }
}

/** The first bytes of a file, and whatever follows them. */
export async function startOf(
  file: ListFile,
  mostBytes: number = LARGEST_FILE_BYTES,
): Promise<{ bytes: Buffer; rest?: AsyncGenerator<Uint8Array> }> {
  const rest = (async function* (): AsyncGenerator<Uint8Array> {
    yield* file.chunks();
  })();
  const chunks: Uint8Array[] = [];
  for (let size = 0; size <= mostBytes; size += chunks.at(-1)!.length) {
    const next = await rest.next();
    if (next.done) return { bytes: Buffer.concat(chunks) };
    chunks.push(next.value);
    if (isZip(chunks[0])) mostBytes = LARGEST_ZIP_BYTES;
  }
  return { bytes: Buffer.concat(chunks), rest };
}

export function isZip(bytes: Uint8Array): boolean {
  return [0x50, 0x4b, 3, 4].every((byte, index) => bytes[index] === byte);
}

export function textIn({ bytes, rest }: Awaited<ReturnType<typeof startOf>>, name: string): ListText {
  const encoding = encodingOf(bytes);
  if (rest === undefined) return { name, encoding, head: decodeText(bytes, name) };
  const decoder = new TextDecoder(encoding);
  async function* texts(): AsyncGenerator<string> {
    for await (const chunk of rest!) yield decoder.decode(chunk, { stream: true });
  }
  return { name, encoding, head: decoder.decode(bytes, { stream: true }), rest: texts() };
}

/** The files in a zip, under their own names without their folders. */
export function filesInZip(zip: Uint8Array, zipName: string): ListFile[] {
  return listZipBytes(zip, zipName).map((entry) => ({
    name: path.posix.basename(entry.name),
    chunks() {
      checkUnpackedSize([entry], zipName, Math.max(200e6, MOST_PACKING * zip.length));
      return entry.pieces();
    },
  }));
}
