import type { GeoTIFFImage } from "geotiff";
import type { Caveat } from "../caveat.js";
import { type Crs, CrsError, type GeoKeys, givenCode } from "./crs.js";
import type { DemFile } from "./dem-file.js";
import { type Affine, isOnEarth, makeGrid } from "./grid.js";
import { fileCaveat, type Grid, METRES_PER_UNIT, type SourceSettings } from "./raster.js";
import { crsFromGeoKeys, crsFromText } from "./read-crs.js";
import { tagValues } from "./tiff-blocks.js";

const PIXEL_IS_POINT = 2;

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

export async function placeImage(
  file: DemFile,
  image: GeoTIFFImage,
  keys: GeoKeys,
  settings: SourceSettings,
): Promise<{ grid: Grid; crs: Crs }> {
  const affine = readAffine(image, keys);
  if (affine === undefined)
    throw file.refusal("does not say where it lies; if it has a world file, join the two with gdal_translate");
  const advice = `give its CRS in the study, as { "path": ${JSON.stringify(file.name)}, "crs": "EPSG:…" } in terrain.sources (or --crs for terrain info)`;
  let crs: Crs | undefined;
  try {
    crs = settings.crs === undefined ? await crsFromGeoKeys(keys) : await crsFromText(settings.crs);
  } catch (error) {
    if (!(error instanceof CrsError)) throw error;
    throw file.refusal(`cannot be placed: ${error.message}; ${advice}, or reproject it with gdalwarp -t_srs EPSG:4326`);
  }
  if (crs === undefined) throw file.refusal(`has no coordinate reference system (CRS); ${advice}`);
  const grid = makeGrid(image.getWidth(), image.getHeight(), affine, crs);
  if (!isOnEarth(grid))
    throw file.refusal(`starts at (${affine[0]}, ${affine[3]}) and does not fit on Earth in ${crs.name}; ${advice}`);
  return { grid, crs };
}

// Heights above the WGS 84 ellipsoid, ETRS89's, NAD83's, and GeoTIFF 1.0's codes for ellipsoids.
const isEllipsoidal = (code: number): boolean => [4979, 4937, 6319].includes(code) || (code >= 5001 && code <= 5033);
// EGM96, EGM2008 and NAVD88 heights.
const COMMON_METRIC_HEIGHTS = [5773, 3855, 5703];

const UNIT_NAMES: [RegExp, number][] = [
  [/^(m|met(re|er)s?)$/i, 1],
  [/^(us[ _-]?(survey[ _-]?)?(ft|foot|feet)|(ft|foot|feet)[ _-]?us)$/i, METRES_PER_UNIT["us-foot"]],
  [/^(ft|(international[ _])?(foot|feet))$/i, METRES_PER_UNIT.foot],
  [/^(dm|decimet(re|er)s?)$/i, 0.1],
  [/^(cm|centimet(re|er)s?)$/i, 0.01],
  [/^(mm|millimet(re|er)s?)$/i, 0.001],
  [/^(km|kilomet(re|er)s?)$/i, 1000],
];

async function declaredUnit(keys: GeoKeys): Promise<number | undefined> {
  const [system, unit] = [keys.VerticalCSTypeGeoKey, keys.VerticalUnitsGeoKey].map(givenCode);
  const lookUp = async (asked: GeoKeys): Promise<number | undefined> =>
    (await import("./geokeys.js")).verticalScale(asked);
  let ofSystem: number | undefined;
  if (system !== undefined)
    ofSystem = COMMON_METRIC_HEIGHTS.includes(system) ? 1 : await lookUp({ VerticalCSTypeGeoKey: system });
  if (unit === undefined) return ofSystem;
  const ofUnit = unit === 9001 ? 1 : await lookUp({ VerticalUnitsGeoKey: unit });
  return ofUnit === undefined ? ofSystem : ofUnit * Math.sign(ofSystem ?? 1);
}

/** Metres of height per unit of the file: negative if it holds depths. */
export async function readHeightUnit(
  file: DemFile,
  described: { keys: GeoKeys; unitName: string; crs: Crs },
  settings: SourceSettings,
): Promise<{ metresPerUnit: number; caveats: Caveat[] }> {
  const { keys, unitName, crs } = described;
  const caveats: Caveat[] = [];
  if (isEllipsoidal(Number(keys.VerticalCSTypeGeoKey)))
    caveats.push(
      fileCaveat(
        "terrain-ellipsoidal",
        `${file.name} says that its heights are above the ellipsoid. They were taken as above the sea, which can differ by 100 m.`,
      ),
    );
  const declared = await declaredUnit(keys);
  if (settings.heightUnit !== undefined)
    return { metresPerUnit: METRES_PER_UNIT[settings.heightUnit] * Math.sign(declared ?? 1), caveats };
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
  return { metresPerUnit: declared ?? named ?? 1, caveats };
}
