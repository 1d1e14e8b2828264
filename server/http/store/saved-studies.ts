import { subtle } from "node:crypto";
import { readdir, readFile, rm, stat } from "node:fs/promises";
import path from "node:path";
import { LRUCache } from "lru-cache";
import { InputError } from "../../../terrain/input-error.js";
import { confined, ifAbsent } from "../../jobs/engine/data-folder.js";
import { Refusal, refusal } from "../../jobs/engine/refusal.js";
import { shown } from "../../study/fault.js";
import type { SavedStudy } from "../api-types.js";
import { isPlainFileName, slugOf } from "../parameters.js";
import { moveIfFree, moveOver, oneAtATime, staged, syncFolder } from "./staging.js";

const SUFFIX = ".study.json";

/** A hash of the content, so that an edit made directly to the file changes the ETag too. */
async function etagOf(bytes: Uint8Array): Promise<string> {
  const hash = await subtle.digest("SHA-256", bytes);
  return `"${Buffer.from(hash).toString("hex", 0, 16)}"`;
}

/** Study files, kept at the top of the data folder so that their relative paths work on the command line too. */
export class SavedStudies {
  private readonly inTurn = oneAtATime();
  private readonly listed = new LRUCache<string, SavedStudy>({ max: 20_000 });

  /** `nameOf` rejects a body that is not a JSON object. */
  constructor(
    private readonly dataDir: string,
    private readonly nameOf: (body: Uint8Array) => Promise<string>,
  ) {}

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
    return studies.sort((a, b) => b.modified.localeCompare(a.modified));
  }

  async read(id: string): Promise<{ bytes: Buffer<ArrayBuffer>; etag: string }> {
    const bytes = await this.opening(id, (file) => readFile(file));
    return { bytes, etag: await etagOf(bytes) };
  }

  async create(body: Uint8Array): Promise<SavedStudy> {
    const name = await this.nameOf(body);
    const slug = slugOf(name);
    return staged(this.dataDir, body, (file) =>
      this.inTurn(async () => {
        for (let number = 1; ; number++) {
          const id = number === 1 ? slug : `${slug}-${number}`;
          if (await moveIfFree(file, path.join(this.dataDir, id + SUFFIX))) return this.saved(id, name, body);
        }
      }),
    );
  }

  async replace(id: string, body: Uint8Array, ifMatch: string | undefined): Promise<SavedStudy> {
    const name = await this.nameOf(body);
    return staged(this.dataDir, body, (file) =>
      this.inTurn(async () => {
        await this.checkUnchanged(id, ifMatch);
        await moveOver(file, this.fileOf(id));
        return this.saved(id, name, body);
      }),
    );
  }

  remove(id: string, ifMatch: string | undefined): Promise<void> {
    return this.inTurn(async () => {
      await this.checkUnchanged(id, ifMatch);
      await rm(this.fileOf(id));
      await syncFolder(this.dataDir);
    });
  }

  private fileOf(id: string): string {
    return confined(this.dataDir, id + SUFFIX);
  }

  private opening<Result>(id: string, use: (file: string) => Promise<Result>): Promise<Result> {
    return use(this.fileOf(id)).catch((error: NodeJS.ErrnoException) => {
      if (error.code !== "ENOENT" && error.code !== "EISDIR") throw error;
      throw refusal("not-found", `There is no saved study ${shown(id)}; someone may have deleted it`);
    });
  }

  private async checkUnchanged(id: string, ifMatch: string | undefined): Promise<void> {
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
  }

  private async saved(id: string, name: string, bytes: Uint8Array): Promise<SavedStudy> {
    const { mtime } = await this.opening(id, (file) => stat(file));
    return { id, name, modified: mtime.toISOString(), etag: await etagOf(bytes) };
  }

  private async entryOf(id: string): Promise<SavedStudy> {
    const { ino, size, ctimeMs } = await this.opening(id, (file) => stat(file));
    const stamp = [id, ino, size, ctimeMs].join("/");
    const known = this.listed.get(stamp);
    if (known !== undefined) return known;
    const bytes = await this.opening(id, (file) => readFile(file));
    // A file that is not a JSON object is still listed, under its id, so that the user can find it.
    const name = await this.nameOf(bytes).catch((error: unknown) => {
      if (error instanceof Refusal && error.told.code === undefined) return id;
      throw error;
    });
    const entry = await this.saved(id, name, bytes);
    this.listed.set(stamp, entry);
    return entry;
  }
}
