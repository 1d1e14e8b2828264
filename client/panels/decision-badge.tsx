import type { VNode } from "preact";
import type { Decision } from "../../server/analysis/review/applications/application.js";

const LOOKS: Record<Decision, [look: string, words: string]> = {
  grant: ["pass", "Grant"],
  "grant-with-conditions": ["case-by-case", "With conditions"],
  "case-by-case": ["case-by-case", "Case by case"],
  refuse: ["fail", "Refuse"],
};

export function DecisionBadge({ decision }: { decision: Decision }): VNode {
  const [look, words] = LOOKS[decision];
  return <span class={`badge ${look}`}>{words}</span>;
}
