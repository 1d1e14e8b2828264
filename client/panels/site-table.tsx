import { useSignal } from "@preact/signals";
import { ChevronLeft, ChevronRight } from "lucide-preact";
import type { VNode } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import type { Application } from "../../server/analysis/review/applications/application.js";
import type { SiteResult } from "../../server/analysis/review/review-types.js";
import type { Site } from "../../server/study/sites/site.js";
import { applications } from "../state/applications.js";
import { chosenSite, review, siteIndices } from "../state/review.js";
import { Button } from "../ui/buttons.js";
import { SiteRow, VALUE_TITLES } from "./site-row.js";

const PAGE_ROWS = 100;

const applicationOf = ({ name }: SiteResult): Application | undefined => applications.peek().get(name)?.application;
const placeOf = ({ name }: SiteResult): number => siteIndices.peek().get(name)!;
const givenOf = (site: SiteResult): Site => review.peek()!.json.sites[placeOf(site)];
/** Sorts under every value that is given. */
const NONE = -1e9;

/** In the order of `SiteRow`'s cells. A column of words has `words`. */
const COLUMNS: { title: string; by: (site: SiteResult) => string | number; words?: boolean }[] = [
  { title: "Site", by: ({ name }) => name, words: true },
  { title: "Alone", by: ({ verdict }) => ["pass", "case-by-case", "fail"].indexOf(verdict), words: true },
  { title: "I/N, dB", by: ({ iOverNDb }) => iOverNDb },
  { title: "Share, %", by: ({ sharePercent }) => sharePercent },
  {
    title: "Decision",
    by: (site) =>
      ["grant", "grant-with-conditions", "case-by-case", "refuse"].indexOf(applicationOf(site)?.decision ?? ""),
    words: true,
  },
  { title: "Allowed, dBm", by: (site) => applicationOf(site)?.allowedPowerDbm ?? NONE },
  { title: VALUE_TITLES.powerDbm, by: ({ budget }) => budget.powerDbm },
  { title: VALUE_TITLES.frequencyGhz, by: ({ frequencyGhz }) => frequencyGhz },
  { title: VALUE_TITLES.heightM, by: (site) => givenOf(site).heightM ?? NONE },
  { title: VALUE_TITLES.azimuthDeg, by: (site) => givenOf(site).azimuthDeg ?? NONE },
  { title: VALUE_TITLES.elevationDeg, by: (site) => givenOf(site).elevationDeg ?? NONE },
  { title: "Status", by: ({ status }) => status, words: true },
  { title: "Range, km", by: ({ budget }) => budget.distanceKm },
  { title: "No.", by: placeOf },
];

const collator = new Intl.Collator(undefined, { numeric: true });
const compare = (a: string | number, b: string | number): number =>
  typeof a === "string" ? collator.compare(a, String(b)) : a - Number(b);

export function SiteTable({ sites }: { sites: SiteResult[] }): VNode {
  const order = useSignal({ column: 2, falling: true });
  const page = useSignal(0);
  const box = useRef<HTMLDivElement>(null);
  const { column, falling } = order.value;
  // The rows are sorted again only when the list or the order changes, so that one does not move while it is edited.
  const names = useMemo(() => JSON.stringify(sites.map(({ name }) => name)), [sites]);
  const rows = useMemo(() => {
    const keys = sites.map(COLUMNS[column].by);
    return [...keys.keys()].sort((a, b) => (falling ? -1 : 1) * compare(keys[a], keys[b]));
  }, [names, column, falling]);
  const chosen = chosenSite.value;
  useLayoutEffect(() => {
    const row = rows.findIndex((index) => sites[index].name === chosen);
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
    order.value = { column: next, falling: next === column ? !falling : next > 0 && next < COLUMNS.length - 1 };
    page.value = 0;
  };
  return (
    <div class="site-table" ref={box}>
      <table aria-label="Sites">
        <thead>
          <tr>
            {COLUMNS.map(({ title, words }, index) => (
              <th
                key={title}
                scope="col"
                class={words ? undefined : "number"}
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
          {rows.slice(shown * PAGE_ROWS, (shown + 1) * PAGE_ROWS).map((index) => (
            <SiteRow key={sites[index].name} site={sites[index]} />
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
