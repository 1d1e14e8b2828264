import { type Caveat, stated } from "../../../terrain/caveat.js";
import type { Study } from "../../study/schema.js";
import { studyCaveats } from "../../study/study-caveats.js";
import type { Contour } from "../contours/contour.js";
import { placeRadars } from "../motion/platform.js";
import { within } from "../scene/setting.js";
import { StudyCache } from "../scene/study-cache.js";
import type { Ground } from "../scene/surroundings.js";
import { type Audit, auditCaveats, auditOf, type AuditOptions, checkAuditOptions } from "./audit/audit.js";
import { type Clip, clipCaveats, clipped } from "./clip.js";
import { borderCaveats, type Cover, coverOf } from "./cover.js";
import { type DrawOptions, drawRadars, existingLoads } from "./draw-radars.js";
import { edgeCaveats, mapCaveats } from "./edge.js";
import { levelContours } from "./level-contours.js";
import type { Run } from "./plan.js";
import { type Union, unionOf } from "./union.js";

export interface ZonesOptions extends DrawOptions {
  /** A quick look on coarser cells, to show while the real map is computed. It has no audit. */
  draft?: boolean;
  audit?: AuditOptions;
}

/** All that a study's maps, files and reports are made from. */
export interface Zones extends Union {
  study: Study;
  cellM: number;
  draft: boolean;
  /** All the terrain that was read. */
  grounds: Ground[];
  contours: Contour[];
  audit?: Audit;
  /** Present if `exclusion` is kept to land, or to some polygons. */
  clip?: Clip;
  cover: Cover;
  caveats: Caveat[];
  /** The caveats' messages. */
  warnings: string[];
}

const SCAN_CACHE_BYTES = 400e6;

export async function computeZones(study: Study, given: ZonesOptions = {}): Promise<Zones> {
  checkAuditOptions(given.audit);
  // A zone for a share of the scan is drawn twice from the same losses.
  const scans = study.radars.some(({ pointing }) => pointing.mode === "scan");
  const options = { ...given, cache: given.cache ?? (scans ? new StudyCache(SCAN_CACHE_BYTES) : undefined) };
  const draft = options.draft ?? false;
  options.onProgress?.({ stage: "terrain", fraction: 0 });
  return within(study, options, async (setting) => {
    const run: Run = { ...setting, options, draft };
    const platforms = await placeRadars(study, setting.surroundings);
    const existing = await existingLoads(run, platforms);
    const { cellM, lattice, ...drawn } = await drawRadars(run, platforms, existing, options);
    options.onProgress?.({ stage: "contours", fraction: 0 });
    const whole = await unionOf(run, drawn.radars, lattice);
    const union: Union & { clip?: Clip } = { ...whole, ...(study.clip && (await clipped(whole, study.clip))) };
    const { radars } = union;
    const [contours, audit] = await Promise.all([
      levelContours(run, union),
      draft ? undefined : auditOf(run, radars, union.withSites, options.audit),
    ]);
    const cover = coverOf(union);
    const grounds = [
      ...radars.flatMap(({ ground, survey }) => [ground, { ...survey.ground, missingLand: undefined, filledVoids: 0 }]),
      ...existing.flatMap((one) => one.grounds),
    ];
    const caveats = [
      ...(audit ? auditCaveats(audit) : []),
      ...existing.flatMap((one) => one.caveats),
      ...radars.flatMap((zone) => edgeCaveats(run, zone)),
      ...radars.flatMap((zone) => [...mapCaveats(run, zone), ...zone.plan.platform.caveats]),
      ...clipCaveats(union.exclusion, union.clip),
      ...borderCaveats(cover),
      ...studyCaveats(study),
    ];
    return { ...union, study, cellM, draft, grounds, contours, audit, cover, ...stated(caveats) };
  });
}
