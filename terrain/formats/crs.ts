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

/** An EPSG code, unless the key is absent or says "user-defined". */
export const givenCode = (value: GeoKeys[string]): number | undefined =>
  typeof value === "number" && value > 0 && value !== USER_DEFINED ? value : undefined;

/** A CRS that we cannot apply. The message says why. */
export class CrsError extends Error {}
