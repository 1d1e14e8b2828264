// The search for the highest sum may fall a hundredth of a decibel short. That matters just under a limit, which is
// where a granted application leaves the sum, so there the sum is searched again, cell by cell.
import { compassDeg } from "../../../terrain/geodesy.js";
import { type Aggregate, type Measure, type Scene, searchWorstSum, signalsOf } from "./aggregate.js";
import { RunningSum } from "./running-sum.js";
import type { Sightings } from "./signals.js";
import { between, type Steps } from "./steps.js";

/** From this share of the limit up (0.04 dB under it), a pass is a close call. */
const CLOSE = 0.99;
/** Longer lists keep the first search's result: their remedies would need this search too many times. */
const [MOST_SITES, MOST_PATHS] = [1000, 30_000];

/** The highest sum, exact enough to say which side of a limit it is on. */
export function* searchAgainst(scene: Scene, measure: Measure, limit: number): Steps<Aggregate | undefined> {
  let worst = yield* searchWorstSum(scene, measure);
  if (worst === undefined || worst.total > limit || worst.total < CLOSE * limit) return worst;
  const sites = measure.levelsDb.filter((levelDb) => levelDb > -Infinity).length;
  if (sites > MOST_SITES || sites * scene.sightings.length > MOST_PATHS) return worst;
  for (const sightings of scene.sightings) {
    const over = yield* between(1, 1, overLimitFrom(sightings, scene, measure, limit));
    if (over !== undefined && over.total > worst.total) worst = over;
  }
  return worst;
}

function* overLimitFrom(
  sightings: Sightings,
  scene: Scene,
  measure: Measure,
  limit: number,
): Steps<Aggregate | undefined> {
  const { radar, beam } = scene;
  const { band } = measure;
  const signals = signalsOf(scene, sightings, measure);
  if (signals.reduce((bound, { most }) => bound + most, 0) <= limit) return undefined;
  const sum = new RunningSum(
    { ...scene, sightings: [sightings] },
    band,
    radar.ifBandwidthMhz / 4,
    limit,
    signals.length,
  );
  for (const signal of signals) {
    const response = band.channels[signal.channel];
    sum.add({ signals: [signal], response, worstMhz: response.nearestMhz });
  }
  const peak = yield* sum.peakOverLimit();
  if (peak === undefined) return undefined;
  const powers = new Float64Array(measure.levelsDb.length);
  for (const signal of signals) {
    const gainDbi = beam.gainDbi(peak, signal.azimuthDeg, signal.elevationDeg, signal.sideDeg, signal.upDeg);
    powers[signal.site] = signal.power(gainDbi) * band.channels[signal.channel].exact(peak.tuningMhz);
  }
  const total = powers.reduce((all, power) => all + power);
  return { ...peak, azimuthDeg: compassDeg(peak.azimuthDeg), total, sightings, powers };
}
