import { caveat, stated } from "../../../terrain/caveat.js";
import { InputError } from "../../../terrain/input-error.js";
import type { Study } from "../../study/schema.js";
import type { SiteList } from "../../study/sites/site.js";
import { sourceOf } from "../../study/sites/study-sites.js";
import { caveatsForAnyTransmitter } from "../../study/study-caveats.js";
import { surfaceModelCaveats } from "../../study/surface-model-caveats.js";
import { openClimate } from "../climate.js";
import { LONGEST_PATH_KM } from "../path/position-search.js";
import type { EngineOptions } from "../run-options.js";
import { placeRadars } from "../stances/platform.js";
import { type Ground, within } from "../surroundings.js";
import { assumptionsOf, noteDoubts } from "./caveats.js";
import { gatherStations } from "./gather-sites.js";
import { Notes } from "./notes.js";
import { provenanceOf } from "../provenance/provenance.js";
import { reviewRadar } from "./review-radar.js";
import type { RadarReview, Review, SiteProfile } from "./review-types.js";
import { checkInRange } from "./site-reaches.js";
import { groundUsed, type Traced, traceSites } from "./trace-sites.js";
import { gravest } from "./verdicts.js";

const MOST_PROFILES = 20;

/** Judges a list of sites against each of a study's radars, singly and summed with the study's existing sites. */
export async function computeReview(study: Study, list: SiteList, options: EngineOptions = {}): Promise<Review> {
  const notes = new Notes();
  const stations = await gatherStations(study, list, notes, options);
  if (stations.length === 0) throw new InputError("there are none to review; give at least one", "sites");
  const climateAt = await openClimate(study, options);
  return within(study, options, async (surroundings) => {
    const platforms = await placeRadars(study, surroundings);
    checkInRange(stations, study, surroundings);
    const radars: RadarReview[] = [];
    const profiles: SiteProfile[] = [];
    const grounds: Ground[] = [];
    const caveats = [...list.caveats, ...sourceOf(study.sites).caveats];
    for (const platform of platforms) {
      const traced = await traceSites({ study, surroundings, climateAt, options }, platform, stations, notes);
      if (traced.paths.every((path) => path === undefined)) {
        const message = `${platform.radar.name}: No site is within ${LONGEST_PATH_KM} km of it, so it is left out.`;
        caveats.push(caveat("radar-left-out", "note", message, platform.field));
        continue;
      }
      noteDoubts(study, traced, stations, notes);
      radars.push(reviewRadar(traced, stations, study.criterionDb));
      profiles.push(...profilesOf(traced, radars.at(-1)!, radars.length - 1));
      grounds.push(groundUsed(traced));
      caveats.push(...platform.caveats, ...traced.ground.caveats, ...surfaceModelCaveats(study, traced.ground));
    }
    if (radars.length === 0) throw new InputError(`none is within ${LONGEST_PATH_KM} km of a radar`, "sites");
    const { product, models, terrain } = await provenanceOf(
      study,
      stations.map(({ transmitter }) => transmitter),
      grounds,
    );
    const json = {
      product,
      verdict: gravest(radars.map(({ verdict }) => verdict)),
      criterionDb: study.criterionDb,
      radars,
      assumptions: assumptionsOf(study, stations),
      ...stated([...caveats, ...notes.caveats, ...caveatsForAnyTransmitter(study)]),
      models,
      terrain,
      study: withoutSites(study),
      sites: stations.map(({ site }) => site),
    };
    return { json, profiles };
  });
}

function withoutSites(study: Study): Study {
  const copy: Study = { ...study };
  delete copy.sites;
  return copy;
}

/** Those with a part in the worst sum come first, then those with the least margin. */
function profilesOf(traced: Traced, { sites }: RadarReview, radarIndex: number): SiteProfile[] {
  const stationIndices = traced.paths.flatMap((path, index) => (path ? [index] : []));
  const weightOf = (index: number): number => (sites[index].sharePercent >= 5 ? sites[index].sharePercent : 0);
  return [...sites.keys()]
    .sort((one, other) => weightOf(other) - weightOf(one) || sites[one].marginDb - sites[other].marginDb)
    .slice(0, MOST_PROFILES)
    .map((siteIndex) => ({ radarIndex, siteIndex, profile: traced.draw(stationIndices[siteIndex]) }));
}
