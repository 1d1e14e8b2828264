import { type Caveat, caveat } from "../../terrain/caveat.js";
import { taperForSideLobe } from "../radio/antennas/m1851.js";
import type { Radar, RadarDescription } from "../radio/stations.js";
import { SYSTEM_NOTES } from "../radio/table-1/system-notes.js";
import { TABLE_1 } from "../radio/table-1/systems.js";

/** The rows of Table 1 that do not enter I/N, in words. */
const ROW_NAMES: Readonly<Record<keyof RadarDescription, string>> = {
  function: "function",
  platform: "platform",
  modulation: "modulation",
  peakPowerW: "peak power",
  pulseWidthUs: "pulse width",
  riseTimeNs: "rise time",
  fallTimeNs: "fall time",
  pulseRatePps: "pulse rate",
  maxDutyCycle: "duty cycle",
  outputDevice: "output device",
  beamShape: "beam shape",
  antennaType: "antenna type",
  polarisation: "polarisation",
  horizontalScanRate: "horizontal scan rate",
  horizontalScanType: "horizontal scan type",
  verticalScanRate: "vertical scan rate",
  verticalScanType: "vertical scan type",
  firstSideLobe: "side lobe",
  wideIfBandwidthMhz: "wider IF",
  minimumSignalDbm: "least signal",
  chirpBandwidthMhz: "chirp",
  emissionBandwidth3DbMhz: "emission width at −3 dB",
  emissionBandwidth20DbMhz: "emission width at −20 dB",
};

/** Caveats for doubtful cells of Table 1, and for overrides with no effect. `field` is the radar's key in the study. */
export function tableCaveats(radar: Radar, field: string): Caveat[] {
  const notes = radar.system === undefined ? [] : SYSTEM_NOTES[radar.system];
  return [
    ...notes.flatMap(({ key, text, restsOn, caveat: kind }) => {
      if (kind === undefined || !restsOn?.(radar)) return [];
      const effect = typeof kind.effect === "string" ? kind.effect : kind.effect(radar);
      return [caveat(kind.code, effect, text, `${field}.${key}`)];
    }),
    ...unusedRows(radar, field),
  ];
}

/** Notes the overridden rows of Table 1 that do not enter I/N, so that a user does not expect an effect from them. */
function unusedRows(radar: Radar, field: string): Caveat[] {
  const table: RadarDescription = radar.system === undefined ? {} : TABLE_1[radar.system];
  const { antenna, firstSideLobe } = radar;
  const choseTaper =
    antenna.pattern === "m1851" &&
    firstSideLobe !== undefined &&
    antenna.n === taperForSideLobe(antenna.gainDbi - firstSideLobe.gainDbi);
  const used: Partial<Record<keyof RadarDescription, boolean>> = {
    firstSideLobe: choseTaper,
    wideIfBandwidthMhz: radar.wideIfMode,
  };
  const changed = (Object.keys(ROW_NAMES) as (keyof RadarDescription)[]).filter(
    (key) => JSON.stringify(radar[key]) !== JSON.stringify(table[key]) && !used[key],
  );
  if (changed.length === 0) return [];
  const message = `Recorded with the study, but with no effect on I/N: ${changed.map((key) => ROW_NAMES[key]).join(", ")}.`;
  return [caveat("values-unused", "note", message, `${field}.${changed[0]}`)];
}
