import { readFile } from "node:fs/promises";
import path from "node:path";
import { PACKAGE_ROOT } from "../../terrain/package-root.js";

/** The land example, which runs on the built-in terrain. */
export function starterStudyText(): Promise<string> {
  return readFile(path.join(PACKAGE_ROOT, "examples/land.json"), "utf8");
}
