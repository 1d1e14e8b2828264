import { shown } from "../fault.js";
import {
  DIPOLE_GAIN_DBI,
  type FilePattern,
  frequenciesMhzIn,
  isSample,
  type Line,
  numberIn,
  sampleIn,
} from "./pattern-lines.js";

/** The largest negative loss accepted: makers round their losses, and some normalise a little under the peak. */
const ROUNDING_DB = 0.5;

/** MSI Planet: `KEY value` lines, then for each cut its name, its count, and `angle loss` lines. */
export function readMsi(lines: Line[]): FilePattern {
  const pattern: FilePattern = { frequenciesMhz: [], horizontal: [], vertical: [] };
  for (let at = 0; at < lines.length;) {
    const line = lines[at++];
    if (isSample(line) && pattern.horizontal.length + pattern.vertical.length > 0) {
      line.refuse("this sample belongs to no cut; HORIZONTAL or VERTICAL must come before it");
    }
    const [, word, value] = /^(\w*)[\s:=;,]*(.*)$/s.exec(line.text)!;
    const key = word.toLowerCase();
    if (key === "name") pattern.name = value;
    else if (key === "frequency") pattern.frequenciesMhz = frequenciesMhzIn(value.slice(0, 200));
    else if (key === "v_width") pattern.elevationWidthDeg = parseFloat(value.replace(",", ".")) || undefined;
    else if (key === "gain") {
      if (pattern.gainDbi !== undefined) line.refuse("GAIN is given twice; keep one antenna in a file");
      pattern.gainDbi = gainDbi(line, value);
    } else if ((key === "horizontal" || key === "vertical") && /^\d*[\s,;]*$/.test(value)) {
      const first = at;
      while (at < lines.length && isSample(lines[at])) at++;
      const count = value === "" ? 360 : parseInt(value);
      const samples = lines.slice(first, at).map((sample) => level(sample, key));
      // Some files repeat 0° as 360° without counting it.
      const closed = samples.length === count + 1 && Math.abs(samples[count][0] - samples[0][0]) === 360;
      if (samples.length !== count && !closed)
        line.refuse(
          `${word} announces ${count} samples, but ${samples.length} follow; the file is cut short or damaged`,
        );
      pattern[key].push(samples);
    }
  }
  return pattern;
}

function gainDbi(line: Line, value: string): number {
  const match = /^([-+\d.,]+?)[\s,;(]*(dbi|dbd|db)?[\s,;)]*$/i.exec(value.slice(0, 80));
  if (match === null) return line.refuse(`the gain ${shown(value)} must be a number, then dBi or dBd`);
  return numberIn(line, match[1]) + (match[2]?.toLowerCase() === "dbi" ? 0 : DIPOLE_GAIN_DBI);
}

function level(line: Line, cut: "horizontal" | "vertical"): [number, number] {
  const [angleDeg, lossDb] = sampleIn(line);
  if (lossDb < -ROUNDING_DB) line.refuse(`an MSI file gives losses from the peak, which are positive, not ${lossDb}`);
  // MSI's vertical angles are positive downward.
  return [cut === "vertical" ? -angleDeg : angleDeg, -lossDb];
}
