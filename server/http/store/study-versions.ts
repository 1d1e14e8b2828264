import { mkdir, readdir, readFile, stat, utimes } from "node:fs/promises";
import path from "node:path";
import { confined, ifAbsent, VERSIONS_FOLDER } from "../../jobs/engine/data-folder.js";
import { discard, moveOver, staged, syncFolder } from "../../jobs/engine/staging.js";
import { isPlainFileName } from "../parameters.js";

/** The earlier versions of each saved study, as ID/1.json, ID/2.json and so on. Each has the time when it was saved. */
export class StudyVersions {
  constructor(private readonly dataDir: string) {}

  /** Of the studies that have versions, whether they are deleted or not. */
  async ids(): Promise<string[]> {
    const entries = await readdir(this.folderOf(""), { withFileTypes: true }).catch(ifAbsent([]));
    return entries.filter((entry) => entry.isDirectory() && isPlainFileName(entry.name)).map(({ name }) => name);
  }

  /** The latest first. */
  async numbers(id: string): Promise<number[]> {
    const files = await readdir(this.folderOf(id)).catch(ifAbsent([]));
    return files.flatMap((file) => (/^[1-9]\d*\.json$/.test(file) ? [parseInt(file)] : [])).sort((a, b) => b - a);
  }

  fileOf(id: string, version: number): string {
    return path.join(this.folderOf(id), `${version}.json`);
  }

  /** Copies a study's file, unless the latest version is the same. */
  async add(id: string, file: string): Promise<void> {
    const [bytes, { mtime }, [latest = 0]] = await Promise.all([readFile(file), stat(file), this.numbers(id)]);
    if (latest > 0 && bytes.equals(await readFile(this.fileOf(id, latest)))) return;
    await staged(this.folderOf(""), bytes, async (copy) => {
      await mkdir(this.folderOf(id), { recursive: true });
      await utimes(copy, mtime, mtime);
      await moveOver(copy, this.fileOf(id, latest + 1));
    });
    await syncFolder(this.folderOf(""));
    await syncFolder(this.dataDir);
  }

  remove(id: string): Promise<void> {
    return discard(this.folderOf(id));
  }

  private folderOf(id: string): string {
    return confined(this.dataDir, `${VERSIONS_FOLDER}/${id}`);
  }
}
