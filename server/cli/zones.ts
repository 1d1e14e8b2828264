import { existsSync } from "node:fs";
import path from "node:path";
import { checkCorners } from "../analysis/boundary/corners.js";
import type { Zones } from "../analysis/zones/zones.js";
import { checkWritable, writeFolder } from "../export/write-folder.js";
import type { Extras } from "../export/zone-files.js";
import { configuredRedis } from "../jobs/queue/address.js";
import { threadRunner } from "../jobs/thread-runner.js";
import type { Study } from "../study/schema.js";
import { printCaveats, printWarnings, withProgress } from "./terminal.js";
import { boundaryLines, coverLines, zoneLines } from "./zone-lines.js";

interface Options extends Extras {
  out: string;
  clip?: string;
  json?: boolean;
  threads?: number;
  redis?: string;
}

/** `radarzone zones STUDY --out DIR`. */
export async function zonesCommand(file: string, options: Options): Promise<void> {
  if (options.boundary !== undefined) checkCorners(options.boundary, "--boundary");
  const redis = configuredRedis(options.redis);
  // The runner comes first, so that its threads start while the analysis modules are loading.
  const runner = redis
    ? await (await import("../jobs/queue/queue-runner.js")).queueRunner(redis)
    : threadRunner(options.threads, { callerHelps: true });
  let zones: Zones;
  try {
    const [{ openStudy }, { computeZones }] = await Promise.all([
      import("./open-study.js"),
      import("../analysis/zones/zones.js"),
    ]);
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

/** A file's name is relative to the working folder, as any on the command line. */
async function clipFrom(name: string): Promise<Study["clip"]> {
  if (name === "land") return name;
  const [{ parseGeometryFile }, { readSmallFile }] = await Promise.all([
    import("../study/load-study.js"),
    import("../study/read-file.js"),
  ]);
  const read = (file: string): Promise<Uint8Array> =>
    readSmallFile(file, file, '--clip takes "land", or a file of polygons');
  const readSideFile = async (file: string): Promise<Uint8Array | undefined> =>
    existsSync(file) ? read(file) : undefined;
  return parseGeometryFile(await read(name), name, "clip", { readSideFile });
}
