import { wrapDeg } from "../../terrain/geodesy.js";
import { linkTerms } from "../radio/link-budget.js";
import { taperForSideLobe } from "../radio/m1851.js";
import { PROTECTION_CRITERION_DB } from "../radio/noise.js";
import { DEFAULT_SELECTIVITY } from "../radio/rejection.js";
import type { RadarDescription } from "../radio/stations.js";
import { SYSTEM_NOTES } from "../radio/system-notes.js";
import { TABLE_1 } from "../radio/systems.js";
import { antennaWarnings } from "./antenna-warnings.js";
import { platformWarnings } from "./platform-warnings.js";
import { descriptionSchema } from "./radar-schema.js";
import type { Radar, Study, Transmitter } from "./schema.js";
import { pulseWarnings, transmitterWarnings } from "./transmitter-warnings.js";

/** The assumptions that this study's result rests on, and what in it looks unintended. */
export function studyWarnings({ radars, transmitter, terrain, criterionDb }: Study): string[] {
  const warnings = radars.flatMap((radar) =>
    [
      ...platformWarnings(radar),
      ...systemWarnings(radar),
      ...antennaWarnings(radar.antenna),
      ...pointingWarnings(radar),
      ...tuningWarnings(radar, transmitter),
      ...pulseWarnings(linkTerms(radar, transmitter)),
      ...unusedValues(radar),
    ].map((warning) => `${radar.name}: ${warning}`),
  );
  warnings.push(...transmitterWarnings(transmitter));
  if (terrain.landCover !== undefined && transmitter.clutter !== undefined) {
    warnings.push(
      "terrain.landCover and transmitter.clutter both count the clutter around the transmitter, so I/N is understated; keep one of them.",
    );
  }
  if (criterionDb > PROTECTION_CRITERION_DB) {
    warnings.push(
      `The criterion of ${criterionDb} dB protects the radar less than M.1730's ${PROTECTION_CRITERION_DB} dB.`,
    );
  }
  return warnings;
}

function systemWarnings(radar: Radar): string[] {
  const notes = radar.system === undefined ? [] : SYSTEM_NOTES[radar.system];
  return notes.filter((note) => note.restsOn?.(radar)).map((note) => note.text);
}

function pointingWarnings({ pointing, scan, headingDeg, route, antenna }: Radar): string[] {
  const allRound = scan.sectorDeg === 360 || antenna.pattern === "isotropic" || antenna.pattern === "f1336-omni";
  const warnings = [];
  if (pointing.mode !== "fixed") {
    if (allRound && headingDeg !== undefined)
      warnings.push("headingDeg changes nothing, since the radar covers every azimuth.");
    if (!allRound && route !== undefined) {
      warnings.push(
        headingDeg === undefined
          ? `Its ±${scan.sectorDeg / 2}° sector faces along the route, from the first point to the last; give scan.sectorDeg 360 if it may face any way.`
          : `Its ±${scan.sectorDeg / 2}° sector faces ${headingDeg}° from true north all along the route; remove headingDeg to follow the route.`,
      );
    }
    if (pointing.mode === "scan" && antenna.pattern !== "isotropic") {
      warnings.push(
        `The gain is that exceeded for ${pointing.percent} % of the scan, so outside the zone the limit may still be broken each time the beam passes.`,
      );
    }
    return warnings;
  }
  if (route !== undefined)
    warnings.push(`The fixed beam points ${pointing.azimuthDeg}° from true north, and does not turn with the route.`);
  const { azimuthDeg, elevationDeg } = pointing;
  if (elevationDeg < scan.minElevationDeg || elevationDeg > scan.maxElevationDeg) {
    warnings.push(
      `The fixed beam's elevation of ${elevationDeg}° is outside the scan limits, ${scan.minElevationDeg}° to ${scan.maxElevationDeg}°.`,
    );
  }
  if (headingDeg !== undefined && Math.abs(wrapDeg(azimuthDeg - headingDeg)) > scan.sectorDeg / 2) {
    warnings.push(
      `The fixed beam's azimuth of ${azimuthDeg}° is outside the scan sector, ${headingDeg}° ± ${scan.sectorDeg / 2}°.`,
    );
  }
  return warnings;
}

function tuningWarnings(radar: Radar, transmitter: Transmitter): string[] {
  const { offsetMhz, ofrDb, radarFrequencyGhz } = linkTerms(radar, transmitter);
  if (offsetMhz === 0) return [];
  const warnings = [];
  const { slopeDbPerDecade, maxRejectionDb } = radar.selectivity;
  const assumed =
    slopeDbPerDecade === DEFAULT_SELECTIVITY.slopeDbPerDecade && maxRejectionDb === DEFAULT_SELECTIVITY.maxRejectionDb;
  if (assumed && ofrDb >= 0.5) {
    warnings.push(
      `The transmitter is ${offsetMhz} MHz from the radar's ${radarFrequencyGhz} GHz. Its ${ofrDb.toFixed(1)} dB of off-tune rejection rests on an assumed selectivity, since M.1730 gives none.`,
    );
  }
  // With half the passband or more on the emission, what lies beyond the emission's end adds little.
  const maskEndMhz = transmitter.emissionMask?.at(-1)?.offsetMhz;
  if (maskEndMhz === undefined && offsetMhz > transmitter.bandwidthMhz / 2) {
    warnings.push(
      "With no transmitter.emissionMask, out-of-band power is left out, so I/N may be understated by tens of dB.",
    );
  } else if (maskEndMhz !== undefined && offsetMhz > maskEndMhz) {
    const neededMhz = Math.ceil(offsetMhz + radar.ifBandwidthMhz);
    warnings.push(
      `transmitter.emissionMask ends at ${maskEndMhz} MHz, short of the radar's channel, so I/N may be understated; carry it to ${neededMhz} MHz.`,
    );
  }
  return warnings;
}

/** Table 1's other rows may be overridden, but a user should not think that they moved the result. */
function unusedValues(radar: Radar): string[] {
  const table: RadarDescription = radar.system === undefined ? {} : TABLE_1[radar.system];
  const { antenna, firstSideLobe } = radar;
  const choseTaper =
    antenna.pattern === "m1851" &&
    firstSideLobe !== undefined &&
    antenna.n === taperForSideLobe(antenna.gainDbi - firstSideLobe.gainDbi);
  const changed = descriptionSchema
    .keyof()
    .options.filter(
      (key) => JSON.stringify(radar[key]) !== JSON.stringify(table[key]) && !(key === "firstSideLobe" && choseTaper),
    );
  return changed.length === 0 ? [] : [`Recorded with the study, but with no effect on I/N: ${changed.join(", ")}.`];
}
