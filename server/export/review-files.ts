import type { Review } from "../analysis/review/review-types.js";
import { reviewJsonOf } from "./review-json.js";
import { sitesCsvOf, sitesGeoJsonOf } from "./review-sites.js";
import { type FileContent, writeFolder } from "./write-folder.js";

interface ReviewFile {
  mediaType: string;
  make(review: Review): FileContent | Promise<FileContent>;
}

/** Every file that a review can be saved as, by name. The command line and the service both go through here. */
export const REVIEW_FILES = {
  "report.html": {
    mediaType: "text/html; charset=utf-8",
    make: async (review) => (await import("./report/review-report.js")).reviewReport(review),
  },
  "review.json": { mediaType: "application/json", make: ({ json }) => reviewJsonOf(json) },
  "sites.csv": { mediaType: "text/csv; charset=utf-8", make: ({ json }) => sitesCsvOf(json) },
  "sites.geojson": {
    mediaType: "application/geo+json",
    make: ({ json }) => `${JSON.stringify(sitesGeoJsonOf(json))}\n`,
  },
} satisfies Record<string, ReviewFile>;

export type ReviewFileName = keyof typeof REVIEW_FILES;

export function writeReview(folder: string, review: Review): Promise<void> {
  const files = Object.entries<ReviewFile>(REVIEW_FILES).map(
    ([name, file]) => [name, () => file.make(review)] as const,
  );
  return writeFolder(folder, Object.fromEntries(files));
}
