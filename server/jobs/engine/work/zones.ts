import { computeZones, type Zones, type ZonesOptions } from "../../../analysis/zones/zones.js";
import { type AuditDepth, auditReportOf, DEEP_AUDIT_PLACES } from "../../../export/audit-report.js";
import { starterStudyText } from "../../../export/examples.js";
import { summaryOf, type ZonesSummary } from "../../../export/summary.js";
import { ZONE_FILES } from "../../../export/zone-files.js";
import { layerPicture, outlinesPicture } from "../../../export/zone-pictures.js";
import { geoJsonOf } from "../../../export/zones-geojson.js";
import { parseStudy } from "../../../study/parse-study.js";
import type { Study } from "../../../study/schema.js";
import { contentOf } from "../protocol.js";
import { filesOf, heldBytes, type Result } from "../results.js";
import type { Context } from "../thread-state.js";

async function zonesOf(
  study: Study,
  wanted: Pick<ZonesOptions, "draft" | "audit">,
  { threadState, options }: Context,
): Promise<Zones> {
  const { cache, settings } = threadState;
  const runner = await threadState.runner();
  const zones = await computeZones(study, {
    ...options,
    cache,
    runner,
    ...wanted,
    sight: true,
    maxCells: settings.limits.cells,
  });
  options.signal.throwIfAborted();
  return zones;
}

function resultOf(zones: Zones, summary: ZonesSummary): Result {
  // `heldBytes` cannot see into closures, which hold up to two more rasters for each radar's allowed EIRP.
  const unseenBytes = zones.radars.reduce((sum, { iOverN }) => sum + 2 * iOverN.values.byteLength, 0);
  const layers = {
    "i-over-n": () => zones.iOverN.values,
    "max-eirp": () => zones.maxEirp().values,
    sight: () => zones.sight()!.values,
  };
  return {
    title: zones.study.name,
    bytes: heldBytes(zones) + unseenBytes,
    summary,
    answer: () => ({ summary, geojson: geoJsonOf(zones) }),
    files: filesOf(ZONE_FILES, zones),
    layers,
    picture(name, every) {
      if (name === "outlines") return contentOf("application/geo+json", outlinesPicture(zones, every));
      const raster = { grid: zones.iOverN.grid, values: layers[name]() };
      return contentOf("application/x-radarzone-picture", [layerPicture(raster, name, zones.study.criterionDb, every)]);
    },
  };
}

export async function zonesResult(study: Study, draft: boolean, context: Context): Promise<Result> {
  const zones = await zonesOf(study, { draft }, context);
  return resultOf(zones, await summaryOf(zones));
}

/** An audit's result has the zone's files and layers too. They report this audit in place of the default one. */
export async function auditResult(study: Study, depth: AuditDepth, context: Context): Promise<Result> {
  const { places = DEEP_AUDIT_PLACES, seed } = depth;
  const zones = await zonesOf(study, { audit: { places, seed } }, context);
  const summary = await summaryOf(zones);
  const report = auditReportOf(zones, summary);
  return { ...resultOf(zones, summary), summary: report, answer: () => report };
}

/** Runs the first example, so that the code is compiled and the example's path losses are in the cache. */
export async function warmStudy(_: undefined, context: Context): Promise<void> {
  const draft = context.threadState.settings.role === "quick";
  await zonesResult(parseStudy(JSON.parse(await starterStudyText())), draft, context);
}
