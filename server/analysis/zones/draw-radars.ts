// Each radar's map: its radius, its cells, and whether its zone is complete.
import { enclosing } from "../../../terrain/geodesy.js";
import type { Load } from "../aggregate/headroom.js";
import type { Platform } from "../motion/platform.js";
import { type Lattice, latticeOf } from "../raster/grid.js";
import { landCells } from "../raster/land-cells.js";
import { missingLandText, refusal } from "../scene/missing-land.js";
import type { Ground } from "../scene/surroundings.js";
import type { ExistingLoad } from "../sites/existing-load.js";
import { checkSize, chooseCellM, MAX_CELLS, zoomedIn } from "./cell-size.js";
import { withEdge } from "./edge.js";
import { groundOf } from "./map-ground.js";
import { type MapOptions, type Plan, planRaster, type Run } from "./plan.js";
import { type RadarMap, radarMap, type RadarZone } from "./radar-zone.js";
import { clearBetween, findRadius, longestRadiusKm, type Survey, surveyBeyond } from "./radius/radius.js";
import { roundRadiusUpKm } from "./round-figures.js";

export interface DrawOptions extends MapOptions {
  /** Whether to draw where the radars are in sight, too. */
  sight?: boolean;
  maxCells?: number;
  /** The radars as drawn for the same transmitter at a higher power. */
  stronger?: RadarZone[];
}

/** For each radar, how much of its limit the study's existing sites use. */
export async function existingLoads(run: Run, platforms: Platform[]): Promise<ExistingLoad[]> {
  if (run.study.sites === undefined) return [];
  const { existingLoad } = await import("../sites/existing-load.js");
  const existing = [];
  for (const platform of platforms) existing.push(await existingLoad(run, platform));
  return existing;
}

interface Drawn {
  radars: RadarZone[];
  cellM: number;
  lattice: Lattice;
}

/** A radar, and what is known of it before it is drawn. */
interface Subject {
  platform: Platform;
  load?: Load;
  /** The lowest I/N of the transmitter alone that can break the limit, given the existing sites. */
  levelDb: number;
  radiusKm: number;
  /** Absent if the radius was given. */
  survey?: Survey;
}

export async function drawRadars(
  run: Run,
  platforms: Platform[],
  existing: ExistingLoad[],
  options: DrawOptions,
): Promise<Drawn> {
  const { area, criterionDb } = run.study;
  const subjects: Subject[] = [];
  for (const [index, platform] of platforms.entries()) {
    const load = existing[index]?.load;
    const levelDb = criterionDb - (load?.mostCostDb ?? 0);
    const survey = area.radiusKm === undefined ? await findRadius(run, platform, levelDb) : undefined;
    subjects.push({ platform, load, levelDb, survey, radiusKm: area.radiusKm ?? survey!.radiusKm });
  }
  const radiiKm = subjects.map(({ radiusKm }) => radiusKm);
  const first = await drawOn(run, subjects, await chooseCellM(run, platforms, radiiKm), options);
  const zoom = zoomedIn(run, first.radars);
  if (zoom === undefined) return first;
  const [{ survey, plan }] = first.radars;
  const { radiusKm, cellM } = zoom;
  const closer = { ...subjects[0], radiusKm, survey: clearBetween(survey, radiusKm, plan.radiusKm) };
  return drawOn(run, [closer], cellM, options);
}

async function drawOn(run: Run, subjects: Subject[], cellM: number, options: DrawOptions): Promise<Drawn> {
  const { sight = false, maxCells = MAX_CELLS, onProgress } = options;
  const [platforms, radiiKm] = [subjects.map(({ platform }) => platform), subjects.map(({ radiusKm }) => radiusKm)];
  const [, south, , north] = enclosing(platforms.map(({ bounds }) => bounds));
  const lattice = latticeOf(platforms[0].centre, cellM, (south + north) / 2);
  const radars: RadarZone[] = [];
  for (const [index, { platform, load, levelDb, survey }] of subjects.entries()) {
    const onFraction = (fraction: number): void =>
      onProgress?.({ stage: "rays", fraction: (index + fraction) / platforms.length, subject: platform.radar.name });
    const stronger = options.stronger?.at(index);
    for (;;) {
      checkSize(platforms, radiiKm, cellM, maxCells);
      const plan = planRaster(run, platform, radiiKm[index], cellM, lattice);
      const under = await groundOf(run, plan, survey);
      const drawing = radarMap(run, plan, under, { load, sight, onFraction });
      // Needed later, and found now while the other threads have their first sectors.
      landCells(under.ground.window, plan.grid);
      const [map, beyond] = await Promise.all([
        drawing,
        survey ?? surveyOf(run, plan, levelDb, under.ground, drawing, stronger),
      ]);
      if (survey === undefined || !shouldWiden(run, map)) {
        checkClearOfGaps(run, map);
        radars.push(withEdge(map, beyond));
        break;
      }
      radiiKm[index] = Math.min(longestRadiusKm(platform), roundRadiusUpKm(1.1 * radiiKm[index]));
    }
  }
  return { radars, cellM, lattice };
}

/** No survey is needed if the zone is complete at a higher power, or if a row of a table is truncated anyway. */
async function surveyOf(
  run: Run,
  { platform, radiusKm }: Plan,
  levelDb: number,
  ground: Ground,
  drawing: Promise<RadarMap>,
  stronger?: RadarZone,
): Promise<Survey> {
  const isTruncated = drawing.then(({ exclusion }) => exclusion.truncated);
  if (run.rows && (await isTruncated)) return { radiusKm, corridors: [], ground, readKm: radiusKm };
  if (stronger?.exclusion.complete) return stronger.survey;
  return surveyBeyond(run, platform, levelDb, { radiusKm, ground }, isTruncated);
}

/** The radius bounds places, not cells. Large cells, as in a study of several radars, can still reach the rim. */
function shouldWiden({ draft, study }: Run, { plan, exclusion, rim, load }: RadarMap): boolean {
  const reachesRim = rim.withSitesDb > study.criterionDb || exclusion.maxRangeKm > plan.radiusKm - plan.cellM / 500;
  return !draft && exclusion.truncated && reachesRim && !load?.broken && plan.radiusKm < longestRadiusKm(plan.platform);
}

/** With no radius given, missing land is refused only where the zone runs into it. */
function checkClearOfGaps({ study, draft }: Run, { plan, exclusion, ground: { missingLand } }: RadarMap): void {
  if (draft || study.terrain.gaps !== "refuse" || missingLand === undefined || !exclusion.truncated) return;
  throw refusal(
    `the zone of ${plan.platform.radar.name} runs past the terrain's edge, toward ${missingLandText(missingLand)}`,
    'set terrain.gaps to "stop" for a zone that is cut short',
  );
}
