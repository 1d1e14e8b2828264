import { useSignal } from "@preact/signals";
import { ChartSpline, ChevronLeft, ChevronRight, X } from "lucide-preact";
import type { VNode } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import type { SiteResult } from "../../server/analysis/review/review-types.js";
import { fixed } from "../../server/study/figures.js";
import { limitFigure, signed } from "../lib/format.js";
import { boundsOf } from "../lib/geometry.js";
import { probe } from "../state/path.js";
import { changeSite, chosenSite, review, reviewStale } from "../state/review.js";
import { framing } from "../state/view.js";
import { Button } from "../ui/buttons.js";
import { VerdictBadge } from "./verdict-badge.js";

const PAGE_ROWS = 100;

const COLUMNS: { title: string; by: (site: SiteResult) => string | number; text?: (value: number) => string }[] = [
  { title: "Site", by: ({ name }) => name },
  { title: "Alone", by: ({ verdict }) => ["pass", "case-by-case", "fail"].indexOf(verdict) },
  { title: "Status", by: ({ status }) => status },
  { title: "I/N, dB", by: ({ iOverNDb }) => iOverNDb, text: (value) => signed(value, 1) },
  { title: "Share, %", by: ({ sharePercent }) => sharePercent, text: (value) => fixed(value, 1) },
  { title: "Range, km", by: ({ budget }) => budget.distanceKm, text: (value) => fixed(value, 1) },
  { title: "Max. dBm", by: ({ maxPowerDbm }) => maxPowerDbm, text: limitFigure },
];

const collator = new Intl.Collator(undefined, { numeric: true });
const compare = (a: string | number, b: string | number): number =>
  typeof a === "string" ? collator.compare(a, String(b)) : a - Number(b);

function SiteRow({ site }: { site: SiteResult }): VNode {
  const { name, position, status } = site;
  const listed = review.value!.json.sites;
  // The review lists sites in the study's order, so this is also the index in the study, where names may repeat.
  const index = (): number => listed.findIndex((other) => other.name === name);
  const choose = (): void => {
    chosenSite.value = name;
    framing.value = { bounds: boundsOf([position]), ifHidden: true };
  };
  const stale = reviewStale.value;
  return (
    <tr class={name === chosenSite.value ? "chosen" : ""} title={site.reason}>
      <th scope="row">
        <button type="button" class="link" aria-pressed={name === chosenSite.value} onClick={choose}>
          {name}
        </button>
      </th>
      <td>
        <VerdictBadge verdict={site.verdict} />
      </td>
      <td>
        <select
          aria-label={`Status of ${name}`}
          value={status}
          onChange={({ currentTarget }) =>
            stale || changeSite(index(), { status: currentTarget.value as typeof status })
          }
          aria-disabled={stale}
        >
          <option value="applied-for">Applied for</option>
          <option value="existing">Existing</option>
        </select>
      </td>
      {COLUMNS.map(
        ({ title, by, text }) =>
          text && (
            <td key={title} class="number">
              {text(by(site) as number)}
            </td>
          ),
      )}
      <td class="number">
        <Button
          icon={ChartSpline}
          label={`Show the path from ${name}`}
          disabled={stale}
          onClick={() => (probe.value = { at: position, site: listed[index()] })}
        />
        <Button icon={X} label={`Remove ${name}`} disabled={stale} onClick={() => changeSite(index(), undefined)} />
      </td>
    </tr>
  );
}

export function SiteTable({ sites }: { sites: SiteResult[] }): VNode {
  const order = useSignal({ column: 3, falling: true });
  const page = useSignal(0);
  const box = useRef<HTMLDivElement>(null);
  const { column, falling } = order.value;
  const sorted = useMemo(
    () => sites.toSorted((a, b) => (falling ? -1 : 1) * compare(COLUMNS[column].by(a), COLUMNS[column].by(b))),
    [sites, column, falling],
  );
  const chosen = chosenSite.value;
  useLayoutEffect(() => {
    const row = sorted.findIndex(({ name }) => name === chosen);
    if (row >= 0) page.value = Math.floor(row / PAGE_ROWS);
  }, [chosen]);
  const lastPage = Math.max(0, Math.ceil(sites.length / PAGE_ROWS) - 1);
  const shown = Math.min(page.value, lastPage);
  useLayoutEffect(() => {
    (box.current!.querySelector(".chosen") ?? box.current!.querySelector("tbody tr"))?.scrollIntoView({
      block: "nearest",
    });
  }, [chosen, shown]);
  const sortBy = (next: number): void => {
    order.value = { column: next, falling: next === column ? !falling : next > 0 };
    page.value = 0;
  };
  return (
    <div class="site-table" ref={box}>
      <table aria-label="Sites">
        <thead>
          <tr>
            {COLUMNS.map(({ title, text }, index) => (
              <th
                key={title}
                scope="col"
                class={text && "number"}
                aria-sort={index === column ? (falling ? "descending" : "ascending") : undefined}
              >
                <button type="button" onClick={() => sortBy(index)}>
                  {title}
                </button>
              </th>
            ))}
            <td />
          </tr>
        </thead>
        <tbody>
          {sorted.slice(shown * PAGE_ROWS, (shown + 1) * PAGE_ROWS).map((site) => (
            <SiteRow key={site.name} site={site} />
          ))}
        </tbody>
      </table>
      {lastPage > 0 && (
        <div class="row pages">
          <Button
            icon={ChevronLeft}
            label="Previous page"
            disabled={shown === 0}
            onClick={() => (page.value = shown - 1)}
          />
          Page {shown + 1} of {lastPage + 1}
          <Button
            icon={ChevronRight}
            label="Next page"
            disabled={shown === lastPage}
            onClick={() => (page.value = shown + 1)}
          />
        </div>
      )}
    </div>
  );
}
