import type { RadarReview, SiteResult, Verdict } from "../../../analysis/review/review-types.js";
import { fixed } from "../../../study/figures.js";
import type { Markup } from "../markup.js";
import { tag } from "../page.js";

export const GRAVITY: Record<Verdict, number> = { pass: 0, "case-by-case": 1, fail: 2 };

const WORDS: Record<Verdict, string> = { pass: "Pass", "case-by-case": "Case by case", fail: "FAIL" };

export const verdictTag = (verdict: Verdict): Markup => tag(WORDS[verdict], verdict);

export const statusText = ({ status }: SiteResult): string => (status === "existing" ? "existing" : "applied for");

/** A very small negative margin shows as −0.01, never as 0.00. */
export const marginFigure = (marginDb: number): string => fixed(marginDb < 0 ? Math.min(marginDb, -0.01) : marginDb, 2);

export const shareFigure = (percent: number): string => (percent > 0 && percent < 0.05 ? "< 0.1" : fixed(percent, 1));

/** A radar's sites, those that matter most first: by verdict, then those whose removal is a remedy, then by margin. */
export function byWeight({ sites, remedies }: RadarReview): SiteResult[] {
  const removed = new Set(remedies?.removal.sites);
  const rank = (site: SiteResult): number => 2 * GRAVITY[site.verdict] + Number(removed.has(site.name));
  return sites
    .map((site) => ({ site, rank: rank(site) }))
    .sort((a, b) => b.rank - a.rank || a.site.marginDb - b.site.marginDb)
    .map(({ site }) => site);
}

export function countOf(sites: readonly SiteResult[], verdict: Verdict): number {
  return sites.reduce((count, site) => count + Number(site.verdict === verdict), 0);
}
