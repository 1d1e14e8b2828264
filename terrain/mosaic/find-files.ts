import { readdirSync, realpathSync, statSync } from "node:fs";
import path from "node:path";
import { explainFileErrors, type Paths } from "../formats/dem-file.js";
import { looksLikeDem } from "../formats/open-raster.js";

/** The names of the files that may be DEMs, in a folder and in its subfolders. */
export function filesBelow(folder: string, paths: Paths, visited: Set<string> = new Set()): string[] {
  const location = paths.resolve(folder);
  const real = realpathSync(location);
  if (visited.has(real)) return [];
  visited.add(real);
  const entries = explainFileErrors(folder, () => readdirSync(location)).filter((entry) => !entry.startsWith("."));
  return entries.sort().flatMap((entry) => {
    const name = path.join(folder, entry);
    if (statSync(path.join(location, entry), { throwIfNoEntry: false })?.isDirectory())
      return filesBelow(name, paths, visited);
    return looksLikeDem(entry) ? [name] : [];
  });
}
