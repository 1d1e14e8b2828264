import { type Caveat, caveat } from "../../terrain/caveat.js";
import type { Antenna, FileAntenna } from "../radio/antennas/antenna.js";
import { bothSides, wholeCuts } from "../radio/antennas/whole-cuts.js";
import { importCaveatsOf } from "./import-caveats.js";

const LEAST_SAMPLES_IN_BEAM = 3;
const WIDEST_GAP_DEG = 90;
/** A pattern for one frequency holds this share of it to either side, over which a dish's gain moves by 0.4 dB. */
const SPOT_HALF_BAND = 0.05;

/**
 * Caveats for a pattern that may understate the real antenna's gain. `usedGhz` holds the lowest and the highest
 * frequency at which it is used, and `field` is the antenna's key in the study.
 */
export function antennaCaveats(antenna: Antenna, usedGhz: readonly number[], field: string): Caveat[] {
  if (antenna.pattern === "file") {
    // The study may give the band that the file does not.
    const imported = importCaveatsOf(antenna, field).filter(
      ({ code }) => code !== "pattern-band-unknown" || antenna.bandGhz === undefined,
    );
    return [...bandCaveats(antenna, usedGhz, field), ...imported, ...sampleCaveats(antenna, field)];
  }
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

function bandCaveats({ bandGhz }: FileAntenna, usedGhz: readonly number[], field: string): Caveat[] {
  if (bandGhz === undefined) return [];
  const [lowGhz, highGhz] = bandGhz;
  const margin = lowGhz === highGhz ? SPOT_HALF_BAND : 0;
  if (usedGhz.every((ghz) => ghz >= lowGhz * (1 - margin) && ghz <= highGhz * (1 + margin))) return [];
  // The frequency in use is not named, so that all the sites with this antenna share one caveat.
  const message = `The antenna's pattern is for ${[...new Set(bandGhz)].join(" to ")} GHz, and is used outside that band. Its real gain and side lobes there can be very different; use a pattern for the right band.`;
  return [caveat("pattern-other-band", "may-understate", message, field)];
}

function sampleCaveats(antenna: FileAntenna, field: string): Caveat[] {
  const cuts = wholeCuts(antenna);
  return (["horizontal", "vertical"] as const).flatMap((plane) => {
    const samples = cuts[plane];
    const peakDb = Math.max(...samples.map(([, levelDb]) => levelDb));
    const caveats = [];
    if (samples.filter(([, levelDb]) => levelDb >= peakDb - 3).length < LEAST_SAMPLES_IN_BEAM) {
      const message = `The antenna's ${plane} cut has under ${LEAST_SAMPLES_IN_BEAM} samples in its main beam, so gain near the beam may be understated.`;
      caveats.push(caveat("pattern-coarse", "may-understate", message, field));
    }
    const given = bothSides(antenna[plane]);
    if (given !== antenna[plane] && (plane === "horizontal" || cuts.isRound)) {
      const message = `The antenna's ${plane} cut is given for one side only. The other side is taken to be the same.`;
      caveats.push(caveat("pattern-mirrored", "may-understate", message, field));
    }
    const [lowDeg, highDeg] = [given[0][0], given.at(-1)![0]];
    if (plane === "vertical" && cuts.isRound && highDeg - lowDeg < 180) {
      const message = `The antenna's vertical cut covers only ${lowDeg}° to ${highDeg}°. Its beam is round, so the horizontal cut is used at the other angles.`;
      caveats.push(caveat("pattern-taken-as-round", "may-understate", message, field));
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
