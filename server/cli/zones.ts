import { existsSync } from "node:fs";
import path from "node:path";
import type { Zones } from "../analysis/zones/zones.js";
import { checkWritable, writeFolder } from "../export/write-folder.js";
import type { ZoneFileName } from "../export/zone-files.js";
import { configuredRedis } from "../jobs/queue/address.js";
import { threadRunner } from "../jobs/thread-runner.js";
import { printCaveats, printWarnings, withProgress } from "./terminal.js";
import { zoneLines } from "./zone-lines.js";

interface Options {
  out: string;
  report?: boolean;
  kml?: boolean;
  threads?: number;
  redis?: string;
}

/** `radarzone zones STUDY --out DIR`. */
export async function zonesCommand(file: string, options: Options): Promise<void> {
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
    await checkWritable(options.out);
    zones = await withProgress((onProgress) => computeZones(study, { baseDir, runner, onProgress }));
  } finally {
    void runner.close();
  }
  const { filesToWrite, ZONE_FILES } = await import("../export/zone-files.js");
  const names = filesToWrite(zones, options);
  await writeFolder(options.out, Object.fromEntries(names.map((name) => [name, () => ZONE_FILES[name].make(zones)])));

  const stale = (Object.keys(ZONE_FILES) as ZoneFileName[]).filter(
    (name) => !names.includes(name) && existsSync(path.join(options.out, name)),
  );
  printCaveats(zones.caveats);
  printWarnings(
    stale.map(
      (name) => `${path.join(options.out, name)} is from an earlier run, and does not belong to these results.`,
    ),
  );
  console.log([...zoneLines(zones), `Wrote ${names.join(", ")} to ${options.out}`].join("\n"));
}
