import type { RadarReview, SiteResult } from "../../../analysis/review/review-types.js";
import { counted, fixed, roundedDown } from "../../../study/figures.js";
import { aggregateChart } from "../charts/aggregate-chart.js";
import { exact, listed, positionText, withMinusSigns } from "../figures.js";
import { type Content, type Markup, markup } from "../markup.js";
import { bullets, facts, note, section, table } from "../page.js";
import { cutsText, reductionText } from "./review-finding.js";
import { byWeight, countOf, marginFigure, shareFigure, statusText, verdictTag } from "./verdicts.js";

const MOST_NAMES = 40;

/** One radar's sum, remedies and sites. `mostSites` is the length of its table. */
export function radarSection(radar: RadarReview, criterionDb: number, mostSites: number): Markup {
  return markup`<section><div class="whole"><h2>${radar.name} ${verdictTag(radar.verdict)}</h2>
    <p>${withMinusSigns(radar.reason)}</p>${aggregateChart(radar, criterionDb)}</div>
    ${[sumTable(radar), remedies(radar), sitesTable(radar, mostSites)]}</section>\n`;
}

const decibels = (value: number): string => `${fixed(value, 2)} dB`;

function sumTable(radar: RadarReview): Markup {
  const { worst, pulsed, overload, positions, existingIOverNDb, grantedMarginDb, scanOverLimitPercent } = radar;
  const continuousDb = pulsed?.continuousIOverNDb ?? undefined;
  const highDutyDb = pulsed?.highDutyIOverNDb ?? undefined;
  const rows = facts(
    ["All sites together", "Result"],
    [
      [
        `Highest summed I/N${pulsed ? ", pulses at their peak" : ""}`,
        `${decibels(radar.aggregateIOverNDb)}, a margin of ${marginFigure(radar.marginDb)} dB`,
      ],
      [
        "With the beam at",
        `azimuth ${fixed(worst.azimuthDeg, 2)}°, elevation ${fixed(worst.elevationDeg, 2)}°, tuned to ${exact(worst.frequencyGhz, 4)} GHz, with an IF of ${exact(worst.ifBandwidthMhz)} MHz`,
      ],
      ["With the radar at", `${positionText(worst.position)}, ${fixed(worst.altitudeM, 0)} m above sea level`],
      ["Positions tried", positions && `${fixed(positions.count, 0)}, ${exact(positions.spacingKm, 2)} km apart`],
      [
        "Share of the scan over the limit",
        `${scanOverLimitPercent > 0 && scanOverLimitPercent < 0.005 ? "< 0.01" : exact(scanOverLimitPercent, 2)} %`,
      ],
      [
        "Margin with the applications as decided",
        typeof grantedMarginDb === "number" && `${marginFigure(grantedMarginDb)} dB`,
      ],
      ["The existing sites alone", existingIOverNDb !== undefined && decibels(existingIOverNDb)],
      [
        `Without the ${counted(pulsed?.sites ?? 0, "pulsed site")}`,
        continuousDb !== undefined && decibels(continuousDb),
      ],
      [
        "Without the pulses of under 5 % duty cycle",
        highDutyDb !== continuousDb && highDutyDb !== undefined && decibels(highDutyDb),
      ],
      ["With mean pulse power, for information only", pulsed && decibels(pulsed.meanIOverNDb)],
      [
        "Power at the front end",
        overload &&
          `${fixed(overload.frontEndPowerDbm, 2)} dBm, ${overload.overloaded ? "OVER" : "under"} its overload threshold of ${exact(overload.thresholdDbm)} dBm`,
      ],
    ],
  );
  return markup`<div class="whole">${rows}</div>`;
}

function remedies({ remedies, sites }: RadarReview): Content {
  if (remedies === undefined) return false;
  const { removal, reduction, cuts } = remedies;
  const existing = new Set(sites.filter(({ status }) => status === "existing").map(({ name }) => name));
  const names = removal.sites.map((name) => (existing.has(name) ? `${name} (existing)` : name));
  const existingCount = removal.sites.filter((name) => existing.has(name)).length;
  const after =
    removal.aggregateIOverNDb === null
      ? "No site is then left"
      : `The sum is then ${decibels(removal.aggregateIOverNDb)}`;
  return markup`<div class="whole"><h3>Remedies</h3><p>Any one of these makes this radar’s verdict a pass. Each was checked by computing the sum again.</p>
    ${bullets([
      markup`<b>Remove ${counted(names.length, "site")}${existingCount > 0 && `, ${fixed(existingCount, 0)} of them already licensed`}:</b> ${listed(names, MOST_NAMES)}${names.length > MOST_NAMES && ", all named in review.json"}. ${after}.`,
      cuts &&
        markup`<b>Lower only ${counted(cuts.sites.length, "site")}:</b> ${cutsText(cuts, MOST_NAMES)}. The sum is then ${decibels(cuts.aggregateIOverNDb)}.`,
      markup`<b>Lower ${reductionText(reduction)}.</b> The sum is then ${decibels(reduction.aggregateIOverNDb)}.`,
    ])}</div>`;
}

function sitesTable(radar: RadarReview, mostSites: number): Content {
  const ranked = byWeight(radar);
  const rest = ranked.slice(mostSites);
  const rows = table<SiteResult>(ranked.slice(0, mostSites), [
    { heading: "Site", cell: ({ name }) => name },
    { heading: "Status", cell: (site) => markup`<span class="unbroken">${statusText(site)}</span>` },
    { heading: "Range, km", number: true, cell: ({ budget }) => fixed(budget.distanceKm, 1) },
    { heading: "Azim.", number: true, cell: ({ budget }) => `${fixed(budget.azimuthDeg, 1)}°` },
    { heading: "Freq., GHz", number: true, cell: ({ frequencyGhz }) => exact(frequencyGhz, 4) },
    { heading: "Power, dBm", number: true, cell: ({ budget }) => fixed(budget.powerDbm, 1) },
    { heading: "I/N, dB", number: true, cell: ({ iOverNDb }) => fixed(iOverNDb, 2) },
    { heading: "Margin, dB", number: true, cell: ({ marginDb }) => marginFigure(marginDb) },
    { heading: "Highest power alone, dBm", number: true, cell: ({ maxPowerDbm }) => roundedDown(maxPowerDbm, 1) },
    { heading: "Share, %", number: true, cell: ({ sharePercent }) => shareFigure(sharePercent) },
    { heading: "Alone", cell: ({ verdict }) => verdictTag(verdict) },
  ]);
  return [
    markup`<h3>Each site against ${radar.name}</h3>`,
    rows,
    rest.length > 0 &&
      markup`<p><b>${counted(rest.length, "more site is", "more sites are")} in sites.csv:</b> ${fixed(countOf(rest, "fail"), 0)} failing, ${fixed(countOf(rest, "case-by-case"), 0)} case by case and ${fixed(countOf(rest, "pass"), 0)} passing alone.</p>`,
    note(
      "I/N and margin are for the site alone, with the radar at its worst for that site. “Highest power alone” leaves nothing for the other sites, so it is not what may be granted. “Share” is its part of the highest sum.",
    ),
  ];
}

export function radarsTable(radars: readonly RadarReview[]): Markup {
  return section(
    "Verdict for each radar",
    table(radars, [
      { heading: "Radar", cell: ({ name }) => name },
      { heading: "Verdict", cell: ({ verdict }) => verdictTag(verdict) },
      { heading: "Summed I/N, dB", number: true, cell: ({ aggregateIOverNDb }) => fixed(aggregateIOverNDb, 2) },
      { heading: "Margin, dB", number: true, cell: ({ marginDb }) => marginFigure(marginDb) },
      { heading: "Sites failing alone", number: true, cell: ({ sites }) => fixed(countOf(sites, "fail"), 0) },
      { heading: "Case by case", number: true, cell: ({ sites }) => fixed(countOf(sites, "case-by-case"), 0) },
      { heading: "Passing alone", number: true, cell: ({ sites }) => fixed(countOf(sites, "pass"), 0) },
    ]),
  );
}
