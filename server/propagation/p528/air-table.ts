import { clamp } from "../../../terrain/numbers.js";
import { BoundedCache } from "../bounded-cache.js";
import { type AirMedium, HIGHEST_M, LONGEST_KM, LOWEST_M } from "./medium.js";
import { HORIZON_MARGIN_KM } from "./smooth-path.js";
import { EXCESS_LOSS, gapColumn, NODE_SIZE, sightColumn, TableRow } from "./table-row.js";

/** Rows are evenly spaced in the fourth root of the height in metres, with one at the radar's own height. */
const ROWS_PER_ROOT = 10;
const ROWS_EACH_WAY = Math.ceil(ROWS_PER_ROOT * HIGHEST_M ** 0.25);

/** Some 40 MB, and enough for 130 radar altitudes over mountains or thousands over the sea. */
const MOST_ROWS = 8192;

/** P.528 from a radar to a transmitter at any height and distance, by interpolation. */
export class AirTable {
  /** After `selectHeight`. */
  horizonsKm: number = NaN;
  radarReductionM: number = NaN;
  txReductionM: number = NaN;
  /** After `read`: a node's values. */
  readonly values: Float64Array = new Float64Array(NODE_SIZE);

  private readonly known = new BoundedCache<string, TableRow>(MOST_ROWS);
  private readonly rows = new Array<TableRow | undefined>(2 * ROWS_EACH_WAY + 2).fill(undefined);
  private usualRow: TableRow | undefined = undefined;
  private radarHeightM: number = NaN;
  private radarRoot: number = NaN;
  private txHeightM: number = NaN;
  private under!: TableRow;
  private over!: TableRow;
  private overWeight: number = NaN;

  /** `usualHeightM` gets a row of its own: the transmitter's height over the sea, or its altitude. */
  constructor(
    private readonly medium: AirMedium,
    private readonly usualHeightM: number,
  ) {}

  selectRadar(heightM: number): void {
    if (heightM === this.radarHeightM) return;
    this.radarHeightM = heightM;
    this.radarRoot = Math.sqrt(Math.sqrt(heightM));
    this.rows.fill(undefined);
    this.usualRow = undefined;
    this.txHeightM = NaN;
  }

  selectHeight(txHeightM: number): void {
    if (txHeightM === this.txHeightM) return;
    this.txHeightM = txHeightM;
    const rootHeight = Math.sqrt(txHeightM);
    if (txHeightM === this.usualHeightM) this.under = this.over = this.usualRow ??= this.rowAt(txHeightM);
    else {
      const row = (ROWS_PER_ROOT * (Math.sqrt(rootHeight) - this.radarRoot) + ROWS_EACH_WAY) | 0;
      this.under = this.rows[row] ?? this.addRow(row);
      this.over = this.rows[row + 1] ?? this.addRow(row + 1);
    }
    const { under, over } = this;
    const span = over.rootHeight - under.rootHeight;
    const weight = (this.overWeight = span > 0 ? (rootHeight - under.rootHeight) / span : 0);
    this.horizonsKm = under.horizonsKm + weight * (over.horizonsKm - under.horizonsKm);
    this.radarReductionM = under.link.radarReductionM;
    this.txReductionM = under.link.txReductionM + weight * (over.link.txReductionM - under.link.txReductionM);
  }

  /** Fills `values`. Each row is read relative to its own horizon, so the step in loss there is never smoothed. */
  read(distanceKm: number): void {
    const { under, over, horizonsKm } = this;
    const place =
      horizonsKm - distanceKm > HORIZON_MARGIN_KM
        ? sightColumn(distanceKm, under.blendKm + this.overWeight * (over.blendKm - under.blendKm), horizonsKm)
        : gapColumn(Math.min(distanceKm, LONGEST_KM) - horizonsKm);
    const column = place | 0;
    under.prepare(column);
    over.prepare(column);
    const first = column * NODE_SIZE;
    const share = place - column;
    for (let value = 0; value < NODE_SIZE; value++) this.values[value] = this.between(first + value, share);
  }

  /** AT, the loss over free space, at `gapKm` beyond the horizon. */
  excessBeyondDb(gapKm: number): number {
    const place = gapColumn(gapKm);
    const column = place | 0;
    this.under.prepare(column);
    this.over.prepare(column);
    return this.between(column * NODE_SIZE + EXCESS_LOSS, place - column);
  }

  private between(at: number, share: number): number {
    const under = this.under.nodes;
    const over = this.over.nodes;
    const underValue = under[at] + share * (under[at + NODE_SIZE] - under[at]);
    return underValue + this.overWeight * (over[at] + share * (over[at + NODE_SIZE] - over[at]) - underValue);
  }

  private addRow(row: number): TableRow {
    const root = this.radarRoot + (row - ROWS_EACH_WAY) / ROWS_PER_ROOT;
    const heightM = row === ROWS_EACH_WAY ? this.radarHeightM : clamp(root ** 4, LOWEST_M, HIGHEST_M);
    return (this.rows[row] = this.rowAt(heightM));
  }

  private rowAt(txHeightM: number): TableRow {
    const { medium, radarHeightM } = this;
    return this.known.get(`${radarHeightM} ${txHeightM}`, () => new TableRow(medium, radarHeightM, txHeightM));
  }
}
