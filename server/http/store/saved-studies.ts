import { subtle } from "node:crypto";
import { readdir, readFile, rm, stat } from "node:fs/promises";
import path from "node:path";
import { LRUCache } from "lru-cache";
import { InputError } from "../../../terrain/input-error.js";
import { confined, ifAbsent } from "../../jobs/engine/data-folder.js";
import { Refusal, refusal } from "../../jobs/engine/refusal.js";
import { moveIfFree, moveOver, oneAtATime, staged, syncFolder } from "../../jobs/engine/staging.js";
import { shown } from "../../study/fault.js";
import type { SavedStudy, StudyVersion } from "../api-types.js";
import { isPlainFileName, slugOf } from "../parameters.js";
import { StudyVersions } from "./study-versions.js";

const SUFFIX = ".study.json";

/** A hash of the content, so that an edit made directly to the file changes the ETag too. */
async function etagOf(bytes: Uint8Array): Promise<string> {
  const hash = await subtle.digest("SHA-256", bytes);
  return `"${Buffer.from(hash).toString("hex", 0, 16)}"`;
}

function notDeleted(id: string): never {
  throw refusal("not-found", `There is no deleted study ${shown(id)}; someone may have restored it`);
}

const latestFirst = (a: SavedStudy, b: SavedStudy): number => b.modified.localeCompare(a.modified);

/**
 * Study files, kept at the top of the data folder so that their relative paths work on the command line too. A study
 * is copied to its versions before it is replaced or removed, so a deleted study is one that has only versions.
 */
export class SavedStudies {
  private readonly inTurn = oneAtATime();
  private readonly versions: StudyVersions;
  private readonly listed = new LRUCache<string, SavedStudy>({ max: 20_000 });

  /** `nameOf` rejects a body that is not a JSON object. */
  constructor(
    private readonly dataDir: string,
    private readonly nameOf: (body: Uint8Array) => Promise<string>,
  ) {
    this.versions = new StudyVersions(dataDir);
  }

  async list(): Promise<SavedStudy[]> {
    const files = await readdir(this.dataDir).catch(ifAbsent([]));
    const ids = files.filter((file) => file.endsWith(SUFFIX)).map((file) => file.slice(0, -SUFFIX.length));
    const studies: SavedStudy[] = [];
    for (const id of ids.filter(isPlainFileName)) {
      try {
        studies.push(await this.entryOf(id));
      } catch (error) {
        const noStudy = error instanceof InputError || (error instanceof Refusal && error.told.code === "not-found");
        if (!noStudy) throw error;
      }
    }
    return studies.sort(latestFirst);
  }

  async read(id: string, version?: number): Promise<{ bytes: Buffer<ArrayBuffer>; etag: string }> {
    const bytes = await this.opening(id, version, (file) => readFile(file));
    return { bytes, etag: await etagOf(bytes) };
  }

  async create(body: Uint8Array): Promise<SavedStudy> {
    const name = await this.nameOf(body);
    const slug = slugOf(name);
    return staged(this.dataDir, body, (file) =>
      this.inTurn(async () => {
        for (let number = 1; ; number++) {
          const id = number === 1 ? slug : `${slug}-${number}`;
          if ((await this.versions.numbers(id)).length > 0) continue;
          if (await moveIfFree(file, path.join(this.dataDir, id + SUFFIX))) return this.saved(id, name, body);
        }
      }),
    );
  }

  async replace(id: string, body: Uint8Array, ifMatch: string | undefined): Promise<SavedStudy> {
    const name = await this.nameOf(body);
    return staged(this.dataDir, body, (file) =>
      this.inTurn(async () => {
        const etag = await this.checkUnchanged(id, ifMatch);
        if (etag !== (await etagOf(body))) await this.versions.add(id, this.fileOf(id));
        await moveOver(file, this.fileOf(id));
        return this.saved(id, name, body);
      }),
    );
  }

  remove(id: string, ifMatch: string | undefined): Promise<void> {
    return this.inTurn(async () => {
      await this.checkUnchanged(id, ifMatch);
      await this.versions.add(id, this.fileOf(id));
      await rm(this.fileOf(id));
      await syncFolder(this.dataDir);
    });
  }

  /** The latest first. */
  async versionsOf(id: string): Promise<StudyVersion[]> {
    const numbers = await this.versions.numbers(id);
    if (numbers.length === 0) await this.read(id);
    const versions: StudyVersion[] = [];
    for (const version of numbers) versions.push({ ...(await this.entryOf(id, version)), version });
    return versions;
  }

  /** Each as it was when it was deleted. */
  async listDeleted(): Promise<StudyVersion[]> {
    const deleted: StudyVersion[] = [];
    for (const id of await this.versions.ids()) {
      const version = await this.deletedVersion(id);
      if (version !== undefined) deleted.push({ ...(await this.entryOf(id, version)), version });
    }
    return deleted.sort(latestFirst);
  }

  restore(id: string): Promise<SavedStudy> {
    return this.inTurn(async () => {
      const { bytes } = await this.read(id, (await this.deletedVersion(id)) ?? notDeleted(id));
      await staged(this.dataDir, bytes, (file) => moveIfFree(file, this.fileOf(id)));
      return this.entryOf(id);
    });
  }

  /** Removes a deleted study's versions. */
  purge(id: string): Promise<void> {
    return this.inTurn(async () => {
      if ((await this.deletedVersion(id)) === undefined) notDeleted(id);
      await this.versions.remove(id);
    });
  }

  private async deletedVersion(id: string): Promise<number | undefined> {
    const exists = await stat(this.fileOf(id)).catch(ifAbsent(undefined));
    return exists ? undefined : (await this.versions.numbers(id))[0];
  }

  private fileOf(id: string): string {
    return confined(this.dataDir, id + SUFFIX);
  }

  private opening<Result>(
    id: string,
    version: number | undefined,
    use: (file: string) => Promise<Result>,
  ): Promise<Result> {
    return use(version === undefined ? this.fileOf(id) : this.versions.fileOf(id, version)).catch(
      (error: NodeJS.ErrnoException) => {
        if (error.code !== "ENOENT" && error.code !== "EISDIR") throw error;
        if (version !== undefined) throw refusal("not-found", `The study ${shown(id)} has no version ${version}`);
        throw refusal("not-found", `There is no saved study ${shown(id)}; someone may have deleted it`);
      },
    );
  }

  /** Gives the ETag. */
  private async checkUnchanged(id: string, ifMatch: string | undefined): Promise<string> {
    const { etag } = await this.read(id);
    if (ifMatch === undefined)
      throw refusal("precondition-required", "Send the ETag that you read the study with, in the header If-Match");
    // A proxy that compresses marks the tag as weak, and a shell drops its quotes.
    const tags = ifMatch.split(",").map((tag) => tag.trim().replace(/^W\/|"/g, ""));
    if (!tags.includes(etag.slice(1, -1)) && !tags.includes("*"))
      throw refusal(
        "changed",
        "Someone else has changed this study since you read it; open it again, or save yours as a copy",
      );
    return etag;
  }

  private async saved(id: string, name: string, bytes: Uint8Array, version?: number): Promise<SavedStudy> {
    const { mtime } = await this.opening(id, version, (file) => stat(file));
    return { id, name, modified: mtime.toISOString(), etag: await etagOf(bytes) };
  }

  private async entryOf(id: string, version?: number): Promise<SavedStudy> {
    const { ino, size, ctimeMs } = await this.opening(id, version, (file) => stat(file));
    const stamp = [id, version, ino, size, ctimeMs].join("/");
    const known = this.listed.get(stamp);
    if (known !== undefined) return known;
    const bytes = await this.opening(id, version, (file) => readFile(file));
    // A file that is not a JSON object is still listed, under its id, so that the user can find it.
    const name = await this.nameOf(bytes).catch((error: unknown) => {
      if (error instanceof Refusal && error.told.code === undefined) return id;
      throw error;
    });
    const entry = await this.saved(id, name, bytes, version);
    this.listed.set(stamp, entry);
    return entry;
  }
}
