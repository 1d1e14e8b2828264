import type { Antenna } from "../radio/antenna.js";

const LEAST_SAMPLES_IN_BEAM = 3;
const WIDEST_GAP_DEG = 90;

/** What a pattern file's samples cannot show. */
export function antennaWarnings(antenna: Antenna): string[] {
  if (antenna.pattern !== "file") return [];
  return (["horizontal", "vertical"] as const).flatMap((plane) => {
    const samples = antenna[plane];
    const peakDb = Math.max(...samples.map(([, levelDb]) => levelDb));
    const warnings = [];
    if (samples.filter(([, levelDb]) => levelDb >= peakDb - 3).length < LEAST_SAMPLES_IN_BEAM) {
      warnings.push(
        `The antenna's ${plane} cut has under ${LEAST_SAMPLES_IN_BEAM} samples in its main beam, so gain near the beam may be understated.`,
      );
    }
    // A vertical cut often leaves out its back half.
    const endDeg = plane === "horizontal" ? 180 : 90;
    const anglesDeg = [
      -endDeg,
      ...samples.map(([angleDeg]) => angleDeg).filter((angleDeg) => Math.abs(angleDeg) < endDeg),
      endDeg,
    ];
    const gap = anglesDeg.findIndex(
      (angleDeg, index) => angleDeg - anglesDeg[index - 1] > (WIDEST_GAP_DEG * endDeg) / 180,
    );
    if (gap > 0)
      warnings.push(
        `The antenna's ${plane} cut has no sample between ${anglesDeg[gap - 1]}° and ${anglesDeg[gap]}°; its gain there is interpolated.`,
      );
    return warnings;
  });
}
