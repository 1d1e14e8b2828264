import type { RadarReview, Remedies, ReviewJson } from "../../../analysis/review/review-types.js";
import { counted, fixed, roundedUp } from "../../../study/figures.js";
import { standInsText } from "../../../study/sites/stand-ins.js";
import { exact, listed, withMinusSigns } from "../figures.js";
import { type Content, markup } from "../markup.js";
import { alert, finding } from "../page.js";
import { timeText } from "../parts/assumptions.js";
import { caveatsPointer } from "../parts/caveats.js";
import { decisionCounts } from "./application-pages.js";

const MOST_RADARS = 2;

/** The verdict and its grounds, in plain words. */
export function reviewFinding({
  verdict,
  radars,
  applications,
  sites,
  study,
  criterionDb,
  caveats,
  terrain,
  fromStudy,
}: ReviewJson): Content {
  const concerned = radars.filter((radar) => radar.verdict === verdict).sort((a, b) => a.marginDb - b.marginDb);
  const who =
    concerned.length > MOST_RADARS
      ? counted(concerned.length, "radar")
      : listed(
          concerned.map(({ name }) => name),
          2,
        );
  const headline = {
    pass: `Pass: ${who} ${concerned.length === 1 ? "stays" : "stay"} protected`,
    fail: `Fail: ${who} would not be protected`,
    "case-by-case": `Case by case: the interference to ${who} needs an officer’s judgement`,
  }[verdict];
  const existing = sites.filter(({ status }) => status === "existing").length;
  const kinds = `${fixed(sites.length - existing, 0)} applied for, ${fixed(existing, 0)} existing`;
  const shown = concerned.slice(0, MOST_RADARS);
  const alsoConcerned = radars.filter((radar) => radar.verdict !== "pass" && !shown.includes(radar)).length;
  return [
    terrain.missingLand.length > 0 &&
      alert(
        "TERRAIN GAP",
        "Some land has no heights and was taken as flat at sea level, so paths over it may be wrong.",
      ),
    finding(verdict, headline, [
      ...shown.map((radar) => markup`<b>${radar.name}.</b> ${withMinusSigns(radar.reason)} ${remedyText(radar)}`),
      alsoConcerned > 0 &&
        markup`<b>The verdict on ${counted(alsoConcerned, "other radar")} is not a pass either; see the table of radars.</b>`,
      applications.length > 0 &&
        markup`<b>Of ${counted(applications.length, "application")}, taken in order: ${decisionCounts(applications)}.</b>`,
      `${counted(sites.length, "site was", "sites were")} judged (${kinds}), singly and summed, against a limit of I/N = ${exact(criterionDb)} dB, which may be exceeded for ${timeText(study)}.`,
      fromStudy.length > 0 && withMinusSigns(`From the study, not from the list: ${standInsText(fromStudy)}.`),
      caveatsPointer(caveats),
    ]),
  ];
}

export function reductionText({ reductionDb, appliesTo }: Remedies["reduction"]): string {
  const whose = appliesTo === "all" ? "every site, existing ones included," : "every site applied for";
  return `the power of ${whose} by ${roundedUp(reductionDb, 2)} dB`;
}

function remedyText({ remedies }: RadarReview): string {
  if (remedies === undefined) return "";
  const { sites } = remedies.removal;
  const removed = sites.length > 3 ? counted(sites.length, "site") : listed(sites, 3);
  const { cuts, reduction } = remedies;
  const lowered = cuts === undefined ? reductionText(reduction) : cutsText(cuts, 3);
  return `To make it a pass, either remove ${removed}, or lower ${lowered}.`;
}

export function cutsText({ sites }: NonNullable<Remedies["cuts"]>, most: number): string {
  const cuts = sites.slice(0, most).map(({ name, powerDbm }) => `${name} to ${fixed(powerDbm, 2)} dBm`);
  return sites.length > most ? `${cuts.join(", ")} and ${fixed(sites.length - most, 0)} more` : listed(cuts, most);
}
