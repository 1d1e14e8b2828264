import type { VNode } from "preact";
import type { Verdict } from "../../server/analysis/review/review-types.js";
import { VERDICT_WORDS } from "../lib/scales.js";

export function VerdictBadge({ verdict }: { verdict: Verdict | "undecided" }): VNode {
  const look = verdict === "undecided" ? "case-by-case" : verdict;
  return (
    <span class={`badge ${look}`}>
      <i class={`shape ${look}`} /> {verdict === "undecided" ? "Undecided" : VERDICT_WORDS[verdict]}
    </span>
  );
}
