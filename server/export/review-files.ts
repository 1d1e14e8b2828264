import { readFile } from "node:fs/promises";
import path from "node:path";
import { InputError } from "../../terrain/input-error.js";
import type { Review } from "../analysis/review/review-types.js";
import { decisionsCsvOf } from "./review-decisions.js";
import { reviewJsonOf } from "./review-json.js";
import { sitesCsvOf, sitesGeoJsonOf } from "./review-sites.js";
import { checkWritable, type FileContent, writeFolder } from "./write-folder.js";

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
  "decisions.csv": { mediaType: "text/csv; charset=utf-8", make: ({ json }) => decisionsCsvOf(json) },
  "sites.csv": { mediaType: "text/csv; charset=utf-8", make: ({ json }) => sitesCsvOf(json) },
  "sites.geojson": {
    mediaType: "application/geo+json",
    make: ({ json }) => `${JSON.stringify(sitesGeoJsonOf(json))}\n`,
  },
} satisfies Record<string, ReviewFile>;

const RESULT_MARKS = {
  "decisions.csv": ",allowed_power_dbm,",
  "sites.csv": ",i_over_n_db,",
  "sites.geojson": '"iOverNDb":',
  "review.json": '"aggregateIOverNDb":',
};

/** Refuses to overwrite a file that is not an earlier result: the user's own list may well be called sites.csv. */
export async function checkReviewFolder(folder: string): Promise<void> {
  await checkWritable(folder);
  for (const [name, mark] of Object.entries(RESULT_MARKS)) {
    const file = path.join(folder, name);
    const bytes = await readFile(file).catch(() => undefined);
    if (bytes?.includes(mark) === false)
      throw new InputError(`the results would overwrite ${file}; name another folder`);
  }
}

export async function writeReview(folder: string, review: Review): Promise<void> {
  await checkReviewFolder(folder);
  const files = Object.entries<ReviewFile>(REVIEW_FILES).map(
    ([name, file]) => [name, () => file.make(review)] as const,
  );
  return writeFolder(folder, Object.fromEntries(files));
}
