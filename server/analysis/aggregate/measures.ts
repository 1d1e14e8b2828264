import { dutyCycleInIf, frontEndPowerDbm, iOverNDb, linkTerms } from "../../radio/link-budget.js";
import { ifModes } from "../../radio/receivers/receiver.js";
import type { Radar, Transmitter } from "../../radio/stations.js";
import { adjusted, type Measure } from "./aggregate.js";
import { bandOf } from "./channels.js";

/** The sums that a verdict rests on, in one IF mode. Each is I/N, but for `frontEnd`, which is in milliwatts. */
export interface Measures {
  /** With every pulse at its peak. */
  peak: Measure;
  /** The same with the peaks' uncertainty added: the sum that must meet the criterion for a pass. */
  cautious: Measure;
  mean(): Measure;
  frontEnd(): Measure;
  ifBandwidthMhz: number;
  pulsed: boolean[];
  /** Each site's duty cycle after the IF filter; 1 for a continuous site. */
  dutyCycles: number[];
}

/** One set for each IF mode. The radar is in one mode at a time, so no sum mixes them. */
export function measuresByMode(radar: Radar, transmitters: Transmitter[]): Measures[] {
  return ifModes(radar).map((mode) => measuresOf(mode, transmitters));
}

function measuresOf(radar: Radar, transmitters: Transmitter[]): Measures {
  const terms = transmitters.map((transmitter) => linkTerms(radar, transmitter));
  const band = bandOf(radar, transmitters);
  const peak = { band, levelsDb: Float64Array.from(terms, (each) => iOverNDb(each, 0)) };
  const uncertain = terms.some(({ peakUncertaintyDb }) => peakUncertaintyDb > 0);
  return {
    peak,
    cautious: uncertain ? adjusted(peak, (site) => terms[site].peakUncertaintyDb) : peak,
    mean: () => ({
      band: bandOf(
        radar,
        transmitters.map((transmitter) => ({ ...transmitter, pulseWidthUs: undefined })),
      ),
      levelsDb: adjusted(peak, (site) => terms[site].meanOverPeakDb).levelsDb,
    }),
    // No filter comes before the front end, so all the sites are as if on one channel.
    frontEnd: () => ({
      band: { ...band, channels: band.channels.slice(0, 1), channelOf: new Int32Array(terms.length) },
      levelsDb: Float64Array.from(terms, (each) => frontEndPowerDbm(each, 0)),
    }),
    ifBandwidthMhz: radar.ifBandwidthMhz,
    pulsed: terms.map(({ pulsed }) => pulsed),
    dutyCycles: transmitters.map((transmitter) => dutyCycleInIf(transmitter, radar.ifBandwidthMhz)),
  };
}
