import { firstIndexWhere } from "../../../terrain/numbers.js";
import { CellMask } from "../raster/cell-mask.js";
import { NO_DATA, type Raster } from "../raster/grid.js";

/** A closed ring as column, row, column, row, …, without its first point repeated. The inside is on its left. */
export type GridRing = number[];

export interface Traced {
  /** Each is an outer ring and then its holes. */
  polygons: GridRing[][];
  /** Whether some polygon borders on cells that were not computed. */
  truncated: boolean;
  /** The two ends of each cell side along such a border. */
  cutEdges: GridRing[];
}

/** Cells that meet only at a corner are joined by a neck of this share of a cell, so no rings touch once rounded. */
const NECK = 0.02;
/** A straight edge has a vertex at least every this many cells, since ranges and areas are taken from vertices. */
const LONGEST_EDGE = 16;

/**
 * The outlines of the cells `inside`. They follow the cells' sides, because a cell's value may come from any
 * place in it. Rings are found row by row, so a hole belongs to the polygon of the last edge met in its row. That saves
 * the search for each hole's polygon, which makes d3-contour slow among thousands of islands.
 */
export function traceAround(inside: CellMask, drawn: CellMask): Traced {
  const tracer = new Tracer(inside, drawn);
  const { columns, rowStarts, owners } = tracer;
  const polygons: GridRing[][] = [];
  const traceRow = (row: number): void => {
    for (let run = rowStarts[row]; run < rowStarts[row + 1]; run += 2) {
      if (owners[run] === 0) polygons.push([tracer.follow(columns[run], row, -1, polygons.length + 1)]);
      const owner = owners[run];
      if (owners[run + 1] === 0) polygons[owner - 1].push(tracer.follow(columns[run + 1] - 1, row, 1, owner));
    }
  };
  for (let row = 0; row < inside.grid.height; row++) traceRow(row);
  return { polygons, truncated: tracer.cutEdges.length > 0, cutEdges: tracer.cutEdges };
}

export function traceAbove(raster: Raster, threshold: number): Traced {
  const [inside, drawn] = CellMask.overEach(raster, [threshold, NO_DATA]);
  return traceAround(inside, drawn);
}

class Tracer {
  /** Row by row, the column at which each run of inside cells starts, and the one after its end. */
  readonly columns: number[] = [];
  readonly rowStarts: Int32Array;
  /** For each entry of `columns`, the number, from 1, of the polygon whose edge is there. */
  readonly owners: Int32Array;
  readonly cutEdges: GridRing[] = [];

  constructor(
    private readonly inside: CellMask,
    private readonly drawn: CellMask,
  ) {
    const { height } = inside.grid;
    this.rowStarts = new Int32Array(height + 1);
    for (let row = 0; row < height; row++) {
      inside.runsIn(row, this.columns);
      this.rowStarts[row + 1] = this.columns.length;
    }
    this.owners = new Int32Array(this.columns.length);
  }

  /** Walks round from the inside cell whose neighbour one step east (1) or west (−1) is outside. */
  follow(startColumn: number, startRow: number, startStep: number, owner: number): GridRing {
    const { inside, drawn } = this;
    const ring: GridRing = [];
    let column = startColumn;
    let row = startRow;
    let outX = startStep;
    let outY = 0;
    do {
      const aheadX = outY;
      const aheadY = -outX | 0;
      // The corner at the far end of this side.
      const x = column + (outX + aheadX) / 2;
      const y = row + (outY + aheadY) / 2;
      if (!drawn.has(column + outX, row + outY)) this.cutEdges.push([x - aheadX, y - aheadY, x, y]);
      if (outY === 0) this.owners[this.edgeAt(outX > 0 ? column + 1 : column, row)] = owner;

      const goesOn = inside.has(column + aheadX, row + aheadY);
      if (inside.has(column + aheadX + outX, row + aheadY + outY)) {
        const neck = goesOn ? 0 : NECK;
        ring.push(x + neck * (outX - aheadX), y + neck * (outY - aheadY));
        column += aheadX + outX;
        row += aheadY + outY;
        outX = -aheadX | 0;
        outY = -aheadY | 0;
      } else if (goesOn) {
        if ((column + row) % LONGEST_EDGE === 0) ring.push(x, y);
        column += aheadX;
        row += aheadY;
      } else {
        ring.push(x, y);
        outX = aheadX;
        outY = aheadY;
      }
    } while (column !== startColumn || row !== startRow || outX !== startStep);
    return ring;
  }

  private edgeAt(column: number, row: number): number {
    return firstIndexWhere(this.rowStarts[row], this.rowStarts[row + 1] - 1, (i) => this.columns[i] >= column);
  }
}
