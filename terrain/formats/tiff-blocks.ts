import type { GeoTIFFImage } from "geotiff";
import type { DemFile } from "./dem-file.js";
import type { Blocks, Stored, ValueScale } from "./raster.js";
import { DECOMPRESSORS, decodeLerc, LERC, UNCOMPRESSED } from "./tiff-codecs.js";
import { canUnpack, rowBytes, unpackSamples, type SampleLayout } from "./tiff-samples.js";

const MAX_SIDE_CELLS = 2 ** 22;
/** More cells than the whole Earth has at 1″. */
const MAX_CELLS = 2 ** 40;
const MAX_PIECE_BYTES = 2 ** 27;
const STRIP_BLOCK_CELLS = 2 ** 17;
const RAW_BLOCK_WIDTH = 2048;
const ALPHA_KINDS = [1, 2];

export const REWRITE_ADVICE = "rewrite it with: gdal_translate -co TILED=YES -co COMPRESS=DEFLATE IN.tif OUT.tif";

/** A numeric tag's values; none if it is absent. */
export function tagValues(image: GeoTIFFImage, tag: string): ArrayLike<number> {
  const value = (image.fileDirectory.getValue as (tag: string) => unknown).call(image.fileDirectory, tag);
  if (typeof value === "number") return [value];
  return typeof value === "object" && value !== null ? (value as ArrayLike<number>) : [];
}

/** How an image is cut into strips or tiles, its "pieces". */
interface Layout extends SampleLayout {
  width: number;
  height: number;
  tiled: boolean;
  pieceWidth: number;
  pieceHeight: number;
  offsets: ArrayLike<number>;
  byteCounts: ArrayLike<number>;
  compression: number;
  lercWrapping: number;
  /** Which of a cell's samples says whether it has a value, or 0. */
  alphaSample: number;
}

function readLayout(file: DemFile, image: GeoTIFFImage): Layout {
  const tag = (name: string, fallback: number): number => tagValues(image, name)[0] ?? fallback;
  const [width, height] = [tag("ImageWidth", 0), tag("ImageLength", 0)];
  const tiled = tag("TileWidth", 0) > 0;
  const prefix = tagValues(image, "TileOffsets").length > 0 ? "Tile" : "Strip";
  const samples = tag("PlanarConfiguration", 1) === 1 ? tag("SamplesPerPixel", 1) : 1;
  const compression = tag("Compression", UNCOMPRESSED);
  const layout: Layout = {
    width,
    height,
    tiled,
    pieceWidth: tiled ? tag("TileWidth", 0) : width,
    pieceHeight: tiled ? tag("TileLength", 0) : Math.min(height, tag("RowsPerStrip", height) || height),
    offsets: tagValues(image, `${prefix}Offsets`),
    byteCounts: tagValues(image, `${prefix}ByteCounts`),
    compression,
    lercWrapping: tagValues(image, "LercParameters")[1] ?? 0,
    alphaSample: samples === 2 && ALPHA_KINDS.includes(tag("ExtraSamples", 0)) ? 1 : 0,
    bits: tag("BitsPerSample", 1),
    format: tag("SampleFormat", 1),
    samples,
    littleEndian: image.littleEndian,
    predictor: [UNCOMPRESSED, 32773, LERC].includes(compression) ? 1 : tag("Predictor", 1),
  };
  checkLayout(file, layout, samples === 1 ? tag("SamplesPerPixel", 1) : 1);
  return layout;
}

function checkLayout(file: DemFile, layout: Layout, planes: number): void {
  const { width, height, pieceWidth, pieceHeight, offsets, byteCounts, compression } = layout;
  const sizes = [width, height, pieceWidth, pieceHeight, layout.samples, layout.bits];
  const pieces = Math.ceil(width / pieceWidth) * Math.ceil(height / pieceHeight);
  const sane = sizes.every((size) => Number.isInteger(size) && size >= 1 && size <= MAX_SIDE_CELLS);
  if (!sane || width * height > MAX_CELLS || offsets.length !== pieces * planes || byteCounts.length !== offsets.length)
    throw file.damaged(`its header claims ${width} × ${height} cells, which it does not hold`);
  if (compression !== LERC && DECOMPRESSORS[compression] === undefined)
    throw file.refusal(`uses TIFF compression ${compression}, which is not read; ${REWRITE_ADVICE}`);
  // GDAL 3.6 writes these with their bytes in the wrong order, and misreads them itself. Nothing marks such a file.
  if (layout.predictor === 3 && !layout.littleEndian)
    throw file.refusal(
      "is big-endian with the floating-point predictor, which writers disagree on; export it without a predictor",
    );
  if (!canUnpack(layout))
    throw file.refusal(`has ${layout.bits}-bit samples of a kind that is not read; ${REWRITE_ADVICE} -ot Float32`);
  for (let piece = 0; piece < pieces; piece++) {
    if (byteCounts[piece] === 0) continue;
    const unpackedBytes = rowBytes(layout, pieceWidth) * rowsOf(layout, piece);
    const short = compression === UNCOMPRESSED && byteCounts[piece] < unpackedBytes;
    const end = offsets[piece] + (compression === UNCOMPRESSED ? unpackedBytes : byteCounts[piece]);
    if (short || !(offsets[piece] >= 8 && end <= file.bytes)) throw file.damaged("part of its data is absent");
  }
  if (!isReadByRow(layout) && Math.max(rowBytes(layout, pieceWidth), pieceWidth * 4) * pieceHeight > MAX_PIECE_BYTES)
    throw file.refusal(`has blocks of ${pieceWidth} × ${pieceHeight} cells, too large to read; ${REWRITE_ADVICE}`);
}

const isReadByRow = ({ tiled, compression, bits }: Layout): boolean =>
  !tiled && compression === UNCOMPRESSED && bits % 8 === 0;

const rowsOf = ({ tiled, height, pieceHeight }: Layout, piece: number): number =>
  tiled ? pieceHeight : Math.min(pieceHeight, height - piece * pieceHeight);

function firstBand(values: Stored, { samples, alphaSample }: Layout): Stored {
  if (samples === 1) return values;
  return new Float32Array(values.length / samples).map((_, cell) =>
    alphaSample > 0 && values[cell * samples + alphaSample] === 0 ? NaN : values[cell * samples],
  );
}

async function readPiece(file: DemFile, layout: Layout, piece: number): Promise<Stored> {
  const { pieceWidth: width, pieceHeight: height, samples } = layout;
  const rows = rowsOf(layout, piece);
  const stride = rowBytes(layout, width);
  const packed = file.read(layout.offsets[piece], Math.min(layout.byteCounts[piece], 2 * stride * height + 4096));
  if (layout.compression === LERC) {
    const values = await decodeLerc(packed, layout.lercWrapping, { width, height, samples });
    if (values.length < width * rows * samples) throw file.damaged("a block is incomplete");
    return firstBand(values.subarray(0, width * rows * samples), layout);
  }
  const bytes = await DECOMPRESSORS[layout.compression]!(packed, stride * height);
  if (bytes.length < stride * rows) throw file.damaged("a block is incomplete");
  return firstBand(unpackSamples(bytes, layout, width, rows), layout);
}

/** Uncompressed strips can be read from any offset, so even a file of one huge strip is read in small blocks. */
function readRows(file: DemFile, layout: Layout, left: number, top: number, size: [number, number]): Stored {
  const { pieceHeight, offsets, byteCounts } = layout;
  const [width, rows] = [size[0], Math.min(size[1], layout.height - top)];
  const [stride, fileStride] = [rowBytes(layout, width), rowBytes(layout, layout.width)];
  const wanted = rowBytes(layout, Math.min(width, layout.width - left));
  const positionOf = (row: number): number => {
    const strip = Math.floor((top + row) / pieceHeight);
    if (byteCounts[strip] === 0) return NaN;
    return offsets[strip] + ((top + row) % pieceHeight) * fileStride + rowBytes(layout, left);
  };
  const bytes = new Uint8Array(stride * rows);
  file.reading((readInto) => {
    for (let row = 0, run; row < rows; row += run) {
      const position = positionOf(row);
      run = 1;
      while (row + run < rows && positionOf(row + run) === position + run * stride) run++;
      if (position > 0) readInto(bytes.subarray(row * stride, (row + run - 1) * stride + wanted), position);
    }
  });
  return firstBand(unpackSamples(bytes, layout, width, rows), layout);
}

/** The first band of an image. Pieces left out of a sparse file hold `absentValue`, as stored. */
export function tiffBlocks(file: DemFile, image: GeoTIFFImage, scale: ValueScale, absentValue: number): Blocks {
  const layout = readLayout(file, image);
  const { width, height, pieceWidth, pieceHeight, byteCounts } = layout;
  const absent = layout.alphaSample > 0 ? NaN : absentValue;
  const blockWidth = isReadByRow(layout) ? Math.min(width, RAW_BLOCK_WIDTH) : pieceWidth;
  const stripRows = Math.ceil(STRIP_BLOCK_CELLS / blockWidth);
  const stripBlockHeight = isReadByRow(layout) ? stripRows : pieceHeight * Math.ceil(stripRows / pieceHeight);
  const blockHeight = layout.tiled ? pieceHeight : Math.min(height, stripBlockHeight);

  const readTile = async (blockColumn: number, blockRow: number): Promise<Stored | number> => {
    const piece = blockRow * Math.ceil(width / pieceWidth) + blockColumn;
    if (byteCounts[piece] === 0) return absent;
    const values = await readPiece(file, layout, piece);
    // A tile can be much larger than its image, and the rest should not fill the cache.
    const used = (height - blockRow * pieceHeight) * pieceWidth;
    return used < values.length ? values.slice(0, used) : values;
  };
  const readStrips = async (blockColumn: number, blockRow: number): Promise<Stored> => {
    const top = blockRow * blockHeight;
    const bottom = Math.min(height, top + blockHeight);
    let values = isReadByRow(layout)
      ? readRows(file, layout, blockColumn * blockWidth, top, [blockWidth, blockHeight])
      : new Float32Array(blockWidth * (bottom - top));
    for (let strip = Math.floor(top / pieceHeight); strip * pieceHeight < bottom; strip++) {
      const start = (strip * pieceHeight - top) * blockWidth;
      if (byteCounts[strip] === 0) {
        if (!(values instanceof Float32Array)) values = new Float32Array(values);
        values.fill(absent, Math.max(0, start), start + pieceHeight * blockWidth);
      } else if (!isReadByRow(layout)) values.set(await readPiece(file, layout, strip), start);
    }
    return values;
  };
  const readBlock = layout.tiled ? readTile : readStrips;
  const read: Blocks["read"] = (column, row) => file.decoding(() => readBlock(column, row));
  return { width, height, blockWidth, blockHeight, scale, read };
}
