import type { Study } from "../../study/schema.js";
import { studyWarnings } from "../../study/study-warnings.js";
import { openClimate } from "../climate.js";
import { enclosing, latticeOf } from "../raster/grid.js";
import type { EngineOptions } from "../run-options.js";
import { placeRadars } from "../stances/platform.js";
import { StudyCache } from "../study-cache.js";
import { within } from "../surroundings.js";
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
  warnings: string[];
}

const SCAN_CACHE_BYTES = 400e6;

export function computeZones(study: Study, given: ZonesOptions = {}): Promise<Zones> {
  // A zone for a share of the scan is drawn twice from the same losses.
  const scans = study.radars.some(({ pointing }) => pointing.mode === "scan");
  const options = { ...given, cache: given.cache ?? (scans ? new StudyCache(SCAN_CACHE_BYTES) : undefined) };
  options.onProgress?.({ stage: "terrain", fraction: 0 });
  return within(study, options, async (surroundings) => {
    const run: Run = { study, surroundings, options, climateAt: await openClimate(study, options) };
    const platforms = await placeRadars(study, surroundings);
    const radii: Radius[] = [];
    for (const platform of platforms) {
      const { radiusKm } = study.area;
      radii.push(
        radiusKm === undefined
          ? await findRadius(run, platform, study.criterionDb)
          : { radiusKm, limitKm: radiusKm, warnings: [] },
      );
    }
    const cellM = await chooseCellM(run, platforms, radii, options.draft ?? false);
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
      const radius = radii[index];
      for (;;) {
        checkSize(platforms, radii, cellM, options.maxCells ?? MAX_CELLS);
        const plan = await planRaster(run, platform, {
          radiusKm: radius.radiusKm,
          cellM,
          lattice,
          rough: options.draft ?? false,
        });
        radars[index] = await radarZone(run, plan, onFraction, options.sight ?? false);
        const { exclusion, ground } = radars[index];
        const atRim =
          exclusion.truncated &&
          (ground.missingLand === undefined || exclusion.maxRangeKm > radius.radiusKm - cellM / 500);
        if (atRim && radius.radiusKm >= radius.limitKm && radius.beyondLimit && !options.draft)
          throw radius.beyondLimit;
        if (!atRim || radius.radiusKm >= radius.limitKm || options.draft) break;
        radius.radiusKm = Math.min(radius.limitKm, roundRadiusUpKm(1.4 * radius.radiusKm));
      }
    }
    options.onProgress?.({ stage: "contours", fraction: 0 });
    const warnings = [
      ...radars.flatMap((zone) => edgeWarnings(run, zone, study.area.radiusKm === undefined)),
      ...radars.flatMap((zone, index) => [
        ...zone.warnings,
        ...radii[index].warnings,
        ...platforms[index].warnings,
        ...zone.ground.warnings,
      ]),
      ...studyWarnings(study),
    ];
    return {
      ...(await unionOf(study, radars, lattice)),
      study,
      cellM,
      draft: options.draft ?? false,
      warnings: [...new Set(warnings)],
    };
  });
}
