import { beamwidthsDeg } from "./antenna-pattern.js";
import type { GainAlong } from "./gain.js";
import type { Pattern } from "./pattern.js";

/** A cell is not split when a plane fits its samples this closely. The plane is then raised by the fit's error. */
const FIT_DB = 0.035;
/** Other cells are halved, along the axis where the gain bends more, down to this share of their first area. */
const SMALLEST_AREA = 1 / 256;
const WIDEST_CELL_DEG = 4;
const MOST_CELLS = 500_000;
/** A patch over more cells than this is quicker to search directly. */
const MOST_CELLS_IN_PATCH = 12;

// A node holds its kind, then a plane (value at its corner, slope across, slope up) or the indices of its two halves.
const NODE_LENGTH = 4;
const PLANE = 1;
const SPLIT_ACROSS = 2;
const SPLIT_UP = 3;
const UNFIT = 4;

/**
 * A faster `exact` for patches of directions, from planes that are fitted when first needed and lie above `exact` by
 * under 0.1 dB. The first argument is the turn: the azimuth from the beam or the heading, 0 to 180. A call with no
 * spread goes to `exact`. No result depends on earlier calls.
 */
export function tabulatedGain(exact: GainAlong, pattern: Pattern): GainAlong {
  if (pattern.shape === "two-plane" ? !pattern.smooth : pattern.shape !== "round") return exact;
  let quick: GainAlong | undefined;
  return (turnDeg, elevationDeg, turnSpreadDeg, elevationSpreadDeg) => {
    if (turnSpreadDeg === 0 && elevationSpreadDeg === 0) return exact(turnDeg, elevationDeg, 0, 0);
    return (quick ??= tableOf(exact, pattern))(turnDeg, elevationDeg, turnSpreadDeg, elevationSpreadDeg);
  };
}

function tableOf(exact: GainAlong, pattern: Pattern): GainAlong {
  const [columns, rows] = beamwidthsDeg(pattern).map((widthDeg) =>
    Math.ceil(180 / Math.min(WIDEST_CELL_DEG, widthDeg / 2)),
  );
  return columns * rows > MOST_CELLS ? exact : new GainTable(exact, pattern.peakDbi, columns, rows).gain;
}

class GainTable {
  private readonly exact: GainAlong;
  private readonly peakDbi: number;
  private readonly columns: number;
  private readonly rows: number;
  /** Each cell's place in `nodes`; 0 until it is fitted. */
  private readonly roots: Int32Array;
  private nodes: Float64Array = new Float64Array(256 * NODE_LENGTH);
  private used: number = NODE_LENGTH;
  private readonly samples: Float64Array = new Float64Array(9);
  /** The patch being looked up, in cells (left, right, bottom, top), and the highest gain found in it so far. */
  private readonly patch: Float64Array = new Float64Array(5);
  /** The plane that was used last: its sides as in `patch`, then its three numbers. The next patch is mostly on it too. */
  private readonly last: Float64Array = new Float64Array(7);

  constructor(exact: GainAlong, peakDbi: number, columns: number, rows: number) {
    this.exact = exact;
    this.peakDbi = peakDbi;
    this.columns = columns;
    this.rows = rows;
    this.roots = new Int32Array(columns * rows);
  }

  readonly gain: GainAlong = (turnDeg, elevationDeg, turnSpreadDeg, elevationSpreadDeg) => {
    const { columns, rows, patch, last } = this;
    const left = (patch[0] = Math.max(0, (turnDeg - turnSpreadDeg) * (columns / 180)));
    const right = (patch[1] = Math.min(columns - 1e-9, (turnDeg + turnSpreadDeg) * (columns / 180)));
    const bottom = (patch[2] = Math.max(0, (elevationDeg + 90 - elevationSpreadDeg) * (rows / 180)));
    const top = (patch[3] = Math.min(rows - 1e-9, (elevationDeg + 90 + elevationSpreadDeg) * (rows / 180)));
    const isPatch = left <= right && bottom <= top;
    if (isPatch && left >= last[0] && right < last[1] && bottom >= last[2] && top < last[3]) {
      const across = last[5] * ((last[5] > 0 ? right : left) - last[0]);
      const gainDbi = last[4] + across + last[6] * ((last[6] > 0 ? top : bottom) - last[2]);
      return gainDbi < this.peakDbi ? gainDbi : this.peakDbi;
    }
    return isPatch && this.search()
      ? Math.min(this.peakDbi, patch[4])
      : this.exact(turnDeg, elevationDeg, turnSpreadDeg, elevationSpreadDeg);
  };

  /** Sets `patch[4]` to the highest gain in the patch. False if planes do not cover it. */
  private search(): boolean {
    const { columns, roots, patch } = this;
    const left = patch[0];
    const right = patch[1];
    const bottom = patch[2];
    const top = patch[3];
    patch[4] = -Infinity;
    let fitted = (right - left + 1) * (top - bottom + 1) <= MOST_CELLS_IN_PATCH;
    for (let row = bottom | 0; fitted && row <= top; row++) {
      for (let column = left | 0; fitted && column <= right; column++) {
        const node = (roots[row * columns + column] ||= this.fit(column, row, 1, 1));
        fitted = this.visit(node, column, row, 1, 1);
      }
    }
    return fitted;
  }

  /** Raises `patch[4]` to the highest gain where the patch overlaps this node. False if no plane fits there. */
  private visit(start: number, startX: number, startY: number, startWidth: number, startHeight: number): boolean {
    const { patch, last } = this;
    for (let node = start, x = startX, y = startY, width = startWidth, height = startHeight; ;) {
      const { nodes } = this;
      const kind = nodes[node];
      if (kind === UNFIT) return false;
      if (kind === PLANE) {
        const across = nodes[node + 2];
        const up = nodes[node + 3];
        const gainDbi =
          nodes[node + 1] +
          across * (across > 0 ? Math.min(width, patch[1] - x) : Math.max(0, patch[0] - x)) +
          up * (up > 0 ? Math.min(height, patch[3] - y) : Math.max(0, patch[2] - y));
        if (gainDbi > patch[4]) patch[4] = gainDbi;
        last[0] = x;
        last[1] = x + width;
        last[2] = y;
        last[3] = y + height;
        last[4] = nodes[node + 1];
        last[5] = across;
        last[6] = up;
        return true;
      }
      const splitAcross = kind === SPLIT_ACROSS;
      if (splitAcross) width /= 2;
      else height /= 2;
      if (splitAcross ? patch[1] < x + width : patch[3] < y + height) {
        node = this.half(node + 1, x, y, width, height);
        continue;
      }
      const inBoth = splitAcross ? patch[0] < x + width : patch[2] < y + height;
      if (inBoth && !this.visit(this.half(node + 1, x, y, width, height), x, y, width, height)) return false;
      if (splitAcross) x += width;
      else y += height;
      node = this.half(node + 2, x, y, width, height);
    }
  }

  private half(slot: number, x: number, y: number, width: number, height: number): number {
    if (this.nodes[slot] === 0) {
      // `fit` may replace `this.nodes` with a larger array, so it must run before the assignment.
      const node = this.fit(x, y, width, height);
      this.nodes[slot] = node;
    }
    return this.nodes[slot] | 0;
  }

  private sample(x: number, y: number): number {
    return this.exact((x * 180) / this.columns, (y * 180) / this.rows - 90, 0, 0);
  }

  /** Adds a node, from the exact gain at its corners, the middles of its sides and its centre. */
  private fit(x: number, y: number, width: number, height: number): number {
    const { samples } = this;
    for (let i = 0; i < 9; i++)
      samples[i] = this.sample(x + ((i % 3) * width) / 2, y + (Math.floor(i / 3) * height) / 2);
    const across = (samples[2] - samples[0] + samples[8] - samples[6]) / 2;
    const up = (samples[6] - samples[0] + samples[8] - samples[2]) / 2;
    let lowest = Infinity;
    let highest = -Infinity;
    for (let i = 0; i < 9; i++) {
      const centreDbi = samples[i] - (across * ((i % 3) - 1) + up * (Math.floor(i / 3) - 1)) / 2;
      lowest = Math.min(lowest, centreDbi);
      highest = Math.max(highest, centreDbi);
    }

    // A step in a mask can cancel its curve in three samples, so the centre of each quarter is sampled too.
    for (let i = 0; i < 4 && highest - lowest <= FIT_DB; i++) {
      const aside = i % 2 === 0 ? 0.25 : 0.75;
      const above = i < 2 ? 0.25 : 0.75;
      const centreDbi =
        this.sample(x + aside * width, y + above * height) - across * (aside - 0.5) - up * (above - 0.5);
      lowest = Math.min(lowest, centreDbi);
      highest = Math.max(highest, centreDbi);
    }

    if (this.used === this.nodes.length) {
      const grown = new Float64Array(2 * this.used);
      grown.set(this.nodes);
      this.nodes = grown;
    }
    const node = this.used;
    this.used += NODE_LENGTH;
    if (highest - lowest <= FIT_DB) {
      this.nodes.set([PLANE, 2 * highest - lowest - (across + up) / 2, across / width, up / height], node);
    } else if (width * height <= SMALLEST_AREA) this.nodes[node] = UNFIT;
    else {
      const [acrossBend, upBend] = [bend(samples, 1, 3), bend(samples, 3, 1)];
      const twisted = Math.max(acrossBend, upBend) < FIT_DB;
      this.nodes[node] = (twisted ? width > height : acrossBend > upBend) ? SPLIT_ACROSS : SPLIT_UP;
    }
    return node;
  }
}

/** The largest second difference along the three lines of a 3 × 3 grid that run one way. */
function bend(samples: Float64Array, along: number, between: number): number {
  const line = (first: number): number =>
    Math.abs(samples[first] - 2 * samples[first + along] + samples[first + 2 * along]);
  return Math.max(line(0), line(between), line(2 * between));
}
