import { randomUUID } from "node:crypto";
import { realpathSync } from "node:fs";
import path from "node:path";
import { InputError } from "../../../terrain/input-error.js";
import { shown } from "../../study/fault.js";
import type { FileKind } from "./answers.js";

/** Each kind has a folder of the same name in the data folder. */
export const FILE_KINDS = ["terrain", "land-cover", "refractivity"] as const satisfies FileKind[];

export const KEPT_FOLDER = "kept-results";
export const VERSIONS_FOLDER = "study-versions";

export const isJobId = (text: string): boolean => /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/.test(text);

/** The side file that holds the CRS which the user gave with an upload. */
export function crsFileOf(kind: FileKind, name: string): string {
  return `${kind}/${name}.crs`;
}

export const STAGED_NAME = /^\.radarzone-[\da-f-]{36}\.part$/;

/** A new hidden name in `folder`, for a file or folder that is still being written. */
export const stagedName = (folder: string): string => path.join(folder, `.radarzone-${randomUUID()}.part`);

function isWithin(folder: string, location: string): boolean {
  const relative = path.relative(folder, location);
  return relative !== ".." && !relative.startsWith(`..${path.sep}`) && !path.isAbsolute(relative);
}

/** With symbolic links followed as far as the path exists. */
function realLocation(location: string): string {
  try {
    return realpathSync.native(location);
  } catch {
    const parent = path.dirname(location);
    return parent === location ? location : path.join(realLocation(parent), path.basename(location));
  }
}

/** Where a name in a request is on disk. A name that leads out of `dataDir` is refused. `dataDir` must be absolute. */
export function confined(dataDir: string, name: string): string {
  const refuse = (reason: string): never => {
    throw new InputError(`${shown(name)} ${reason}; upload the file, or give its path within the data folder`);
  };
  if (/^[a-z][\w+.-]+:\/\//i.test(name)) refuse("is an address, and the server fetches none");
  if (name.includes("\0") || name.length > 1000) refuse("is no file's name");
  if (path.win32.isAbsolute(name)) refuse("is an absolute path");
  const location = path.resolve(dataDir, name);
  if (!isWithin(dataDir, location) || !isWithin(realLocation(dataDir), realLocation(location)))
    refuse("leads out of the data folder");
  return location;
}

/** For a file or folder that may not have been made yet: `promise.catch(ifAbsent(value))`. */
export function ifAbsent<Value>(value: Value): (error: NodeJS.ErrnoException) => Value {
  return (error) => {
    if (error.code !== "ENOENT") throw error;
    return value;
  };
}
