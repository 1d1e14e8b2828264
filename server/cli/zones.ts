import { existsSync } from "node:fs";
import path from "node:path";
import { checkCorners } from "../analysis/boundary/corners.js";
import type { Zones } from "../analysis/zones/zones.js";
import { checkWritable, writeFolder } from "../export/write-folder.js";
import type { Extras } from "../export/zone-files.js";
import { clipFrom } from "./clip-option.js";
import { openRunner, type RunnerOptions } from "./runner-options.js";
import { printCaveats, printWarnings, withProgress } from "./terminal.js";
import { tuneCompilerForShortRuns } from "./tune-compiler.js";
import { boundaryLines, coverLines, zoneLines } from "./zone-lines.js";

interface Options extends Extras, RunnerOptions {
  out: string;
  clip?: string;
  json?: boolean;
}

/** `radarzone zones STUDY --out DIR`. */
export async function zonesCommand(file: string, options: Options): Promise<void> {
  if (options.boundary !== undefined) checkCorners(options.boundary, "--boundary");
  // The runner comes first, so that its threads start while the analysis modules are loading.
  const runner = await openRunner(options);
  let zones: Zones;
  try {
    const [{ openStudy }, { computeZones }] = await Promise.all([
      import("./open-study.js"),
      import("../analysis/zones/zones.js"),
    ]);
    tuneCompilerForShortRuns();
    const { study, baseDir } = await openStudy(file);
    if (options.clip !== undefined) study.clip = await clipFrom(options.clip);
    await checkWritable(options.out);
    zones = await withProgress((onProgress) => computeZones(study, { baseDir, runner, onProgress }));
  } finally {
    void runner.close();
  }
  const { filesToWrite, ZONE_FILES } = await import("../export/zone-files.js");
  const files = filesToWrite(zones, options);
  await writeFolder(options.out, files);

  const names = Object.keys(files);
  const stale = Object.keys(ZONE_FILES).filter(
    (name) => !names.includes(name) && existsSync(path.join(options.out, name)),
  );
  printCaveats(zones.caveats);
  printWarnings(
    stale.map(
      (name) => `${path.join(options.out, name)} is from an earlier run, and does not belong to these results.`,
    ),
  );
  if (options.json) return void process.stdout.write((await files["summary.json"]()) as string);
  const boundary =
    options.boundary && (await (await import("../export/boundary.js")).boundaryFor(zones, options.boundary));
  const lines = [...zoneLines(zones), ...coverLines(zones), ...(boundary ? boundaryLines(boundary.figures) : [])];
  console.log([...lines, `Wrote ${names.join(", ")} to ${options.out}`].join("\n"));
}
