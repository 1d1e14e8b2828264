import { expect, test } from "vitest";
import { budgetOf } from "../../server/analysis/path/budget.js";
import { readProfile, tracePath } from "../../server/analysis/path/trace-path.js";
import { channelOf } from "../../server/analysis/scene/channel.js";
import { within } from "../../server/analysis/scene/setting.js";
import { computeSimulation } from "../../server/analysis/simulation/simulation.js";
import { linkTerms } from "../../server/radio/link-budget.js";
import { transmitterGain } from "../../server/radio/pointing/transmitter-gain.js";
import { loadStudy } from "../../server/study/load-study.js";
import { destination } from "../../terrain/geodesy.js";
import { referenceData } from "../support/outside.js";
import { seededRandom } from "../support/random.js";
import { PLAIN_RADAR, TRANSMITTER } from "../support/studies.js";

const POSITION = [80.6, 7.2] as const;
const [INNER_KM, OUTER_KM, MEAN_SITES, SNAPSHOTS] = [4, 20, 24, 2500];

test("on Sri Lanka's hills, the tables give what tracing every station gives", async (context) => {
  const study = await loadStudy({
    terrain: { sources: [referenceData(context, "terrain/sri-lanka")] },
    radars: [{ ...PLAIN_RADAR, position: POSITION, heightM: 100, frequencyGhz: 16 }],
    transmitter: { ...TRANSMITTER, powerDbm: -10, antenna: { pattern: "f1336-omni", gainDbi: 8 }, elevationDeg: 0 },
    deployment: {
      innerRadiusKm: INNER_KM,
      radiusKm: OUTER_KM,
      sitesPerKm2: MEAN_SITES / (Math.PI * (OUTER_KM ** 2 - INNER_KM ** 2)),
      landOnly: false,
    },
    simulation: { snapshots: 20_000 },
  });
  const {
    radars: [radar],
    transmitter,
    propagation,
  } = study;
  const link = {
    radar,
    terms: linkTerms(radar, transmitter),
    txGain: transmitterGain(transmitter),
    criterionDb: -6,
    slackKm: 0,
  };
  const radarState = { position: POSITION, flies: false, levelM: 100, levelRangeM: 0 };
  const random = seededRandom(11);
  const sums = await within(study, {}, async ({ surroundings }) => {
    const ground = await surroundings.load([{ centre: POSITION, radiusKm: OUTER_KM + 1 }]);
    return Float64Array.from({ length: SNAPSHOTS }, () => {
      const timePercent = Math.max(0.001, Math.min(50, 100 * random()));
      const channel = channelOf({ ...study, propagation: { ...propagation, timePercent } }, transmitter, propagation);
      let sum = 0;
      for (let product = random(); product > Math.exp(-MEAN_SITES); product *= random()) {
        const at = destination(
          POSITION,
          360 * random(),
          Math.sqrt(INNER_KM ** 2 + random() * (OUTER_KM ** 2 - INNER_KM ** 2)),
        );
        sum += 10 ** (budgetOf(tracePath(channel, radarState, readProfile(ground, POSITION, at)), link).iOverNDb / 10);
      }
      return sum;
    }).sort();
  });

  const [{ meanIOverNDb, iOverNDb }] = (await computeSimulation(study, undefined)).json.radars;
  const slowMeanDb = 10 * Math.log10(sums.reduce((all, sum) => all + sum) / SNAPSHOTS);
  const slowRareDb = 10 * Math.log10(sums[0.99 * SNAPSHOTS - 1]);
  expect(Math.abs(meanIOverNDb - slowMeanDb)).toBeLessThan(0.5);
  expect(Math.abs(iOverNDb - slowRareDb)).toBeLessThan(0.5);
});
