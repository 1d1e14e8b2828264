// The decisions: a table of them all, and for each a page that names no other applicant and can be sent alone.
import type { Application, Decision } from "../../../analysis/review/applications/application.js";
import type { Review, ReviewJson } from "../../../analysis/review/review-types.js";
import type { Transmitter } from "../../../radio/stations.js";
import { counted, fixed } from "../../../study/figures.js";
import { CASE_KEYS, CASE_LABELS, type CaseDetails } from "../../../study/sites/case-details.js";
import { applicationAnchor, DECISION_WORDS, rangesText } from "../../../study/sites/grant.js";
import type { Site } from "../../../study/sites/site.js";
import { standInsOf } from "../../../study/sites/stand-ins.js";
import { exact, listed, positionText, withMinusSigns } from "../figures.js";
import { type Content, type Markup, markup } from "../markup.js";
import { bullets, facts, finding, note, section, table, tag, type Tone } from "../page.js";
import { timeText } from "../parts/assumptions.js";
import { decisionBlock } from "../parts/decision.js";
import { aimText, patternText, powerText, pulseText, transmitterHeightText } from "../parts/station-text.js";

const MOST_ROWS = 60;
const MOST_RANGES = 8;
const MOST_RADARS = 3;

const TONES: Record<Decision, Tone> = {
  grant: "pass",
  "grant-with-conditions": "case-by-case",
  "case-by-case": "case-by-case",
  refuse: "fail",
};

export const CHOICES = ["Granted", "Granted with conditions", "Refused", "Returned for further study"];

export function caseBlock(details: CaseDetails): Content {
  const given = CASE_KEYS.filter((key) => details[key] !== undefined);
  const items = given.map((key) => markup`<div><dt>${CASE_LABELS[key]}</dt><dd>${details[key]}</dd></div>`);
  return given.length > 0 && markup`<dl class="case">${items}</dl>\n`;
}

/** Such as "4 to grant, and 1 to refuse". */
export function decisionCounts(applications: Application[]): string {
  const words: Record<Decision, string> = {
    grant: "to grant",
    "grant-with-conditions": "to grant with conditions",
    "case-by-case": "to judge case by case",
    refuse: "to refuse",
  };
  const counts = Object.entries(words).flatMap(([kind, text]) => {
    const count = applications.filter(({ decision }) => decision === kind).length;
    return count > 0 ? `${fixed(count, 0)} ${text}` : [];
  });
  return listed(counts, counts.length);
}

export function decisionsSection({ applications }: ReviewJson): Content {
  if (applications.length === 0) return false;
  const isLong = applications.length > MOST_ROWS;
  const rows = [...applications.entries()]
    .filter(([, { decision }]) => !isLong || decision !== "grant")
    .slice(0, MOST_ROWS);
  const rest = applications.length - rows.length;
  return section(
    "Decision on each application",
    rows.length > 0 &&
      table(rows, [
        {
          heading: "Application",
          cell: ([index, { name, thorough }]) =>
            thorough ? markup`<a href="#${applicationAnchor(index)}">${name}</a>` : name,
        },
        { heading: "No.", number: true, cell: ([index]) => fixed(index + 1, 0) },
        { heading: "Decision", cell: ([, { decision }]) => tag(DECISION_WORDS[decision], TONES[decision]) },
        { heading: "Applied for, dBm", number: true, cell: ([, { powerDbm }]) => fixed(powerDbm, 2) },
        { heading: "Allowed, dBm", number: true, cell: ([, one]) => fixed(one.allowedPowerDbm ?? NaN, 2) },
        { heading: "Limited by", cell: ([, { radar }]) => radar },
      ]),
    rest > 0 &&
      markup`<p><b>${counted(rest, "more application is", "more applications are")} in decisions.csv.</b></p>`,
    note(
      `They are taken in the list’s order, each with the existing sites and those granted before it. ${applications.every(({ thorough }) => thorough) ? "Each has" : "The first of them, and the first that do not pass, each have"} a page to sign, near the end of this report. On a screen, follow its name to show or print that page alone.`,
    ),
  );
}

export function applicationPages({ json, transmitters }: Review, reference: string): Content {
  const sites = json.sites.filter(({ status }) => status !== "existing");
  return json.applications.map(
    (application, index) =>
      application.thorough &&
      markup`<article class="application" id="${applicationAnchor(index)}">
        <p class="back"><a href="#">Show the whole report</a></p>
        <header><p class="kind">Licensing decision · application ${fixed(index + 1, 0)} of ${fixed(json.applications.length, 0)}</p>
        <h2>${application.name}</h2>
        <p>Protection of radars in 15.4–17.3 GHz, by Recommendation ITU-R M.1730-2 · Review ${reference}</p></header>
        ${[
          caseBlock(json),
          finding(TONES[application.decision], headlineOf(application), [withMinusSigns(application.reason)]),
          particulars(sites[index], transmitters[index], json),
          conditions(application),
          alternatives(application, sites[index]),
          basis(json, index),
          decisionBlock(
            reference,
            CHOICES,
            `The computed decision is: ${DECISION_WORDS[application.decision].toLowerCase()}.`,
          ),
        ]}</article>\n`,
  );
}

function headlineOf({ decision, allowedPowerDbm }: Application): string {
  return {
    grant: "Grant, as applied for",
    "grant-with-conditions": `Grant with conditions: at no more than ${fixed(allowedPowerDbm ?? NaN, 2)} dBm`,
    "case-by-case": "Case by case: this needs an officer’s judgement",
    refuse: "Refuse, as applied for",
  }[decision];
}

function particulars(site: Site, transmitter: Transmitter, { study }: ReviewJson): Content {
  const { frequencyGhz, bandwidthMhz, powerDbm, antenna, feederLossDb, polarisation } = transmitter;
  const assumed = standInsOf([site], study.transmitter).map(({ quantity }) => quantity);
  return [
    facts(
      ["Particulars", "As applied for"],
      [
        ["Position", `${positionText(site.position)} (WGS 84)`],
        ["Antenna height", transmitterHeightText(transmitter)],
        ["Centre frequency and bandwidth", `${exact(frequencyGhz)} GHz, ${exact(bandwidthMhz)} MHz`],
        [
          "Power",
          `${powerText(powerDbm)}${feederLossDb > 0 ? `, before a feeder loss of ${exact(feederLossDb)} dB` : ""}`,
        ],
        ["EIRP on the beam’s axis", `${fixed(powerDbm - feederLossDb + antenna.gainDbi, 2)} dBm`],
        ["Pulses (the power is at their peak)", pulseText(transmitter)],
        ["Antenna", `${exact(antenna.gainDbi, 2)} dBi, ${patternText(antenna)}, ${polarisation} polarisation`],
        ["Pointing", aimText(transmitter)],
        ["Far end of the link", site.farEnd && positionText(site.farEnd.position)],
      ],
    ),
    assumed.length > 0 &&
      note(`Not given in the application, and taken from the study: the ${listed(assumed, Infinity)}.`),
  ];
}

function conditions({ decision, powerDbm, grantedPowerDbm, allowedPowerDbm }: Application): Content {
  if (grantedPowerDbm === null) return false;
  const cutDb = powerDbm - grantedPowerDbm;
  const spareDb = allowedPowerDbm! - powerDbm;
  return [
    markup`<h3>${decision === "case-by-case" ? "Conditions under which it needs no allowance for its pulses" : "Conditions"}</h3>`,
    bullets([
      markup`The power shall not exceed <b>${powerText(grantedPowerDbm)}</b>${cutDb > 0 && `, which is ${fixed(cutDb, 2)} dB less than applied for`}.`,
      "The position, height, frequency, bandwidth, antenna and pointing shall be as above. A change of any of them needs a new review.",
    ]),
    spareDb >= 0.1 &&
      note(
        `In its place in the list it could have had up to ${fixed(allowedPowerDbm!, 2)} dBm. That is not granted: later applications may use what it leaves.`,
      ),
  ];
}

function alternatives(application: Application, { farEnd }: Site): Content {
  const { powerDbm, grantedPowerDbm, freeRangesGhz, turn, lowering } = application;
  if (grantedPowerDbm === powerDbm) return false;
  const ways = [
    freeRangesGhz.length > 0 && `Move the centre frequency into ${rangesText(freeRangesGhz, MOST_RANGES)}.`,
    turn &&
      `Turn the antenna ${exact(Math.abs(turn.turnDeg))}° ${turn.turnDeg > 0 ? "clockwise" : "anticlockwise"}, to azimuth ${exact(turn.azimuthDeg)}°.${farEnd ? " It then no longer points at the link’s far end." : ""}`,
    lowering &&
      `Lower the antenna by ${exact(lowering.loweringM)} m, to ${exact(lowering.heightM)} m above the surface.`,
  ].filter(Boolean);
  return [
    markup`<h3>To keep ${exact(powerDbm, 2)} dBm</h3>`,
    ways.length === 0
      ? markup`<p>No other frequency, turn of the antenna or lower mast was found with which it would pass.</p>`
      : [
          markup`<p>${ways.length > 1 ? "Any one of these changes" : "This change"} would pass, as computed again with it. A changed application needs a new review, since no room is held for it.</p>`,
          bullets(ways),
        ],
  ];
}

function basis(
  { radars, criterionDb, study, sites, applications, models, caveats }: ReviewJson,
  index: number,
): Markup {
  const names = radars.map(({ name }) => name);
  const existing = sites.length - applications.length;
  const doubts = caveats.filter(({ effect }) => effect === "may-understate").length;
  return note(
    `Judged against ${listed(names, MOST_RADARS)}, summed with ${counted(existing, "existing site")}${index > 0 ? ` and what is granted of ${counted(index, "earlier application")}` : ""}. The limit is I/N = ${exact(criterionDb)} dB, which may be exceeded for ${timeText(study)}. Computed by ${models.join(", ")}.${doubts > 0 ? ` The full report has ${counted(doubts, "caveat")} by which the interference may be understated.` : ""}`,
  );
}
