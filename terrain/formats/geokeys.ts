import { createRequire } from "node:module";
import { CrsError, givenCode, USER_DEFINED, type Crs, type GeoKeys } from "./crs.js";
import { lookUpEpsg } from "./epsg.js";
import { crsFromDefinition } from "./projection.js";

interface Conversion {
  proj4: string;
  conversionParameters: { x: number; z: number };
  errors: Record<string, unknown>;
}

/** EPSG's units, ellipsoids, meridians and named conversions. Loaded only for a file that needs them. */
function convert(keys: GeoKeys): Conversion {
  const library = createRequire(import.meta.url)("geotiff-geokeys-to-proj4") as { toProj4(keys: GeoKeys): Conversion };
  return library.toProj4(keys);
}

function convertKnown(keys: GeoKeys): Conversion {
  const conversion = convert(keys);
  const [unknown] = Object.values(conversion.errors);
  if (unknown !== undefined) throw new CrsError(`its key ${JSON.stringify(unknown)} is not known`);
  return conversion;
}

/** Metres per unit of a vertical CRS, negative if it measures depth; undefined if it is not known. */
export function verticalScale(keys: GeoKeys): number | undefined {
  const { conversionParameters, errors } = convert(keys);
  return Object.keys(errors).length > 0 ? undefined : conversionParameters.z;
}

function metresPerUnit({ ProjLinearUnitsGeoKey: unit, ProjLinearUnitSizeGeoKey: size }: GeoKeys): number | undefined {
  if (unit === USER_DEFINED && typeof size === "number") return size;
  if (givenCode(unit) === undefined) return undefined;
  return unit === 9001 ? 1 : convertKnown({ VerticalUnitsGeoKey: unit }).conversionParameters.z;
}

/** The file's own datum shift replaces the usual one. */
function withOwnShift(definition: string, { GeogTOWGS84GeoKey: shift }: GeoKeys): string {
  if (typeof shift !== "object") return definition;
  return `${definition.replace(/\+datum=EPSG\S+|\+towgs84=\S+/g, "")} +towgs84=${Array.from(shift).join()}`;
}

export function crsFromEpsg(code: number, keys: GeoKeys = {}): Crs {
  const { definition, degreesPerUnit } = lookUpEpsg(code);
  const unit = metresPerUnit(keys);
  const scaled =
    unit === undefined ? definition : `${definition.replace(/\+(units|to_meter)=\S+/g, "")} +to_meter=${unit}`;
  return crsFromDefinition(`EPSG:${code}`, withOwnShift(scaled, keys), degreesPerUnit);
}

function datumOf(keys: GeoKeys): { terms: string; degreesPerUnit: number } {
  // EPSG numbers its older datums 2000 above their geographic CRSs.
  const datum = givenCode(keys.GeogGeodeticDatumGeoKey) ?? 0;
  const ofDatum = datum > 6100 && datum < 6800 && !keys.GeogPrimeMeridianLongGeoKey ? datum - 2000 : undefined;
  const code = givenCode(keys.GeographicTypeGeoKey) ?? ofDatum;
  const geodetic = Object.entries(keys).filter(([name]) => /^Geog(?!raphic|TOWGS)/.test(name));
  const angular = givenCode(keys.GeogAngularUnitsGeoKey);
  const entry = code === undefined ? undefined : lookUpEpsg(code);
  const definition = entry?.definition ?? convertKnown(Object.fromEntries(geodetic)).proj4;
  if (!/\+(a|ellps|datum|R)=/.test(definition)) throw new CrsError("it names no datum or ellipsoid");
  const terms = definition.match(/\+(ellps|datum|a|b|rf|R|towgs84|pm)=\S+/g)!.join(" ");
  const unit = angular && convertKnown({ GeogAngularUnitsGeoKey: angular }).conversionParameters.x;
  return { terms: withOwnShift(terms, keys), degreesPerUnit: unit ?? entry?.degreesPerUnit ?? 1 };
}

/** By ProjCoordTransGeoKey. Writers differ over which of several keys holds an origin, so any is taken. */
function methodOf(keys: GeoKeys, unitM: number): string {
  const value = (...names: string[]): number | undefined =>
    names.map((name) => keys[`Proj${name}GeoKey`]).find((given) => typeof given === "number");
  const latitude = value("NatOriginLat", "FalseOriginLat", "CenterLat") ?? 0;
  const longitude = value("StraightVertPoleLong", "NatOriginLong", "FalseOriginLong", "CenterLong") ?? 0;
  const scale = `+k_0=${value("ScaleAtNatOrigin", "ScaleAtCenter") ?? 1}`;
  const [first, second, azimuth] = [value("StdParallel1"), value("StdParallel2"), value("AzimuthAngle") ?? 90];
  const origin = `+lat_0=${latitude} +lon_0=${longitude}`;
  const parallels = `${origin} +lat_1=${first ?? latitude} +lat_2=${second ?? first ?? latitude}`;
  const oblique = `+lat_0=${latitude} +lonc=${longitude} +alpha=${azimuth} +gamma=${value("RectifiedGridAngle") ?? azimuth} ${scale}`;
  const methods: Partial<Record<number, string>> = {
    1: `tmerc ${origin} ${scale}`,
    3: `omerc ${oblique} +no_uoff`,
    7: `merc +lon_0=${longitude} ${first || latitude ? `+lat_ts=${first || latitude}` : scale}`,
    8: `lcc ${parallels}`,
    9: `lcc ${origin} +lat_1=${latitude} ${scale}`,
    10: `laea ${origin}`,
    11: `aea ${parallels}`,
    12: `aeqd ${origin}`,
    13: `eqdc ${parallels}`,
    14: `stere ${origin} ${scale}`,
    15: `stere +lat_0=${latitude < 0 ? -90 : 90} +lon_0=${longitude} ${Math.abs(latitude) < 90 ? `+lat_ts=${latitude}` : scale}`,
    16: `sterea ${origin} ${scale}`,
    18: `cass ${origin}`,
    22: `poly ${origin}`,
    24: `sinu +lon_0=${longitude}`,
    26: `nzmg ${origin}`,
    27: `tmerc ${origin} ${scale} +axis=wsu`,
    28: `cea +lon_0=${longitude} +lat_ts=${first ?? 0}`,
    9815: azimuth === 90 ? `somerc ${origin} ${scale}` : `omerc ${oblique}`,
  };
  const method = methods[keys.ProjCoordTransGeoKey as number];
  if (method === undefined) throw new CrsError("its projection is not one that can be applied");
  const east = (value("FalseEasting", "FalseOriginEasting", "CenterEasting") ?? 0) * unitM;
  const north = (value("FalseNorthing", "FalseOriginNorthing", "CenterNorthing") ?? 0) * unitM;
  return `+proj=${method} +x_0=${east} +y_0=${north}`;
}

function namedConversion(code: GeoKeys[string]): string {
  const definition = convertKnown({ ProjectionGeoKey: code }).proj4.replace(/\+(no_defs|to_meter|axis)\S*/g, "");
  // geotiff-geokeys-to-proj4 misplaces some projections, so only these methods are accepted from it.
  if (!/\+proj=(tmerc|utm|aea|laea)|\+proj=lcc.*lat_2/.test(definition))
    throw new CrsError("its projection is not one that can be applied");
  return definition;
}

/** A CRS that the file spells out, in whole or in part. */
export function crsFromParameters(keys: GeoKeys, projected: boolean): Crs {
  const { terms, degreesPerUnit } = datumOf(keys);
  if (!projected) {
    const code = givenCode(keys.GeographicTypeGeoKey);
    const definition = `+proj=longlat ${terms}`;
    return crsFromDefinition(code === undefined ? definition : `EPSG:${code}`, definition, degreesPerUnit);
  }
  // Some writers give a projection's angles in the file's angular unit, and others in degrees regardless.
  if (Math.abs(degreesPerUnit - 1) > 1e-9) throw new CrsError("its projection's angles are not in degrees");
  const unitM = metresPerUnit(keys) ?? 1;
  const method = givenCode(keys.ProjCoordTransGeoKey) ? methodOf(keys, unitM) : namedConversion(keys.ProjectionGeoKey);
  const definition = `${method.trim()} ${terms} +to_meter=${unitM}`;
  return crsFromDefinition(definition, definition);
}
