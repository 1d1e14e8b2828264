import type { LeftOutRows } from "./left-out.js";
import type { Screen } from "./screen.js";
import { MOST_SITES, type Site } from "./site.js";

/**
 * A list of up to this many sites is reviewed whole. In a longer one, the sites that cannot matter are left out. An
 * application needs a verdict of its own, so it goes only if the list is otherwise too long.
 */
const MOST_UNSCREENED = { existing: 1000, "applied-for": MOST_SITES };

interface Entry {
  site: Site;
  row: number;
  reason?: string;
  share: number;
}

/** Collects a list's sites as they are read, and never holds more than a review can take. */
export class KeptSites {
  /** The bounds of the sites that were left out, summed as a share of the limit. */
  screenedShare: number = 0;
  private entries: Entry[] = [];
  private count: number = 0;

  constructor(
    private readonly leftOut: LeftOutRows,
    private readonly screen: Screen | undefined,
    /** Whether a site that cannot be reviewed is left out, in place of refusing the list later. */
    private readonly isLenient: boolean,
  ) {}

  add(site: Site, row: number): void {
    const { reason, share = 0, fault } = this.screen?.(site) ?? {};
    if (fault !== undefined && this.isLenient)
      this.leftOut.add(reason ?? "unreadable", row, reason ? undefined : fault);
    else if (this.keeps({ site, row, reason, share })) this.entries.push({ site, row, reason, share });
    if (Object.values(MOST_UNSCREENED).includes(this.count++))
      this.entries = this.entries.filter((entry) => this.keeps(entry));
  }

  private keeps({ site, row, reason, share }: Entry): boolean {
    // A lone site that is far from every radar is more likely misplaced than harmless, and the review refuses it.
    const isCertain = this.isLenient && reason === "too-far";
    if (reason === undefined || (this.count <= MOST_UNSCREENED[site.status] && !isCertain)) return true;
    this.leftOut.add(reason, row);
    this.screenedShare += share;
    return false;
  }

  get length(): number {
    return this.entries.length;
  }

  get sites(): Site[] {
    return this.entries.map(({ site }) => site);
  }

  get rows(): number[] {
    return this.entries.map(({ row }) => row);
  }
}
