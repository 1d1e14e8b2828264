import { Check, FileText } from "lucide-preact";
import type { VNode } from "preact";
import type { Application } from "../../server/analysis/review/applications/application.js";
import { fixed } from "../../server/study/figures.js";
import { rangesText } from "../../server/study/sites/grant.js";
import type { SiteInput } from "../../server/study/sites/site.js";
import { applications, grant, grantPages, openAndKeep, openReviewReport } from "../state/applications.js";
import { attempt } from "../state/notices.js";
import { changeSite, chosenSite, review, reviewStale, siteIndices, sites } from "../state/review.js";
import { Button } from "../ui/buttons.js";
import { DecisionBadge } from "./decision-badge.js";

const MOST_RANGES = 4;

function OtherWays({ name, powerDbm, freeRangesGhz, turn, lowering, thorough }: Application): VNode {
  const way = (text: string, changes: Partial<SiteInput>): VNode => (
    <li>
      <button type="button" class="link" onClick={() => changeSite(siteIndices.value.get(name)!, changes)}>
        {text}
      </button>
    </li>
  );
  const hasWay = freeRangesGhz.length > 0 || turn !== undefined || lowering !== undefined;
  return (
    <div class="wide hint">
      {hasWay && `To keep ${fixed(powerDbm, 2)} dBm:`}
      <ul class="notes">
        {freeRangesGhz.length > 0 && <li>Move to {rangesText(freeRangesGhz, MOST_RANGES)}</li>}
        {turn &&
          way(`Turn by ${Math.abs(turn.turnDeg)}°, to azimuth ${turn.azimuthDeg}°`, {
            azimuthDeg: turn.azimuthDeg,
            offAxisDeg: undefined,
          })}
        {lowering && way(`Lower by ${lowering.loweringM} m, to ${lowering.heightM} m`, { heightM: lowering.heightM })}
      </ul>
      {!thorough && "This far down a long list, no turn or lowering is sought."}
    </div>
  );
}

function Granted({ name, conditions }: { name: string; conditions: string }): VNode {
  const page = grantPages.value[conditions];
  return (
    <section class="section fields" aria-label="Application">
      <h2 class="wide">{name}, granted</h2>
      <p class="wide hint">{conditions}</p>
      {page && (
        <Button icon={FileText} onClick={() => attempt(() => openReviewReport(page.reviewId, page.index))}>
          Open its page
        </Button>
      )}
    </section>
  );
}

/** The decision on the chosen site, or else on the first application. For a site that was granted, its conditions. */
export function ApplicationCard(): VNode | null {
  const chosen = sites.value[siteIndices.value.get(chosenSite.value ?? "") ?? -1] as SiteInput | undefined;
  if (typeof chosen?.conditions === "string" && chosen.status !== "applied-for")
    return <Granted name={chosen.name} conditions={chosen.conditions} />;
  const all = review.value!.json.applications;
  if (all.length === 0 || reviewStale.value) return null;
  const { application, index } = applications.value.get(chosenSite.value ?? "") ?? { application: all[0], index: 0 };
  const { name, decision, reason, powerDbm, grantedPowerDbm, thorough } = application;
  return (
    <section class="section fields" aria-label="Application">
      <div class="wide">
        <h2>
          Application {index + 1} of {all.length}
        </h2>
        <p class="row spread">
          <strong>{name}</strong> <DecisionBadge decision={decision} />
        </p>
        <p class="hint">{reason.replace(/ -(?=\d)/g, " −")}</p>
      </div>
      {grantedPowerDbm !== powerDbm && <OtherWays {...application} />}
      <div class="row wide">
        {grantedPowerDbm !== null && (
          <Button icon={Check} onClick={() => attempt(() => grant(application), "Keeping the review…")}>
            Grant at {fixed(grantedPowerDbm, 2)} dBm
          </Button>
        )}
        {thorough && (
          <Button icon={FileText} onClick={() => attempt(() => openAndKeep(index))}>
            Open its page
          </Button>
        )}
      </div>
    </section>
  );
}
