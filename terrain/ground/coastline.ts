import { closeSync, openSync, readSync } from "node:fs";
import path from "node:path";
import { ATLAS_FOLDER } from "../atlas/atlas-folder.js";
import { wrapDeg } from "../geodesy.js";
import { type Edges, Outline } from "./outline.js";

// The "atlas" is Natural Earth's 1:10 million land. The build sorts its edges by degree of longitude into coast.bin, so
// that a study reads only its own. The file is 32-bit integers: for each degree from 180° W the index at which its edges
// start, then the index of the end, and then the edges.

/** The unit of the edges' coordinates is about a centimetre. */
export const COAST_STEPS_PER_DEGREE = 1e7;

function edgesOfDegree(unwrappedWest: number): Edges {
  const west = wrapDeg(unwrappedWest);
  const file = openSync(path.join(ATLAS_FOLDER, "coast.bin"), "r");
  try {
    const read = (first: number, count: number): Int32Array => {
      const numbers = new Int32Array(count);
      readSync(file, numbers, 0, 4 * count, 4 * first);
      return numbers;
    };
    const [first, end] = read(west + 180, 2);
    const steps = read(first, end - first);
    const edges: Edges = [];
    for (let i = 0; i < steps.length; i += 2)
      edges.push(steps[i] / COAST_STEPS_PER_DEGREE + (unwrappedWest - west), steps[i + 1] / COAST_STEPS_PER_DEGREE);
    return edges;
  } finally {
    closeSync(file);
  }
}

/** Natural Earth marks 0°, 0° with an island that does not exist. */
export const isNullIsland = (longitude: number, latitude: number): boolean =>
  Math.abs(longitude) < 0.02 && Math.abs(latitude) < 0.02;

const outline = new Outline(edgesOfDegree);

/** The world's land. Lakes are land in it, except the Caspian. */
export function coastline(): Outline {
  return outline;
}
