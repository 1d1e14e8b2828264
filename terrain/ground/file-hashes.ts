import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import { DemFile } from "../formats/dem-file.js";

export interface FileRecord {
  path: string;
  bytes: number;
  sha256: string;
}

const MAX_REMEMBERED = 10_000;
const hashes = new Map<string, string>();

async function hashOf(file: DemFile): Promise<string> {
  const known = hashes.get(file.stamp);
  if (known !== undefined) return known;
  if (new DemFile(file.path, file.name).stamp !== file.stamp) throw file.refusal("changed while in use; run again");
  const hash = createHash("sha256");
  for await (const piece of createReadStream(file.path, { highWaterMark: 2 ** 20 })) hash.update(piece as Buffer);
  if (hashes.size >= MAX_REMEMBERED) hashes.clear();
  hashes.set(file.stamp, hash.digest("hex"));
  return hashes.get(file.stamp)!;
}

/** Each file once, in order of name. */
export async function fileRecords(files: DemFile[]): Promise<FileRecord[]> {
  const byName = new Map(files.map((file) => [file.name, file]));
  const records: FileRecord[] = [];
  for (const name of [...byName.keys()].sort()) {
    const file = byName.get(name)!;
    records.push({ path: name.replaceAll("\\", "/"), bytes: file.bytes, sha256: await hashOf(file) });
  }
  return records;
}
