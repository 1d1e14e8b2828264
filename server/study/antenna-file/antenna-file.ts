import { type Caveat, caveat } from "../../../terrain/caveat.js";
import { wrapDeg } from "../../../terrain/geodesy.js";
import { InputError } from "../../../terrain/input-error.js";
import type { CutSamples, FileAntenna } from "../../radio/antennas/antenna.js";
import { levelAt } from "../../radio/antennas/cut-samples.js";
import {
  beamwidthDeg,
  bothSides,
  ROUND_BEAM_RATIO,
  symmetric,
  WIDEST_DISH_BEAM_DEG,
} from "../../radio/antennas/whole-cuts.js";
import { antennaSchema, MOST_CUT_SAMPLES } from "../antenna-schema.js";
import { decodeText } from "../decode-text.js";
import { importCaveatsKey } from "../import-caveats.js";
import { readMsi } from "./msi.js";
import { readNsma } from "./nsma.js";
import { type FilePattern, linesOf } from "./pattern-lines.js";

const DEEPEST_NULL_DB = -200;
const MOST_CUTS = 200;

const NO_BAND = caveat(
  "pattern-band-unknown",
  "may-understate",
  "The antenna's pattern file names no frequency. Check that it was measured for the band in use.",
);
const ROUND_BEAM = caveat(
  "pattern-taken-as-round",
  "may-understate",
  "The antenna's pattern file has no vertical cut. Its beam is taken as round, as a dish's is, so the horizontal cut is used in both planes.",
);

/** An MSI or NSMA file as a study's `antenna`. `gainDbi`, if given, replaces the file's own peak gain. */
export function parseAntennaFile(bytes: Uint8Array, fileName: string, gainDbi?: number): FileAntenna {
  const refuse = (message: string): never => {
    throw new InputError(`${fileName}: ${message}`);
  };
  const lines = linesOf(decodeText(bytes, fileName, "lenient"), fileName);
  const has = (keyword: RegExp): boolean => lines.some(({ text }) => keyword.test(text));
  const read = has(/^PATCUT\b/i) ? readNsma : has(/^(HORIZONTAL|VERTICAL)\b/i) ? readMsi : undefined;
  const file =
    read?.(lines) ?? refuse("this is not an MSI pattern (with HORIZONTAL and VERTICAL) or an NSMA one (with PATCUT)");

  const caveats: Caveat[] = file.frequenciesMhz.length === 0 ? [NO_BAND] : [];
  const cutIn = (plane: "horizontal" | "vertical", cuts: CutSamples[]): CutSamples => {
    if (cuts.length === 0)
      refuse(`it has no co-polar ${plane} cut; both planes are needed, except for a dish with a round beam`);
    if (cuts.length > MOST_CUTS) refuse(`it has ${cuts.length} ${plane} cuts; keep those of your band`);
    const samples = envelope(cuts.map(ordered));
    if (samples.length < 3 || samples.length > MOST_CUT_SAMPLES)
      refuse(`its ${plane} cut has ${samples.length} angles; it needs 3 to ${MOST_CUT_SAMPLES}`);
    return samples;
  };
  const horizontal = cutIn("horizontal", file.horizontal);
  const isRound = file.vertical.length === 0 && isDish(file, bothSides(horizontal), gainDbi);
  if (isRound) caveats.push(ROUND_BEAM);
  const vertical = cutIn("vertical", isRound ? [symmetric(bothSides(horizontal))] : file.vertical);
  // A sample over the stated peak raises the peak, so that no gain is lost.
  const overDb = Math.max(0, ...[...horizontal, ...vertical].map(([, levelDb]) => levelDb));
  const peakDbi =
    gainDbi ?? rounded((file.gainDbi ?? refuse("it states no gain; give gainDbi beside the file")) + overDb);
  if (!antennaSchema.shape.gainDbi.safeParse(peakDbi).success)
    refuse(`${peakDbi} dBi is no antenna's gain; correct the file, or give gainDbi beside it`);
  const fromPeak = (samples: CutSamples): CutSamples => {
    const topDb = Math.max(0, ...samples.map(([, levelDb]) => levelDb));
    return samples.map(([angleDeg, levelDb]) => [angleDeg, rounded(Math.max(DEEPEST_NULL_DB, levelDb - topDb))]);
  };
  const bandGhz = file.frequenciesMhz.map((mhz) => rounded(mhz / 1000)).sort((one, other) => one - other);
  const name = file.name?.trim().slice(0, 200);
  return {
    pattern: "file",
    // A name in a legacy encoding cannot be decoded, so it is left out.
    ...(name && !name.includes("\uFFFD") && { name }),
    gainDbi: peakDbi,
    horizontal: fromPeak(horizontal),
    vertical: fromPeak(vertical),
    ...(bandGhz.length > 0 && { bandGhz: [bandGhz[0], bandGhz.at(-1)!] }),
    ...importCaveatsKey(caveats),
  };
}

/** Whether the beam is narrow, and no taller than it is wide. A fan beam has too little gain for its width. */
function isDish(file: FilePattern, horizontal: CutSamples, givenDbi: number | undefined): boolean {
  const widthDeg = beamwidthDeg(horizontal);
  if (widthDeg > WIDEST_DISH_BEAM_DEG) return false;
  if (file.elevationWidthDeg !== undefined) return file.elevationWidthDeg <= ROUND_BEAM_RATIO * widthDeg;
  // The usual estimate of a dish's gain from its two beamwidths, less 3 dB for a poor one.
  return (file.gainDbi ?? givenDbi ?? Infinity) >= 10 * Math.log10(27_000 / widthDeg ** 2) - 3;
}

/** Rounds to six decimals to remove floating-point error, and turns −0 into 0. */
function rounded(value: number): number {
  return Math.round(value * 1e6) / 1e6 + 0;
}

/** Sorts by angle from −180°. An angle that is given twice keeps its higher level. */
function ordered(samples: [number, number][]): CutSamples {
  const levels = new Map<number, number>();
  for (const [angleDeg, levelDb] of samples) {
    const angle = rounded(wrapDeg(angleDeg));
    levels.set(angle, Math.max(levelDb, levels.get(angle) ?? DEEPEST_NULL_DB));
  }
  return [...levels].sort(([one], [other]) => one - other);
}

/** The highest of a plane's cuts, which a file may give for several frequencies and polarisations. */
function envelope(cuts: CutSamples[]): CutSamples {
  const filled = cuts.filter((cut) => cut.length > 0);
  const reaches = filled.map(reachOf);
  return ordered(filled.flat()).map(([angleDeg]) => [
    angleDeg,
    Math.max(...filled.filter((_, index) => reaches[index](angleDeg)).map((cut) => levelAt(cut, angleDeg))),
  ]);
}

/** Whether a cut reaches an angle. One that covers only the main beam says nothing about the back lobe. */
function reachOf(cut: CutSamples): (angleDeg: number) => boolean {
  const [firstDeg, lastDeg] = [cut[0][0], cut.at(-1)![0]];
  return (angleDeg) => lastDeg - firstDeg > 180 || firstDeg === -180 || (angleDeg >= firstDeg && angleDeg <= lastDeg);
}
