import type { LeftOutRows } from "./left-out.js";
import type { Screen, Screened } from "./screen.js";
import { MOST_SITES, type Site } from "./site.js";

/**
 * A list of up to this many sites is reviewed whole. In a longer one, the sites that cannot matter are left out. An
 * application needs a verdict of its own, so it goes only if the list is otherwise too long.
 */
const MOST_UNSCREENED = { existing: 1000, "applied-for": MOST_SITES };

interface Entry {
  site: Site;
  row: number;
  /** Found when it is first needed, which in most lists is never. */
  screened?: Screened;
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
    const entry = { site, row };
    const { reason, fault }: Partial<Screened> = this.isLenient ? this.screened(entry) : {};
    if (fault !== undefined) this.leftOut.add(reason ?? "unreadable", row, reason ? undefined : fault);
    else if (this.keeps(entry)) this.entries.push(entry);
    if (Object.values(MOST_UNSCREENED).includes(this.count++))
      this.entries = this.entries.filter((each) => this.keeps(each));
  }

  private screened(entry: Entry): Screened {
    return (entry.screened ??= this.screen?.(entry.site) ?? { share: 0 });
  }

  private keeps(entry: Entry): boolean {
    // A lone site that is far from every radar is more likely misplaced than harmless, and the review refuses it.
    const isCertain = this.isLenient && this.screened(entry).reason === "too-far";
    if (this.count <= MOST_UNSCREENED[entry.site.status] && !isCertain) return true;
    const { reason, share } = this.screened(entry);
    if (reason === undefined) return true;
    this.leftOut.add(reason, entry.row);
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
