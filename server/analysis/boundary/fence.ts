// Rings round a zone, with their corners on whole seconds of arc. They can be changed only in ways that keep the zone
// inside and the rings apart, whether an edge is read as straight in longitude and latitude or as a geodesic.
import { RADIANS_PER_DEGREE } from "../../../terrain/geodesy.js";
import { SECONDS_PER_DEGREE, type Stroke, type ZoneBlocks } from "./zone-blocks.js";

/** The inside is on its left. */
export interface Edge extends Stroke {
  previous: Edge;
  next: Edge;
  /** Its place in `Fence.edges`; −1 while it is not there. */
  index: number;
  blocksWest: number;
}

/** New edges from the end of one edge, through some corners as x, y, x, y, …, to the start of another. */
export type Detour = [from: Edge, corners: number[], to: Edge];

export type Accepts = (area: number, corners: number, length: number) => boolean;

const RADIANS = RADIANS_PER_DEGREE / SECONDS_PER_DEGREE;
const [HALF_TURN, NEAREST_TO_POLE] = [180 * SECONDS_PER_DEGREE, 89.9 * SECONDS_PER_DEGREE];
/** Up to this span, the margin below covers the terms that `strokeOf` leaves out. */
const LONGEST_EDGE = 30 * SECONDS_PER_DEGREE;
const CURVE_MARGIN = 1.25;
/** Covers the rounding of corners to seven decimals of a degree. */
const ROUNDING = 0.01;
/** No corner comes nearer than this to another edge. */
const GAP = 0.4;

/** Which turn round the Earth a longitude lies in; 0 from 180° W to 180° E. */
export const turnOf = (x: number): number => Math.floor((x + HALF_TURN) / (2 * HALF_TURN));
export const isOnAntimeridian = (x: number): boolean => (x + HALF_TURN) % (2 * HALF_TURN) === 0;

/** An edge across 180° is cut there in the end, which makes two more corners. */
const cornersOf = (ax: number, bx: number): number => (turnOf(ax) === turnOf(bx) ? 1 : 3);

/**
 * A curve strays from its chord by at most an eighth of its second derivative. A geodesic has λ″ = 2 tan φ λ′φ′ and
 * φ″ = −sin φ cos φ λ′², and the Earth's flattening adds under 0.011 φ′².
 */
function strokeOf(ax: number, ay: number, bx: number, by: number): Stroke {
  const across = Math.abs(bx - ax) * RADIANS;
  const up = Math.abs(by - ay) * RADIANS;
  const poleward = Math.max(Math.abs(ay), Math.abs(by)) * RADIANS;
  const [sine, cosine] = [Math.sin(poleward), Math.cos(poleward)];
  const scale = (CURVE_MARGIN * (1 + (up * sine) / cosine)) / (8 * RADIANS);
  // The corner at a cut is moved to a whole second.
  const cut = cornersOf(ax, bx) > 1 ? 0.5 : 0;
  const slackX = ROUNDING + (scale * 2 * across * up * sine) / cosine;
  const slackY = ROUNDING + cut + scale * (Math.min(0.5, sine * cosine + up) * across * across + 0.011 * up * up);
  return { ax, ay, bx, by, slackX, slackY };
}

export class Fence {
  readonly edges: Edge[] = [];
  corners: number = 0;
  /** In square seconds as they are at the equator. */
  area: number = 0;
  /** The length of a second of longitude over one of latitude, at the zone's middle. */
  readonly aspect: number;
  private readonly middleY: number;
  private readonly sine: number;

  constructor(private readonly blocks: ZoneBlocks) {
    this.middleY = blocks.south + (blocks.rows * blocks.stepY) / 2;
    [this.sine, this.aspect] = [Math.sin(this.middleY * RADIANS), Math.cos(this.middleY * RADIANS)];
  }

  /** Adds a ring, without its first corner repeated. False if it touches the zone. */
  addRing(ring: number[]): boolean {
    const edges = Array.from({ length: ring.length / 2 }, (_, i) =>
      this.edgeOf(ring[2 * i], ring[2 * i + 1], ring[(2 * i + 2) % ring.length], ring[(2 * i + 3) % ring.length]),
    );
    edges.forEach((edge, i) => this.enter(edge, edges.at(i - 1)!));
    return edges.every(({ blocksWest }) => !Number.isNaN(blocksWest));
  }

  /** Replaces some edges by detours, if `accepts` what that adds and the fence stays sound. */
  change(removed: Edge[], detours: Detour[], accepts: Accepts): boolean {
    const lines = detours.map(([from, corners, to]) => [from.bx, from.by, ...corners, to.ax, to.ay]);
    let [area, corners, length] = [0, 0, 0];
    for (const { ax, ay, bx, by } of removed) {
      area -= this.areaUnder(ax, ay, bx, by);
      corners -= cornersOf(ax, bx);
      length -= this.lengthOf(bx - ax, by - ay);
    }
    for (const line of lines) {
      for (let i = 2; i < line.length; i += 2) {
        if (!isEdge(line[i - 2], line[i - 1], line[i], line[i + 1])) return false;
        area += this.areaUnder(line[i - 2], line[i - 1], line[i], line[i + 1]);
        corners += cornersOf(line[i - 2], line[i]);
        length += this.lengthOf(line[i] - line[i - 2], line[i + 1] - line[i - 1]);
      }
    }
    if (
      !accepts(area, corners, length) ||
      detours.some(([from, , to]) => removed.includes(from) || removed.includes(to))
    )
      return false;

    const added: Edge[] = [];
    let blocksLost = removed.reduce((sum, { blocksWest }) => sum + blocksWest, 0);
    for (const [index, line] of lines.entries()) {
      const [from, , to] = detours[index];
      for (let i = 2; i < line.length; i += 2) {
        const edge = this.edgeOf(line[i - 2], line[i - 1], line[i], line[i + 1]);
        if (Number.isNaN((blocksLost -= edge.blocksWest))) return false;
        [edge.previous, edge.next] = [i === 2 ? from : added.at(-1)!, to];
        if (i > 2) edge.previous.next = edge;
        added.push(edge);
      }
    }
    if (blocksLost !== 0 || !this.staysApart(removed, added)) return false;

    for (const edge of removed) this.leave(edge);
    for (const edge of added) {
      this.enter(edge, edge.previous);
      edge.next.previous = edge;
    }
    return true;
  }

  /** In seconds of latitude. */
  lengthOf(dx: number, dy: number): number {
    return Math.sqrt((dx * this.aspect) ** 2 + dy * dy);
  }

  private edgeOf(ax: number, ay: number, bx: number, by: number): Edge {
    const stroke = strokeOf(ax, ay, bx, by);
    const { slackX, slackY } = stroke;
    const blocksWest = this.blocks.blocksWestOf(stroke);
    return { ax, ay, bx, by, slackX, slackY, blocksWest, index: -1, previous: this.edges[0], next: this.edges[0] };
  }

  private enter(edge: Edge, previous: Edge): void {
    [edge.previous, previous.next] = [previous, edge];
    edge.index = this.edges.push(edge) - 1;
    this.area += this.areaUnder(edge.ax, edge.ay, edge.bx, edge.by);
    this.corners += cornersOf(edge.ax, edge.bx);
  }

  private leave(edge: Edge): void {
    const last = this.edges.pop()!;
    if (last !== edge) this.edges[(last.index = edge.index)] = last;
    edge.index = -1;
    this.area -= this.areaUnder(edge.ax, edge.ay, edge.bx, edge.by);
    this.corners -= cornersOf(edge.ax, edge.bx);
  }

  /** An edge's term in Green's theorem, by Simpson's rule. */
  private areaUnder(ax: number, ay: number, bx: number, by: number): number {
    return ((ax - bx) * (this.bandTo(ay) + 4 * this.bandTo((ay + by) / 2) + this.bandTo(by))) / 6;
  }

  /** ∫ cos φ from the middle latitude, to the third order. */
  private bandTo(y: number): number {
    const angle = (y - this.middleY) * RADIANS;
    return (y - this.middleY) * (this.aspect * (1 - (angle * angle) / 6) - (this.sine * angle) / 2);
  }

  /** Whether the new edges meet no other edge, and no other edge lies in the ground that is gained or given up. */
  private staysApart(removed: Edge[], added: Edge[]): boolean {
    let [west, south, east, north] = [Infinity, Infinity, -Infinity, -Infinity];
    for (const { ax, ay, bx, by, slackX, slackY } of [...removed, ...added]) {
      west = Math.min(west, ax - slackX - 1, bx - slackX - 1);
      east = Math.max(east, ax + slackX + 1, bx + slackX + 1);
      south = Math.min(south, ay - slackY - 1, by - slackY - 1);
      north = Math.max(north, ay + slackY + 1, by + slackY + 1);
    }
    for (const other of this.edges) {
      const { ax, ay, bx, by, slackX, slackY } = other;
      if ((ax < bx ? bx : ax) + slackX < west || (ax < bx ? ax : bx) - slackX > east) continue;
      if ((ay < by ? by : ay) + slackY < south || (ay < by ? ay : by) - slackY > north) continue;
      if (removed.includes(other)) continue;
      if (!added.every((edge) => this.areApart(edge, other))) return false;
      if (windingAt(added, (ax + bx) / 2, (ay + by) / 2) !== windingAt(removed, (ax + bx) / 2, (ay + by) / 2))
        return false;
    }
    return added.every((edge, i) => added.every((other, k) => k <= i || this.areApart(edge, other)));
  }

  /** Two geodesics cross at most once. So if the chords do not cross, they can only do so by passing over a corner. */
  private areApart(edge: Edge, other: Edge): boolean {
    const [follows, leads] = [edge.previous === other, edge.next === other];
    if (follows && leads) return false;
    if (!follows && !(this.isOff(other, edge.ax, edge.ay) && this.isOff(edge, other.bx, other.by))) return false;
    if (!leads && !(this.isOff(other, edge.bx, edge.by) && this.isOff(edge, other.ax, other.ay))) return false;
    return (
      sideOf(edge, other.ax, other.ay) * sideOf(edge, other.bx, other.by) >= 0 ||
      sideOf(other, edge.ax, edge.ay) * sideOf(other, edge.bx, edge.by) >= 0
    );
  }

  /** Whether a point is clear of all that lies between an edge's chord and its geodesic. */
  private isOff(edge: Edge, x: number, y: number): boolean {
    const { ax, ay, bx, by, slackX, slackY } = edge;
    const [dx, dy, squeeze] = [bx - ax, by - ay, this.aspect ** 2];
    const along = ((x - ax) * dx * squeeze + (y - ay) * dy) / (dx * dx * squeeze + dy * dy);
    if (along < 0 || along > 1) return true;
    const share = cornersOf(ax, bx) > 1 ? 1 : 4 * along * (1 - along);
    return Math.abs(sideOf(edge, x, y)) > Math.abs(dy) * (share * slackX + GAP) + Math.abs(dx) * (share * slackY + GAP);
  }
}

function isEdge(ax: number, ay: number, bx: number, by: number): boolean {
  const span = Math.max(Math.abs(bx - ax), Math.abs(by - ay));
  return span > 0 && span <= LONGEST_EDGE && Math.abs(by) <= NEAREST_TO_POLE && !isOnAntimeridian(bx);
}

/** Positive if a point is to the left of an edge. */
function sideOf({ ax, ay, bx, by }: Stroke, x: number, y: number): number {
  return (bx - ax) * (y - ay) - (by - ay) * (x - ax);
}

/** How many of the edges pass east of a point going north, less those going south. */
export function windingAt(edges: readonly Stroke[], x: number, y: number): number {
  let winding = 0;
  for (const edge of edges) {
    if (edge.ay <= y && edge.by > y && sideOf(edge, x, y) > 0) winding++;
    else if (edge.by <= y && edge.ay > y && sideOf(edge, x, y) < 0) winding--;
  }
  return winding;
}
