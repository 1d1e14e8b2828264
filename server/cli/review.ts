import type { Application } from "../analysis/review/applications/application.js";
import { computeReview } from "../analysis/review/review.js";
import type { RadarReview, ReviewJson } from "../analysis/review/review-types.js";
import { placeText } from "../analysis/scene/wording.js";
import { checkReviewFolder, REVIEW_FILES, writeReview } from "../export/review-files.js";
import { reviewJsonPieces } from "../export/review-json.js";
import { lazyRunner } from "../jobs/lazy-runner.js";
import { type CaseDetails, caseDetailsOf } from "../study/sites/case-details.js";
import { rangesText } from "../study/sites/grant.js";
import { someOf } from "../study/sites/site-faults.js";
import { readSiteFile } from "../study/sites/site-list.js";
import { standInsText } from "../study/sites/stand-ins.js";
import { openStudy } from "./open-study.js";
import { openRunner, type RunnerOptions } from "./runner-options.js";
import { aligned, plain, printCaveats, withProgress } from "./terminal.js";
import { tuneCompilerForShortRuns } from "./tune-compiler.js";

interface Options extends CaseDetails, RunnerOptions {
  layout?: string;
  crs?: string;
  out?: string;
  json?: boolean;
}

const MOST_ROWS = 40;
const WIDEST_NAME = 32;

/** `radarzone review STUDY SITES`. */
export async function reviewCommand(studyFile: string, sitesFile: string, options: Options): Promise<void> {
  tuneCompilerForShortRuns();
  const details = caseDetailsOf(options);
  const { study, baseDir } = await openStudy(studyFile);
  const runner = lazyRunner(() => openRunner(options));
  const review = await withProgress(async (onProgress) => {
    // A fault in these flags is told even if the list turns out too short to need them.
    if ((options.threads ?? options.redis) !== undefined) await runner.open();
    const { layout, crs } = options;
    const list = await readSiteFile(sitesFile, baseDir, { layout, crs, study, onProgress });
    if (options.out !== undefined) await checkReviewFolder(options.out);
    return computeReview(study, list, { baseDir, onProgress, openRunner: runner.open }, details);
  }).finally(runner.close);
  if (options.out !== undefined) await writeReview(options.out, review);
  printCaveats(review.json.caveats);
  if (options.json) for (const piece of reviewJsonPieces(review.json)) process.stdout.write(piece);
  else {
    console.log(describe(review.json));
    if (options.out !== undefined) console.log(`Wrote ${Object.keys(REVIEW_FILES).join(", ")} to ${options.out}`);
  }
  if (review.json.verdict !== "pass") process.exitCode = 3;
}

function describe({ radars, applications, verdict, fromStudy, leftOut }: ReviewJson): string {
  const counts = leftOut.map(({ reason, count }) => `${count} ${plain(reason)}`).join(", ");
  const ending = [
    ...(counts === "" ? [] : [`Rows left out: ${counts}.`]),
    ...(fromStudy.length === 0 ? [] : [`From the study, not from the list: ${standInsText(fromStudy)}.`]),
    `Verdict: ${verdict.toUpperCase()}`,
  ];
  return [...radars.map(describeRadar), ...describeApplications(applications), ending.join("\n")].join("\n\n");
}

function describeRadar(radar: RadarReview): string {
  const { worst, remedies, positions, existingIOverNDb, scanOverLimitPercent } = radar;
  const lines = [
    `${plain(radar.name)}: ${radar.verdict.toUpperCase()}. ${radar.reason}`,
    `  Worst with the beam at ${worst.azimuthDeg.toFixed(2)}°, elevation ${worst.elevationDeg.toFixed(2)}°, tuned to ${Number(worst.frequencyGhz.toFixed(4))} GHz${positions ? `, from ${placeText(worst.position)}` : ""}.`,
  ];
  if (scanOverLimitPercent > 0)
    lines.push(`  Over the limit for ${Number(scanOverLimitPercent.toPrecision(2))} % of the scan.`);
  if (existingIOverNDb !== undefined) lines.push(`  The existing sites alone reach ${existingIOverNDb.toFixed(2)} dB.`);
  lines.push("", ...tableOf(radar));
  if (remedies !== undefined) {
    const { removal, reduction, cuts } = remedies;
    const leaving = (levelDb: number | null): string => (levelDb === null ? "no site" : `${levelDb.toFixed(2)} dB`);
    lines.push(
      "",
      `  To pass, remove ${someOf(removal.sites.map(plain), 10)}, which leaves ${leaving(removal.aggregateIOverNDb)};`,
      ...(cuts === undefined
        ? []
        : [
            `  or cut ${someOf(
              cuts.sites.map(({ name, powerDbm }) => `${plain(name)} to ${powerDbm.toFixed(2)} dBm`),
              10,
            )}, which leaves ${leaving(cuts.aggregateIOverNDb)};`,
          ]),
      `  or cut the power of every ${reduction.appliesTo === "all" ? "site" : "applied-for site"} by ${reduction.reductionDb.toFixed(2)} dB, which leaves ${leaving(reduction.aggregateIOverNDb)}.`,
    );
  }
  return lines.join("\n");
}

/** In the list's order. Of a long list, the first that are not plain grants. */
function describeApplications(applications: Application[]): string[] {
  if (applications.length === 0) return [];
  const isLong = applications.length > MOST_ROWS;
  const shown = applications.filter(({ decision }) => !isLong || decision !== "grant").slice(0, MOST_ROWS);
  const lines = shown.flatMap(({ name, decision, powerDbm, allowedPowerDbm, freeRangesGhz, turn, lowering }) => {
    const allowed = allowedPowerDbm === null ? "" : `; at most ${allowedPowerDbm.toFixed(2)} dBm`;
    const ways = [
      freeRangesGhz.length > 0 && `on ${rangesText(freeRangesGhz, 4)}`,
      turn && `turned by ${Math.abs(turn.turnDeg)}°, to azimuth ${turn.azimuthDeg}°`,
      lowering && `lowered by ${lowering.loweringM} m, to ${lowering.heightM} m`,
    ].filter(Boolean);
    return [
      `  ${plain(name)}: ${decision.replaceAll("-", " ").toUpperCase()}. Applied for ${powerDbm.toFixed(2)} dBm${allowed}.`,
      ...(decision === "grant" || ways.length === 0 ? [] : [`    It would keep its power ${ways.join("; or ")}.`]),
    ];
  });
  const granted = applications.filter(({ decision }) => decision === "grant").length;
  if (isLong)
    lines.push(`  ${granted} of ${applications.length} are granted as applied for; --out or --json gives them all`);
  return [["Applications, in the list's order:", ...lines].join("\n")];
}

/** The sites with the least margin first. Names come last, where their width cannot upset the columns. */
function tableOf({ sites }: RadarReview): string[] {
  const ranked = sites.toSorted((one, other) => one.marginDb - other.marginDb);
  const rows = [
    ["km", "I/N dB", "Margin dB", "Max dBm", "Share %", "Alone", "Status", "Site"],
    ...ranked
      .slice(0, MOST_ROWS)
      .map(({ name, status, verdict, iOverNDb, marginDb, maxPowerDbm, sharePercent, budget }) => [
        budget.distanceKm.toFixed(1),
        ...[iOverNDb, marginDb, maxPowerDbm].map((value) => value.toFixed(2)),
        sharePercent.toFixed(1),
        verdict,
        status,
        plain(name.length > WIDEST_NAME ? `${name.slice(0, WIDEST_NAME - 1)}…` : name),
      ]),
  ];
  const lines = aligned(rows, 5);
  if (sites.length > MOST_ROWS)
    lines.push(`  … and ${sites.length - MOST_ROWS} with more margin; --out or --json gives them all`);
  return lines;
}
