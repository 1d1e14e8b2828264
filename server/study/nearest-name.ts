/** Insertions, deletions, changes and swaps of neighbours, each counting 1. */
function editDistance(from: string, to: string): number {
  const rows = [Array.from({ length: to.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= from.length; i++) {
    const row = (rows[i] = [i]);
    for (let j = 1; j <= to.length; j++) {
      row[j] = Math.min(rows[i - 1][j] + 1, row[j - 1] + 1, rows[i - 1][j - 1] + (from[i - 1] === to[j - 1] ? 0 : 1));
      const swapped = i > 1 && j > 1 && from[i - 1] === to[j - 2] && from[i - 2] === to[j - 1];
      if (swapped) row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1);
    }
  }
  return rows[from.length][to.length];
}

function plain(name: string): string {
  return name
    .slice(0, 60)
    .toLowerCase()
    .replace(/[^a-z0-9]/g, "");
}

/** The known name that was most likely meant, if any is near. A shared start counts: `powerW` finds `powerDbm`. */
export function nearestName(name: string, known: readonly string[]): string | undefined {
  const typed = plain(name);
  let nearest: string | undefined;
  let least = 0.45;
  for (const candidate of known) {
    const meant = plain(candidate);
    const related = typed.length >= 4 && (meant.startsWith(typed.slice(0, 4)) || meant.includes(typed));
    const unlikeness = (editDistance(typed, meant) / Math.max(typed.length, meant.length)) * (related ? 0.5 : 1);
    if (unlikeness < least) [nearest, least] = [candidate, unlikeness];
  }
  return nearest;
}
