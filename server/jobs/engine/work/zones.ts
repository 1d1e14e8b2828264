import { computeZones } from "../../../analysis/zones/zones.js";
import { starterStudyText } from "../../../export/examples.js";
import { summaryOf } from "../../../export/summary.js";
import { ZONE_FILES } from "../../../export/zone-files.js";
import { geoJsonOf } from "../../../export/zones-geojson.js";
import { parseStudy } from "../../../study/parse-study.js";
import type { Study } from "../../../study/schema.js";
import { filesOf, heldBytes, type Result } from "../results.js";
import type { Context } from "../workshop.js";

export async function zonesResult(study: Study, draft: boolean, { workshop, options }: Context): Promise<Result> {
  const { cache, settings } = workshop;
  const runner = await workshop.runner();
  const zones = await computeZones(study, {
    ...options,
    cache,
    runner,
    draft,
    sight: true,
    maxCells: settings.limits.cells,
  });
  options.signal.throwIfAborted();
  const summary = await summaryOf(zones);
  // Each radar's allowed EIRP is drawn from up to two more rasters, which only a closure refers to.
  const unseenBytes = zones.radars.reduce((sum, { iOverN }) => sum + 2 * iOverN.values.byteLength, 0);
  return {
    title: study.name,
    bytes: heldBytes(zones) + unseenBytes,
    summary,
    answer: () => ({ summary, geojson: geoJsonOf(zones) }),
    files: filesOf(ZONE_FILES, zones),
    layers: {
      "i-over-n": () => zones.iOverN.values,
      "max-eirp": () => zones.maxEirp().values,
      sight: () => zones.sight()!.values,
    },
  };
}

/** Leaves the code compiled, and the first example's path losses in the cache. */
export async function warmStudy(_: undefined, context: Context): Promise<void> {
  const draft = context.workshop.settings.role === "quick";
  await zonesResult(parseStudy(JSON.parse(await starterStudyText())), draft, context);
}
