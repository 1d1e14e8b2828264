import { createRequire } from "node:module";
import type Proj4 from "proj4";
import { CrsError, type Crs } from "./crs.js";

const require = createRequire(import.meta.url);
// `require` loads proj4's single bundle, which is faster than importing its hundred modules.
const proj4 = require("proj4") as typeof Proj4;

/** Whether proj4's table has a shift to WGS 84 for this geographic CRS. */
export function hasDatumShift(geographicCode: number): boolean {
  const { datum } = new proj4.Proj(`+proj=longlat +datum=EPSG_${geographicCode}`) as unknown as Parsed;
  return datum.datum_params !== undefined;
}

interface Parsed {
  projName: string;
  a: number;
  axis?: string;
  to_meter?: number;
  datum: { datum_params?: number[] };
}

const WGS84_RADIUS_M = 6_378_137;

/** From a PROJ string or WKT. `degreesPerUnit` is for a geographic file in other units than degrees. */
export function crsFromDefinition(name: string, text: string, degreesPerUnit: number = 1): Crs {
  // proj4 would look for NAD27's grid files; this is the mean shift for the contiguous United States.
  const definition = text.replace(/\+datum=NAD27\b/i, "+ellps=clrk66 +towgs84=-8,160,176");
  let converter: Proj4.Converter;
  let parsed: Parsed;
  try {
    converter = proj4(definition, "WGS84");
    parsed = new proj4.Proj(definition) as unknown as Parsed;
  } catch {
    throw new CrsError(`${name} is not a CRS that can be applied`);
  }
  const axis = /\+axis=(\w+)/.exec(definition)?.[1] ?? "enu";
  if (!["enu", "neu", "wsu"].includes(axis) || /\+nadgrids=(?!@null)|\+hyperbolic/.test(definition))
    throw new CrsError(`${name} is not a CRS that can be applied`);
  const geographic = parsed.projName === "longlat";
  // Southern Africa's grids count west and south.
  const unit = geographic ? degreesPerUnit : axis === "wsu" ? -1 : 1;
  const attempt = (convert: () => number[]): [number, number] => {
    try {
      const [x, y] = convert();
      return Number.isFinite(x) && Number.isFinite(y) ? [x, y] : [NaN, NaN];
    } catch {
      return [NaN, NaN];
    }
  };
  return {
    name,
    inFeet: !geographic && Math.abs((parsed.to_meter ?? 1) - 0.3048) < 1e-4,
    datumUnknown: parsed.datum.datum_params === undefined && Math.abs(parsed.a - WGS84_RADIUS_M) > 3,
    projection: {
      toLonLat: (x, y) => attempt(() => converter.forward([x * unit, y * unit])),
      fromLonLat: (longitude, latitude) =>
        attempt(() => converter.inverse([longitude, latitude]).map((value) => value / unit)),
      fullCircle: geographic ? 360 / unit : undefined,
    },
  };
}
