import { type Outline, type Ring, roundedDeg } from "../contours/outline.js";
import { type RunOptions, turnTaker } from "../scene/run-options.js";
import { checkCorners } from "./corners.js";
import { type Edge, turnOf, windingAt } from "./fence.js";
import { firstFence } from "./first-fence.js";
import { tighten } from "./tighten.js";
import { SECONDS_PER_DEGREE, ZoneBlocks } from "./zone-blocks.js";

/** No notice lists more, and the search would be slow. */
const MOST_CORNERS_USED = 2000;
const FIRST_CORNERS = { least: 2500, perCorner: 3 };

/**
 * Polygons that hold all of an outline, with at most `corners` corners in all, each on a whole second of arc. They
 * hold it whether their edges are straight in longitude and latitude or are geodesics. The largest comes first.
 */
export async function boundaryOf(outline: Outline, corners: number, options: RunOptions = {}): Promise<Outline> {
  checkCorners(corners);
  if (outline.length === 0) return [];
  const most = Math.min(corners, MOST_CORNERS_USED);
  const startCorners = Math.max(FIRST_CORNERS.least, FIRST_CORNERS.perCorner * most);
  const { fence, cellArea } = firstFence(new ZoneBlocks(outline), startCorners);
  const takeTurn = turnTaker({ signal: options.signal });
  await tighten(fence, most, cellArea / 2, () => takeTurn({ stage: "contours", fraction: 0 }));
  return polygonsOf(ringsOf(cutAtAntimeridian(fence.edges)));
}

/** Each edge across 180° becomes two, which are then joined along that meridian, as RFC 7946 asks. */
function cutAtAntimeridian(edges: Edge[]): Edge[] {
  const all = [...edges];
  const cuts = edges
    .filter(({ ax, bx }) => turnOf(ax) !== turnOf(bx))
    .map((before) => {
      const { ax, ay, bx, by } = before;
      const x = (360 * turnOf(Math.min(ax, bx)) + 180) * SECONDS_PER_DEGREE;
      const exactY = ay + ((x - ax) / (bx - ax)) * (by - ay);
      const after = { ...before, ax: x, ay: Math.round(exactY) };
      all.push(after);
      return { before: Object.assign(before, { bx: x, by: after.ay }), after, x, exactY };
    })
    .sort((a, b) => a.x - b.x || a.exactY - b.exactY);
  // Along the meridian the inside runs from the first cut to the second, from the third to the fourth, and so on.
  cuts.forEach(({ before }, index) => {
    const { after } = cuts[index ^ 1];
    all.push((before.next = { ...before, ax: before.bx, ay: before.by, bx: after.ax, by: after.ay, next: after }));
  });
  return all;
}

/** Each ring starts at its northernmost corner. */
function ringsOf(edges: Edge[]): Edge[][] {
  const left = new Set(edges.toSorted((a, b) => b.ay - a.ay || a.ax - b.ax));
  const rings: Edge[][] = [];
  for (const first of left) {
    const ring: Edge[] = [];
    for (let edge = first; left.delete(edge); edge = edge.next) ring.push(edge);
    rings.push(ring);
  }
  return rings;
}

/** Gives each hole to the smallest outer ring around it. */
function polygonsOf(rings: Edge[][]): Outline {
  const areaOf = (ring: Edge[]): number => ring.reduce((sum, { ax, ay, bx, by }) => sum + (ax - bx) * (ay + by), 0);
  const bySize = rings.toSorted((a, b) => areaOf(b) - areaOf(a));
  const polygons = bySize.filter((ring) => areaOf(ring) > 0).map((outer) => [outer]);
  for (const hole of bySize.slice(polygons.length).reverse())
    polygons.findLast(([outer]) => windingAt(outer, hole[0].ax, hole[0].ay) !== 0)!.push(hole);
  return polygons.map((polygon) => polygon.map(inDegrees));
}

function inDegrees(ring: Edge[]): Ring {
  const turnDeg = 360 * turnOf(Math.min(...ring.map(({ ax }) => ax)));
  return [...ring, ring[0]].flatMap(({ ax, ay }) => [
    roundedDeg(ax / SECONDS_PER_DEGREE - turnDeg),
    roundedDeg(ay / SECONDS_PER_DEGREE),
  ]);
}
