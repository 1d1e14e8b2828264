import { wrapDeg } from "../../../terrain/geodesy.js";
import { InputError } from "../../../terrain/input-error.js";
import type { CutSamples, FileAntenna } from "../../radio/antennas/antenna.js";
import { levelAt } from "../../radio/antennas/cut-samples.js";
import { antennaSchema, MOST_CUT_SAMPLES } from "../antenna-schema.js";
import { decodeText } from "../decode-text.js";
import { readMsi } from "./msi.js";
import { readNsma } from "./nsma.js";
import { linesOf } from "./pattern-lines.js";

const DEEPEST_NULL_DB = -200;
const MOST_CUTS = 200;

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

  const [horizontal, vertical] = (["horizontal", "vertical"] as const).map((plane) => {
    const cuts = file[plane];
    if (cuts.length === 0) refuse(`it has no co-polar ${plane} cut; both planes are needed`);
    if (cuts.length > MOST_CUTS) refuse(`it has ${cuts.length} ${plane} cuts; keep those of your band`);
    const samples = envelope(cuts.map(ordered));
    if (samples.length < 3 || samples.length > MOST_CUT_SAMPLES)
      refuse(`its ${plane} cut has ${samples.length} angles; it needs 3 to ${MOST_CUT_SAMPLES}`);
    return samples;
  });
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
  const name = file.name?.trim().slice(0, 200);
  return {
    pattern: "file",
    // A name in a legacy encoding cannot be decoded, so it is left out.
    ...(name && !name.includes("\uFFFD") && { name }),
    gainDbi: peakDbi,
    horizontal: fromPeak(horizontal),
    vertical: fromPeak(vertical),
  };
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
  return ordered(filled.flat()).map(([angleDeg]) => [
    angleDeg,
    Math.max(...filled.map((cut) => levelAt(cut, angleDeg))),
  ]);
}
