// The officer's side of a review: the decision on each application, and granting it.
import { computed, signal } from "@preact/signals";
import type { Application } from "../../server/analysis/review/applications/application.js";
import { fixed } from "../../server/study/figures.js";
import { applicationAnchor, grantedSite } from "../../server/study/sites/grant.js";
import { apiUrl, isGone, token } from "../api/http.js";
import { downloadResult, keepResult } from "../api/results.js";
import { fileStem } from "../lib/files.js";
import { keptSignal } from "../lib/storage.js";
import { notify } from "./notices.js";
import { changeSite, chosenSite, review, reviewStale, runReview, siteIndices, sites } from "./review.js";
import { studyName } from "./study.js";

/** Each application by its name, with its place among them. */
export const applications = computed(
  () =>
    new Map(review.value?.json.applications.map((application, index) => [application.name, { application, index }])),
);

/** The review that was last kept on the server from this page. */
export const keptId = signal<string | undefined>(undefined);

/** Where an application's own page is. */
export interface ApplicationPage {
  reviewId: string;
  index: number;
}

/** The page of each site granted in this tab, by the text of its conditions, which names the review. */
export const grantPages = keptSignal<Record<string, ApplicationPage | undefined>>("grant-pages", {});

/** Reviews that follow each edit are not stored. This stores the one that is shown. */
export async function keepReview(): Promise<void> {
  const { id } = review.value!;
  try {
    await keepResult(id);
  } catch (error) {
    if (!isGone(error)) throw error;
    runReview();
    throw new Error(
      "The server no longer holds this review, so it is being computed again. Try again when it is done.",
      { cause: error },
    );
  }
  keptId.value = id;
}

/** Opens a review's report in a new tab, at one application's page if `index` is given. With a token it is saved. */
export async function openReviewReport(reviewId: string, index?: number): Promise<void> {
  if (token.peek() !== "")
    return downloadResult(
      { id: reviewId, again: runReview },
      "report.html",
      `${fileStem(studyName.value)}-review-report.html`,
    );
  const anchor = index === undefined ? "" : `#${applicationAnchor(index)}`;
  open(`${apiUrl(`results/${reviewId}/report.html`)}${anchor}`, "_blank", "noopener");
}

/** The tab is opened first, since a browser allows that only straight after a click. */
export async function openAndKeep(index?: number): Promise<void> {
  await openReviewReport(review.value!.id, index);
  await keepReview();
}

/** Keeps the review, as the record of why, and then makes the site an existing one at the power granted. */
export async function grant(application: Application): Promise<void> {
  const { name, grantedPowerDbm, powerDbm, frequencyGhz } = application;
  const { id, json } = review.value!;
  await keepReview();
  if (reviewStale.value || review.value?.id !== id)
    throw new Error(`The study has changed, so ${name} was not granted.`);
  const applied = grantedPowerDbm === powerDbm ? "" : `, not the ${fixed(powerDbm, 2)} dBm applied for`;
  const terms = `At most ${fixed(grantedPowerDbm!, 2)} dBm on ${frequencyGhz} GHz${applied}.`;
  const { index } = applications.value.get(name)!;
  const record = [
    json.caseReference && `Case ${json.caseReference}`,
    json.date,
    `application ${index + 1} of review ${id}`,
  ];
  const conditions = `${terms} Record: ${record.filter(Boolean).join(", ")}.`;
  const at = siteIndices.value.get(name)!;
  if (application.thorough) grantPages.value = { ...grantPages.value, [conditions]: { reviewId: id, index } };
  changeSite(at, grantedSite(sites.value[at], application, grantedPowerDbm!, conditions));
  chosenSite.value = name;
  notify("info", `${name} is granted, and is now an existing site. Its review is kept.`);
}
