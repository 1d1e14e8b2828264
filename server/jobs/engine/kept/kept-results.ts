import { readdir, readFile, rm } from "node:fs/promises";
import { LRUCache } from "lru-cache";
import type { KeptList, KeptResult } from "../answers.js";
import { ifAbsent, isJobId, stagedName } from "../data-folder.js";
import { notKept } from "../refusal.js";
import { discard, moveOver, oneAtATime, staged, syncFolder } from "../staging.js";
import { boundaryFilesIn, keptFolder, type KeptRecord, overQuota, recordIn, recordText } from "./record.js";

export function entryOf({
  id,
  kind,
  name,
  kept,
  bytes,
  verdict,
  outline,
  mediaTypes,
  corners,
}: KeptRecord): KeptResult {
  return { id, kind, name, kept, bytes, verdict, outline, files: Object.keys(mediaTypes), corners };
}

/** The results in the data folder. Each is one folder, which appears whole and goes only when it is deleted. */
export class KeptResults {
  private readonly inTurn = oneAtATime();
  private readonly listed = new LRUCache<string, KeptRecord>({ max: 50_000 });

  constructor(
    private readonly dataDir: string,
    private readonly quotaBytes: number,
  ) {}

  folderOf(id: string): string {
    return keptFolder(this.dataDir, id);
  }

  async find(id: string): Promise<KeptRecord | undefined> {
    if (!isJobId(id)) return undefined;
    const text = await readFile(recordIn(this.folderOf(id)), "utf8").catch(ifAbsent(undefined));
    return text === undefined ? undefined : (JSON.parse(text) as KeptRecord);
  }

  /** The latest first. A folder whose record cannot be read is named in `damaged`, and hides no other. */
  async records(): Promise<{ records: KeptRecord[]; damaged: string[] }> {
    const records: KeptRecord[] = [];
    const damaged: string[] = [];
    for (const id of (await readdir(this.folderOf("")).catch(ifAbsent([]))).filter(isJobId)) {
      const record = this.listed.get(id) ?? (await this.find(id).catch(() => undefined));
      if (record?.mediaTypes === undefined) damaged.push(id);
      else {
        this.listed.set(id, record);
        records.push(record);
      }
    }
    return { records: records.sort((a, b) => b.kept.localeCompare(a.kept)), damaged };
  }

  async list(): Promise<KeptList> {
    const { records, damaged } = await this.records();
    const usedBytes = records.reduce((sum, { bytes }) => sum + bytes, 0);
    return { results: records.map(entryOf), damaged, usedBytes, quotaBytes: this.quotaBytes };
  }

  async checkRoom(bytes: number): Promise<void> {
    if ((await this.list()).usedBytes + bytes > this.quotaBytes) throw overQuota(this.quotaBytes);
  }

  /** `write` fills a hidden folder, which then takes its name in one step. A result that is already kept stays. */
  add<Written extends { record?: KeptRecord }>(write: (folder: string) => Promise<Written>): Promise<Written> {
    return this.staging(async (folder) => {
      const written = await write(folder);
      const { id, bytes } = written.record!;
      await this.inTurn(async () => {
        if (await this.find(id)) return;
        await this.checkRoom(bytes);
        await moveOver(folder, this.folderOf(id));
        await syncFolder(this.dataDir);
      });
      return written;
    });
  }

  /** Adds a kept zone's files for one more boundary. `write` gives their size. They count once the record names them. */
  addBoundary(id: string, corners: number, write: (folder: string) => Promise<number>): Promise<KeptRecord> {
    return this.staging(async (folder) => {
      const bytes = await write(folder);
      return this.inTurn(async () => {
        const old = await this.find(id);
        if (old === undefined) throw notKept();
        if (old.corners?.includes(corners)) return old;
        await this.checkRoom(bytes);
        const destination = boundaryFilesIn(this.folderOf(id), corners);
        await rm(destination, { recursive: true, force: true });
        await moveOver(folder, destination);
        const record = { ...old, bytes: old.bytes + bytes, corners: [...(old.corners ?? []), corners] };
        await staged(this.folderOf(""), recordText(record), (file) => moveOver(file, recordIn(this.folderOf(id))));
        this.listed.set(id, record);
        return record;
      });
    });
  }

  /** False if there is none. */
  remove(id: string): Promise<boolean> {
    return this.inTurn(async () => {
      this.listed.delete(id);
      return isJobId(id) && (await discard(this.folderOf(id)).then(() => true, ifAbsent(false)));
    });
  }

  private async staging<Result>(use: (folder: string) => Promise<Result>): Promise<Result> {
    const folder = stagedName(this.folderOf(""));
    return use(folder).finally(() => rm(folder, { recursive: true, force: true }));
  }
}
