import { WGS84 } from "./crs.js";
import type { DemFile } from "./dem-file.js";
import { isOnEarth, makeGrid } from "./grid.js";
import { METRES_PER_UNIT, type Raster, type SourceSettings } from "./raster.js";

const LABEL_BYTES = 80;
// The user header label, the data set identification and the accuracy record.
const HEADER_BYTES = LABEL_BYTES + 648 + 2700;
const RECORD_SENTINEL = 0xaa;
const BLOCK_COLUMNS = 64;
const TENTHS_OF_SECOND_PER_DEGREE = 36_000;

/** DDDMMSSH. */
function angleDeg(text: string): number {
  const parts = /^(\d{3})(\d\d)(\d\d)([NSEW])$/.exec(text);
  if (parts === null) return NaN;
  return (Number(parts[1]) + Number(parts[2]) / 60 + Number(parts[3]) / 3600) * ("SW".includes(parts[4]) ? -1 : 1);
}

/** DTED of any level: one record for each meridian from the west, each from south to north, with a checksum. */
export function openDted(file: DemFile, settings: SourceSettings): Raster {
  // Files copied from tape may begin with VOL and HDR labels.
  const start = file.read(0, 3 * LABEL_BYTES).indexOf("UHL");
  if (start < 0) throw file.damaged("its DTED header is absent");
  const label = file.read(start, LABEL_BYTES).toString("latin1");
  const field = (at: number): number => Number(label.slice(at, at + 4));
  const [west, south] = [angleDeg(label.slice(4, 12)), angleDeg(label.slice(12, 20))];
  const [lonStep, latStep] = [field(20) / TENTHS_OF_SECOND_PER_DEGREE, field(24) / TENTHS_OF_SECOND_PER_DEGREE];
  const [width, height] = [field(47), field(51)];
  const grid = makeGrid(width, height, [west, lonStep, 0, south + (height - 1) * latStep, 0, -latStep], WGS84);
  if (!(width > 1 && height > 1 && isOnEarth(grid))) throw file.damaged("its DTED header makes no sense");
  const recordBytes = 12 + 2 * height;
  if (file.bytes < start + HEADER_BYTES + width * recordBytes) throw file.damaged("part of its data is absent");
  const heightUnit = settings.heightUnit ?? "metre";
  const scale = { nodata: [settings.nodata ?? NaN], metresPerCount: METRES_PER_UNIT[heightUnit], offsetM: 0 };

  const readColumns = (first: number): Int16Array => {
    const count = Math.min(BLOCK_COLUMNS, width - first);
    const records = file.read(start + HEADER_BYTES + first * recordBytes, count * recordBytes);
    const values = new Int16Array(BLOCK_COLUMNS * height);
    for (let column = 0; column < count; column++) {
      const record = records.subarray(column * recordBytes, (column + 1) * recordBytes);
      let sum = 0;
      for (let i = 0; i < recordBytes - 4; i++) sum += record[i];
      if (record[0] !== RECORD_SENTINEL || sum !== record.readUInt32BE(recordBytes - 4))
        throw file.damaged(`the checksum of column ${first + column} is wrong`);
      for (let row = 0; row < height; row++) {
        const stored = (record[8 + 2 * row] << 8) | record[9 + 2 * row];
        // Sign and magnitude, but some writers used two's complement, which would read as 16 km deep or more.
        const negative = stored >= 0xc000 && stored !== 0xffff ? stored - 0x10000 : 0x8000 - stored;
        values[(height - 1 - row) * BLOCK_COLUMNS + column] = stored < 0x8000 ? stored : negative;
      }
    }
    return values;
  };
  return {
    file,
    format: "DTED",
    grid,
    blocks: {
      width,
      height,
      blockWidth: BLOCK_COLUMNS,
      blockHeight: height,
      scale,
      read: (blockColumn) => file.decoding(() => readColumns(blockColumn * BLOCK_COLUMNS)),
    },
    overviews: () => Promise.resolve([]),
    heightUnit,
    // Most DTED in use comes from SRTM.
    surfaceModel: settings.surfaceModel ?? true,
    paletted: false,
    caveats: [],
  };
}
