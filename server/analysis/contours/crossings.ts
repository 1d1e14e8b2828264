/**
 * Where closed rings of x, y, x, y, … cross the lines y = `firstY` + row × `stepY`. Each row's x are in rising order, so
 * the inside runs from the first to the second, from the third to the fourth, and so on.
 */
export function crossingsByRow(
  rings: Iterable<ArrayLike<number>>,
  firstY: number,
  stepY: number,
  rows: number,
): number[][] {
  const crossings = Array.from({ length: rows }, (): number[] => []);
  for (const ring of rings) {
    for (let i = 2; i < ring.length; i += 2) {
      const from = (ring[i - 1] - firstY) / stepY;
      const to = (ring[i + 1] - firstY) / stepY;
      const end = Math.min(rows, Math.max(from, to));
      for (let row = Math.max(0, Math.ceil(Math.min(from, to))); row < end; row++)
        crossings[row].push(ring[i - 2] + ((row - from) / (to - from)) * (ring[i] - ring[i - 2]));
    }
  }
  for (const xs of crossings) xs.sort((a, b) => a - b);
  return crossings;
}
