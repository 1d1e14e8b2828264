import { usualDishGainDbi } from "../radio/dishes.js";
import type { LinkTerms } from "../radio/link-budget.js";
import { flies, type Transmitter } from "../radio/stations.js";
import { SYSTEM_EMISSIONS } from "../radio/system-emissions.js";
import { CARRIERS } from "../radio/systems.js";
import { antennaWarnings } from "./antenna-warnings.js";
import { chirpOverflows } from "./resolve-transmitter.js";

/** Over this an antenna is more likely on a mast than among buildings. */
const ROOFTOPS_M = 30;

/** A dish is seldom this far under the usual gain for its size. */
const DISH_SHORTFALL_DB = 4;

export function transmitterWarnings(transmitter: Transmitter): string[] {
  const { antenna, elevationDeg, clutter, heightM = 0 } = transmitter;
  const warnings = [
    ...systemWarnings(transmitter),
    ...antennaWarnings(antenna).map((warning) => `Transmitter: ${warning}`),
  ];
  if (antenna.pattern === "f1336-omni" && elevationDeg === undefined) {
    warnings.push(
      "The omni's peak gain is used on every path; give transmitter.elevationDeg (0 for no tilt) to apply its pattern.",
    );
  }
  if ("diameterM" in antenna && antenna.diameterM !== undefined) {
    const usualDbi = usualDishGainDbi(antenna.diameterM, transmitter.frequencyGhz);
    if (antenna.gainDbi < usualDbi - DISH_SHORTFALL_DB)
      warnings.push(
        `A ${antenna.diameterM} m dish usually has about ${usualDbi.toFixed(0)} dBi, not ${antenna.gainDbi}; if the diameter is right, I/N in its beam is understated.`,
      );
  }
  if (chirpOverflows(transmitter)) {
    warnings.push(
      `The ${transmitter.chirpBandwidthMhz} MHz chirp is wider than the bandwidth of ${transmitter.bandwidthMhz} MHz, which alone decides what channels it reaches.`,
    );
  }
  if (clutter !== undefined && heightM >= ROOFTOPS_M) {
    warnings.push(
      `transmitter.clutter is for an antenna down among buildings; at ${heightM} m it may stand clear of them, and I/N be understated by tens of dB.`,
    );
  }
  return warnings;
}

function systemWarnings(transmitter: Transmitter): string[] {
  const { system, frequencyGhz, bandwidthMhz, pulseWidthUs, pulseRatePps, chirpBandwidthMhz } = transmitter;
  if (system === undefined) return [];
  const chirp = chirpBandwidthMhz ? `a ${chirpBandwidthMhz} MHz chirp` : "no chirp";
  const warnings = [
    `The transmitter is System ${system} in one mode: ${pulseWidthUs} µs pulses, ${pulseRatePps} a second, with ${chirp}, ${bandwidthMhz} MHz wide at ${frequencyGhz} GHz.`,
  ];
  if ((CARRIERS[system] === "air") !== flies(transmitter)) {
    const how = flies(transmitter) ? "with altitudeM it flies" : "with heightM it stands on the surface";
    warnings.push(
      `The transmitter, System ${system}, is ${CARRIERS[system] === "air" ? "airborne" : `a ${CARRIERS[system]} radar`}, but ${how}.`,
    );
  }
  if (
    system === 5 &&
    pulseWidthUs === SYSTEM_EMISSIONS[5].pulseWidthUs &&
    bandwidthMhz === SYSTEM_EMISSIONS[5].bandwidthMhz
  ) {
    warnings.push(
      "System 5's pulse is taken as 36 ns, which its printed duty cycle needs. Its printed 540 MHz may be the span of its hops; if so, one pulse is 28 MHz wide and I/N is up to 13 dB higher: set transmitter.bandwidthMhz to 28 to see.",
    );
  }
  return warnings;
}

/** For one radar's link terms. */
export function pulseWarnings({ pulsed, dutyCycle, meanOverPeakDb, peakUncertaintyDb }: LinkTerms): string[] {
  if (!pulsed) return [];
  const warnings = [
    `I/N is that at the pulse's peak. The mean is ${(-meanOverPeakDb).toFixed(1)} dB lower, at a duty cycle of ${Number((100 * dutyCycle).toPrecision(3))} %; M.1730 judges pulses over the limit case by case.`,
  ];
  if (peakUncertaintyDb >= 0.05) {
    warnings.push(
      `The rejection of pulses is approximate, and the true peak I/N may be up to ${peakUncertaintyDb.toFixed(1)} dB higher.`,
    );
  }
  return warnings;
}
