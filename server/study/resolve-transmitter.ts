import type { MaskPoint, Transmitter } from "../radio/stations.js";
import { type Report, within } from "./fault.js";
import { checkCosecantSquared, resolveAntenna } from "./resolve-antenna.js";
import type { TransmitterInput } from "./transmitter-schema.js";

export function resolveTransmitter(given: TransmitterInput, report: Report): Transmitter {
  const { frequencyGhz, bandwidthMhz, azimuthDeg, elevationDeg, emissionMask } = given;
  const isotropic = (given.antenna?.pattern ?? "isotropic") === "isotropic";
  const antenna = resolveAntenna(
    given.antenna ?? {},
    isotropic ? { gainDbi: 0 } : {},
    frequencyGhz,
    within(report, "antenna"),
  );

  const unused = `means nothing to the pattern "${antenna.pattern}"; remove it, or choose a directional antenna.pattern`;
  if (azimuthDeg !== undefined && (isotropic || antenna.pattern === "f1336-omni")) report("azimuthDeg", unused);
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
  return { ...given, antenna };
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
