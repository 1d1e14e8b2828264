// Made-up skies of sites, and the sum over them by brute force, from the single link's functions alone.
import { Beam } from "../../../../server/analysis/aggregate/beam.js";
import { measuresByMode } from "../../../../server/analysis/aggregate/measures.js";
import { scatterCouplingDb, totalLossDb } from "../../../../server/propagation/p452/losses.js";
import { beamwidthsDeg } from "../../../../server/radio/antennas/antenna-pattern.js";
import { iOverNDb, linkTerms } from "../../../../server/radio/link-budget.js";
import { beamGainDbi, radarGain, radarPattern } from "../../../../server/radio/pointing/radar-gain.js";
import { parseStudy } from "../../../../server/study/parse-study.js";

export const TRANSMITTER = { frequencyGhz: 16, powerDbm: 0, bandwidthMhz: 10, heightM: 30 };

export function stationsOf(radar, transmitter = {}) {
  const place = radar.altitudeM === undefined ? { heightM: 30 } : {};
  const study = parseStudy({
    radars: [{ position: [0, 0], ...place, ...radar }],
    transmitter: { ...TRANSMITTER, ...transmitter },
  });
  return { radar: study.radars[0], transmitter: study.transmitter };
}

/** Each site is { azimuthDeg, elevationDeg, transmitter, steadyDb, scatterDb, txGainDbi }. */
export function sceneOf(radar, sites) {
  const column = (value) => Float64Array.from(sites, value);
  const gain = radarGain(radar);
  const sightings = {
    radarState: { position: [0, 0], flies: false, levelM: 30, levelRangeM: 0 },
    altitudeM: 30,
    azimuthsDeg: column((site) => site.azimuthDeg),
    elevationsDeg: column((site) => site.elevationDeg),
    sidesDeg: column(() => 0),
    upsDeg: column(() => 0),
    txGainsDbi: column((site) => site.txGainDbi ?? 0),
    rxGainsDbi: column((site) => gain(site.azimuthDeg, site.elevationDeg, 0, 0)),
    steadyLossesDb: column((site) => site.steadyDb),
    scatterLossesDb: column((site) => site.scatterDb ?? Infinity),
  };
  const transmitters = sites.map((site) => site.transmitter);
  return {
    scene: { radar, beam: new Beam(radar), sightings: [sightings] },
    measure: measuresByMode(radar, transmitters)[0].peak,
  };
}

/** The site, with the loss that gives it this I/N on the beam's axis. */
export function atLevel(radar, site, levelDb: number) {
  const steadyDb =
    iOverNDb(linkTerms(radar, site.transmitter), radar.antenna.gainDbi + (site.txGainDbi ?? 0)) - levelDb;
  return { ...site, steadyDb };
}

function coupling(pattern, site, azimuthDeg: number, elevationDeg: number) {
  const gainsDbi =
    (site.txGainDbi ?? 0) + beamGainDbi(pattern, azimuthDeg, elevationDeg, site.azimuthDeg, site.elevationDeg);
  const lossDb =
    site.scatterDb === undefined
      ? site.steadyDb
      : totalLossDb(site.steadyDb, site.scatterDb + scatterCouplingDb(gainsDbi));
  return 10 ** ((gainsDbi - lossDb) / 10);
}

const passed = (radar, site, frequencyGhz: number) =>
  10 ** (iOverNDb(linkTerms({ ...radar, frequencyGhz }, site.transmitter), 0) / 10);

export function sumDbAt(radar, sites, azimuthDeg: number, elevationDeg: number, frequencyGhz: number) {
  const pattern = radarPattern(radar);
  const powers = sites.map(
    (site) => coupling(pattern, site, azimuthDeg, elevationDeg) * passed(radar, site, frequencyGhz),
  );
  return 10 * Math.log10(powers.reduce((sum, power) => sum + power));
}

export function evenly(from: number, to: number, step: number) {
  const steps = Math.ceil((to - from) / step);
  return Array.from({ length: steps + 1 }, (_, i) => (steps === 0 ? from : from + ((to - from) * i) / steps));
}

/** The sum at its worst tuning, as a function of the pointing. */
export function tunedSum(radar, sites, tuningsGhz: number[]) {
  const pattern = radarPattern(radar);
  const responses = tuningsGhz.map((frequencyGhz) =>
    Float64Array.from(sites, (site) => passed(radar, site, frequencyGhz)),
  );
  const couplings = new Float64Array(sites.length);
  return (azimuthDeg: number, elevationDeg: number) => {
    sites.forEach((site, i) => (couplings[i] = coupling(pattern, site, azimuthDeg, elevationDeg)));
    let highest = 0;
    for (const response of responses) {
      let sum = 0;
      for (let i = 0; i < couplings.length; i++) sum += couplings[i] * response[i];
      highest = Math.max(highest, sum);
    }
    return 10 * Math.log10(highest);
  };
}

/** Every pointing a sixteenth of a beamwidth apart in a window, and every tuning near the sites. */
export function bruteForceDb(radar, sites, [left, right, low, high]: number[]) {
  const [acrossDeg, upDeg] = beamwidthsDeg(radarPattern(radar));
  const inRange = (ghz: number) => Math.min(radar.tuningRangeGhz[1], Math.max(radar.tuningRangeGhz[0], ghz));
  const centres = sites.map((site) => inRange(site.transmitter.frequencyGhz));
  const tunings = evenly(Math.min(...centres), Math.max(...centres), radar.ifBandwidthMhz / 40_000);
  const sumDb = tunedSum(radar, sites, tunings);
  let highestDb = -Infinity;
  for (const azimuthDeg of evenly(left, right, acrossDeg / 16))
    for (const elevationDeg of evenly(low, high, upDeg / 16))
      highestDb = Math.max(highestDb, sumDb(azimuthDeg, elevationDeg));
  return highestDb;
}
