import { wrapDeg } from "../../terrain/geodesy.js";
import { linkTerms } from "../radio/link-budget.js";
import { taperForSideLobe } from "../radio/m1851.js";
import { PROTECTION_CRITERION_DB } from "../radio/noise.js";
import { DEFAULT_SELECTIVITY } from "../radio/rejection.js";
import type { RadarDescription } from "../radio/stations.js";
import { SYSTEM_NOTES } from "../radio/system-notes.js";
import { CARRIERS, TABLE_1 } from "../radio/systems.js";
import { descriptionSchema } from "./radar-schema.js";
import type { Radar, Study, Transmitter } from "./schema.js";

/** The assumptions that this study's result rests on, and what in it looks unintended. */
export function studyWarnings({ radars, transmitter, criterionDb }: Study): string[] {
  const warnings = radars.flatMap((radar) =>
    [
      ...systemWarnings(radar),
      ...pointingWarnings(radar),
      ...tuningWarnings(radar, transmitter),
      ...unusedValues(radar),
    ].map((warning) => `${radar.name}: ${warning}`),
  );
  if (transmitter.antenna.pattern === "f1336-omni" && transmitter.elevationDeg === undefined) {
    warnings.push(
      "The omni's peak gain is used on every path; give transmitter.elevationDeg (0 for no tilt) to apply its pattern.",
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
  const { system } = radar;
  if (system === undefined) return [];
  const warnings = SYSTEM_NOTES[system].filter((note) => note.restsOn?.(radar)).map((note) => note.text);
  if (CARRIERS[system] === "air" && radar.heightM !== undefined) {
    warnings.unshift(
      `System ${system} is airborne, but with heightM it stands on the surface; give altitudeM to fly it.`,
    );
  } else if (CARRIERS[system] !== "air" && radar.altitudeM !== undefined) {
    warnings.unshift(
      `System ${system} is a ${CARRIERS[system]} radar, but with altitudeM it flies; give heightM to stand it on the surface.`,
    );
  }
  return warnings;
}

function pointingWarnings({ pointing, scan, headingDeg, antenna }: Radar): string[] {
  const allRound = scan.sectorDeg === 360 || antenna.pattern === "isotropic" || antenna.pattern === "f1336-omni";
  if (pointing.mode !== "fixed") {
    return allRound && headingDeg !== undefined
      ? ["headingDeg changes nothing, since the radar covers every azimuth."]
      : [];
  }
  const warnings = [];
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
