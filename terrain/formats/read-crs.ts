import { type Crs, type GeoKeys, givenCode } from "./crs.js";

// WGS 84, NAD83, NAD83(CSRS), NAD83(2011), ETRS89, GDA94, GDA2020, NZGD2000, JGD2000, JGD2011, SIRGAS 2000: within 2 m.
const LIKE_WGS84 = [4326, 4979, 4269, 4617, 6318, 4258, 4283, 7844, 4167, 4612, 6668, 4674];
const DEGREE_UNITS = [undefined, 9102, 9122];
const MODEL_PROJECTED = 1;
const MODEL_GEOGRAPHIC = 2;

/** From a study's `crs`: an EPSG code, a PROJ string or WKT. */
export async function crsFromText(text: string): Promise<Crs> {
  const epsg = /^\s*(?:EPSG:\s*)?(\d+)\s*$/i.exec(text);
  if (epsg === null) {
    const { crsFromDefinition } = await import("./projection.js");
    return crsFromDefinition(text.trim(), text.trim());
  }
  const number = Number(epsg[1]);
  if (LIKE_WGS84.includes(number)) return { name: `EPSG:${number}` };
  const { crsFromEpsg } = await import("./geokeys.js");
  return crsFromEpsg(number);
}

/** From a GeoTIFF's keys; undefined if they name none. proj4 and the EPSG tables load only when needed. */
export async function crsFromGeoKeys(keys: GeoKeys): Promise<Crs | undefined> {
  const model = keys.GTModelTypeGeoKey;
  const geographic = givenCode(keys.GeographicTypeGeoKey);
  const projected = model === MODEL_GEOGRAPHIC ? undefined : givenCode(keys.ProjectedCSTypeGeoKey);
  const hasMethod =
    model !== MODEL_GEOGRAPHIC && (givenCode(keys.ProjCoordTransGeoKey) ?? givenCode(keys.ProjectionGeoKey));
  const hasDatum = geographic ?? givenCode(keys.GeogGeodeticDatumGeoKey) ?? givenCode(keys.GeogEllipsoidGeoKey);
  if (projected === undefined && !hasMethod) {
    if (model === MODEL_PROJECTED || !(hasDatum ?? keys.GeogSemiMajorAxisGeoKey)) return undefined;
    const known = geographic ?? (keys.GeogGeodeticDatumGeoKey === 6326 ? 4326 : 0);
    const inDegrees = DEGREE_UNITS.includes(keys.GeogAngularUnitsGeoKey as number | undefined);
    if (LIKE_WGS84.includes(known) && inDegrees) return { name: `EPSG:${known}` };
  }
  const { crsFromEpsg, crsFromParameters } = await import("./geokeys.js");
  if (projected !== undefined && !hasMethod) return crsFromEpsg(projected, keys);
  return crsFromParameters(keys, Boolean(hasMethod));
}
