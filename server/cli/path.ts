import type { LonLat } from "../../terrain/geodesy.js";
import { InputError } from "../../terrain/input-error.js";
import { computePaths, type PathReport } from "../analysis/path/paths.js";
import { placeText } from "../analysis/scene/wording.js";
import { budgetLines } from "../export/budget-lines.js";
import { shareText } from "../export/simulation-text.js";
import { dutyCycleInIf, isHighDuty } from "../radio/link-budget.js";
import type { Transmitter } from "../radio/stations.js";
import { numbersIn } from "../study/number-list.js";
import { openStudy } from "./open-study.js";
import { plain, printCaveats, withProgress } from "./terminal.js";

interface Options {
  at: string;
  json?: boolean;
  profile?: boolean;
  timeShare?: boolean;
}

/** `radarzone path STUDY --at=LON,LAT [--json]`. */
export async function pathCommand(file: string, options: Options): Promise<void> {
  const at = parsePlace(options.at);
  const { study, baseDir } = await openStudy(file);
  const report = await withProgress(async (onProgress) => {
    const paths = await computePaths(study, at, { baseDir, onProgress, profile: options.profile });
    if (!options.timeShare) return paths;
    return (await import("../analysis/simulation/time-share.js")).withTimeShares(study, paths, { baseDir, onProgress });
  });
  printCaveats(report.caveats);
  console.log(
    options.json
      ? JSON.stringify(report, null, 2)
      : report.paths.map((budget) => describe(budget, study.transmitter)).join("\n\n"),
  );
}

function parsePlace(text: string): LonLat {
  const place = numbersIn(text, 2);
  if (place !== undefined) return [place[0], place[1]];
  throw new InputError(
    `must be LON,LAT in decimal degrees, such as --at=-104.6,37.4, not ${JSON.stringify(text)}`,
    "--at",
  );
}

function describe(budget: PathReport["paths"][number], transmitter: Transmitter): string {
  const { radar, radarPosition, distanceKm, azimuthDeg, lineOfSight, marginDb } = budget;
  const lines = budgetLines(budget);
  const width = Math.max(...lines.map(({ label }) => label.length));
  const maySuppress = !isHighDuty(dutyCycleInIf(transmitter, budget.ifBandwidthMhz));
  const over = maySuppress ? "OVER the criterion at peak: to be judged case by case." : "OVER the criterion.";
  return [
    `${plain(radar)} at ${placeText(radarPosition)}: ${distanceKm.toFixed(2)} km at ${azimuthDeg.toFixed(1)}°, ${lineOfSight ? "in line of sight" : "obstructed"}`,
    ...lines.map(
      ({ label, value, unit, total }) =>
        `${total ? "= " : "  "}${label.padEnd(width)} ${value.toFixed(2).padStart(9)} ${unit}`,
    ),
    marginDb < 0 ? over : "Within the criterion.",
    ...(budget.timeShare
      ? [`With weather, scan and hopping together, it is over for ${shareText(budget.timeShare)} of the time.`]
      : []),
  ].join("\n");
}
