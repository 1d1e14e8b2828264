import { budgetOf } from "../../server/analysis/path/budget.js";
import { readProfile, tracePath } from "../../server/analysis/path/trace-path.js";
import { channelOf } from "../../server/analysis/scene/channel.js";
import { within } from "../../server/analysis/scene/setting.js";
import { linkTerms } from "../../server/radio/link-budget.js";
import { transmitterGain } from "../../server/radio/pointing/transmitter-gain.js";
import { parseStudy } from "../../server/study/parse-study.js";
import { destination } from "../../terrain/geodesy.js";
import { seededRandom } from "./random.js";

/** Random places in a fixed radar's disc, each with the I/N of its own profile by the single-profile functions. */
export function randomPlaces(input, count: number, seed = 1) {
  const study = parseStudy(input);
  const { radars, transmitter, criterionDb, area, propagation } = study;
  const [radar] = radars;
  const reaches = [{ centre: radar.position, radiusKm: area.radiusKm }];
  const radarState = {
    position: radar.position,
    flies: radar.heightM === undefined,
    levelM: radar.heightM ?? radar.altitudeM,
    levelRangeM: 0,
  };
  const link = {
    radar,
    terms: linkTerms(radar, transmitter),
    txGain: transmitterGain(transmitter),
    criterionDb,
    slackKm: 0,
  };
  const random = seededRandom(seed);
  return within(study, {}, async ({ surroundings }) => {
    const ground = await surroundings.load(reaches);
    return Array.from({ length: count }, () => {
      const at = destination(radar.position, 360 * random(), area.radiusKm * Math.sqrt(random()));
      const path = tracePath(
        channelOf(study, transmitter, propagation),
        radarState,
        readProfile(ground, radar.position, at),
      );
      return { at, iOverNDb: budgetOf(path, link).iOverNDb };
    });
  });
}

/** The share of the interfering places that a zone holds, and how much more it holds than it should. */
export function coverageOf(places, inside, criterionDb = -6) {
  const interfering = places.filter(({ iOverNDb }) => iOverNDb > criterionDb);
  return {
    interfering: interfering.length,
    heldPercent: (100 * interfering.filter(({ at }) => inside(at)).length) / interfering.length,
    excessPercent: 100 * (places.filter(({ at }) => inside(at)).length / interfering.length - 1),
  };
}
