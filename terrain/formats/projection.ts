import * as geokeys from "geotiff-geokeys-to-proj4";
import proj4 from "proj4";
import { CrsError, USER_DEFINED, type Crs, type GeoKeys } from "./crs.js";

interface Conversion {
  proj4: string;
  isGCS: boolean;
  conversionParameters: { x: number; z: number };
  errors: Record<string, unknown>;
}

// Its own declarations do not resolve under NodeNext.
const { toProj4 } = geokeys as unknown as { toProj4: (keys: GeoKeys) => Conversion };

/** `unit` is the size of the file's unit in those of the definition. */
export function projectedCrs(name: string, definition: string, unit: number): Crs {
  let converter: proj4.Converter;
  try {
    converter = proj4(definition, "WGS84");
  } catch {
    throw new CrsError(`${name} is not a CRS that can be applied`);
  }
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
    inFeet: Math.abs(unit - 0.3048) < 1e-4 || /\+units=(us-)?ft|UNIT\["[^"]*(foot|feet)/i.test(definition),
    projection: {
      toLonLat: (x, y) => attempt(() => converter.forward([x * unit, y * unit])),
      fromLonLat: (longitude, latitude) =>
        attempt(() => converter.inverse([longitude, latitude]).map((value) => value / unit)),
      fullCircle: /\+proj=longlat|^GEOG/.test(definition) ? 360 / unit : undefined,
    },
  };
}

function fromConversion(
  name: string | undefined,
  { proj4: definition, conversionParameters, errors }: Conversion,
): Crs {
  const unknown = Object.entries(errors).filter(([kind]) => !/^(both|vertical)/.test(kind));
  if (unknown.length > 0) throw new CrsError(`its code ${String(unknown[0][1])} is not known`);
  return projectedCrs(name ?? definition, definition, conversionParameters.x);
}

export function crsFromEpsg(code: number, keys: GeoKeys = {}): Crs {
  // Given a geographic code too, the converter would drop the projected one.
  const { ProjLinearUnitsGeoKey, ProjLinearUnitSizeGeoKey, GeogTOWGS84GeoKey } = keys;
  const own = { ProjectedCSTypeGeoKey: code, ProjLinearUnitsGeoKey, ProjLinearUnitSizeGeoKey, GeogTOWGS84GeoKey };
  return fromConversion(`EPSG:${code}`, toProj4(own));
}

export function crsFromParameters(keys: GeoKeys, projected: boolean): Crs {
  const code = keys.GeographicTypeGeoKey;
  const conversion = toProj4({ ...keys, ProjectedCSTypeGeoKey: undefined });
  if (projected && conversion.isGCS) throw new CrsError("its projection is not known");
  return fromConversion(!projected && code && code !== USER_DEFINED ? `EPSG:${code as number}` : undefined, conversion);
}

/** Metres per unit of a vertical CRS, negative if it measures depth; undefined if it is not known. */
export function verticalScale(keys: GeoKeys): number | undefined {
  const { conversionParameters, errors } = toProj4(keys);
  return Object.keys(errors).length > 0 ? undefined : conversionParameters.z;
}
