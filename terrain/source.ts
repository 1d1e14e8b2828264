import type { FeatureCollection, MultiPolygon, Polygon } from "geojson";

export type HeightUnit = "metre" | "foot" | "us-foot";

/** A file or folder, with settings that its files lack or have wrong. Each setting overrides the file's own. */
export interface DetailedSource {
  path: string;
  /** "EPSG:21781", a PROJ string or WKT. */
  crs?: string;
  heightUnit?: HeightUnit;
  /** A stored value that marks a gap, besides the one that the file declares. */
  nodata?: number;
  /** Whether the heights include trees and roofs. */
  surfaceModel?: boolean;
}

/** A file, a folder, "sample", "copernicus-90" or "copernicus-30". */
export type TerrainSource = string | DetailedSource;

/** Areas whose radio-climatic zone is given, not derived. Where two overlap, the first wins. */
export type ZoneOverrides = FeatureCollection<Polygon | MultiPolygon, { zone: "sea" | "coastal" | "inland" }>;

export interface TerrainOptions {
  /** What relative paths start from; the working folder by default. */
  baseDir?: string;
  /** Finds each file and folder, those within folders too, and may refuse one by throwing. */
  resolvePath?: (name: string) => string;
  /** Where downloaded tiles, converted DEMs and unpacked zips are kept. */
  cacheDir?: string;
  copernicusMirror?: string;
  onDownload?: (progress: { file: string; bytes: number; totalBytes?: number }) => void;
  /** Stops the opening, and any later download. */
  signal?: AbortSignal;
}
