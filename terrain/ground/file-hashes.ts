import { createHash } from "node:crypto";
import { open } from "node:fs/promises";
import type { DemFile } from "../formats/dem-file.js";

export interface FileRecord {
  path: string;
  bytes: number;
  sha256: string;
}

const MAX_REMEMBERED = 10_000;
const hashes = new Map<string, Promise<string>>();

async function sha256Of(path: string, piece: Uint8Array): Promise<string> {
  const hash = createHash("sha256");
  const handle = await open(path);
  try {
    for (let count; (count = (await handle.read(piece)).bytesRead) > 0;) hash.update(piece.subarray(0, count));
  } finally {
    await handle.close();
  }
  return hash.digest("hex");
}

async function hashOf(file: DemFile, piece: Uint8Array): Promise<string> {
  const known = hashes.get(file.stamp);
  if (known !== undefined) return known;
  file.checkUnchanged();
  const digest = sha256Of(file.path, piece);
  digest.catch(() => hashes.delete(file.stamp));
  if (hashes.size >= MAX_REMEMBERED) hashes.clear();
  hashes.set(file.stamp, digest);
  return digest;
}

/** Each file once, in order of name. */
export async function fileRecords(files: DemFile[]): Promise<FileRecord[]> {
  const byName = new Map(files.map((file) => [file.name, file]));
  const records: FileRecord[] = [];
  const piece = new Uint8Array(2 ** 20);
  for (const name of [...byName.keys()].sort()) {
    const file = byName.get(name)!;
    records.push({ path: name.replaceAll("\\", "/"), bytes: file.bytes, sha256: await hashOf(file, piece) });
  }
  return records;
}
