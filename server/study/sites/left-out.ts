import { type Caveat, caveat, type Effect } from "../../../terrain/caveat.js";

const MOST_ROWS_NAMED = 5;

/** Counts rows, and remembers the first few. */
export class RowCount {
  count: number = 0;
  readonly rows: number[] = [];

  add(row: number): void {
    if (this.count++ < MOST_ROWS_NAMED) this.rows.push(row);
  }

  get text(): string {
    return this.rows.join(", ") + (this.count > this.rows.length ? ` and ${this.count - this.rows.length} more` : "");
  }
}

/** The rows of a list that gave no site, for one reason. `rows` has the first few. */
export interface LeftOut {
  reason: string;
  count: number;
  rows: number[];
}

/** A layout may give reasons of its own. */
const REASONS: Record<string, [Effect, string]> = {
  receiver: ["note", "as receivers"],
  lapsed: ["note", "as lapsed licences"],
  "far-band": ["note", "as outside 0.1 to 50 GHz, where the models end"],
  "too-far": ["note", "as over 1300 km from every radar, where the models end"],
  frequency: ["note", "as too far off the radars' frequencies to matter"],
  distance: ["note", "as too far from the radars to matter"],
  "no-position": ["may-understate", "as they have no position, like mobile stations"],
  unreadable: ["may-understate", "as they cannot be read"],
};

export class LeftOutRows {
  private readonly byReason = new Map<string, RowCount & { example?: string }>();

  add(reason: string, row: number, example?: string): void {
    const rows = this.byReason.get(reason) ?? Object.assign(new RowCount(), { example });
    this.byReason.set(reason, rows);
    rows.add(row);
  }

  get counts(): LeftOut[] {
    return [...this.byReason].map(([reason, { count, rows }]) => ({ reason, count, rows }));
  }

  caveats(unit: string): Caveat[] {
    return [...this.byReason].map(([reason, { count, text, example }]) => {
      const [effect, why] = Object.hasOwn(REASONS, reason)
        ? REASONS[reason]
        : ["note" as const, `by the layout (${reason})`];
      const first = example === undefined ? "" : ` In the first, ${example}.`;
      return caveat("list-rows-left-out", effect, `${count} left out ${why}: ${unit} ${text}.${first}`);
    });
  }
}
