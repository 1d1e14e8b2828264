import { existsSync } from "node:fs";
import path from "node:path";

function findRoot(folder: string): string {
  if (existsSync(path.join(folder, "package.json"))) return folder;
  if (path.dirname(folder) === folder) throw new Error("radarzone's package.json was not found");
  return findRoot(path.dirname(folder));
}

/** The installed package's folder, the same whether this code runs from source or from dist/. */
export const PACKAGE_ROOT: string = findRoot(import.meta.dirname);
