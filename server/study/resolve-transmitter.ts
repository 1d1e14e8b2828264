import type { MaskPoint, Radar, Transmitter } from "../radio/stations.js";
import { TABLE_1 } from "../radio/table-1/systems.js";
import { type Report, within } from "./fault.js";
import { checkCosecantSquared, resolveAntenna } from "./resolve-antenna.js";
import { ILLUSTRATIVE_PANEL_ELEVATION_DEG } from "./resolve-array.js";
import { systemTransmitter } from "./system-transmitter.js";
import type { TransmitterInput } from "./transmitter-schema.js";

const NEEDED = {
  frequencyGhz: "the carrier in GHz",
  powerDbm: "the power into the antenna in dBm",
  bandwidthMhz: "the 3 dB bandwidth in MHz",
};

/** Whether the chirp is too wide for the bandwidth. The 1.5 allows for short chirps: System 4's ratio is 1.23. */
export function chirpOverflows({
  chirpBandwidthMhz = 0,
  bandwidthMhz,
}: Pick<Transmitter, "chirpBandwidthMhz" | "bandwidthMhz">): boolean {
  return chirpBandwidthMhz > 1.5 * bandwidthMhz;
}

/** A transmitter with its defaults filled in. A `system` with no frequency is tuned as near as possible to `radars`. */
export function resolveTransmitter(
  input: TransmitterInput,
  report: Report,
  radars: readonly Radar[] = [],
): Transmitter {
  const given = { ...systemTransmitter(input, radars, report), ...input };
  for (const [key, what] of Object.entries(NEEDED)) {
    if (!(key in given)) report(key, `is missing; give ${what}`);
  }
  const { frequencyGhz = NaN, powerDbm = NaN, bandwidthMhz = NaN, polarisation = "vertical" } = given;
  const { system, azimuthDeg, offAxisDeg, elevationDeg, emissionMask } = given;
  const plain = (given.antenna?.pattern ?? "isotropic") === "isotropic";
  const inherited = system === undefined ? (plain ? { gainDbi: 0 } : {}) : TABLE_1[system].antenna;
  const antenna = resolveAntenna(given.antenna ?? {}, inherited, frequencyGhz, within(report, "antenna"));
  const isotropic = antenna.pattern === "isotropic";

  const unused = `does not apply to the pattern "${antenna.pattern}"; remove it, or choose a directional antenna.pattern`;
  const allRound = isotropic || antenna.pattern === "f1336-omni";
  if (azimuthDeg !== undefined && allRound) report("azimuthDeg", unused);
  if (offAxisDeg && allRound) report("offAxisDeg", unused);
  else if (offAxisDeg && antenna.pattern === "m2101")
    report(
      "offAxisDeg",
      'does not apply to the pattern "m2101", which steers its beams; give the panel\'s azimuthDeg, and narrow antenna.maxSteerDeg',
    );
  else if (offAxisDeg !== undefined && azimuthDeg !== undefined)
    report(
      "offAxisDeg",
      "give azimuthDeg (one direction) or offAxisDeg (any that is this far from the radar), not both",
    );
  if (elevationDeg !== undefined && isotropic) report("elevationDeg", unused);
  if (elevationDeg !== undefined) {
    checkCosecantSquared(antenna, [elevationDeg], "elevationDeg", within(report, "antenna"));
  } else if (antenna.pattern === "m1851" && antenna.cosecantSquaredEndDeg !== undefined) {
    report("elevationDeg", "is missing; a cosecant-squared beam needs its tilt");
  }

  if (bandwidthMhz / 2 >= frequencyGhz * 1000) {
    report("bandwidthMhz", `${bandwidthMhz} MHz around ${frequencyGhz} GHz reaches below 0 Hz; check both units`);
  }
  if (emissionMask !== undefined) checkMask(emissionMask, bandwidthMhz, report);
  checkHeight(given, report);
  checkPulses(given, report);
  const isOffTune = ({ frequencyGhz: tunedGhz, tuningRangeGhz: [lowGhz, highGhz] }: Radar): boolean =>
    frequencyGhz < (tunedGhz ?? lowGhz) || frequencyGhz > (tunedGhz ?? highGhz);
  // A chirp wider than the bandwidth is harmless on tune. Off tune, a sweep across the radar's channel would be missed.
  if (chirpOverflows({ ...given, bandwidthMhz }) && radars.some(isOffTune)) {
    report(
      "bandwidthMhz",
      `${bandwidthMhz} MHz cannot hold a ${given.chirpBandwidthMhz} MHz chirp; give the width of the whole sweep`,
    );
  }
  const tilt = antenna.pattern === "m2101" && { elevationDeg: elevationDeg ?? ILLUSTRATIVE_PANEL_ELEVATION_DEG };
  return { ...given, frequencyGhz, powerDbm, bandwidthMhz, polarisation, antenna, ...tilt };
}

function checkHeight({ system, heightM, altitudeM, clutter }: TransmitterInput, report: Report): void {
  const either = "heightM (above the surface) or altitudeM (above sea level)";
  if (heightM !== undefined && altitudeM !== undefined) report("altitudeM", `give ${either}, not both`);
  else if (heightM === undefined && altitudeM === undefined) {
    report(system === undefined ? "heightM" : "altitudeM", `is missing; give ${either}`);
  } else if (altitudeM !== undefined && clutter !== undefined) {
    report("clutter", "is for a transmitter among buildings, and this one flies; remove it, or give heightM");
  }
}

function checkPulses({ pulseWidthUs, pulseRatePps, chirpBandwidthMhz }: TransmitterInput, report: Report): void {
  if (pulseWidthUs === undefined && pulseRatePps === undefined) {
    if (chirpBandwidthMhz)
      report("chirpBandwidthMhz", "needs pulseWidthUs and pulseRatePps; for a continuous sweep give only bandwidthMhz");
  } else if (pulseWidthUs === undefined || pulseRatePps === undefined) {
    report(
      pulseWidthUs === undefined ? "pulseWidthUs" : "pulseRatePps",
      "is missing; a pulsed transmitter needs both pulseWidthUs and pulseRatePps",
    );
  } else if (pulseWidthUs * pulseRatePps > 1e6) {
    const dutyCycle = Number(((pulseWidthUs * pulseRatePps) / 1e6).toPrecision(4));
    report(
      "pulseWidthUs",
      `${pulseWidthUs} µs at ${pulseRatePps} pulses a second is a duty cycle of ${dutyCycle}, which is over 1; check both units`,
    );
  }
}

function checkMask(mask: MaskPoint[], bandwidthMhz: number, report: Report): void {
  const edgeMhz = bandwidthMhz / 2;
  mask.forEach(({ offsetMhz, levelDb }, index) => {
    const point = `emissionMask[${index}]`;
    const before = mask[index - 1] as MaskPoint | undefined;
    if (before !== undefined && offsetMhz < before.offsetMhz) {
      report(
        `${point}.offsetMhz`,
        `${offsetMhz} comes after ${before.offsetMhz}; list the points from the carrier outward`,
      );
    } else if (before !== undefined && levelDb > before.levelDb) {
      // Otherwise the radar's nearest tuning would not be its worst.
      report(
        `${point}.levelDb`,
        `${levelDb} is above the ${before.levelDb} before it; give an envelope that never rises`,
      );
    } else if (offsetMhz < edgeMhz && levelDb < -3) {
      report(
        `${point}.offsetMhz`,
        `${offsetMhz} is inside the 3 dB bandwidth (±${edgeMhz} MHz) but ${-levelDb} dB down; offsets count from the carrier, not the channel's edge`,
      );
    } else if (index === mask.length - 1 && offsetMhz < edgeMhz) {
      report(`${point}.offsetMhz`, `the mask ends inside the bandwidth; carry it to ${edgeMhz} MHz or beyond`);
    }
  });
}
