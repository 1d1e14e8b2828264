import { rejoinedLines } from "./antimeridian.js";
import { type Fix, fixAt } from "./fixes.js";
import { type Line, validPoints } from "./shapes.js";

/** A line whose points have been checked. It has at least one. */
export interface Track {
  fixes: Fix[];
  recorded: boolean;
}

export function tracksOf(lines: Line[]): Track[] {
  const tracks = lines.map(({ points, timesS, breaks, recorded = false }, index) => ({
    fixes: validPoints(points, lines.length > 1 ? `line ${index + 1}` : "the line").map((point, at) =>
      fixAt(point, timesS?.[at], breaks?.has(at)),
    ),
    recorded,
  }));
  return rejoinedLines(tracks.filter(({ fixes }) => fixes.length > 0));
}
