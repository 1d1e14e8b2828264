import type { VNode } from "preact";
import type { RadarReview } from "../../server/analysis/review/review-types.js";
import { VERDICT_WORDS } from "../lib/scales.js";
import { reviewStale } from "../state/review.js";
import { SiteTable } from "./site-table.js";

export function ReviewPanel({ radar }: { radar: RadarReview }): VNode {
  const counts = Object.entries(VERDICT_WORDS).flatMap(([verdict, word]) => {
    const count = radar.sites.filter((site) => site.verdict === verdict).length;
    return count > 0 ? `${count} ${word.toLowerCase()}` : [];
  });
  return (
    <section
      class={`drawer ${reviewStale.value ? "outdated" : ""}`}
      aria-label="Sites reviewed"
      aria-busy={reviewStale.value}
    >
      <div class="drawer-head">
        <h2>Sites against {radar.name}</h2>
        {reviewStale.value ? (
          <span class="badge stale">Stale</span>
        ) : (
          <p class="hint">
            Each alone: {counts.join(" · ")}. A decision is for all radars and the sum. Grey values are not the site's
            own.
          </p>
        )}
      </div>
      <div class="drawer-body">
        <SiteTable sites={radar.sites} />
      </div>
    </section>
  );
}
