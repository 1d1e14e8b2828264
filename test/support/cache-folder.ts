import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";

/** Gives a run of the tests an empty cache, so that it neither uses nor fills the developer's own. */
export default function setup() {
  const folder = mkdtempSync(path.join(tmpdir(), "radarzone-test-cache-"));
  process.env.RADARZONE_CACHE_DIR = folder;
  return () => rmSync(folder, { recursive: true, force: true });
}
