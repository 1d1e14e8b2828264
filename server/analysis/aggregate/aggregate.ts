import { compassDeg } from "../../../terrain/geodesy.js";
import type { Radar } from "../../radio/stations.js";
import { type Beam, type Pointing, sweepOf } from "./beam.js";
import { BeamSum } from "./beam-sum.js";
import type { Band } from "./channels.js";
import { worstPointing } from "./pointing-search.js";
import { type Sightings, Signal } from "./signals.js";
import { between, finish, type Steps } from "./steps.js";

/** What one radar sees, from each of its positions. */
export interface Scene {
  radar: Radar;
  beam: Beam;
  sightings: Sightings[];
}

/** One thing to sum, such as I/N at the pulses' peaks. */
export interface Measure {
  band: Band;
  /** Each site's level at the radar's nearest tuning, before antenna gains and path loss; −Infinity leaves it out. */
  levelsDb: Float64Array;
}

/** The highest sum, and the pointing, tuning and position that give it. */
export interface Aggregate extends Pointing {
  total: number;
  tuningMhz: number;
  sightings: Sightings;
  /** Each site's part of the total. */
  powers: Float64Array;
}

export function adjusted({ band, levelsDb }: Measure, changeDb: (site: number) => number): Measure {
  return { band, levelsDb: levelsDb.map((levelDb, site) => levelDb + changeDb(site)) };
}

export function signalsOf({ beam }: Scene, sightings: Sightings, { band, levelsDb }: Measure): Signal[] {
  const signals: Signal[] = [];
  levelsDb.forEach((levelDb, site) => {
    if (levelDb === -Infinity || sightings.steadyLossesDb[site] === Infinity) return;
    signals.push(new Signal(sightings, site, band.channelOf[site], levelDb, beam.farDbi));
  });
  return signals;
}

/** The sum of the sites from one position, for any pointing. It is accurate at its peak, and from `scale` up. */
export function sumOf(scene: Scene, sightings: Sightings, measure: Measure, scale: number = Infinity): BeamSum {
  const signals = signalsOf(scene, sightings, measure);
  const strongest = signals.reduce((top, { most }) => Math.max(top, most), 0);
  const sweep = sweepOf(scene.radar, sightings.radarState.course);
  return new BeamSum(scene.beam, sweep, measure.band, signals, Math.min(scale, strongest));
}

/** The positions, highest bound first. The bound is the sum if every site had its own worst pointing and tuning. */
export function* rankedStates(scene: Scene, measure: Measure): Steps<{ sightings: Sightings; bound: number }[]> {
  const states = [];
  for (const sightings of scene.sightings) {
    states.push({ sightings, bound: signalsOf(scene, sightings, measure).reduce((sum, { most }) => sum + most, 0) });
    yield 0;
  }
  return states.sort((one, other) => other.bound - one.bound);
}

/** The highest sum over every position, pointing and tuning; undefined if no site is in it. */
export function worstSum(scene: Scene, measure: Measure): Aggregate | undefined {
  return finish(searchWorstSum(scene, measure));
}

/** `worstSum`, in steps. */
export function* searchWorstSum(scene: Scene, measure: Measure): Steps<Aggregate | undefined> {
  let worst: Aggregate | undefined;
  const states = yield* rankedStates(scene, measure);
  for (const [index, { sightings, bound }] of states.entries()) {
    const threshold = worst?.total ?? 0;
    if (bound <= threshold) break;
    const sum = sumOf(scene, sightings, measure);
    const [from, to] = [index / states.length, (index + 1) / states.length];
    yield from;
    const { at, value } = yield* between(from, to, worstPointing(sum, threshold));
    if (value * 1.01 <= threshold) continue;
    yield to;
    const { powers, total, tuningMhz } = sum.exact(at);
    // A site's own worst gain comes from another search, so keep the sum from falling under any one site's power.
    const highest = sum.signals.reduce((top, { most }) => Math.max(top, most), total);
    if (highest <= threshold) continue;
    const bySite = new Float64Array(measure.levelsDb.length);
    sum.signals.forEach(({ site }, i) => (bySite[site] = powers[i] * (highest / total)));
    const pointing = { azimuthDeg: compassDeg(at.azimuthDeg), elevationDeg: at.elevationDeg };
    worst = { ...pointing, total: highest, tuningMhz, sightings, powers: bySite };
  }
  return worst;
}
