import type { GeoTIFFImage } from "geotiff";
import type { CacheOptions } from "../cache-folder.js";
import type { Caveat } from "../caveat.js";
import type { KeyTags } from "../gdal/proj.js";
import { commonCrsOfKeys, hasEsriCitation } from "./common-crs.js";
import { type Crs, CrsError, type Extent, type GeoKeys, givenCode, type Vertical } from "./crs.js";
import { type DemFile, Unplaced } from "./dem-file.js";
import { extentOf } from "./fitted-projection.js";
import { type Affine, isOnEarth, makeGrid } from "./grid.js";
import { fileCaveat, type Grid, METRES_PER_UNIT, type SourceSettings } from "./raster.js";
import { readCrs, verticalOf } from "./read-crs.js";
import { tagValues } from "./tiff-blocks.js";

const PIXEL_IS_POINT = 2;
const FIRST_VERTICAL_KEY = 4096;
/** The keys of which a CRS needs at least one. Without any, GDAL would assume WGS 84. */
const DATUM_KEYS = ["ProjectedCSType", "GeographicType", "GeogGeodeticDatum", "GeogEllipsoid", "GeogSemiMajorAxis"];

function readAffine(image: GeoTIFFImage, keys: GeoKeys): Affine | undefined {
  const [matrix, scale, tie] = ["ModelTransformation", "ModelPixelScale", "ModelTiepoint"].map((tag) =>
    tagValues(image, tag),
  );
  let origin: Affine;
  if (scale.length >= 2 && tie.length >= 6 && scale[0] !== 0 && scale[1] !== 0) {
    // As GDAL does, rows run south even where a writer gave their scale a minus sign.
    const rowStep = -Math.abs(scale[1]);
    origin = [tie[3] - tie[0] * scale[0], scale[0], 0, tie[4] - tie[1] * rowStep, 0, rowStep];
  } else if (matrix.length === 16) origin = [matrix[3], matrix[0], matrix[1], matrix[7], matrix[4], matrix[5]];
  else return undefined;
  const [a, b, c, d, e, f] = origin;
  const shift = keys.GTRasterTypeGeoKey === PIXEL_IS_POINT ? 0 : 0.5;
  return [a + shift * (b + c), b, c, d + shift * (e + f), e, f];
}

/** A rectangle round an image, with room for the cells that are asked for just outside it. */
function extentAround(image: GeoTIFFImage, [a, b, c, d, e, f]: Affine): Extent {
  const corners = [-5, image.getWidth() + 4].flatMap((column) =>
    [-5, image.getHeight() + 4].map((row) => [a + b * column + c * row, d + e * column + f * row]),
  );
  return extentOf(corners, 0.01);
}

/** The keys of the horizontal CRS, as they are stored. */
function keyTags(image: GeoTIFFImage): KeyTags {
  const stored = Array.from(tagValues(image, "GeoKeyDirectory"));
  const entries = stored.slice(4, 4 + 4 * stored[3]).filter((_, i) => stored[4 + i - (i % 4)] < FIRST_VERTICAL_KEY);
  return {
    directory: [...stored.slice(0, 3), entries.length / 4, ...entries],
    doubles: Array.from(tagValues(image, "GeoDoubleParams")),
    text: image.fileDirectory.getValue("GeoAsciiParams") ?? "",
  };
}

/** `stated.given` is the study's CRS for the file, and `stated.original` that of the file from which it was converted. */
export async function placeImage(
  file: DemFile,
  image: GeoTIFFImage,
  keys: GeoKeys,
  stated: { given?: string; original?: string },
  options: CacheOptions,
): Promise<{ grid: Grid; crs: Crs }> {
  const affine = readAffine(image, keys);
  if (affine === undefined) throw new Unplaced(`${file.name} does not say where it lies; give its world file with it`);
  const advice = `give its CRS in the study, as { "path": ${JSON.stringify(file.name)}, "crs": "EPSG:…" } in terrain.sources (or --crs for terrain info)`;
  const text = stated.given ?? stated.original;
  const hasKeys = DATUM_KEYS.some((name) => givenCode(keys[`${name}GeoKey`])) || hasEsriCitation(keys);
  let crs = text === undefined ? commonCrsOfKeys(keys) : undefined;
  try {
    if (text !== undefined || hasKeys)
      crs ??= await readCrs(text ?? keyTags(image), extentAround(image, affine), options);
  } catch (error) {
    if (!(error instanceof CrsError)) throw error;
    throw file.refusal(`cannot be placed: ${error.message}; ${advice}, or reproject it with gdalwarp -t_srs EPSG:4326`);
  }
  if (crs === undefined)
    throw new Unplaced(
      `${file.name} has no coordinate reference system (CRS); ${advice}, or give its .prj file with it`,
    );
  if (crs.ambiguous && stated.given === undefined)
    throw file.refusal(
      `is in ${crs.name}, which different programs place many kilometres apart; reproject it with the program that wrote it. Or, to have it placed as GDAL 3.8 does, ${advice}`,
    );
  const grid = makeGrid(image.getWidth(), image.getHeight(), affine, crs);
  if (!isOnEarth(grid))
    throw file.refusal(`starts at (${affine[0]}, ${affine[3]}) and does not fit on Earth in ${crs.name}; ${advice}`);
  return { grid, crs };
}

// EGM96, EGM2008 and NAVD88 heights.
const COMMON_METRIC_HEIGHTS = [5773, 3855, 5703];
/** Metres in each of EPSG's units that heights are given in. */
const UNIT_CODES: Partial<Record<number, number>> = {
  1025: 0.001,
  1033: 0.01,
  9001: 1,
  9002: METRES_PER_UNIT.foot,
  9003: METRES_PER_UNIT["us-foot"],
  9005: 0.3047972654,
  9014: 1.8288,
  9036: 1000,
  9095: 0.3048007491,
};

const UNIT_NAMES: [RegExp, number][] = [
  [/^(m|met(re|er)s?)$/i, 1],
  [/^(us[ _-]?(survey[ _-]?)?(ft|foot|feet)|(ft|foot|feet)[ _-]?us)$/i, METRES_PER_UNIT["us-foot"]],
  [/^(ft|(international[ _])?(foot|feet))$/i, METRES_PER_UNIT.foot],
  [/^(dm|decimet(re|er)s?)$/i, 0.1],
  [/^(cm|centimet(re|er)s?)$/i, 0.01],
  [/^(mm|millimet(re|er)s?)$/i, 0.001],
  [/^(km|kilomet(re|er)s?)$/i, 1000],
];

async function declaredVertical(keys: GeoKeys, crs: Crs, options: CacheOptions): Promise<Vertical> {
  const system = givenCode(keys.VerticalCSTypeGeoKey);
  let vertical: Vertical;
  if (system === undefined) vertical = crs;
  else if (COMMON_METRIC_HEIGHTS.includes(system)) vertical = { metresPerUnit: 1 };
  // These are GeoTIFF 1.0's codes for ellipsoids.
  else if (system >= 5001 && system <= 5033) vertical = { ellipsoidal: true };
  else vertical = await verticalOf(system, options);
  const unit = UNIT_CODES[Number(keys.VerticalUnitsGeoKey)];
  return {
    metresPerUnit: unit === undefined ? vertical.metresPerUnit : unit * Math.sign(vertical.metresPerUnit ?? 1),
    ellipsoidal: vertical.ellipsoidal || /ellipsoid/i.test(JSON.stringify(keys.VerticalCitationGeoKey ?? "")),
  };
}

/** Metres of height per unit of the file: negative if it holds depths. */
export async function readHeightUnit(
  file: DemFile,
  described: { keys: GeoKeys; unitName: string; crs: Crs },
  settings: SourceSettings,
  options: CacheOptions,
): Promise<Vertical & { metresPerUnit: number; caveats: Caveat[] }> {
  const { keys, crs } = described;
  const unitCode = givenCode(keys.VerticalUnitsGeoKey);
  const unitName = described.unitName || (unitCode && !(unitCode in UNIT_CODES) ? `EPSG:${unitCode}` : "");
  const caveats: Caveat[] = [];
  const { metresPerUnit: declared, ellipsoidal } = await declaredVertical(keys, crs, options);
  if (ellipsoidal)
    caveats.push(
      fileCaveat(
        "terrain-ellipsoidal",
        `${file.name} says that its heights are above the ellipsoid. They were taken as above the sea, which can differ by 100 m.`,
      ),
    );
  if (settings.heightUnit !== undefined)
    return { metresPerUnit: METRES_PER_UNIT[settings.heightUnit] * Math.sign(declared ?? 1), ellipsoidal, caveats };
  const named = UNIT_NAMES.find(([pattern]) => pattern.test(unitName))?.[1];
  const advice = `give "heightUnit" beside its "path" in terrain.sources`;
  if (declared !== undefined && named !== undefined && Math.abs(Math.abs(declared) / named - 1) > 1e-4)
    throw file.refusal(`gives its heights in "${unitName}", but its vertical CRS has another unit; ${advice}`);
  if (declared === undefined && named === undefined && (crs.inFeet || unitName !== "")) {
    const doubt = unitName === "" ? "is mapped in feet and names no unit of height" : `has the unit "${unitName}"`;
    caveats.push(
      fileCaveat(
        "terrain-unit-assumed",
        `${file.name} ${doubt}. Metres were assumed; if that is wrong, set its "Height unit".`,
      ),
    );
  }
  return { metresPerUnit: declared ?? named ?? 1, ellipsoidal, caveats };
}
