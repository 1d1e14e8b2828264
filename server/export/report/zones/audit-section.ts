import type { Zones } from "../../../analysis/zones/zones.js";
import { counted, roundedUp } from "../../../study/figures.js";
import { positionText } from "../figures.js";
import { type Content, markup } from "../markup.js";
import { note, section, table, tag } from "../page.js";
import { auditText } from "../parts/zone-text.js";

const MOST_MISSES = 5;

export function auditSection({ audit }: Zones): Content {
  if (audit === undefined) return false;
  const misses = audit.misses.slice(0, MOST_MISSES);
  return section(
    "Audit of the map",
    markup`<p class="lead">${audit.fallsShort ? tag("FALLS SHORT", "fail") : tag("holds", "pass")} ${auditText(audit)}</p>`,
    misses.length > 0 &&
      table(misses, [
        {
          heading: misses.length === 1 ? "The place missed" : `The worst ${counted(misses.length, "place")} missed`,
          cell: ({ at }) => positionText(at),
        },
        { heading: "I/N, dB", number: true, cell: ({ iOverNDb }) => roundedUp(iOverNDb, 2) },
      ]),
    note(
      `The places are a sample, with seed ${audit.seed}, and most lie where a miss is likeliest. A zone falls short if it holds under 99.5 % of the interfering area. The audit tests the map against the same models, not the models against measurement.`,
    ),
  );
}
