import { stated } from "../../../terrain/caveat.js";
import type { Study } from "../../study/schema.js";
import { studyWarnings } from "../../study/study-warnings.js";
import { openClimate } from "../climate.js";
import { enclosing, latticeOf } from "../raster/grid.js";
import type { Loading } from "../review/loading.js";
import type { EngineOptions } from "../run-options.js";
import { type Platform, placeRadars } from "../stances/platform.js";
import { StudyCache } from "../study-cache.js";
import { type Ground, within } from "../surroundings.js";
import { checkSize, chooseCellM, MAX_CELLS } from "./cell-size.js";
import { roundRadiusUpKm } from "./ladder.js";
import { planRaster, type Run } from "./plan.js";
import { edgeWarnings, radarZone, type RadarZone } from "./radar-zone.js";
import { findRadius, type Radius } from "./radius.js";
import { type Union, unionOf } from "./union.js";

export interface ZonesOptions extends EngineOptions {
  /** A quick look on coarser cells, to show while the real map is computed. */
  draft?: boolean;
  /** Whether to draw where the radars are in sight, too. */
  sight?: boolean;
  maxCells?: number;
}

/** All that a study's maps, files and reports are made from. */
export interface Zones extends Union {
  study: Study;
  cellM: number;
  draft: boolean;
  /** All the terrain that was read. */
  grounds: Ground[];
  warnings: string[];
}

const SCAN_CACHE_BYTES = 400e6;

export function computeZones(study: Study, given: ZonesOptions = {}): Promise<Zones> {
  // A zone for a share of the scan is drawn twice from the same losses.
  const scans = study.radars.some(({ pointing }) => pointing.mode === "scan");
  const options = { ...given, cache: given.cache ?? (scans ? new StudyCache(SCAN_CACHE_BYTES) : undefined) };
  const draft = options.draft ?? false;
  options.onProgress?.({ stage: "terrain", fraction: 0 });
  return within(study, options, async (surroundings) => {
    const run: Run = { study, surroundings, options, climateAt: await openClimate(study, options) };
    const platforms = await placeRadars(study, surroundings);
    const loads = await loadsOf(run, platforms);
    const radii: Radius[] = [];
    for (const [index, platform] of platforms.entries()) {
      const { radiusKm } = study.area;
      const levelDb = study.criterionDb - (loads[index]?.load?.mostCostDb ?? 0);
      radii.push(
        radiusKm === undefined
          ? await findRadius(run, platform, levelDb)
          : { radiusKm, limitKm: radiusKm, warnings: [] },
      );
    }
    const cellM = await chooseCellM(run, platforms, radii, draft);
    const [, south, , north] = enclosing(platforms.map(({ bounds }) => bounds));
    const lattice = latticeOf(platforms[0].centre, cellM, (south + north) / 2);

    const radars: RadarZone[] = [];
    for (const [index, platform] of platforms.entries()) {
      const onFraction = (fraction: number): void =>
        options.onProgress?.({
          stage: "rays",
          fraction: (index + fraction) / platforms.length,
          subject: platform.radar.name,
        });
      const wanted = { load: loads[index]?.load, sight: options.sight ?? false, onFraction };
      do {
        checkSize(platforms, radii, cellM, options.maxCells ?? MAX_CELLS);
        const plan = await planRaster(run, platform, { radiusKm: radii[index].radiusKm, cellM, lattice, rough: draft });
        radars[index] = await radarZone(run, plan, wanted);
      } while (!draft && widen(radii[index], radars[index]));
    }
    options.onProgress?.({ stage: "contours", fraction: 0 });
    const warnings = [
      ...loads.flatMap((loaded) => loaded.warnings),
      ...radars.flatMap((zone) => edgeWarnings(run, zone, study.area.radiusKm === undefined)),
      ...radars.flatMap((zone, index) => [
        ...zone.warnings,
        ...radii[index].warnings,
        ...stated(platforms[index].caveats).warnings,
        ...stated(zone.ground.caveats).warnings,
      ]),
      ...studyWarnings(study),
    ];
    return {
      ...(await unionOf(study, radars, lattice)),
      study,
      cellM,
      draft,
      grounds: [...radars.map(({ ground }) => ground), ...loads.flatMap((loaded) => loaded.grounds)],
      warnings: [...new Set(warnings)],
    };
  });
}

/** For each radar, what the study's existing sites have spent of its limit. */
async function loadsOf(run: Run, platforms: Platform[]): Promise<Loading[]> {
  if (run.study.sites === undefined) return [];
  const { existingLoad } = await import("../review/loading.js");
  const loads = [];
  for (const platform of platforms) loads.push(await existingLoad(run, platform));
  return loads;
}

/** Widens a radius whose rim the zone has reached, if it may be. */
function widen(radius: Radius, { exclusion, ground, plan, load, rim }: RadarZone): boolean {
  const reachesRim =
    ground.missingLand === undefined ||
    rim.chargedDb > exclusion.thresholdDb ||
    exclusion.maxRangeKm > radius.radiusKm - plan.workCellM / 500;
  if (!exclusion.truncated || !reachesRim || load?.broken) return false;
  if (radius.radiusKm >= radius.limitKm) {
    if (radius.beyondLimit) throw radius.beyondLimit;
    return false;
  }
  radius.radiusKm = Math.min(radius.limitKm, roundRadiusUpKm(1.4 * radius.radiusKm));
  return true;
}
