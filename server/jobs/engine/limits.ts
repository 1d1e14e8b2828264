/** What bounds the service's memory and time. */
export interface Limits {
  /** In one study's map. */
  cells: number;
  /** In one study. */
  radars: number;
  /** In one review. */
  sites: number;
  /** Sites times radars, since a review reports on every pair. */
  siteRadarPairs: number;
  /** A study, a site list, or a file to parse. */
  bodyBytes: number;
  /** A terrain file, or a set of them. */
  uploadBytes: number;
  /** What the document in a KMZ may unpack to. */
  unzippedBytes: number;
  /** Jobs that wait for their turn. Small jobs and drafts each have a separate queue of the same length. */
  queuedJobs: number;
  /** How many results are held in memory. Drafts and small jobs are each counted apart. */
  results: number;
  /** Their memory. Drafts and small jobs each have a quarter as much. */
  resultBytes: number;
  /** The results that are kept in the data folder. At this size more are refused; none is removed. */
  keptBytes: number;
  /** Terrain and path losses kept between runs. Drafts and small jobs each have a cache of a quarter of this size. */
  cacheBytes: number;
}

export const DEFAULT_LIMITS: Readonly<Limits> = {
  cells: 64_000_000,
  radars: 100,
  sites: 100_000,
  siteRadarPairs: 200_000,
  bodyBytes: 32e6,
  uploadBytes: 8e9,
  unzippedBytes: 64e6,
  queuedJobs: 64,
  results: 64,
  resultBytes: 600e6,
  keptBytes: 20e9,
  cacheBytes: 600e6,
};

/** Limits that cannot be changed: they belong to the file formats, and hold on the command line too. */
export const FIXED_LIMITS: readonly (keyof Limits)[] = ["radars", "unzippedBytes"];

export function megabytes(bytes: number): string {
  return `${Number((bytes / 1e6).toPrecision(3))} MB`;
}
