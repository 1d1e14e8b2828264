import type { Review } from "../../analysis/review/review-types.js";
import { counted } from "../../study/figures.js";
import { note, page } from "./page.js";
import { assumptionsSection } from "./parts/assumptions.js";
import { caveatsSection } from "./parts/caveats.js";
import { decisionBlock } from "./parts/decision.js";
import { radarValues } from "./parts/radar-values.js";
import { referenceOf, reproductionSection, sitesListing } from "./parts/reproduction.js";
import { transmitterValues } from "./parts/transmitter-values.js";
import { applicationPages, caseBlock, CHOICES, decisionsSection } from "./review/application-pages.js";
import { radarSection, radarsTable } from "./review/radar-section.js";
import { reviewFinding } from "./review/review-finding.js";
import { reviewMap } from "./review/review-map.js";
import { siteDetails } from "./review/site-details.js";
import { GRAVITY } from "./review/verdicts.js";

const MOST_RADARS = 10;
/** The rows that the radars' site tables share between them, and the fewest that one radar's table gets. */
const [SITE_ROWS, LEAST_SITE_ROWS] = [60, 15];

/** A review as one HTML file, to read, print and sign. */
export function reviewReport(review: Review): string {
  const { json } = review;
  const { study, radars, sites, criterionDb, caveats } = json;
  const reference = referenceOf(json, sites);
  const gravest = radars
    .toSorted((a, b) => GRAVITY[b.verdict] - GRAVITY[a.verdict] || a.marginDb - b.marginDb)
    .slice(0, MOST_RADARS);
  const siteRows = Math.max(LEAST_SITE_ROWS, Math.floor(SITE_ROWS / gravest.length));
  const crowding = Math.min(1, json.terrain.missingLand.length) + Number(radars.length > 1);
  return page({ kind: "Site-licensing review", title: study.name, reference }, [
    caseBlock(json),
    reviewFinding(json),
    reviewMap(review, 420 - 60 * crowding),
    decisionsSection(json),
    radarsTable(radars),
    radars.length > gravest.length &&
      note(
        `The ${MOST_RADARS} worst are set out below; review.json has the ${counted(radars.length - gravest.length, "other")}.`,
      ),
    caveatsSection(caveats, study),
    gravest.map((radar) => radarSection(radar, criterionDb, siteRows)),
    siteDetails(review),
    transmitterValues(study.transmitter, "Wherever a site does not give its own"),
    radarValues(study.radars, criterionDb),
    assumptionsSection(json, json.assumptions),
    json.applications.length === 0 &&
      decisionBlock(reference, CHOICES, `The computed verdict is: ${json.verdict.replaceAll("-", " ")}.`),
    applicationPages(review, reference),
    reproductionSection(json, "radarzone review study.json sites.json --out results", sitesListing(sites)),
  ]);
}
