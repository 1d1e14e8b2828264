import type { RayTrack } from "../../../terrain/ray-reader.js";
import { at, workArray } from "../../../terrain/workspace.js";
import { type Grid, NO_DATA } from "./grid.js";
import { rasterKernel } from "./kernel.js";
import type { Footprint, PatchShape } from "./patch.js";

/** Draws a sector's rays, one at a time, on its patches. All its arrays, and those that it is given, are work arrays. */
export class SectorCanvas {
  /** A column and a row for each of the samples that were placed last. */
  readonly places: Float64Array;
  readonly cells: number;
  private count: number = 0;
  private readonly placesAt: number;
  private readonly shapeAt: number;
  private readonly kernel = rasterKernel();

  constructor(
    private readonly grid: Grid,
    readonly shape: PatchShape,
    private readonly footprint: Footprint,
    capacity: number,
  ) {
    const { firstRow, firstColumns, rowStarts } = shape;
    this.cells = rowStarts[firstColumns.length];
    // See kernel/patch.ts.
    const packed = workArray(Int32Array, 3 + firstColumns.length);
    packed.set([firstRow, firstColumns.length, this.cells]);
    for (let row = 0; row < firstColumns.length; row++) packed[3 + row] = rowStarts[row] - firstColumns[row];
    this.shapeAt = at(packed);
    this.placesAt = at((this.places = workArray(Float64Array, 2 * capacity)));
  }

  emptyPatch(): Float32Array {
    return filledArray(this.cells, NO_DATA);
  }

  /** Places samples at some of a track's points. With `inHalves` these are counted in half steps. */
  place({ addresses }: RayTrack, points: Int32Array, inHalves: boolean = false): void {
    const { west, north, cellWidthDeg, cellHeightDeg } = this.grid;
    // prettier-ignore
    this.kernel.place(
      addresses[0], addresses[1], at(points), (this.count = points.length), inHalves ? 1 : 0,
      west, north, cellWidthDeg, cellHeightDeg, this.placesAt,
    );
  }

  /** Copies to `out` the numbers of those placed samples that lie in a cell whose mark is 1, and returns them. */
  among(marks: Uint8Array, numbers: Int32Array, out: Int32Array): Int32Array {
    return out.subarray(0, this.kernel.among(this.placesAt, this.count, this.shapeAt, at(marks), at(numbers), at(out)));
  }

  /** Raises each cell to the highest of the placed samples whose footprint holds its centre. */
  paint(patch: Float32Array, samples: Float32Array): void {
    const { columns, rows } = this.footprint;
    this.kernel.paint(at(patch), this.shapeAt, columns, rows, this.placesAt, this.count, at(samples));
  }
}

export function filledArray(length: number, value: number): Float32Array {
  const values = workArray(Float32Array, length);
  rasterKernel().fill(at(values), length, value);
  return values;
}
