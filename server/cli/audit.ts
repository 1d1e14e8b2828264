import { checkAuditOptions } from "../analysis/zones/audit/audit.js";
import { computeZones } from "../analysis/zones/zones.js";
import { type AuditDepth, auditReportOf, DEEP_AUDIT_PLACES } from "../export/audit-report.js";
import { summaryOf } from "../export/summary.js";
import { threadRunner } from "../jobs/thread-runner.js";
import { openStudy } from "./open-study.js";
import { printCaveats, withProgress } from "./terminal.js";
import { zoneLines } from "./zone-lines.js";

interface Options extends AuditDepth {
  json?: boolean;
  threads?: number;
}

/** `radarzone audit STUDY [--places N] [--seed N] [--json]`. */
export async function auditCommand(file: string, options: Options): Promise<void> {
  const { places = DEEP_AUDIT_PLACES, seed } = options;
  checkAuditOptions({ places, seed }, "--");
  const { study, baseDir } = await openStudy(file);
  const runner = threadRunner(options.threads, { callerHelps: true });
  const zones = await withProgress((onProgress) =>
    computeZones(study, { baseDir, runner, onProgress, audit: { places, seed } }),
  ).finally(() => runner.close());
  const report = auditReportOf(zones, await summaryOf(zones));
  // Each place is printed as the `--at` option of `radarzone path`, ready to copy.
  const misses = report.misses.map(({ at, iOverNDb }) => `  Missed: --at=${at.join()}  I/N ${iOverNDb.toFixed(2)} dB`);
  printCaveats(report.caveats);
  console.log(options.json ? JSON.stringify(report, null, 2) : [...zoneLines(zones), ...misses].join("\n"));
  if (report.fallsShort) process.exitCode = 3;
}
