// What a sum is taken over.
import type { Radar } from "../../radio/stations.js";
import type { Beam, Pointing } from "./beam.js";
import type { Band } from "./channels.js";
import { type Sightings, Signal } from "./signals.js";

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
