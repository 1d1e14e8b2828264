// Draws a moving radar. Its route or area is cut into segments, and each is drawn twice: from real positions in it, and
// with a leeway that allows for all its other positions. The segments with the most cells in doubt are divided again.
import { courseBetween } from "../../../terrain/geodesy.js";
import { groundAt } from "../../../terrain/profile.js";
import type { Transmitter } from "../../radio/stations.js";
import type { RadarState } from "../motion/radar-state.js";
import { divided, placesIn, type Segment } from "../motion/segment.js";
import type { CellMask } from "../raster/cell-mask.js";
import { RAYS_ALL_ROUND } from "../raster/closer-look.js";
import { emptyRaster, NO_DATA, type Raster } from "../raster/grid.js";
import type { LayerName, SectorResult, View } from "../raster/sector-task.js";
import { cellsInDoubt, closerLookEffort, LeewayCells, Witnesses } from "./doubt.js";
import type { Plan, Run } from "./plan.js";
import { type Drawing, fanFor, merge, rasterise, type Tracing } from "./rasterise.js";

export interface EnvelopeRequest {
  /** The zone is where the first layer is over `levelDb`, which is the criterion expressed as a coupling. */
  layers: LayerName[];
  levelDb: number;
  /** The same for any transmitter of `Run.rows`. */
  levelFor?: (transmitter: Transmitter) => number;
  onFraction?: (fraction: number) => void;
}

/** Dividing stops once the cells in doubt are this share of the zone. */
const SETTLED_SHARE = 0.02;
/** The weight in the doubt of a cell that only the leeway puts in the zone. A cell with one witness weighs 1. */
const OVERSTATING_WEIGHT = 0.25;
/** Dividing also stops once both these positions and this work are spent. Work is counted in samples. */
const ENOUGH = {
  draft: { positions: 0, work: 1e6 },
  everyCell: { positions: 48, work: 8e6 },
  someCells: { positions: 96, work: 20e6 },
};
const MOST_POSITIONS = 8000;
/** Lookouts are chosen among about this many places. A full look from them has the rays of this many fans. */
const LOOKOUTS = { places: 300, fans: 24 };

/** Whether a layer holds decibels. Only such layers are changed by a leeway. */
export const isLevel = (layer: LayerName): boolean => layer !== "sight" && layer !== "cut";

interface Part {
  segment: Segment;
  /** The positions traced for this segment and for those it was cut from, and this segment's share of each. */
  positions: { id: number; share: number }[];
  /** One for each layer that a leeway changes. */
  leewayCells: LeewayCells[];
}

export class MotionDrawing {
  /** One raster for each layer, and each layer's highest value at the end of any ray. */
  readonly rasters: Raster[];
  readonly rimsDb: number[];
  readonly witnesses: Witnesses;
  /** The widest gap between neighbouring positions. */
  spacingKm: number = NaN;
  /** Whether few cells were left in doubt when dividing stopped. */
  isSettled: boolean = false;
  private readonly ids = new Map<string, number>();
  private readonly enough: { positions: number; work: number };
  private work: number = 0;
  private traced: number = 0;

  /** `asked` marks the only cells to draw. Each is unmarked once two positions have put it in the zone. */
  constructor(
    private readonly run: Run,
    private readonly plan: Plan,
    private readonly drawing: Drawing,
    private readonly request: EnvelopeRequest,
    private readonly asked?: CellMask,
  ) {
    this.rasters = request.layers.map(() => emptyRaster(drawing.grid));
    this.rimsDb = request.layers.map(() => NO_DATA);
    this.witnesses = new Witnesses(drawing.grid, request.levelDb, plan.platform.motion);
    this.enough = ENOUGH[run.draft ? "draft" : asked ? "someCells" : "everyCell"];
  }

  get positions(): number {
    return this.ids.size;
  }

  async draw(): Promise<this> {
    const { platform, radarStates } = this.plan;
    let parts = radarStates.list.map((radarState) =>
      this.partOf(platform.motion.segmentOf(radarState, radarStates), []),
    );
    const segments = parts.map(({ segment }) => segment);
    await this.trace(parts, true);
    for (let next = this.division(parts); next.size > 0; next = this.division(parts)) {
      parts = parts.flatMap((part) => next.get(part) ?? [part]);
      await this.trace([...next.values()].flat(), false);
    }
    // A settled zone needs no more positions, but a ragged one needs more rays, as a fixed radar's does.
    const share = this.isSettled ? closerLookEffort(this.rasters[0], this.request.levelDb) : 1;
    if (share > 0 && !this.run.draft) await this.traceLookouts(segments, share);
    for (const { leewayCells } of parts) leewayCells.forEach((cells, layer) => cells.drawOn(this.rasters[layer]));
    const widestKm = parts.reduce((widest, { segment }) => Math.max(widest, segment.slackKm), 0);
    this.spacingKm = radarStates.slackKm === 0 ? 0 : (radarStates.spacingKm * widestKm) / radarStates.slackKm;
    return this;
  }

  private partOf(segment: Segment, positions: Part["positions"]): Part {
    return { segment, positions, leewayCells: this.request.layers.filter(isLevel).map(() => new LeewayCells()) };
  }

  /** The share of `ENOUGH` that this many positions would spend, at the mean work per position so far. */
  private shareSpent(positions: number): number {
    const { enough } = this;
    return Math.min(positions / enough.positions, (positions * this.work) / this.traced / enough.work || 0);
  }

  private async trace(parts: Part[], areFirst: boolean): Promise<void> {
    const { run, drawing, asked } = this;
    const tracings = parts.flatMap((part) => this.tracingsOf(part, areFirst));
    const most = this.traced + tracings.length;
    // With asked cells, positions are traced one at a time, so that each skips the cells already confirmed.
    for (const some of asked ? tracings.map((tracing) => [tracing]) : [tracings]) {
      if (asked) this.witnesses.strikeOff(asked);
      const whole = Math.max(most, this.enough.positions);
      const onFraction = (fraction: number): void =>
        this.request.onFraction?.((this.traced + fraction * some.length) / whole);
      this.work += await rasterise(run, drawing, some, onFraction);
      this.traced += some.length;
    }
  }

  /** The segment's middle, and those of its corners, edges and summits that have not been traced yet. */
  private tracingsOf(part: Part, isFirst: boolean): Tracing[] {
    const { layers } = this.request;
    const { radarState, slackKm } = part.segment;
    const { highestGroundM } = radarState;
    const positions = part.segment
      .positions(radarState)
      .map((position): RadarState => ({ ...position, highestGroundM }));
    const [middle] = positions;
    const floorM = radarState.levelM - radarState.levelRangeM;
    if (isFirst && this.drawing.radar.altitudeRangeM) positions.push({ ...middle, levelM: floorM });
    const leeway = { slackKm, upM: radarState.levelM - middle.levelM, downM: middle.levelM - floorM };
    const withLeeway: View = { layers: layers.filter(isLevel), leeway, course: radarState.course };
    const radiusKm = this.plan.radiusKm + this.plan.cover.slackKm + slackKm;
    return positions.flatMap((position) => {
      const key = keyOf(position);
      if (this.ids.has(key) && position !== middle) return [];
      const id = this.ids.get(key) ?? this.ids.set(key, this.ids.size + 1).size;
      if (!part.positions.some((one) => one.id === id)) part.positions.push({ id, share: 1 });
      const views = position === middle ? [{ layers }, withLeeway] : [{ layers }];
      return {
        radarState: position,
        radiusKm,
        views,
        asked: this.asked,
        take: (result) => this.take(result, id, part.leewayCells),
      };
    });
  }

  /** A closer look from each segment. Every ray starts at the place with the lowest horizon in its direction. */
  private async traceLookouts(segments: Segment[], share: number): Promise<void> {
    const { run, plan, drawing, request } = this;
    const { window } = drawing.ground;
    const asked = this.asked ?? cellsInDoubt(this.rasters[0], request.levelDb, window);
    const radiusKm = plan.radiusKm + plan.cover.slackKm;
    const effort =
      share * Math.min(1, (LOOKOUTS.fans * fanFor(drawing, radiusKm).rays) / RAYS_ALL_ROUND / segments.length);
    for (const segment of segments) {
      const { position, levelM } = segment.radarState;
      const places = placesIn([segment], LOOKOUTS.places / segments.length, (place) => groundAt(window, place));
      const slackKm = Math.max(...places.map((place) => courseBetween(position, place).distanceKm));
      const radarState = { ...segment.radarState, levelM: drawing.radar.heightM ?? levelM, levelRangeM: 0 };
      const id = this.ids.set(`lookouts ${this.ids.size}`, this.ids.size + 1).size;
      const take = (result: SectorResult): void => this.take(result, id, []);
      this.witnesses.strikeOff(asked);
      const views = [{ layers: request.layers }];
      await rasterise(run, drawing, [
        { radarState, radiusKm, views, asked, effort, lookouts: { places, slackKm }, take },
      ]);
    }
  }

  private take(result: SectorResult, id: number, leewayCells: LeewayCells[]): void {
    const { shape, patches } = result;
    merge(this, result);
    this.witnesses.add(id, shape, patches[0]);
    patches
      .slice(this.rasters.length)
      .forEach((patch, layer) => leewayCells[layer].add(this.rasters[layer], shape, patch));
  }

  /** The parts to divide next, each with what it divides into; none once the zone is settled or the work is spent. */
  private division(parts: Part[]): Map<Part, Part[]> {
    const next = new Map<Part, Part[]>();
    const { witnesses } = this;
    for (const { leewayCells } of parts) leewayCells.forEach((cells, layer) => cells.dropCovered(this.rasters[layer]));
    const { zoneCells, soleCells } = witnesses.count(this.ids.size);
    const finestM = Math.min(this.plan.cellM, this.drawing.ground.recipe.stepM) / 2;
    const doubts = parts
      .filter(
        ({ segment }) =>
          Math.max(1000 * segment.slackKm, segment.radarState.flies ? segment.radarState.levelRangeM : 0) > finestM,
      )
      .map((part) => {
        // Where one position alone sees many cells, untraced positions near it probably see others.
        const unseen = part.positions.reduce((sum, { id, share }) => sum + share * soleCells[id], 0);
        return { part, cells: unseen + OVERSTATING_WEIGHT * witnesses.unconfirmed(part.leewayCells[0]) };
      })
      .sort((a, b) => b.cells - a.cells);
    let leftCells = doubts.reduce((sum, { cells }) => sum + cells, 0);
    this.isSettled = leftCells <= SETTLED_SHARE * zoneCells;
    if (this.isSettled) return next;
    // Divide the most doubtful parts, until they account for half of all the doubt.
    const restCells = leftCells / 2;
    let positions = this.traced;
    for (const { part, cells } of doubts) {
      if (leftCells <= restCells || this.shareSpent(positions) >= 1 || positions >= MOST_POSITIONS) break;
      const pieces = divided(part.segment, (place) => groundAt(this.drawing.ground.window, place));
      const shared = (): Part["positions"] =>
        part.positions.map(({ id, share }) => ({ id, share: share / pieces.length }));
      next.set(
        part,
        pieces.map((piece) => this.partOf(piece, shared())),
      );
      positions += pieces.length;
      leftCells -= cells;
    }
    return next;
  }
}

function keyOf({ position, levelM, course }: RadarState): string {
  return JSON.stringify([position, levelM, course?.headingDeg, course?.turnDeg]);
}
