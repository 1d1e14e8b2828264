import { ChartSpline, X } from "lucide-preact";
import type { VNode } from "preact";
import type { SiteResult } from "../../server/analysis/review/review-types.js";
import { fixed } from "../../server/study/figures.js";
import { powerChanges } from "../../server/study/sites/grant.js";
import type { SiteInput } from "../../server/study/sites/site.js";
import { signed } from "../lib/format.js";
import { boundsOf } from "../lib/geometry.js";
import { applications } from "../state/applications.js";
import { probe } from "../state/path.js";
import { changeSite, chosenSite, review, reviewStale, siteIndices, sites } from "../state/review.js";
import { framing } from "../state/view.js";
import { Button } from "../ui/buttons.js";
import { DecisionBadge } from "./decision-badge.js";
import { SiteCell } from "./site-cell.js";
import { VerdictBadge } from "./verdict-badge.js";

/** The values that the table edits, with their headings. */
export const VALUE_TITLES = {
  powerDbm: "Power, dBm",
  frequencyGhz: "Freq., GHz",
  heightM: "Height, m",
  azimuthDeg: "Azimuth, °",
  elevationDeg: "Tilt, °",
} as const;
type ValueKey = keyof typeof VALUE_TITLES;

/** What the review took for each value that the site does not give. */
function standIns({ budget, frequencyGhz }: SiteResult, site: SiteInput): Record<ValueKey, string> {
  const { transmitter } = review.value!.json.study;
  const { farEnd, system, altitudeM } = site;
  const inherited = system === undefined ? transmitter : undefined;
  const flies = (altitudeM ?? inherited?.altitudeM) !== undefined;
  return {
    powerDbm: fixed(budget.powerDbm, 1),
    frequencyGhz: String(frequencyGhz),
    heightM: flies ? "flies" : String(inherited?.heightM ?? "Table 1"),
    azimuthDeg: String(farEnd ? "link" : (inherited?.azimuthDeg ?? "radar")),
    elevationDeg: String(farEnd ? "link" : (inherited?.elevationDeg ?? "radar")),
  };
}

function ValueCells({ result, index, disabled }: { result: SiteResult; index: number; disabled: boolean }): VNode {
  const judged = review.value!.json.sites[index];
  const site = disabled ? judged : sites.value[index];
  const placeholders = standIns(result, judged);
  // A site that gives an EIRP has the power that follows from it, and a change of that power moves the EIRP.
  const powerDbm =
    site.eirpDbm === undefined ? site.powerDbm : result.budget.powerDbm + site.eirpDbm - (judged.eirpDbm ?? NaN);
  const changesOf = (key: ValueKey, value: number | undefined): Partial<SiteInput> => {
    if (key === "powerDbm")
      return value === undefined ? { powerDbm: undefined, eirpDbm: undefined } : powerChanges(site, powerDbm!, value);
    const rival = { heightM: "altitudeM", azimuthDeg: "offAxisDeg" }[key as string];
    return { [key]: value, ...(rival !== undefined && value !== undefined && { [rival]: undefined }) };
  };
  return (
    <>
      {(Object.keys(VALUE_TITLES) as ValueKey[]).map((key) => (
        <SiteCell
          key={key}
          label={`${VALUE_TITLES[key]}, of ${result.name}`}
          path={`sites[${index}].${key}`}
          value={key === "powerDbm" ? powerDbm : site[key]}
          placeholder={placeholders[key]}
          disabled={disabled}
          onChange={(value) => changeSite(index, changesOf(key, value))}
        />
      ))}
    </>
  );
}

export function SiteRow({ site }: { site: SiteResult }): VNode {
  const { name, position, status } = site;
  const index = siteIndices.value.get(name)!;
  const listed = review.value!.json.sites;
  const stale = reviewStale.value;
  // Edits go on while the review catches up, unless a site has come or gone, which shifts the rows.
  const isShifted = sites.value.length !== listed.length || String(sites.value[index].position) !== String(position);
  const application = applications.value.get(name)?.application;
  const choose = (): void => {
    chosenSite.value = name;
    framing.value = { bounds: boundsOf([position]), ifHidden: true };
  };
  return (
    <tr class={name === chosenSite.value ? "chosen" : ""}>
      <th scope="row">
        <button type="button" class="link" title={name} aria-pressed={name === chosenSite.value} onClick={choose}>
          {name}
        </button>
      </th>
      <td title={site.reason}>
        <VerdictBadge verdict={site.verdict} />
      </td>
      <td class="number">{signed(site.iOverNDb, 1)}</td>
      <td class="number">{fixed(site.sharePercent, 1)}</td>
      <td title={application?.reason}>{application && <DecisionBadge decision={application.decision} />}</td>
      <td class="number">{application && fixed(application.allowedPowerDbm ?? NaN, 2)}</td>
      <ValueCells result={site} index={index} disabled={isShifted} />
      <td class="value">
        <select
          aria-label={`Status of ${name}`}
          value={isShifted ? status : (sites.value[index].status ?? "existing")}
          onChange={({ currentTarget }) =>
            isShifted || changeSite(index, { status: currentTarget.value as typeof status })
          }
          aria-disabled={isShifted}
        >
          <option value="applied-for">Applied for</option>
          <option value="existing">Existing</option>
        </select>
      </td>
      <td class="number">{fixed(site.budget.distanceKm, 1)}</td>
      <td class="number">{index + 1}</td>
      <td class="number">
        <Button
          icon={ChartSpline}
          label={`Show the path from ${name}`}
          disabled={stale}
          onClick={() => (probe.value = { at: position, site: listed[index] })}
        />
        <Button icon={X} label={`Remove ${name}`} disabled={stale} onClick={() => changeSite(index, undefined)} />
      </td>
    </tr>
  );
}
