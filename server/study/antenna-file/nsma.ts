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

const PLANES: Partial<Record<string, "horizontal" | "vertical">> = {
  H: "horizontal",
  AZ: "horizontal",
  V: "vertical",
  EL: "vertical",
};
const OVER_ISOTROPIC_DB: Partial<Record<string, number>> = { DBI: 0, DBD: DIPOLE_GAIN_DBI };
/** The stated gain is for mid-band, so a cut at the band's edge may exceed it a little. */
const MOST_OVER_PEAK_DB = 3;

/** As a share of its frequency, how far to either side a cut may stand for the antenna's band. */
const WIDEST_HALF_BAND = 0.15;

type Fields = Map<string, { line: Line; value: string }>;

/** NSMA WG16.99.050: `KEY:,value` lines, and `angle,value` lines for each cut. Cross-polar cuts are passed over. */
export function readNsma(lines: Line[]): FilePattern {
  const pattern: FilePattern = { frequenciesMhz: [], horizontal: [], vertical: [] };
  const fields: Fields = new Map();
  for (let at = 0; at < lines.length;) {
    const line = lines[at];
    if (!isSample(line)) {
      const [, key, value] = /^(\w*)[\s:,;]*(.*)$/s.exec(line.text)!;
      if (key.toUpperCase() === "PATCUT") checkCount(fields, 0);
      fields.set(key.toUpperCase(), { line, value: value.replace(/(?<![\s,;])[\s,;]+$/, "") });
      if (key.toUpperCase() === "PATFRE") pattern.frequenciesMhz.push(...frequenciesMhzIn(value.slice(0, 200)));
      at++;
      continue;
    }
    const first = at;
    while (at < lines.length && isSample(lines[at])) at++;
    const cut = fields.get("PATCUT") ?? line.refuse("this sample belongs to no cut; PATCUT must come before it");
    const plane =
      PLANES[cut.value.toUpperCase()] ?? cut.line.refuse(`the cut ${shown(cut.value)} must be H, AZ, V or EL`);
    checkCount(fields, at - first);
    const [sent, received = sent] = (fields.get("POLARI")?.value ?? "")
      .toUpperCase()
      .split("/")
      .map((name) => name.trim());
    if (sent === received) pattern[plane].push(levels(lines.slice(first, at), fields));
    fields.delete("PATCUT");
    fields.delete("NUPOIN");
  }
  checkCount(fields, 0);
  return {
    ...pattern,
    name: fields.get("MODNUM")?.value,
    gainDbi: peakDbi(fields),
    frequenciesMhz: bandMhz(fields, pattern.frequenciesMhz),
    elevationWidthDeg: parseFloat(fields.get("ELWIDT")?.value.replace(",", ".") ?? "") || undefined,
  };
}

/** The antenna's stated band, unless that is far wider than the frequencies at which its cuts were measured. */
function bandMhz(fields: Fields, measuredMhz: number[]): number[] {
  const statedMhz = ["LOWFRQ", "HGHFRQ"].flatMap((key) => frequenciesMhzIn(fields.get(key)?.value.slice(0, 200)));
  const isNearACut = (edgeMhz: number): boolean =>
    measuredMhz.some((cutMhz) => Math.abs(edgeMhz / cutMhz - 1) <= WIDEST_HALF_BAND);
  return measuredMhz.length === 0 || statedMhz.every(isNearACut) ? [...statedMhz, ...measuredMhz] : measuredMhz;
}

function checkCount(fields: Fields, found: number): void {
  const count = fields.get("NUPOIN");
  if (count !== undefined && fields.has("PATCUT") && numberIn(count.line, count.value) !== found) {
    count.line.refuse(`NUPOIN announces ${count.value} samples, but ${found} follow; the file is cut short or damaged`);
  }
}

/** The units of the peak gain and of the samples. */
function units(fields: Fields, near: Line): { peakDb: number; samples: string } {
  const { line, value } = fields.get("GUNITS") ?? near.refuse("GUNITS, such as DBI/DBR, is missing before this");
  const [peak, samples = ""] = value
    .toUpperCase()
    .split("/")
    .map((unit) => unit.trim());
  const peakDb = OVER_ISOTROPIC_DB[peak];
  if (peakDb !== undefined && ["DBR", "DBI", "DBD", "LIN"].includes(samples)) return { peakDb, samples };
  return line.refuse(`GUNITS must be DBI or DBD, a slash, then DBR, DBI, DBD or LIN, not ${shown(value)}`);
}

function peakDbi(fields: Fields): number | undefined {
  const gain = fields.get("MDGAIN");
  return gain?.value ? numberIn(gain.line, gain.value) + units(fields, gain.line).peakDb : undefined;
}

function levels(lines: Line[], fields: Fields): [number, number][] {
  const unit = units(fields, lines[0]).samples;
  const absoluteDb = OVER_ISOTROPIC_DB[unit];
  const offsetDb =
    absoluteDb === undefined ? 0 : absoluteDb - (peakDbi(fields) ?? lines[0].refuse("MDGAIN is missing before this"));
  return lines.map((line) => {
    const [angleDeg, value] = sampleIn(line);
    const levelDb = unit === "LIN" ? 20 * Math.log10(value) : value + offsetDb;
    if (!(levelDb <= MOST_OVER_PEAK_DB))
      line.refuse(`${value} is no level under the peak in ${unit}; check GUNITS and MDGAIN`);
    return [angleDeg, levelDb];
  });
}
