import type { DrawnProfile } from "../../../analysis/path/drawn-profile.js";
import type { RadarReview, Review, SiteResult } from "../../../analysis/review/review-types.js";
import { fixed, roundedDown } from "../../../study/figures.js";
import { type BudgetLine, budgetLines } from "../../budget-lines.js";
import { profileChart } from "../charts/profile-chart.js";
import { exact, positionText, withMinusSigns } from "../figures.js";
import { type Content, type Markup, markup } from "../markup.js";
import { section, table } from "../page.js";
import { marginFigure, shareFigure, statusText, verdictTag } from "./verdicts.js";

const MOST_PATHS = 20;
const NEAR_LIMIT_DB = 6;
const LARGE_SHARE_PERCENT = 10;

interface Path {
  radar: RadarReview;
  site: SiteResult;
  profile: DrawnProfile;
}

/** The paths to show in full. Radars take turns, so that one with many failures cannot take every place. */
function pathsThatMatter({ json, profiles }: Review): Path[] {
  const ranked = json.radars.flatMap((radar, index) => {
    const removed = new Set(radar.remedies?.removal.sites);
    const nearLimit = radar.marginDb < NEAR_LIMIT_DB;
    return profiles
      .filter(({ radarIndex }) => radarIndex === index)
      .map(({ siteIndex, profile }) => ({ radar, site: radar.sites[siteIndex], profile }))
      .filter(
        ({ site }, rank) =>
          rank === 0 ||
          site.verdict !== "pass" ||
          removed.has(site.name) ||
          site.marginDb < NEAR_LIMIT_DB ||
          (nearLimit && site.sharePercent >= LARGE_SHARE_PERCENT),
      )
      .map((path, rank) => ({ ...path, turn: rank + (radar.verdict === "pass" ? MOST_PATHS : 0) }));
  });
  const chosen = new Set(ranked.toSorted((a, b) => a.turn - b.turn).slice(0, MOST_PATHS));
  return ranked.filter((path) => chosen.has(path));
}

export function siteDetails(review: Review): Content {
  const paths = pathsThatMatter(review);
  if (paths.length === 0) return false;
  return section(
    "The paths that matter",
    markup`<p class="lead">Each radar’s most important site, and those that do not pass, are named in a remedy, come within ${NEAR_LIMIT_DB} dB of the limit, or make up ${LARGE_SHARE_PERCENT} % of a sum that does; at most ${MOST_PATHS} are shown. review.json has every budget.</p>`,
    paths.map(pathBlock),
  );
}

/** The budget's lines, plus the pulse allowance and the overload check, which can lower the margin or the power. */
function linesOf({ budget, overload }: SiteResult): (BudgetLine & { figure?: string })[] {
  const lines = budgetLines(budget);
  const [margin, highestPower] = lines.splice(-2);
  if (budget.peakUncertaintyDb > 0)
    lines.push({ label: "Allowance for the pulse formulas", value: budget.peakUncertaintyDb, unit: "dB" });
  const frontEnd: BudgetLine[] = overload
    ? [
        { label: "Power at the front end", value: overload.frontEndPowerDbm, unit: "dBm" },
        { label: "Overload threshold", value: overload.thresholdDbm, unit: "dBm" },
      ]
    : [];
  return [
    ...lines,
    { ...margin, figure: marginFigure(margin.value) },
    ...frontEnd,
    { ...highestPower, figure: roundedDown(highestPower.value, 2) },
  ];
}

function pathBlock({ radar, site, profile }: Path): Markup {
  const { budget } = site;
  const ledger = table(
    linesOf(site),
    [
      { heading: "Link budget", cell: ({ label }) => label },
      { heading: "Value", number: true, cell: ({ figure, value }) => figure ?? fixed(value, 2) },
      { heading: "Unit", cell: ({ unit }) => markup`<span class="unbroken">${unit}</span>` },
    ],
    { isTotal: ({ total }) => total },
  );
  const pulses = budget.pulsed ? `, pulsed with a duty cycle of ${exact(100 * budget.dutyCycle, 4)} %` : "";
  const offset =
    budget.offsetMhz === 0
      ? "on the radar’s channel"
      : `${exact(budget.offsetMhz, 2)} MHz from the radar’s nearest channel`;
  return markup`<div class="whole path"><h3>${site.name} to ${radar.name} ${verdictTag(site.verdict)}</h3>
    <p>${site.reason && `${withMinusSigns(site.reason)} `}The site (${statusText(site)}) is at ${positionText(site.position)}, ${fixed(budget.distanceKm, 2)} km from the radar on azimuth ${fixed(budget.azimuthDeg, 1)}°, ${budget.lineOfSight ? "in line of sight" : "out of sight"}, with its antenna ${fixed(budget.txAltitudeM, 0)} m above sea level.
    It sends on ${exact(site.frequencyGhz)} GHz, ${exact(site.bandwidthMhz)} MHz wide${pulses}, ${offset}, and is ${shareFigure(site.sharePercent)} % of the highest sum.</p>
    <div class="beside">${profileChart(profile, `Terrain profile from ${radar.name} to ${site.name}`)}${ledger}</div></div>\n`;
}
