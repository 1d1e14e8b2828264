import type { LonLat } from "../geodesy.js";

export type GeoKeys = Record<string, number | string | ArrayLike<number> | undefined>;

/** Between a file's coordinates and WGS 84. Both ways give NaN off the map. */
export interface Projection {
  toLonLat(x: number, y: number): LonLat;
  fromLonLat(longitude: number, latitude: number): readonly [number, number];
}

/** A rectangle in a file's own coordinates. */
export type Extent = readonly [minX: number, minY: number, maxX: number, maxY: number];

/** What a CRS says of heights. */
export interface Vertical {
  /** Negative for depths. */
  metresPerUnit?: number;
  ellipsoidal?: boolean;
}

export interface Crs extends Vertical {
  name: string;
  /** Absent when the file's coordinates are longitude and latitude on WGS 84. */
  projection?: Projection;
  /** 360° in the file's units, if those are angles. */
  fullCircle?: number;
  inFeet?: boolean;
  /** Set when the datum is not known to be WGS 84 and nothing relates the two. */
  datumUnknown?: boolean;
  /** Set when programs disagree by kilometres on where its coordinates lie. */
  ambiguous?: boolean;
}

export const WGS84: Crs = { name: "EPSG:4326" };
const USER_DEFINED = 32767;

/** An EPSG code, unless the key is absent or says "user-defined". */
export const givenCode = (value: GeoKeys[string]): number | undefined =>
  typeof value === "number" && value > 0 && value !== USER_DEFINED ? value : undefined;

/** A CRS that we cannot apply. The message says why. */
export class CrsError extends Error {}
