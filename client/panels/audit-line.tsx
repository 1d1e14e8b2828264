import type { VNode } from "preact";
import { counted } from "../../server/study/figures.js";
import { auditText } from "../lib/audit-text.js";
import { boundsOf } from "../lib/geometry.js";
import { probe } from "../state/path.js";
import { framing } from "../state/view.js";
import { auditDeeply, type Result, run } from "../state/zones.js";

const DEPTHS = [10_000, 100_000];

/** The audit's outcome, with the offer of a deeper one. */
export function AuditLine({ summary: { audit }, deepAudit }: Result): VNode | null {
  if (audit === undefined) return null;
  const deeper = DEPTHS.find((places) => places > (deepAudit?.askedPlaces ?? audit.places));
  const worst = deepAudit?.misses.at(0);
  const showWorst = (): void => {
    probe.value = { at: worst!.at };
    framing.value = { bounds: boundsOf([worst!.at]), ifHidden: true };
  };
  return (
    <div class={audit.fallsShort ? "alert" : "audit"} role="group" aria-label="Audit">
      {audit.fallsShort && <strong>This zone falls short: do not rely on it</strong>}
      <p title="Each place is traced on its own profile, and compared with the map.">{auditText(audit)}</p>
      <div class="row">
        {deeper !== undefined && run.value.state !== "running" && (
          <button type="button" class="link" onClick={() => auditDeeply(deeper)}>
            Check {counted(deeper, "place")}
          </button>
        )}
        {worst && (
          <button type="button" class="link" onClick={showWorst}>
            Show the worst miss
          </button>
        )}
      </div>
    </div>
  );
}
