import { ln } from "../fast-math.js";
import { AirLink } from "./air-link.js";
import { type AirMedium, LONGEST_KM } from "./medium.js";
import { HORIZON_MARGIN_KM } from "./smooth-path.js";

// The loss rises 2 dB/km near the horizon and jumps at it, so the columns are placed by each row's own d0 and d_ML.
// Column 0 is straight overhead. Four pieces follow, each with its own two end nodes.
const SIGHT_STEPS = 112;
const BLEND_STEPS = 16;
const SHADOW_STEPS = 48;
const SCATTER_STEPS = 56;
const SIGHT_FROM = 1;
const BLEND_FROM = SIGHT_FROM + SIGHT_STEPS + 1;
const SHADOW_FROM = BLEND_FROM + BLEND_STEPS + 1;
const SCATTER_FROM = SHADOW_FROM + SHADOW_STEPS + 1;
const COLUMNS = SCATTER_FROM + SCATTER_STEPS + 1;

const SHADOW_KM = 12;
const SCATTER_STEPS_PER_LOG = SCATTER_STEPS / Math.log(LONGEST_KM / SHADOW_KM);

/** Keeps a column inside its piece, whatever the rounding. */
const ALL_BUT = 1 - 1e-9;

/** Offsets of the values in a node. The unspread loss leaves out 20 log of the straight distance in km. */
export const UNSPREAD_LOSS = 0;
export const EXCESS_LOSS = 1;
export const RADAR_BEND = 2;
export const TX_BEND = 3;
export const NODE_SIZE = 4;

/** The column, with its fraction, of a distance in line of sight. Columns crowd toward both ends of the first piece. */
export function sightColumn(distanceKm: number, blendKm: number, horizonsKm: number): number {
  if (distanceKm === 0) return 0;
  if (distanceKm >= blendKm) return BLEND_FROM + (BLEND_STEPS * (distanceKm - blendKm)) / (horizonsKm - blendKm);
  const crowded = ((10 * distanceKm + 1) * (blendKm + 1)) / (blendKm - distanceKm + 1);
  return SIGHT_FROM + (ALL_BUT * SIGHT_STEPS * ln(crowded)) / ln((10 * blendKm + 1) * (blendKm + 1));
}

/** The column of a distance beyond the horizon. */
export function gapColumn(gapKm: number): number {
  if (gapKm < SHADOW_KM) return SHADOW_FROM + (SHADOW_STEPS / SHADOW_KM) * Math.max(0, gapKm);
  return SCATTER_FROM + ALL_BUT * SCATTER_STEPS_PER_LOG * Math.max(0, ln(gapKm / SHADOW_KM));
}

/** P.528 against distance for one pair of heights. A node is worked out when it is first read. */
export class TableRow {
  readonly rootHeight: number;
  readonly horizonsKm: number;
  readonly blendKm: number;
  readonly link: AirLink;
  readonly nodes: Float32Array = new Float32Array(COLUMNS * NODE_SIZE).fill(NaN);

  constructor(medium: AirMedium, radarHeightM: number, txHeightM: number) {
    this.rootHeight = Math.sqrt(txHeightM);
    this.link = new AirLink(medium, radarHeightM, txHeightM, medium.quickTracer);
    this.horizonsKm = this.link.path.horizonsKm;
    this.blendKm = this.link.path.blendKm;
  }

  /** Computes this column and the next, if they are not yet known. */
  prepare(column: number): void {
    if (Number.isNaN(this.nodes[column * NODE_SIZE])) this.fill(column);
    if (Number.isNaN(this.nodes[(column + 1) * NODE_SIZE])) this.fill(column + 1);
  }

  private fill(column: number): void {
    const distanceKm = this.distanceKm(column);
    const { unspreadDb, excessDb } = this.link.at(distanceKm);
    const [radarBendRad, txBendRad] = this.link.bendsRad(distanceKm);
    const first = column * NODE_SIZE;
    this.nodes[first + UNSPREAD_LOSS] = unspreadDb;
    this.nodes[first + EXCESS_LOSS] = excessDb;
    this.nodes[first + RADAR_BEND] = radarBendRad;
    this.nodes[first + TX_BEND] = txBendRad;
  }

  private distanceKm(column: number): number {
    const { blendKm, horizonsKm } = this;
    if (column >= SCATTER_FROM)
      return horizonsKm + SHADOW_KM * Math.exp((column - SCATTER_FROM) / SCATTER_STEPS_PER_LOG);
    if (column >= SHADOW_FROM) return horizonsKm + (SHADOW_KM * (column - SHADOW_FROM)) / SHADOW_STEPS;
    if (column >= BLEND_FROM) {
      const distanceKm = blendKm + ((horizonsKm - blendKm) * (column - BLEND_FROM)) / BLEND_STEPS;
      return Math.min(distanceKm, horizonsKm - 2 * HORIZON_MARGIN_KM);
    }
    if (column < SIGHT_FROM) return 0;
    const crowded = ((10 * blendKm + 1) * (blendKm + 1)) ** ((column - SIGHT_FROM) / SIGHT_STEPS);
    // At least 1 m, because the model's loss jumps at distance 0.
    return Math.max(0.001, ((crowded - 1) * (blendKm + 1)) / (crowded + 10 * (blendKm + 1)));
  }
}
