import { createRequire } from "node:module";
import type Proj4 from "proj4";
import { type Crs, type GeoKeys, givenCode, type Projection } from "./crs.js";

// The CRSs that most DEMs have are applied without PROJ, which is slow to start. All are within about 2 m of WGS 84.

// WGS 84, NAD83, NAD83(CSRS), NAD83(2011), ETRS89, GDA94, GDA2020, NZGD2000, JGD2000, JGD2011 and SIRGAS 2000.
const LIKE_WGS84 = [4326, 4269, 4617, 6318, 4258, 4283, 7844, 4167, 4612, 6668, 4674];

const UTM_SERIES: [firstCode: number, firstZone: number, lastZone: number, south: boolean][] = [
  [32601, 1, 60, false], // WGS 84
  [32701, 1, 60, true],
  [25828, 28, 37, false], // ETRS89
  [26901, 1, 23, false], // NAD83
  [6330, 1, 19, false], // NAD83(2011)
  [28348, 48, 58, true], // GDA94
  [7846, 46, 59, true], // GDA2020
  [31977, 17, 25, true], // SIRGAS 2000
];

function utm(zone: number, south: boolean): Projection {
  // `require` loads proj4's single bundle, which is faster than importing its hundred modules.
  const proj4 = createRequire(import.meta.url)("proj4") as typeof Proj4;
  const converter = proj4(`+proj=utm +zone=${zone} ${south ? "+south" : ""} +datum=WGS84`, "WGS84");
  const convert = (way: "forward" | "inverse", point: number[]): [number, number] => {
    const [x, y] = point.every(Number.isFinite) ? converter[way](point) : point;
    return Number.isFinite(x + y) ? [x, y] : [NaN, NaN];
  };
  return { toLonLat: (...point) => convert("forward", point), fromLonLat: (...place) => convert("inverse", place) };
}

export function commonCrs(code: number): Crs | undefined {
  const name = `EPSG:${code}`;
  if (LIKE_WGS84.includes(code)) return { name };
  for (const [firstCode, firstZone, lastZone, south] of UTM_SERIES) {
    const zone = firstZone + code - firstCode;
    if (zone >= firstZone && zone <= lastZone) return { name, projection: utm(zone, south) };
  }
  return undefined;
}

const [MODEL_PROJECTED, MODEL_GEOGRAPHIC] = [1, 2];
const WGS84_DATUM = 6326;

/** Keys that only repeat what a common CRS's code says, and the values with which they do so. */
const PLAIN_KEYS: Partial<Record<string, number[]>> = {
  GeographicTypeGeoKey: LIKE_WGS84,
  GeogGeodeticDatumGeoKey: LIKE_WGS84.filter((code) => code < 5000).map((code) => code + 2000),
  GeogEllipsoidGeoKey: [7030, 7019],
  GeogSemiMajorAxisGeoKey: [6_378_137],
  GeogSemiMinorAxisGeoKey: [6_356_752.314],
  GeogInvFlatteningGeoKey: [298.257],
  GeogPrimeMeridianGeoKey: [8901],
  GeogPrimeMeridianLongGeoKey: [0],
  GeogAngularUnitsGeoKey: [9102, 9122],
  GeogAngularUnitSizeGeoKey: [Math.PI / 180],
  GeogLinearUnitsGeoKey: [9001],
  GeogTOWGS84GeoKey: [0],
  ProjLinearUnitsGeoKey: [9001],
};

/** ArcGIS writes a CRS that the keys cannot express into a citation, which then overrules them. */
export const hasEsriCitation = (keys: GeoKeys): boolean =>
  Object.values(keys).some((value) => typeof value === "string" && value.includes("ESRI PE String"));

/** The common CRS that a GeoTIFF's keys name, if none of them says anything more. */
export function commonCrsOfKeys(keys: GeoKeys): Crs | undefined {
  const { GTModelTypeGeoKey: model, ProjectedCSTypeGeoKey: projected, ...others } = keys;
  const isPlain = Object.entries(others).every(([key, value]) => {
    if (typeof value === "string" || !/^(Geog|Proj)/.test(key)) return true;
    if (key === "GeographicTypeGeoKey" && givenCode(value) === undefined) return true;
    const numbers = typeof value === "number" ? [value] : Array.from(value ?? []);
    return numbers.every((number) => PLAIN_KEYS[key]?.some((plain) => Math.abs(number - plain) < 1e-3));
  });
  if (!isPlain) return undefined;
  if (model === MODEL_PROJECTED) return commonCrs(givenCode(projected) ?? 0);
  if (model !== MODEL_GEOGRAPHIC && (model !== undefined || projected !== undefined || hasEsriCitation(keys)))
    return undefined;
  return commonCrs(givenCode(keys.GeographicTypeGeoKey) ?? (keys.GeogGeodeticDatumGeoKey === WGS84_DATUM ? 4326 : 0));
}
