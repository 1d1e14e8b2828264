import path from "node:path";
import { gunzipSync } from "node:zlib";
import { cached } from "./block-cache.js";
import { WGS84 } from "./crs.js";
import type { DemFile } from "./dem-file.js";
import { makeGrid } from "./grid.js";
import { METRES_PER_UNIT, type Raster, type SourceSettings } from "./raster.js";
import { entriesOf } from "./unpack.js";

const TILE_NAME = /([NS])(\d\d)([EW])(\d{3})(.*)/i;
/** What follows the corner in the name of a tile that covers part of a degree, such as N37W105T50. "v3" is a version. */
const PART_OF_DEGREE = /^(\.?\d|[a-uw-z]\d|[_-]T\d)/i;

const BLOCK_ROWS = 64;
// [columns, rows]: 3″, 1″, and 1″ with 2″ columns, as beyond 50° of latitude.
const SHAPES = [
  [1201, 1201],
  [3601, 3601],
  [1801, 3601],
];

interface Content {
  name: string;
  bytes: number;
  /** Absent if the file is not packed. */
  unpack?: () => Buffer;
}

function gzipContent(file: DemFile): Content {
  const bytes = file.read(file.bytes - 4, 4).readUInt32LE();
  return { name: file.name, bytes, unpack: () => gunzipSync(file.read(0, 2 * bytes), { maxOutputLength: bytes }) };
}

function zipContent(file: DemFile): Content {
  const found = entriesOf(file).filter(({ name }) => /\.hgt$/i.test(name));
  if (found.length !== 1)
    throw file.refusal(`holds ${found.length} .hgt files, not one; unpack it and name the folder`);
  return found[0];
}

/** An SRTM tile: big-endian 16-bit heights from the north-west corner, placed by nothing but its name. */
export async function openHgt(
  file: DemFile,
  packing: "plain" | "zip" | "gzip",
  settings: SourceSettings,
): Promise<Raster> {
  const readers = { plain: (): Content => file, zip: zipContent, gzip: gzipContent };
  const { name, bytes, unpack } = await file.decoding(() => readers[packing](file));
  const corner = TILE_NAME.exec(path.basename(name));
  const south = Number(corner?.[2]) * (corner?.[1].toUpperCase() === "S" ? -1 : 1);
  const west = Number(corner?.[4]) * (corner?.[3].toUpperCase() === "W" ? -1 : 1);
  if (!(south >= -90 && south < 90 && west >= -180 && west < 180))
    throw file.refusal("cannot be placed: an SRTM tile is named for its south-west corner, such as N44E005.hgt");
  if (PART_OF_DEGREE.test(corner![5]))
    throw file.refusal(
      "is named like a tile that covers only part of a degree, and nothing in it says which part; use a GeoTIFF, or if it covers the whole degree, name it like N44E005.hgt",
    );
  const shape = SHAPES.find(([columns, rows]) => columns * rows * 2 === bytes);
  if (shape === undefined) throw file.damaged("it is not the size of an SRTM tile of 1201 or 3601 rows");
  const [width, height] = shape;
  const heightUnit = settings.heightUnit ?? "metre";
  const scale = { nodata: [settings.nodata ?? NaN], metresPerCount: METRES_PER_UNIT[heightUnit], offsetM: 0 };

  const read = async (_: number, blockRow: number): Promise<Int16Array> => {
    const [start, length] = [blockRow * BLOCK_ROWS * width * 2, BLOCK_ROWS * width * 2];
    const whole = unpack && (await cached(file, 0, () => file.decoding(unpack)));
    if (whole && whole.length !== bytes) throw file.damaged("it unpacks to the wrong size");
    const rows = whole ? new Uint8Array(whole.subarray(start, start + length)) : file.read(start, length);
    return new Int16Array(Buffer.from(rows.buffer).swap16().buffer);
  };
  return {
    file,
    format: "SRTM HGT",
    grid: makeGrid(width, height, [west, 1 / (width - 1), 0, south + 1, 0, -1 / (height - 1)], WGS84),
    blocks: { width, height, blockWidth: width, blockHeight: BLOCK_ROWS, scale, read },
    overviews: () => Promise.resolve([]),
    heightUnit,
    surfaceModel: settings.surfaceModel ?? true,
    paletted: false,
    caveats: [],
  };
}
