/** What bounds the service's memory and time. */
export interface Limits {
  /** In one study's map. */
  cells: number;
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
  /** Jobs that wait for their turn. Drafts have a separate queue of the same length. */
  queuedJobs: number;
  /** How many results are kept, and in how much memory. Drafts are counted apart, with a quarter of the memory. */
  results: number;
  resultBytes: number;
  /** Terrain and path losses kept between runs. Drafts and paths have their own cache, a quarter of this size. */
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
  cacheBytes: 600e6,
};

/** Limits that cannot be changed: they belong to the file formats, and hold on the command line too. */
export const FIXED_LIMITS: readonly (keyof Limits)[] = ["radars", "unzippedBytes"];

export function megabytes(bytes: number): string {
  return `${Number((bytes / 1e6).toPrecision(3))} MB`;
}
