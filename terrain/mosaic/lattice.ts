import type { Bounds } from "../geodesy.js";

/** Evenly spaced nodes, stored row by row from the south-west. */
export interface Lattice {
  west: number;
  south: number;
  lonStep: number;
  latStep: number;
  columns: number;
  rows: number;
}

export function latticeBounds({ west, south, lonStep, latStep, columns, rows }: Lattice): Bounds {
  return [west, south, west + (columns - 1) * lonStep, south + (rows - 1) * latStep];
}

/** The same spacing from another first node, which may lie outside. */
export function latticePart(lattice: Lattice, column: number, row: number, columns: number, rows: number): Lattice {
  const { west, south, lonStep, latStep } = lattice;
  return { west: west + column * lonStep, south: south + row * latStep, lonStep, latStep, columns, rows };
}

export function widen([west, south, east, north]: Bounds, lonDeg: number, latDeg: number): Bounds {
  return [west - lonDeg, south - latDeg, east + lonDeg, north + latDeg];
}
