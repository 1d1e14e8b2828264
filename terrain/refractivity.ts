import { DemFile } from "./formats/dem-file.js";
import { compassDeg, type LonLat } from "./geodesy.js";

// From 90° N to 90° S and from 0° to 360° E.
const [ROWS, COLUMNS, SPACING_DEG] = [121, 241, 1.5];
const MAX_BYTES = 2 ** 22;
const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const EXPECTED = `the ITU's DN50.TXT and N050.TXT have ${ROWS} rows of ${COLUMNS} numbers`;

// The ranges fit any climate and do not overlap, so that one map cannot be mistaken for the other.
const RANGES = { deltaN: { min: 1, max: 156, file: "DN50.TXT" }, n0: { min: 200, max: 500, file: "N050.TXT" } };

export interface RefractivityOptions {
  /** The map that the file should be. Values outside that map's range are then refused. */
  quantity?: keyof typeof RANGES;
  /** What messages call the file. */
  name?: string;
}

function decode(bytes: Buffer): string {
  if (bytes[0] === 0xff || bytes[1] === 0) return new TextDecoder("utf-16le").decode(bytes);
  return new TextDecoder(bytes[0] === 0xfe || bytes[0] === 0 ? "utf-16be" : "utf-8").decode(bytes);
}

function readValues(file: DemFile, quantity: RefractivityOptions["quantity"]): number[][] {
  if (file.bytes > MAX_BYTES) throw file.refusal(`is too large; ${EXPECTED}`);
  const lines = decode(file.read(0, file.bytes))
    .replaceAll("\x1a", "")
    .split(/\r\n|\r|\n/);
  const rows = lines.flatMap((line, index) => {
    if (line.trim() === "") return [];
    const words = line.trim().split(/\s+/);
    const bad = words.find((word) => !NUMBER.test(word));
    if (bad !== undefined)
      throw file.refusal(
        `has ${JSON.stringify(bad.slice(0, 20))} on line ${index + 1}, which is no number; ${EXPECTED}`,
      );
    if (words.length !== COLUMNS) throw file.refusal(`has ${words.length} numbers on line ${index + 1}; ${EXPECTED}`);
    const range = quantity && RANGES[quantity];
    const odd = range && words.find((word) => !(Number(word) >= range.min && Number(word) <= range.max));
    if (odd)
      throw file.refusal(`has ${odd} on line ${index + 1}, outside ${range.min} to ${range.max}; is it ${range.file}?`);
    return [words.map(Number)];
  });
  if (rows.length !== ROWS) throw file.refusal(`has ${rows.length} rows; ${EXPECTED}`);
  return rows;
}

/** One of P.452-18's maps of ΔN and N0, which users get from the ITU; read bilinearly. */
export async function readRefractivityMap(
  path: string,
  { quantity, name = path }: RefractivityOptions = {},
): Promise<(at: LonLat) => number> {
  const file = new DemFile(path, name);
  const rows = await file.decoding(() => readValues(file, quantity));
  return ([longitude, latitude]) => {
    const [x, y] = [compassDeg(longitude) / SPACING_DEG, (90 - latitude) / SPACING_DEG];
    const [column, row] = [Math.min(COLUMNS - 2, Math.floor(x)), Math.min(ROWS - 2, Math.floor(y))];
    const along = (values: number[]): number => values[column] + (x - column) * (values[column + 1] - values[column]);
    return along(rows[row]) + (y - row) * (along(rows[row + 1]) - along(rows[row]));
  };
}
