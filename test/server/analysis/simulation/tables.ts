// Snapshots over places whose losses the test gives, so that the answers are known exactly.
import { drawAll } from "../../../../server/analysis/simulation/draw.js";
import { NO_SIGNAL_DB, Place, rowLength } from "../../../../server/analysis/simulation/places.js";
import { placesOf } from "../../../../server/analysis/simulation/tiers.js";
import { parseStudy } from "../../../../server/study/parse-study.js";
import { PLAIN_RADAR } from "../../../support/studies.js";

export const LIMIT = 10 ** -0.6;
/** The loss at which the default station is exactly at the limit: 15 dBm, against −94.996 dBm of noise. */
export const AT_LIMIT_DB = 15 + 94.996 + 6;

const RADAR = { ...PLAIN_RADAR, ifBandwidthMhz: 25, noiseFigureDb: 5, frequencyGhz: 16 };
const NETWORK = {
  ...{ sectors: 1, activePercent: 100, downlinkPercent: 100, synchronised: true },
  ...{ belowRoofsPercent: 0, indoorPercent: 0, efficientBuildingsPercent: 0 },
};

/** Each place has `lossesDb`, one for each percentage, and any fields of `Place`. With `sitesPerKm2` they are scattered. */
export function draw(
  places,
  { radar = RADAR, transmitter = {}, network = {}, percents = [50], count = 20_000, held = undefined, ...job } = {},
) {
  const study = parseStudy({
    radars: [{ position: [0, 0], heightM: 10, ...radar }],
    transmitter: { frequencyGhz: 16, powerDbm: 15, bandwidthMhz: 10, heightM: 10, ...transmitter },
  });
  const length = rowLength(percents);
  const rows = new Float32Array(places.length * length);
  places.forEach(({ lossesDb, ...fields }, index) => {
    for (const [name, value] of Object.entries(fields)) rows[index * length + Place[name]] = value;
    rows.set(
      lossesDb.flatMap((lossDb) => [lossDb, NO_SIGNAL_DB]),
      index * length + Place.losses,
    );
  });
  const listed = job.sitesPerKm2 === undefined;
  const networks = [{ ...NETWORK, ...network, transmitter: study.transmitter, listed }];
  const whole = {
    seed: 1,
    radar: study.radars[0],
    networks,
    sitesPerKm2: 0,
    percents,
    sharedWeather: true,
    limit: LIMIT,
    ...job,
  };
  return drawAll(
    {},
    { job: whole, purpose: "result", count, held },
    {
      radarStates: [{ position: [0, 0], flies: false, levelM: 10, levelRangeM: 0 }],
      places: [listed ? placesOf([rows], [], length, 0) : placesOf([], [rows], length, job.sitesPerKm2)],
    },
  );
}

export const db = (ratio) => 10 * Math.log10(ratio);
export const meanOf = (values) => values.reduce((sum, value) => sum + value) / values.length;
export const percentOver = ({ sums }) => (100 * sums.filter((sum) => sum > LIMIT).length) / sums.length;

/** How many standard errors a result's share over the limit is from the true one. */
export const errorsFrom = (results, truePercent) =>
  Math.abs(percentOver(results) - truePercent) / Math.sqrt((truePercent * (100 - truePercent)) / results.sums.length);
