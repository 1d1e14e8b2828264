import { type Caveat, caveat } from "../../terrain/caveat.js";
import type { Antenna, FileAntenna } from "../radio/antennas/antenna.js";

const LEAST_SAMPLES_IN_BEAM = 3;
const WIDEST_GAP_DEG = 90;

/** Caveats for a pattern that may understate the real antenna's gain. `field` is the antenna's key in the study. */
export function antennaCaveats(antenna: Antenna, field: string): Caveat[] {
  if (antenna.pattern === "file") return sampleCaveats(antenna, field);
  if (antenna.pattern === "f1245") {
    const message =
      "F.1245 gives the average side lobes of many links. One dish can have about 6 dB more off its beam; for a single link, use F.699.";
    return [caveat("average-side-lobes", "may-understate", message, `${field}.pattern`)];
  }
  if ("mask" in antenna && antenna.mask === "average") {
    const message =
      "The antenna's side lobes are the average ones, meant for sums of many paths. One path can meet 3 to 5 dB more; for that, use the peak side lobes.";
    return [caveat("average-side-lobes", "may-understate", message, `${field}.mask`)];
  }
  return [];
}

function sampleCaveats(antenna: FileAntenna, field: string): Caveat[] {
  return (["horizontal", "vertical"] as const).flatMap((plane) => {
    const samples = antenna[plane];
    const peakDb = Math.max(...samples.map(([, levelDb]) => levelDb));
    const caveats = [];
    if (samples.filter(([, levelDb]) => levelDb >= peakDb - 3).length < LEAST_SAMPLES_IN_BEAM) {
      const message = `The antenna's ${plane} cut has under ${LEAST_SAMPLES_IN_BEAM} samples in its main beam, so gain near the beam may be understated.`;
      caveats.push(caveat("pattern-coarse", "may-understate", message, field));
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
    if (gap > 0) {
      const message = `The antenna's ${plane} cut has no sample between ${anglesDeg[gap - 1]}° and ${anglesDeg[gap]}°. Its gain there is interpolated, and would miss a lobe.`;
      caveats.push(caveat("pattern-gap", "may-understate", message, field));
    }
    return caveats;
  });
}
