import type { VNode } from "preact";
import type { Verdict } from "../../server/analysis/review/review-types.js";
import { VERDICT_WORDS } from "../lib/scales.js";

export function VerdictBadge({ verdict }: { verdict: Verdict }): VNode {
  return (
    <span class={`badge ${verdict}`}>
      <i class={`shape ${verdict}`} /> {VERDICT_WORDS[verdict]}
    </span>
  );
}
