import { InputError } from "../../terrain/input-error.js";
import { checkCorners } from "../analysis/boundary/corners.js";
import { computeSimulation } from "../analysis/simulation/simulation.js";
import type { Levels, RadarSimulation, SimulationJson } from "../analysis/simulation/simulation-types.js";
import { type SimulationExtras, simulationJsonOf, writeSimulation } from "../export/simulation-files.js";
import * as words from "../export/simulation-text.js";
import { checkWritable } from "../export/write-folder.js";
import { readSiteFile } from "../study/sites/site-list.js";
import { clipFrom } from "./clip-option.js";
import { openStudy } from "./open-study.js";
import { openRunner, type RunnerOptions } from "./runner-options.js";
import { aligned, plain, printCaveats, withProgress } from "./terminal.js";

interface Options extends SimulationExtras, RunnerOptions {
  layout?: string;
  crs?: string;
  out?: string;
  json?: boolean;
  clip?: string;
}

/** `radarzone simulate STUDY [SITES]`. */
export async function simulateCommand(
  studyFile: string,
  sitesFile: string | undefined,
  options: Options,
): Promise<void> {
  const { layout, crs, out } = options;
  const { study, baseDir } = await openStudy(studyFile);
  const extra = (["boundary", "kml", "kmz", "gpkg", "shp"] as const).find((name) => options[name] !== undefined);
  if (extra !== undefined && out === undefined)
    throw new InputError("needs --out, to say where to write it", `--${extra}`);
  if (extra !== undefined && study.deployment === undefined)
    throw new InputError("is for a zone, and only a study with a deployment has one", `--${extra}`);
  if (options.boundary !== undefined) checkCorners(options.boundary, "--boundary");
  if (options.clip !== undefined) study.clip = await clipFrom(options.clip);
  if (out !== undefined) await checkWritable(out);
  const list = sitesFile === undefined ? undefined : await readSiteFile(sitesFile, baseDir, { layout, crs, study });
  const runner = await openRunner(options);
  const simulation = await withProgress((onProgress) =>
    computeSimulation(study, list, { baseDir, onProgress, runner }),
  ).finally(() => runner.close());
  const written = out === undefined ? [] : await writeSimulation(out, simulation, options);
  const { json } = simulation;
  printCaveats(json.caveats);
  if (options.json) process.stdout.write(simulationJsonOf(json));
  else {
    console.log(describe(json));
    if (out !== undefined) console.log(`Wrote ${written.join(", ")} to ${out}`);
  }
  if (json.verdict !== "pass") process.exitCode = 3;
}

function describe({ radars, verdict, simulation, criterionDb, shareOf }: SimulationJson): string {
  const { exceedPercent, snapshots } = simulation;
  return [
    ...radars.map((radar) => describeRadar(radar, exceedPercent)),
    `I/N may be over ${criterionDb} dB for ${exceedPercent} % of ${snapshots} snapshots. Brackets hold 95 % intervals.\n${shareOf}\nVerdict: ${verdict.toUpperCase()}`,
  ].join("\n\n");
}

function describeRadar(radar: RadarSimulation, exceedPercent: number): string {
  const { worstAzimuth: held, deployment, sites } = radar;
  const row = (beam: string, levels: Levels): string[] => [
    beam,
    words.levelText(levels.meanIOverNDb),
    words.exceededText(levels),
    words.shareText(levels),
    levels.verdict,
  ];
  const stations = [
    deployment && `${Math.round(deployment.meanSites)} scattered sites on average`,
    sites.length > 0 && `${sites.length} listed`,
  ];
  const zone = words.zoneText(radar);
  const rows = [
    ["Beam", "Mean I/N", `Exceeded for ${exceedPercent} %`, "Over the limit", "Verdict"],
    row("whole scan", radar),
    row(`held at ${held.azimuthDeg.toFixed(1)}°`, held),
  ];
  return [
    `${plain(radar.name)}: ${radar.verdict.toUpperCase()}, with ${stations.filter(Boolean).join(" and ")}.`,
    ...aligned(rows, 0),
    `  Protection distance: ${words.distanceText(radar)}.`,
    ...(zone === undefined ? [] : [`  Zone: ${zone}.`]),
  ].join("\n");
}
