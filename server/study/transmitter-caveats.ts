import { about, type Caveat, caveat, type Effect } from "../../terrain/caveat.js";
import { usualDishGainDbi } from "../radio/antennas/dishes.js";
import { flies, type Transmitter } from "../radio/stations.js";
import { SYSTEM_EMISSIONS } from "../radio/table-1/system-emissions.js";
import { CARRIERS } from "../radio/table-1/systems.js";
import { antennaCaveats } from "./antenna-caveats.js";
import { chirpOverflows } from "./resolve-transmitter.js";

/** At this height or more, an antenna is more likely on a mast than among buildings. */
const ROOFTOPS_M = 30;

/** A dish is seldom this far under the usual gain for its size. */
const DISH_SHORTFALL_DB = 4;

function onKey(key: string, code: string, effect: Effect, message: string): Caveat {
  return caveat(code, effect, message, `transmitter.${key}`);
}

/** Caveats about the transmitter's own values, whatever the radar. */
export function transmitterCaveats(transmitter: Transmitter): Caveat[] {
  const { antenna, elevationDeg, clutter, heightM = 0 } = transmitter;
  const caveats = [
    ...systemCaveats(transmitter),
    ...about("Transmitter", antennaCaveats(antenna, [transmitter.frequencyGhz], "transmitter.antenna")),
  ];
  if (antenna.pattern === "f1336-omni" && elevationDeg === undefined) {
    const message =
      "The omni's peak gain is used on every path. To apply its pattern, give the antenna's elevation (0° for no tilt).";
    caveats.push(onKey("elevationDeg", "omni-peak-gain", "may-overstate", message));
  }
  if (antenna.pattern === "m2101") {
    const { rows, columns, subArrayRows, gainDbi } = antenna;
    const message = `The array has ${rows} × ${columns} × ${subArrayRows} elements and ${gainDbi.toFixed(1)} dBi, with its panel at ${elevationDeg}°. What the study does not give is illustrative: no agreed figures for 15 GHz were found.`;
    caveats.push(onKey("antenna", "array-illustrative", "note", message));
  }
  if ("diameterM" in antenna && antenna.diameterM !== undefined) {
    const usualDbi = usualDishGainDbi(antenna.diameterM, transmitter.frequencyGhz);
    if (antenna.gainDbi < usualDbi - DISH_SHORTFALL_DB) {
      const message = `A ${antenna.diameterM} m dish usually has about ${usualDbi.toFixed(0)} dBi, not ${antenna.gainDbi}; if the diameter is right, I/N in its beam is understated.`;
      caveats.push(onKey("antenna.gainDbi", "dish-gain-low", "may-understate", message));
    }
  }
  if (chirpOverflows(transmitter)) {
    const message = `The ${transmitter.chirpBandwidthMhz} MHz chirp is wider than the bandwidth of ${transmitter.bandwidthMhz} MHz, which alone decides what channels it reaches.`;
    caveats.push(onKey("chirpBandwidthMhz", "chirp-over-bandwidth", "may-understate", message));
  }
  if (clutter !== undefined && heightM >= ROOFTOPS_M) {
    const message = `Clutter loss (P.2108) is for an antenna down among buildings; at ${heightM} m it may stand clear of them, and I/N be understated by tens of dB.`;
    caveats.push(onKey("clutter", "clutter-above-roofs", "may-understate", message));
  }
  return caveats;
}

function systemCaveats(transmitter: Transmitter): Caveat[] {
  const { system, frequencyGhz, bandwidthMhz, pulseWidthUs, pulseRatePps, chirpBandwidthMhz } = transmitter;
  if (system === undefined) return [];
  const chirp = chirpBandwidthMhz ? `a ${chirpBandwidthMhz} MHz chirp` : "no chirp";
  const mode = `The transmitter is System ${system} in one mode: ${pulseWidthUs} µs pulses, ${pulseRatePps} a second, with ${chirp}, ${bandwidthMhz} MHz wide at ${frequencyGhz} GHz.`;
  const caveats = [onKey("system", "transmitter-one-mode", "note", mode)];
  if (CARRIERS[system] === "air" && !flies(transmitter)) {
    const message = `The transmitter, System ${system}, is airborne, but here it stands on the surface. From the air it would reach much farther.`;
    caveats.push(onKey("heightM", "airborne-transmitter-standing", "may-understate", message));
  } else if (CARRIERS[system] !== "air" && flies(transmitter)) {
    const message = `The transmitter, System ${system}, is a ${CARRIERS[system]} radar, but here it flies.`;
    caveats.push(onKey("altitudeM", "surface-transmitter-flying", "note", message));
  }
  if (
    system === 5 &&
    pulseWidthUs === SYSTEM_EMISSIONS[5].pulseWidthUs &&
    bandwidthMhz === SYSTEM_EMISSIONS[5].bandwidthMhz
  ) {
    const message =
      "System 5's pulse is taken as 36 ns, which its printed duty cycle needs. Its printed 540 MHz may be the span of its hops; if so, one pulse is 28 MHz wide and I/N is up to 13 dB higher. To see that, set the transmitter's bandwidth to 28 MHz.";
    caveats.push(onKey("bandwidthMhz", "system-5-bandwidth", "may-understate", message));
  }
  return caveats;
}
