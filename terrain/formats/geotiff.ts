import { GeoTIFF, type GeoTIFFImage } from "geotiff";
import type { CacheOptions } from "../cache-folder.js";
import { readCells } from "./block-cache.js";
import type { GeoKeys } from "./crs.js";
import { type DemFile, NotHeights } from "./dem-file.js";
import {
  fileCaveat,
  METRES_PER_UNIT,
  type Blocks,
  type Raster,
  type SourceSettings,
  type ValueScale,
} from "./raster.js";
import { surfaceModelByName } from "./surface-model.js";
import { tagValues, tiffBlocks } from "./tiff-blocks.js";
import { placeImage, readHeightUnit } from "./tiff-place.js";

// The geotiff package reads the directories, keys and metadata. It misreads the cells of some ordinary files
// (big-endian with a predictor, sparse, LERC with gaps), so tiff-blocks.ts reads the cells of every file.

const MAX_HEADER_BYTES = 2 ** 26;
const MAX_IMAGES = 40;
const [REDUCED, MASK] = [1, 4];
const [RGB, PALETTE] = [2, 3];
/** How the rasters that radarzone writes describe themselves. A study's results may be saved among its DEMs. */
const OWN_RESULT = /^(I\/N in dB|Highest EIRP toward the radar|The radar with the highest I\/N)/;
const UNSCALED: ValueScale = { nodata: [], metresPerCount: 1, offsetM: 0 };

async function readImages(file: DemFile): Promise<GeoTIFFImage[]> {
  let budgetBytes = MAX_HEADER_BYTES;
  const fetchOne = ({ offset, length }: { offset: number; length: number }): ArrayBuffer => {
    budgetBytes -= length;
    if (budgetBytes < 0 || offset >= file.bytes) throw file.damaged("its header points past its end");
    return file.read(offset, length).buffer;
  };
  const source = { fetch: (slices: { offset: number; length: number }[]) => Promise.resolve(slices.map(fetchOne)) };
  const tiff = await GeoTIFF.fromSource(source as Parameters<typeof GeoTIFF.fromSource>[0]);
  // Tags that geotiff defers are later read as little-endian, whatever the file is.
  tiff.parser.eager = true;
  const images = [await tiff.getImage(0)];
  while (images.length < MAX_IMAGES && images.at(-1)!.fileDirectory.nextIFDByteOffset !== 0)
    images.push(await tiff.getImage(images.length));
  return images;
}

function withMask(blocks: Blocks, mask: Blocks): Blocks {
  const { blockWidth: width, blockHeight: height } = blocks;
  const read = async (blockColumn: number, blockRow: number): Promise<Float32Array> => {
    const values = await blocks.read(blockColumn, blockRow);
    const shown = new Float32Array(width * height);
    await readCells(mask, { left: blockColumn * width, top: blockRow * height, width, height }, shown);
    return shown.map((flag, i) => (flag > 0 ? (typeof values === "number" ? values : values[i]) : NaN));
  };
  return { ...blocks, read };
}

function unitName(metresPerUnit: number): string {
  const named = Object.entries(METRES_PER_UNIT).find(([, size]) => Math.abs(size - metresPerUnit) < 1e-9);
  return named?.[0] ?? `${metresPerUnit} m`;
}

/** What the original of a converted file says, and the GeoTIFF may not. */
interface Original {
  crs?: string;
  unitName?: string;
}

async function describe(
  file: DemFile,
  settings: SourceSettings,
  options: CacheOptions,
  original: Original,
): Promise<Raster> {
  const [image, ...others] = await readImages(file);
  const tag = (name: string, of: GeoTIFFImage = image): number => tagValues(of, name)[0] ?? 0;
  const isRgb = tag("PhotometricInterpretation") === RGB;
  if (tag("SamplesPerPixel") >= 3 && (tag("BitsPerSample") <= 8 || isRgb))
    throw new NotHeights(
      `${file.name} is a colour picture, not a grid of heights; use the DEM from which it was drawn`,
    );
  if (OWN_RESULT.test((await image.fileDirectory.loadValue("ImageDescription")) ?? ""))
    throw new NotHeights(`${file.name} is a result of radarzone, not a grid of heights`);
  // Called only for its checks, so that a broken layout is reported before any fault in the CRS.
  tiffBlocks(file, image, UNSCALED, 0);
  const keys = (image.getGeoKeys() ?? {}) as GeoKeys;
  const { grid, crs } = await placeImage(file, image, keys, { given: settings.crs, original: original.crs }, options);
  const band = ((await image.getGDALMetadata(0)) ?? {}) as Partial<Record<string, string>>;
  const named = band.UNITTYPE?.trim() ?? original.unitName ?? "";
  const unit = await readHeightUnit(file, { keys, crs, unitName: named }, settings, options);
  const declared = image.fileDirectory.getValue("GDAL_NODATA");
  const nodata = declared === undefined ? undefined : Number.parseFloat(declared);
  const scale: ValueScale = {
    nodata: [nodata ?? NaN, settings.nodata ?? NaN],
    metresPerCount: Number(band.SCALE ?? 1) * unit.metresPerUnit,
    offsetM: Number(band.OFFSET ?? 0) * unit.metresPerUnit,
  };
  if (!Number.isFinite(scale.metresPerCount + scale.offsetM)) throw file.damaged("its scale or offset is no number");
  const caveats = [...unit.caveats];
  if (tag("BitsPerSample") <= 8 && band.SCALE === undefined)
    caveats.push(
      fileCaveat(
        "terrain-8-bit",
        `${file.name} has 8-bit values, as a shaded picture does. They were read as heights; check them.`,
      ),
    );
  if (crs.datumUnknown)
    caveats.push(
      fileCaveat(
        "terrain-datum-unknown",
        `${file.name} has a datum with no known shift to WGS 84, so it may lie hundreds of metres out of place.`,
      ),
    );

  const blocksOf = (level: GeoTIFFImage): Blocks => {
    const blocks = tiffBlocks(file, level, scale, nodata ?? 0);
    const mask = others.find((other) => tag("NewSubfileType", other) & MASK && other.getWidth() === level.getWidth());
    return mask === undefined ? blocks : withMask(blocks, tiffBlocks(file, mask, UNSCALED, 0));
  };
  let overviews: Promise<Blocks[]> | undefined;
  return {
    file,
    format: "GeoTIFF",
    grid,
    blocks: blocksOf(image),
    overviews: () =>
      (overviews ??= file.decoding(() =>
        others.filter((other) => tag("NewSubfileType", other) === REDUCED).map(blocksOf),
      )),
    heightUnit: unitName(unit.metresPerUnit),
    surfaceModel: settings.surfaceModel ?? surfaceModelByName(file.name) ?? false,
    ellipsoidal: unit.ellipsoidal,
    paletted: tag("PhotometricInterpretation") === PALETTE,
    caveats,
  };
}

export function openGeoTiff(
  file: DemFile,
  settings: SourceSettings,
  options: CacheOptions,
  original: Original = {},
): Promise<Raster> {
  return file.decoding(() => describe(file, settings, options, original));
}
