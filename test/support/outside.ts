// Tools and data that the project does not ship. A test that needs an absent one skips and says how to get it;
// in CI it fails.
import { existsSync } from "node:fs";
import path from "node:path";
import type { TestContext } from "vitest";

export const REFERENCE_DATA = path.resolve(
  process.env.RADARZONE_REFERENCE_DATA ?? path.join(import.meta.dirname, "../../../shared/data"),
);

const ORIGINALS = {
  p452: "github.com/eeveetza/p452, matlab/validation_examples",
  p528: "github.com/eeveetza/Py528, tests/Data_Tables, and github.com/NTIA/p528",
  p2108: "github.com/NTIA/p2108-test-data",
  terrain: "the public DEMs listed in docs/validation.md",
};

const DEBIAN_PACKAGES = { chromium: "chromium", "redis-server": "redis-server" };

function absent(context: TestContext, advice: string): never {
  if (process.env.CI) throw new Error(advice);
  console.warn(`Skipped "${context.task.name}": ${advice}`);
  return context.skip(advice);
}

/** The path of a file or folder of the reference data, such as "p452/profiles". */
export function referenceData(context: TestContext, name: string) {
  const location = path.join(REFERENCE_DATA, name);
  if (existsSync(location)) return location;
  const original = ORIGINALS[name.split("/")[0]];
  return absent(context, `${name} is absent. Get it from ${original}, and set RADARZONE_REFERENCE_DATA.`);
}

/** The full path of a program on PATH. */
export function outsideTool(context: TestContext, name: string) {
  const candidates = (process.env.PATH ?? "").split(path.delimiter).map((folder) => path.join(folder, name));
  const advice = `${name} is not on PATH. On Debian: apt-get install ${DEBIAN_PACKAGES[name] ?? "gdal-bin"}`;
  return candidates.find((file) => existsSync(file)) ?? absent(context, advice);
}
