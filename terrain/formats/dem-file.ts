import { closeSync, fstatSync, openSync, readSync, statSync } from "node:fs";
import { InputError } from "../input-error.js";

export type ReadInto = (target: Uint8Array, position: number) => void;

export interface Paths {
  /** From a name in a study to a path on disk. It may throw to refuse the name. */
  resolve(name: string): string;
  /** From a name in a study to the one that reports show. */
  display(name: string): string;
}

/** A sound file that holds something other than heights. In a folder it is passed over. */
export class NotHeights extends InputError {}

/** A TIFF that lacks its position or its CRS, which a file beside it may give. */
export class Unplaced extends InputError {}

/** A file as it was when opened. No descriptor stays open between reads, so a mosaic may have any number of files. */
export class DemFile {
  readonly path: string;
  /** As the user would write it. */
  readonly name: string;
  readonly bytes: number;
  /** Changes when the file does. */
  readonly stamp: string;
  private readonly modifiedMs: number;

  constructor(path: string, name: string) {
    this.path = path;
    this.name = name;
    const stats = explainFileErrors(name, () => statSync(path));
    if (!stats.isFile()) throw this.refusal("is not a file");
    this.bytes = stats.size;
    this.modifiedMs = stats.mtimeMs;
    this.stamp = `${path}\0${stats.size}\0${stats.mtimeMs}`;
  }

  refusal(reason: string): InputError {
    return new InputError(`${this.name} ${reason}`);
  }

  damaged(detail: string): InputError {
    return this.refusal(`is damaged or cut short (${detail}); fetch or export it again`);
  }

  checkUnchanged(): void {
    this.reading(() => undefined);
  }

  /** Runs `use` with the file open. Reading past the file's end throws an `InputError`. */
  reading<T>(use: (readInto: ReadInto) => T): T {
    const descriptor = explainFileErrors(this.name, () => openSync(this.path, "r"));
    try {
      const { size, mtimeMs } = fstatSync(descriptor);
      if (size !== this.bytes || mtimeMs !== this.modifiedMs) throw this.refusal("changed while in use; run again");
      return use((target, position) => {
        const count = readSync(descriptor, target, 0, target.length, position);
        if (count < target.length) throw this.damaged("it ends early");
      });
    } finally {
      closeSync(descriptor);
    }
  }

  /** Up to `length` bytes: fewer at the end of the file. */
  read(position: number, length: number): Buffer<ArrayBuffer> {
    const bytes = Buffer.alloc(Math.max(0, Math.min(length, this.bytes - position)));
    if (bytes.length > 0) this.reading((readInto) => readInto(bytes, position));
    return bytes;
  }

  /** Runs a parser or decoder, and reports any error from it as damage to the file. */
  async decoding<T>(decode: () => T | Promise<T>): Promise<T> {
    try {
      return await decode();
    } catch (error) {
      if (error instanceof InputError) throw error;
      if (error instanceof RangeError) throw this.damaged("a size or offset in it is impossible");
      throw this.damaged(error instanceof Error ? error.message : String(error));
    }
  }
}

export function explainFileErrors<T>(name: string, access: () => T): T {
  try {
    return access();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === "ENOENT" || code === "ENOTDIR") throw new InputError(`${name} does not exist; check the path`);
    if (code === undefined) throw error;
    throw new InputError(`${name} cannot be read (${code}); check the path and its permissions`);
  }
}
