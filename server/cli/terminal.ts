import type { Caveat, Effect } from "../../terrain/caveat.js";
import type { Progress } from "../analysis/scene/run-options.js";

const STAGES: Record<Progress["stage"], string> = {
  terrain: "Reading terrain",
  download: "Downloading",
  radius: "Finding the radius",
  rays: "Tracing rays",
  contours: "Drawing contours",
  snapshots: "Drawing snapshots",
  audit: "Auditing the map",
  sites: "Checking the sites",
  sum: "Summing the sites",
  remedies: "Finding remedies",
  applications: "Deciding the applications",
};

const EFFECT_WORDS: Record<Effect, string> = {
  "may-understate": "MAY UNDERSTATE",
  "may-overstate": "may overstate",
  note: "note",
};

const BAR_WIDTH = 24;

/** Replaces the control characters in a user's text, which a terminal would take as commands. */
export function plain(text: string): string {
  return text.replace(/\p{Cc}/gu, " ");
}

/** Runs some work with a progress bar on standard error, if that is a terminal. */
export async function withProgress<Result>(
  work: (onProgress: (progress: Progress) => void) => Promise<Result>,
): Promise<Result> {
  const { stderr } = process;
  if (!stderr.isTTY) return work(() => undefined);
  let shown = "";
  try {
    return await work(({ stage, fraction, subject = "" }) => {
      const bar = "█".repeat(Math.round(BAR_WIDTH * fraction)).padEnd(BAR_WIDTH, "░");
      const line = `${bar} ${String(Math.floor(100 * fraction)).padStart(3)} %  ${STAGES[stage]}  ${plain(subject)}`;
      if (line !== shown) stderr.write(`\r${line.slice(0, (stderr.columns || 80) - 1)}\x1b[K`);
      shown = line;
    });
  } finally {
    stderr.write("\r\x1b[K");
  }
}

export function printWarnings(warnings: string[]): void {
  for (const warning of warnings) console.error(`warning: ${plain(warning)}`);
}

/** Each line starts with "warning:", which scripts look for, and ends with the study key concerned, if any. */
export function printCaveats(caveats: readonly Caveat[]): void {
  printWarnings(
    caveats.map(({ effect, message, field }) => `[${EFFECT_WORDS[effect]}] ${message}${field ? ` (${field})` : ""}`),
  );
}

/** The indented lines of a table, whose first `figures` columns are set to the right. */
export function aligned(rows: string[][], figures: number): string[] {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const padded = (cell: string, column: number): string =>
    column < figures ? cell.padStart(widths[column]) : cell.padEnd(widths[column]);
  return rows.map((row) => `  ${row.map(padded).join("  ")}`.trimEnd());
}
