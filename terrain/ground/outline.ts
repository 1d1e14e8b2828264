import { metresPerDegree, type Bounds, type LonLat } from "../geodesy.js";
import type { Lattice } from "../mosaic/lattice.js";

/** Straight edges in longitude and latitude, four numbers each: x1, y1, x2, y2. */
export type Edges = number[];

/** A power of two, so that the strips of longitude have exact sides. */
const STRIP_DEG = 1 / 8;

/** The boundary of an area. A place is inside if an odd number of edges lie due north of it. */
export class Outline {
  private readonly strips = new Map<number, Edges>();
  private readonly edgesOfDegree: (west: number) => Edges;

  /** `edgesOfDegree` gives the edges that touch the degree of longitude from `west`, which may lie past ±180°. */
  constructor(edgesOfDegree: (west: number) => Edges) {
    this.edgesOfDegree = edgesOfDegree;
  }

  /** The edges whose own boxes overlap `bounds`, each once. */
  edgesIn([west, south, east, north]: Bounds): Edges {
    const found: Edges = [];
    for (let strip = Math.floor(west / STRIP_DEG) * STRIP_DEG; strip <= east; strip += STRIP_DEG) {
      const edges = this.strips.get(strip) ?? this.stripFrom(strip);
      // To list an edge once, it is taken from the strip that holds its west end, or else from the first strip.
      const from = strip > west ? strip : -Infinity;
      for (let i = 0; i < edges.length; i += 4) {
        if ((edges[i + 1] < south && edges[i + 3] < south) || (edges[i + 1] > north && edges[i + 3] > north)) continue;
        const left = Math.min(edges[i], edges[i + 2]);
        if (left > east || left < from || left >= strip + STRIP_DEG || Math.max(edges[i], edges[i + 2]) < west)
          continue;
        found.push(edges[i], edges[i + 1], edges[i + 2], edges[i + 3]);
      }
    }
    return found;
  }

  /** Sorts a whole degree's edges into its strips, and returns one of them. */
  private stripFrom(west: number): Edges {
    const degree = Math.floor(west);
    const strips = Array.from({ length: 1 / STRIP_DEG }, (): Edges => []);
    const edges = this.edgesOfDegree(degree);
    for (let i = 0; i < edges.length; i += 4) {
      const first = Math.floor(Math.min(edges[i], edges[i + 2]) / STRIP_DEG) - degree / STRIP_DEG;
      const last = Math.floor(Math.max(edges[i], edges[i + 2]) / STRIP_DEG) - degree / STRIP_DEG;
      for (let strip = Math.max(0, first); strip <= last && strip < strips.length; strip++)
        strips[strip].push(edges[i], edges[i + 1], edges[i + 2], edges[i + 3]);
    }
    strips.forEach((strip, number) => this.strips.set(degree + number * STRIP_DEG, strip));
    return this.strips.get(west)!;
  }

  contains([west, south]: LonLat): boolean {
    return this.mask({ west, south, lonStep: 1, latStep: 1, columns: 1, rows: 1 })[0] === 1;
  }

  /** 1 at each node that is inside. */
  mask({ west, south, lonStep, latStep, columns, rows }: Lattice): Uint8Array {
    const inside = new Uint8Array(columns * rows);
    const edges = this.edgesIn([west - 1e-9, south, west + (columns - 1) * lonStep + 1e-9, Infinity]);
    let crossed = false;
    for (let i = 0; i < edges.length; i += 4) {
      const x1 = edges[i];
      const y1 = edges[i + 1];
      const x2 = edges[i + 2];
      const y2 = edges[i + 3];
      const end = Math.min(columns, Math.ceil((Math.max(x1, x2) - west) / lonStep));
      for (let column = Math.max(0, Math.ceil((Math.min(x1, x2) - west) / lonStep)); column < end; column++) {
        const latitude = y1 + ((west + column * lonStep - x1) * (y2 - y1)) / (x2 - x1);
        const row = Math.min(rows - 1, Math.floor((latitude - south) / latStep));
        if (row >= 0) inside[row * columns + column] ^= 1;
        crossed ||= row >= 0 && row < rows - 1;
      }
    }
    const top = (rows - 1) * columns;
    if (crossed) flipDownward(inside, columns);
    else for (let row = 0; row < top; row += columns) inside.copyWithin(row, top);
    return inside;
  }
}

/** From the top row down, flips each node whose northern neighbour is 1. */
function flipDownward(nodes: Uint8Array, columns: number): void {
  for (let node = nodes.length - columns - 1; node >= 0; node--) nodes[node] ^= nodes[node + columns];
}

/** From GeoJSON rings, whose longitudes may run past ±180°. */
export function ringsOutline(rings: number[][][]): Outline {
  return new Outline((west) => {
    const edges: Edges = [];
    for (const ring of rings) {
      ring.forEach(([x1, y1], i) => {
        const [x2, y2] = ring[(i + 1) % ring.length];
        const first = Math.ceil((west - Math.max(x1, x2)) / 360) * 360;
        for (let shift = first; Math.min(x1, x2) + shift <= west + 1; shift += 360)
          edges.push(x1 + shift, y1, x2 + shift, y2);
      });
    }
    return edges;
  });
}

/** The nearest point of any edge, on a plane that touches the Earth at `from`: good for some tens of kilometres. */
export function nearestOnEdges(edges: Edges, from: LonLat): { distanceM: number; place: LonLat } {
  const { east, north } = metresPerDegree(from[1]);
  let least = Infinity;
  let nearestX = 0;
  let nearestY = 0;
  for (let i = 0; i < edges.length; i += 4) {
    const x = (edges[i] - from[0]) * east;
    const y = (edges[i + 1] - from[1]) * north;
    const dx = (edges[i + 2] - edges[i]) * east;
    const dy = (edges[i + 3] - edges[i + 1]) * north;
    const along = Math.max(0, Math.min(1, -(x * dx + y * dy) / (dx * dx + dy * dy || 1)));
    const squared = (x + along * dx) * (x + along * dx) + (y + along * dy) * (y + along * dy);
    if (squared >= least) continue;
    least = squared;
    nearestX = x + along * dx;
    nearestY = y + along * dy;
  }
  return { distanceM: Math.sqrt(least), place: [from[0] + nearestX / east, from[1] + nearestY / north] };
}

/** `bounds`, wider by at least `metres` all round. */
export function widenByMetres([west, south, east, north]: Bounds, metres: number): Bounds {
  const latDeg = metres / 110_500;
  const poleward = Math.min(89.9, Math.max(Math.abs(south), Math.abs(north)) + latDeg);
  const lonDeg = Math.min(30, metres / metresPerDegree(poleward).east);
  return [west - lonDeg, south - latDeg, east + lonDeg, north + latDeg];
}
