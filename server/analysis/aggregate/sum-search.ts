// The highest sum of some sites, by branch and bound over the radar's positions and the cells at each.
import { compassDeg } from "../../../terrain/geodesy.js";
import { Aim } from "./aim.js";
import { nearestPointing, sweepOf } from "./beam.js";
import type { CellPeak, IsEnough, Source } from "./cell-peak.js";
import type { Band } from "./channels.js";
import { ratioOf } from "./decibels.js";
import { type Sightings, Signal } from "./signals.js";
import { between, openParts, type Steps } from "./steps.js";
import { type CellPlan, cellPlanOf, NEGLIGIBLE, SumCells } from "./sum-cells.js";
import { type Aggregate, type Measure, type Scene, signalsOf } from "./summands.js";
import { Tuner } from "./tuner.js";

/** A sum that is over a limit, and each site's part in it. */
export interface Excess {
  total: number;
  /** The sites that the beam comes near, or all of them. */
  sites(all: boolean): number[];
  partOf(site: number): number;
  /** No site has a greater part than this through the far lobes. */
  mostFar: number;
}

/** One position's cells, and the sources in them by site. */
interface Opened {
  position: number;
  cells: SumCells;
  sources: Map<number, Source>;
  /** How often a source was lowered since. */
  lowered: number;
}

/** Lowered sites still count in the cells' bounds, and take time in their searches. So many are worth new cells. */
function isWorn({ lowered, sources }: Opened): boolean {
  return lowered > SITES_BETWEEN_PAUSES + sources.size / 4;
}

/** Covers the error of a search over the tunings alone. */
const TUNER_SLACK = 1.02;
/** The moment reported is moved to the strongest site's own direction and frequency, if the sum there is this close. */
const AS_HIGH = 0.9995;
const SITES_BETWEEN_PAUSES = 256;

const unitPowers = new WeakMap<Sightings, Float64Array>();

/** Each site's power at its own worst pointing, for a level of 0 dB. */
function unitPowersOf(sightings: Sightings): Float64Array {
  if (!unitPowers.has(sightings)) {
    const powers = new Float64Array(sightings.steadyLossesDb.length);
    for (let site = 0; site < powers.length; site++)
      if (sightings.steadyLossesDb[site] < Infinity) powers[site] = new Signal(sightings, site, 0, 0, 0).most;
    unitPowers.set(sightings, powers);
  }
  return unitPowers.get(sightings)!;
}

/** The last search of each band's sum. A remedy's last search is usually of the very sum that is then reported. */
const lastSearches = new WeakMap<Band, { scene: Scene; levelsDb: Float64Array; worst?: Aggregate }>();

/** Searches one sum. Its sites may be lowered between searches, and what was learnt of it stays of use. */
export class SumSearch {
  private readonly levelsDb: Float64Array;
  private readonly levels: Float64Array;
  private readonly plan: CellPlan;
  /** By position: the sum is nowhere over this. */
  private readonly bounds: Float64Array;
  private opened?: Opened;

  constructor(
    private readonly scene: Scene,
    private readonly measure: Measure,
  ) {
    this.levelsDb = measure.levelsDb.slice();
    this.levels = this.levelsDb.map(ratioOf);
    this.plan = cellPlanOf(scene, measure.band);
    this.bounds = new Float64Array(scene.sightings.length).fill(Infinity);
  }

  /** Sets a site's level to that of the measure, less `byDb`. It must be no higher than it was. */
  lower(site: number, byDb: number): void {
    const levelDb = this.measure.levelsDb[site] - byDb;
    if (!(levelDb < this.levelsDb[site])) return;
    const source = this.opened?.sources.get(site);
    if (source !== undefined) this.opened!.lowered++;
    if (source !== undefined && !isWorn(this.opened!)) {
      const { nearestMhz } = this.measure.band.channels[source.signal.channel];
      this.opened!.cells.lower(source, nearestMhz, source.scale * ratioOf(levelDb - this.levelsDb[site]));
    }
    this.levelsDb[site] = levelDb;
    this.levels[site] = ratioOf(levelDb);
  }

  /** The sites that are over a limit by themselves. */
  *sitesOver(limit: number): Steps<number[]> {
    const over = new Set<number>();
    for (const sightings of this.scene.sightings) {
      unitPowersOf(sightings).forEach((power, site) => power * this.levels[site] > limit && over.add(site));
      yield 0;
    }
    return [...over];
  }

  /** Undefined if no site is in the sum. */
  *highest(): Steps<Aggregate | undefined> {
    const { scene, levelsDb } = this;
    const last = lastSearches.get(this.measure.band);
    if (last?.scene === scene && last.levelsDb.every((levelDb, site) => levelDb === levelsDb[site])) return last.worst;
    let best: { position: number; peak: CellPeak; total: number } | undefined;
    const positions = yield* this.ranked(0);
    for (const [index, position] of positions.entries()) {
      const threshold = best?.total ?? 0;
      if (!this.mayBeOver(position, threshold)) continue;
      const { levels } = this;
      const strongest = unitPowersOf(scene.sightings[position]).reduce(
        (top, power, site) => Math.max(top, power * levels[site]),
        0,
      );
      const [from, to] = [index / positions.length, (index + 1) / positions.length];
      const peak = yield* between(
        from,
        to,
        this.peakFrom(position, Math.max(threshold, strongest), strongest > threshold ? 0 : threshold),
      );
      // A site's own worst gain comes from another search, so keep the sum from falling under any one site's power.
      if (peak !== undefined) best = { position, peak, total: Math.max(peak.total, strongest) };
    }
    const worst = best && (yield* this.aggregateAt(scene.sightings[best.position], best.peak));
    lastSearches.set(this.measure.band, { scene, levelsDb: levelsDb.slice(), worst });
    return worst;
  }

  /** Visits each place where the sum is over a limit, until it is not. `mend` lowers some sites, or returns false. */
  *relieve(limit: number, mend: (excess: Excess) => boolean): Steps {
    const positions = yield* this.ranked(limit);
    for (const [index, position] of positions.entries()) {
      if (!this.mayBeOver(position, limit)) continue;
      const part = openParts();
      for (let isRelieved = false; !isRelieved;)
        isRelieved = yield* between(
          index / positions.length,
          (index + 1) / positions.length,
          part(this.relieveAt(position, limit, mend)),
        );
    }
  }

  /** Returns false if it stopped because the cells were worth making again. */
  private *relieveAt(position: number, limit: number, mend: (excess: Excess) => boolean): Steps<boolean> {
    const opened = yield* between(0, 0.1, this.open(position, limit));
    const { cells, sources } = opened;
    const aim = new Aim(this.scene.beam);
    const mostFar = [...sources.values()].reduce((top, { signal, scale }) => Math.max(top, scale * signal.far), 0);
    const excessAt = ({ azimuthDeg, elevationDeg, tuningMhz }: CellPeak, cell: number, total: number): Excess => ({
      total,
      mostFar,
      sites: (all) => (all ? [...sources.keys()] : cells.sourcesIn(cell).map(({ signal }) => signal.site)),
      partOf(site) {
        if (!sources.has(site)) return 0;
        const { signal, response, scale } = sources.get(site)!;
        const power = signal.far + aim.turnTo(azimuthDeg, elevationDeg).nearPower(signal);
        return scale * power * response.most(tuningMhz, tuningMhz);
      },
    });
    // Far over the limit, a place near the peak will do.
    const isEnough: IsEnough = (least, most) => most <= limit || most - least < (least - limit) / 4;
    const queue = highestFirst(cells, limit);
    for (const [place, cell] of queue.entries()) {
      for (let isOver = true; isOver;) {
        const { peak } = cells.tighten(cell, isEnough);
        // The slight terms are overstated, and cannot be lowered. An excess within them is left to an exact sum.
        const total = (peak?.total ?? 0) - cells.slightIn(cell);
        isOver = total > limit && mend(excessAt(peak!, cell, total));
        yield 0.1 + (0.9 * place) / queue.length;
        if (isWorn(opened)) return false;
      }
    }
    this.learn(position, cells, limit);
    return true;
  }

  /** The sum at the position, pointing and tuning of another. */
  *at(moment: Aggregate): Steps<Aggregate> {
    const signals = signalsOf(this.scene, moment.sightings, { ...this.measure, levelsDb: this.levelsDb });
    yield 0;
    return this.sumAt(moment.sightings, signals, moment);
  }

  /** The positions at which the sum could be over a threshold, the likeliest first. */
  private *ranked(threshold: number): Steps<number[]> {
    const { bounds, levels } = this;
    for (const [position, sightings] of this.scene.sightings.entries()) {
      const powers = unitPowersOf(sightings);
      let all = 0;
      for (let site = 0; site < powers.length; site++) all += powers[site] * levels[site];
      bounds[position] = Math.min(bounds[position], all);
      yield 0;
    }
    return [...bounds.keys()].filter((position) => bounds[position] > threshold).sort((a, b) => bounds[b] - bounds[a]);
  }

  /** False if the sum stays under a threshold even with each site at its own worst pointing. */
  private mayBeOver(position: number, threshold: number): boolean {
    if (this.bounds[position] <= threshold) return false;
    if (threshold === 0 || this.bounds.length === 1) return true;
    const { band } = this.measure;
    const tuner = new Tuner(band);
    unitPowersOf(this.scene.sightings[position]).forEach((power, site) =>
      tuner.add(band.channelOf[site], power * this.levels[site]),
    );
    return tuner.highest(0, threshold / TUNER_SLACK) * TUNER_SLACK > threshold;
  }

  private learn(position: number, cells: SumCells, least: number): void {
    const highest = cells.cellsOver(least / 2).reduce((top, cell) => Math.max(top, cells.bound(cell)), least / 2);
    this.bounds[position] = Math.min(this.bounds[position], highest + NEGLIGIBLE * cells.level);
  }

  /** A position's cells, accurate from `level` up. Only the last are kept. */
  private *open(position: number, level: number): Steps<Opened> {
    const before =
      this.opened?.position === position && this.opened.cells.level <= 10 * level ? this.opened : undefined;
    if (before !== undefined && !isWorn(before)) return before;
    const known = before?.cells.allBounds();
    const { radar, beam } = this.scene;
    const { band } = this.measure;
    const sightings = this.scene.sightings[position];
    const powers = unitPowersOf(sightings);
    const cells = new SumCells(this.plan, sweepOf(radar, sightings.radarState.course), level, powers.length);
    const sources = new Map<number, Source>();
    this.opened = undefined;
    for (let site = 0; site < powers.length; site++) {
      if (powers[site] * this.levels[site] <= (NEGLIGIBLE * level) / powers.length) continue;
      const response = band.channels[band.channelOf[site]];
      const signal = new Signal(sightings, site, band.channelOf[site], this.levelsDb[site], beam.farDbi);
      const source = { signal, response, scale: 1 };
      sources.set(site, source);
      cells.add(source, response.nearestMhz);
      if (sources.size % SITES_BETWEEN_PAUSES === 0) yield site / powers.length;
    }
    known?.forEach((bound, cell) => cells.cap(cell, bound));
    return (this.opened = { position, cells, sources, lowered: 0 });
  }

  /** The highest peak at one position, if it is over a threshold. */
  private *peakFrom(position: number, level: number, threshold: number): Steps<CellPeak | undefined> {
    const { cells } = yield* between(0, 0.3, this.open(position, level));
    let best: CellPeak | undefined;
    let least = threshold;
    // The sum is nearly always as high as its strongest site, so the other cells need not even be sorted.
    for (const floor of threshold < level ? [level * 0.9, 0] : [threshold]) {
      const queue = highestFirst(cells, Math.max(floor, least));
      for (const [place, cell] of queue.entries()) {
        if (cells.bound(cell) <= least) continue;
        const { peak } = cells.tighten(cell, (_, most) => most <= least);
        if (peak !== undefined && peak.total > least) [best, least] = [peak, peak.total];
        yield 0.3 + (0.7 * place) / queue.length;
      }
      if (least >= floor) break;
    }
    return best;
  }

  /** With nothing left out, and no table for any signal that matters beside `at.total`. */
  private sumAt(sightings: Sightings, signals: Signal[], at: CellPeak): Aggregate {
    const { azimuthDeg, elevationDeg, tuningMhz } = at;
    const powers = new Float64Array(this.levelsDb.length);
    let total = 0;
    for (const signal of signals) {
      const response = this.measure.band.channels[signal.channel];
      const power = signal.power(
        this.scene.beam.gainDbi(at, signal.azimuthDeg, signal.elevationDeg, signal.sideDeg, signal.upDeg),
      );
      const quick = power * response.most(tuningMhz, tuningMhz);
      total += powers[signal.site] = quick > 1e-9 * at.total ? power * response.exact(tuningMhz) : quick;
    }
    return { azimuthDeg: compassDeg(azimuthDeg), elevationDeg, tuningMhz, total, sightings, powers };
  }

  private *aggregateAt(sightings: Sightings, peak: CellPeak): Steps<Aggregate> {
    const { radar } = this.scene;
    const { band } = this.measure;
    const signals = signalsOf(this.scene, sightings, { band, levelsDb: this.levelsDb });
    yield 1;
    let found = this.sumAt(sightings, signals, peak);
    const highest = signals.reduce((top, { most }) => Math.max(top, most), found.total);
    const { powers } = found;
    const main = signals.reduce((one, other) => (powers[other.site] > powers[one.site] ? other : one));
    const toward = nearestPointing(sweepOf(radar, sightings.radarState.course), main.azimuthDeg, main.elevationDeg);
    const least = AS_HIGH * found.total;
    for (const change of [{ tuningMhz: band.channels[main.channel].nearestMhz }, toward]) {
      yield 1;
      const tried = this.sumAt(sightings, signals, { ...found, ...change });
      if (tried.total >= least) found = tried;
    }
    const total = Math.max(highest, found.total);
    return { ...found, total, powers: found.powers.map((power) => power * (total / found.total)) };
  }
}

function highestFirst(cells: SumCells, least: number): number[] {
  return cells
    .cellsOver(least)
    .map((cell) => ({ cell, bound: cells.bound(cell) }))
    .sort((one, other) => other.bound - one.bound)
    .map(({ cell }) => cell);
}
