import type { LonLat } from "../geodesy.js";

export type GeoKeys = Record<string, number | string | ArrayLike<number> | undefined>;

export interface Crs {
  name: string;
  /** Absent when the file's coordinates are longitude and latitude on WGS 84. Both give NaN off the map. */
  projection?: {
    toLonLat(x: number, y: number): LonLat;
    fromLonLat(longitude: number, latitude: number): readonly [number, number];
    /** 360° in the file's units, if those are angles. */
    fullCircle?: number;
  };
  inFeet?: boolean;
  /** Set when the datum is not known to be WGS 84 and nothing relates the two. */
  datumUnknown?: boolean;
}

export const WGS84: Crs = { name: "EPSG:4326" };
export const USER_DEFINED = 32767;

// WGS 84, NAD83, NAD83(CSRS), NAD83(2011), ETRS89, GDA94, GDA2020, NZGD2000, JGD2000, JGD2011, SIRGAS 2000: within 2 m.
const LIKE_WGS84 = [4326, 4979, 4269, 4617, 6318, 4258, 4283, 7844, 4167, 4612, 6668, 4674];
const DEGREE_UNITS = [undefined, 9102, 9122];
const MODEL_PROJECTED = 1;
const MODEL_GEOGRAPHIC = 2;

/** An EPSG code, unless the key is absent or says "user-defined". */
export const givenCode = (value: GeoKeys[string]): number | undefined =>
  typeof value === "number" && value > 0 && value !== USER_DEFINED ? value : undefined;

/** A CRS that we cannot apply. The message says why. */
export class CrsError extends Error {}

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
