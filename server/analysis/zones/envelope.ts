// A radar's raster is the highest value that any of its positions gives each cell. A fixed radar has one position. A
// route or an area is divided into parts, and each part is drawn twice: from real positions in it, and allowing for all
// the others. Those parts are divided again whose cells are most in doubt.
import { groundAt } from "../../../terrain/profile.js";
import { maskToDiscs } from "../raster/disc-mask.js";
import { workOf } from "../raster/fan.js";
import { emptyRaster, NO_DATA, type Raster } from "../raster/grid.js";
import { mergePatch } from "../raster/patch.js";
import type { LayerName, SectorResult, View } from "../raster/sector.js";
import type { Stance } from "../stances/stance.js";
import { aimOf } from "../stances/stance-gain.js";
import { divided, type Vicinity } from "../stances/vicinity.js";
import { Allowed, Witnesses } from "./doubt.js";
import { placesOf, type Plan, type Run } from "./plan.js";
import { type Drawing, fanFor, rasterise, type Tracing } from "./rasterise.js";

export interface Envelope {
  /** Shared with the cache: not to be changed. */
  rasters: Partial<Record<LayerName, Raster>>;
  /** The highest value at the end of any ray. */
  rimsDb: Partial<Record<LayerName, number>>;
  positions: number;
  /** Between the positions that are farthest apart. */
  spacingKm: number;
}

export interface Wanted {
  /** The first decides the zone, which is where it is over `levelDb`. */
  layers: LayerName[];
  levelDb: number;
  onFraction?: (fraction: number) => void;
}

/** Dividing stops once the cells in doubt are this share of the zone. */
const SETTLED_SHARE = Number(process.env.SS ?? 0.01);
/** A cell that may be in the zone needlessly counts for this much, beside one that a single position sees. */
const OVERSTATING_WEIGHT = Number(process.env.OW ?? 0.25);
/** It also stops at this much work, in samples: some tens of seconds of one core. */
export const MOST_WORK: number = Number(process.env.MW ?? 40e6);
const MOST_DRAFT_WORK = 1e6;
/** However fine the cells that the study gives, the work allows this many positions. */
const FEWEST_AFFORDED = 64;
const MOST_POSITIONS = 8000;

/** The layers that a leeway changes. */
const isLevel = (layer: LayerName): boolean => layer !== "sight" && layer !== "cut";

interface Part {
  vicinity: Vicinity;
  /** The positions traced for it and for the parts that it came from, and the share of each that falls to it. */
  positions: { id: number; share: number }[];
  /** One for each layer that a leeway changes. */
  allowed: Allowed[];
}

export async function envelopeOf(run: Run, plan: Plan, drawing: Drawing, wanted: Wanted): Promise<Envelope> {
  const { cache } = run.options;
  const { antenna, azimuthDeg, elevationDeg } = run.study.transmitter;
  const { platform, stances, radiusKm } = plan;
  const { ground, radar, ...rest } = drawing;
  const key = JSON.stringify([
    [ground.key, rest, stances, radiusKm, wanted.layers, aimOf(radar), antenna, azimuthDeg, elevationDeg],
    platform.moving && [radar, wanted.levelDb, run.draft],
  ]);
  const envelope = cache?.get<Envelope>(key) ?? (await new EnvelopeDrawing(run, plan, drawing, wanted).draw());
  return cache?.set(key, envelope) ?? envelope;
}

class EnvelopeDrawing {
  private readonly rasters: Raster[];
  private readonly rimsDb: number[];
  private readonly witnesses: Witnesses | undefined;
  private readonly ids = new Map<string, number>();
  private readonly mostWork: number;
  private work: number = 0;

  constructor(
    private readonly run: Run,
    private readonly plan: Plan,
    private readonly drawing: Drawing,
    private readonly wanted: Wanted,
  ) {
    const { grid, platform, radiusKm } = plan;
    this.rasters = wanted.layers.map(() => emptyRaster(grid));
    this.rimsDb = wanted.layers.map(() => NO_DATA);
    this.witnesses = platform.moving ? new Witnesses(grid, wanted.levelDb, platform.motion) : undefined;
    this.mostWork = run.draft ? MOST_DRAFT_WORK : Math.max(MOST_WORK, FEWEST_AFFORDED * workOf(fanFor(drawing, radiusKm)));
  }

  async draw(): Promise<Envelope> {
    const { platform, stances, cover, radiusKm } = this.plan;
    const { layers } = this.wanted;
    let parts = stances.list.map((stance) => this.partOf(platform.motion.vicinityOf(stance, stances), []));
    await this.trace(parts, true);
    for (let next = this.division(parts); next.size > 0; next = this.division(parts)) {
      parts = parts.flatMap((part) => next.get(part) ?? [part]);
      await this.trace([...next.values()].flat(), false);
    }
    for (const { allowed } of parts) allowed.forEach((cells, layer) => cells.drawOn(this.rasters[layer]));
    maskToDiscs(this.rasters, placesOf(cover), radiusKm + cover.slackKm);
    const widestKm = parts.reduce((widest, { vicinity }) => Math.max(widest, vicinity.slackKm), 0);
    return {
      rasters: Object.fromEntries(layers.map((name, layer) => [name, this.rasters[layer]])),
      rimsDb: Object.fromEntries(layers.map((name, layer) => [name, this.rimsDb[layer]])),
      positions: this.ids.size,
      spacingKm: platform.moving ? (stances.spacingKm * widestKm) / stances.slackKm : 0,
    };
  }

  private partOf(vicinity: Vicinity, positions: Part["positions"]): Part {
    const levels = this.plan.platform.moving ? this.wanted.layers.filter(isLevel) : [];
    return { vicinity, positions, allowed: levels.map(() => new Allowed()) };
  }

  private rayKm({ slackKm }: Vicinity): number {
    return this.plan.radiusKm + this.plan.cover.slackKm + slackKm;
  }

  private async trace(parts: Part[], areFirst: boolean): Promise<void> {
    const tracings = parts.flatMap((part) => this.tracingsOf(part, areFirst));
    const work = tracings.reduce((sum, { radiusKm }) => sum + workOf(fanFor(this.drawing, radiusKm)), 0);
    const whole = this.witnesses === undefined ? work : Math.max(this.mostWork, this.work + work);
    await rasterise(this.run, this.drawing, tracings, (fraction) =>
      this.wanted.onFraction?.((this.work + fraction * work) / whole),
    );
    this.work += work;
  }

  /** The part's middle, and those of its corners, edges and summits that no other part has traced. */
  private tracingsOf(part: Part, isFirst: boolean): Tracing[] {
    const { layers } = this.wanted;
    const { stance, slackKm } = part.vicinity;
    const positions = part.vicinity.positions(stance);
    const [middle] = positions;
    const floorM = stance.levelM - stance.sinkM;
    if (isFirst && this.drawing.radar.altitudeRangeM) positions.push({ ...middle, levelM: floorM });
    const leeway = { slackKm, upM: stance.levelM - middle.levelM, downM: middle.levelM - floorM };
    const allowing: View[] = this.witnesses ? [{ layers: layers.filter(isLevel), leeway, course: stance.course }] : [];
    return positions.flatMap((position) => {
      const key = keyOf(position);
      if (this.ids.has(key) && position !== middle) return [];
      const id = this.ids.get(key) ?? this.ids.set(key, this.ids.size + 1).size;
      if (!part.positions.some((one) => one.id === id)) part.positions.push({ id, share: 1 });
      const views = position === middle ? [{ layers }, ...allowing] : [{ layers }];
      return { stance: position, radiusKm: this.rayKm(part.vicinity), views, take: (result) => this.take(result, id, part) };
    });
  }

  private take({ shape, patches, rimsDb }: SectorResult, id: number, { allowed }: Part): void {
    this.rasters.forEach((raster, layer) => {
      mergePatch(raster, shape, patches[layer]);
      this.rimsDb[layer] = Math.max(this.rimsDb[layer], rimsDb[layer]);
    });
    this.witnesses?.add(id, shape, patches[0]);
    patches.slice(this.rasters.length).forEach((patch, layer) => allowed[layer].add(this.rasters[layer], shape, patch));
  }

  /** The parts to divide next, each with what it divides into; none once the zone is settled or the work is spent. */
  private division(parts: Part[]): Map<Part, Part[]> {
    const next = new Map<Part, Part[]>();
    const { witnesses } = this;
    if (witnesses === undefined) return next;
    for (const { allowed } of parts) allowed.forEach((cells, layer) => cells.dropCovered(this.rasters[layer]));
    const { zoneCells, soleCells } = witnesses.count(this.ids.size);
    const finestM = Math.min(this.plan.cellM, this.drawing.ground.recipe.stepM) / 2;
    const doubts = parts
      .filter(({ vicinity }) => Math.max(1000 * vicinity.slackKm, vicinity.stance.flies ? vicinity.stance.sinkM : 0) > finestM)
      .map((part) => {
        // What only one position sees, others near it would add to; so it measures what lies unseen between them.
        const unseen = part.positions.reduce((sum, { id, share }) => sum + share * soleCells[id], 0);
        return { part, cells: unseen + OVERSTATING_WEIGHT * witnesses.unconfirmed(part.allowed[0]) };
      })
      .sort((a, b) => b.cells - a.cells);
    let leftCells = doubts.reduce((sum, { cells }) => sum + cells, 0);
    if (process.env.DBG) console.error(`  parts ${parts.length} pos ${this.ids.size} work ${(this.work/1e6).toFixed(1)} doubt ${(100*leftCells/zoneCells).toFixed(2)} sole ${(100*soleCells.reduce((a,b)=>a+b)/zoneCells).toFixed(2)}`);
    if (leftCells <= SETTLED_SHARE * zoneCells) return next;
    // The parts that hold the greater half of the doubt.
    const restCells = leftCells / 2;
    let { work } = this;
    for (const { part, cells } of doubts) {
      if (leftCells <= restCells || work >= this.mostWork || this.ids.size + next.size >= MOST_POSITIONS) break;
      const pieces = divided(part.vicinity, (place) => groundAt(this.drawing.ground.window, place));
      const shared = (): Part["positions"] => part.positions.map(({ id, share }) => ({ id, share: share / pieces.length }));
      next.set(part, pieces.map((piece) => this.partOf(piece, shared())));
      work += pieces.reduce((sum, piece) => sum + workOf(fanFor(this.drawing, this.rayKm(piece))), 0);
      leftCells -= cells;
    }
    return next;
  }
}

function keyOf({ position, levelM, course }: Stance): string {
  return JSON.stringify([position, levelM, course?.headingDeg, course?.turnDeg]);
}
