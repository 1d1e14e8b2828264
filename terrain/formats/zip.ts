import { pipeline, Readable } from "node:stream";
import { crc32, createInflateRaw, inflateRawSync } from "node:zlib";
import { InputError } from "../input-error.js";

/** Gives up to `length` bytes of the archive: fewer at its end. */
export type ReadBytes = (position: number, length: number) => Buffer;

export interface ZipEntry {
  /** A relative path with forward slashes, which stays within the archive. */
  name: string;
  /** The size that the archive claims. `unpack` gives exactly this many bytes, or throws. */
  bytes: number;
  unpack(): Buffer;
  /** The same bytes, for a file that is too large to hold in memory. */
  pieces(): AsyncIterable<Buffer>;
}

const MOST_ENTRIES = 10_000;
const PIECE_BYTES = 2 ** 20;
const MOST_LIST_BYTES = 2 ** 24;
const [STORED, DEFLATED] = [0, 8];
const ENCRYPTED = 1;
const SEE_ZIP64 = 0xffffffff;

const damaged = (name: string, detail: string): InputError =>
  new InputError(`${name} is damaged or cut short (${detail}); fetch or export it again`);

/** The unpacked size, packed size and position of an entry. Zip64 moves any of them to an extra field. */
function sizesOf(header: Buffer, extra: Buffer): number[] {
  let at = 0;
  while (at + 4 <= extra.length && extra.readUInt16LE(at) !== 1) at += 4 + extra.readUInt16LE(at + 2);
  at -= 4;
  return [24, 20, 42]
    .map((field) => header.readUInt32LE(field))
    .map((value) => (value === SEE_ZIP64 ? Number(extra.readBigUInt64LE((at += 8))) : value));
}

function readList(read: ReadBytes, size: number, name: string): Buffer {
  const tail = read(Math.max(0, size - 66_000), 66_000);
  const end = tail.lastIndexOf("PK\x05\x06", undefined, "latin1");
  if (end < 0) throw damaged(name, "its list of contents is absent");
  const end64 = tail.lastIndexOf("PK\x06\x06", end, "latin1");
  const [length, position] =
    end64 >= 0 && end - end64 === 76
      ? [40, 48].map((field) => Number(tail.readBigUInt64LE(end64 + field)))
      : [12, 16].map((field) => tail.readUInt32LE(end + field));
  if (length > MOST_LIST_BYTES) throw new InputError(`${name} holds too many files; unpack it first`);
  const list = read(position, length);
  if (list.length < length) throw damaged(name, "its list of contents is cut short");
  return list;
}

function asDamage(name: string, error: unknown): InputError {
  if (error instanceof InputError) return error;
  return damaged(name, error instanceof RangeError ? "a size or offset in it is wrong" : (error as Error).message);
}

function explained<T>(name: string, parse: () => T): T {
  try {
    return parse();
  } catch (error) {
    throw asDamage(name, error);
  }
}

/** The content of the entry that `header` describes. Unpacking stops as soon as it passes the size that is claimed. */
function contentOf(read: ReadBytes, header: Buffer, extra: Buffer, name: string): Omit<ZipEntry, "name"> {
  const [bytes, claimedBytes, position] = sizesOf(header, extra);
  const packedBytes = Math.min(claimedBytes, 2 * bytes + 1024);
  const method = header.readUInt16LE(10);
  const findStart = (): number => {
    if (header.readUInt16LE(8) & ENCRYPTED) throw new InputError(`${name} needs a password; unpack it first`);
    if (method !== STORED && method !== DEFLATED)
      throw new InputError(`${name} is packed by another method than Deflate; unpack it first`);
    const local = read(position, 30);
    return position + 30 + local.readUInt16LE(26) + local.readUInt16LE(28);
  };
  const verify = (length: number, checksum: number): void => {
    if (length !== bytes) throw damaged(name, "it unpacks to the wrong size");
    if (checksum !== header.readUInt32LE(16)) throw damaged(name, "its checksum is wrong");
  };
  function* packedPieces(start: number): Generator<Buffer> {
    for (let at = 0; at < packedBytes; at += PIECE_BYTES)
      yield read(start + at, Math.min(PIECE_BYTES, packedBytes - at));
  }
  return {
    bytes,
    unpack: () =>
      explained(name, () => {
        const packed = read(findStart(), packedBytes);
        const content = method === STORED ? packed : inflateRawSync(packed, { maxOutputLength: Math.max(1, bytes) });
        verify(content.length, crc32(content));
        return content;
      }),
    async *pieces() {
      try {
        const packed = Readable.from(packedPieces(findStart()));
        const content = method === STORED ? packed : pipeline(packed, createInflateRaw(), () => undefined);
        let [length, checksum] = [0, 0];
        for await (const piece of content as AsyncIterable<Buffer>) {
          if ((length += piece.length) > bytes) break;
          checksum = crc32(piece, checksum);
          yield piece;
        }
        verify(length, checksum);
      } catch (error) {
        throw asDamage(name, error);
      }
    },
  };
}

/** The files in a zip archive of `size` bytes, without folders and hidden files. Nothing is unpacked yet. */
export function listZip(read: ReadBytes, size: number, name: string): ZipEntry[] {
  return explained(name, () => {
    const entries: ZipEntry[] = [];
    for (let list = readList(read, size, name), count = 1; list.length > 0; count++) {
      if (count > MOST_ENTRIES) throw new InputError(`${name} holds over ${MOST_ENTRIES} files; unpack it first`);
      const header = list;
      if (header.toString("latin1", 0, 4) !== "PK\x01\x02") throw damaged(name, "its list of contents is broken");
      const nameEnd = 46 + header.readUInt16LE(28);
      const extraEnd = nameEnd + header.readUInt16LE(30);
      list = header.subarray(extraEnd + header.readUInt16LE(32));
      const written = header.toString("utf8", 46, nameEnd).replaceAll("\\", "/");
      const parts = written.split("/").filter((part) => part !== "." && part !== "");
      if (/^\/.|^[a-z]:|\0/i.test(written) || parts.includes(".."))
        throw new InputError(`${name} holds a file whose path leads out of it: ${written}`);
      if (written.endsWith("/") || parts.length === 0 || parts.some((part) => /^(\.|__MACOSX$)/.test(part))) continue;
      entries.push({ name: parts.join("/"), ...contentOf(read, header, header.subarray(nameEnd, extraEnd), name) });
    }
    return entries;
  });
}

/** The same for an archive that is in memory. */
export function listZipBytes(bytes: Uint8Array, name: string): ZipEntry[] {
  const archive = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  return listZip((position, length) => archive.subarray(position, position + length), archive.length, name);
}

/** The files of some entries of the archive `name`. Together they never take more than `mostBytes`. */
export function unpackEntries(
  entries: ZipEntry[],
  name: string,
  mostBytes: number,
): { name: string; bytes: Uint8Array }[] {
  checkUnpackedSize(entries, name, mostBytes);
  return entries.map((entry) => ({ name: entry.name, bytes: entry.unpack() }));
}

export function checkUnpackedSize(entries: ZipEntry[], name: string, mostBytes: number): void {
  if (entries.reduce((sum, entry) => sum + entry.bytes, 0) <= mostBytes) return;
  const limitMb = Number((mostBytes / 1e6).toPrecision(3));
  throw new InputError(`${name} unpacks to more than ${limitMb} MB, which is the limit; unpack it first`);
}
