// A radar's raster is the highest value that any of its positions gives each cell. It is drawn in two passes: one over
// the whole map, and one over the cells that the first leaves in doubt.
import { arrayModes } from "../../radio/array-link.js";
import { hasClutter, heightRangeM } from "../../../terrain/profile.js";
import type { Transmitter } from "../../radio/stations.js";
import { aimOf } from "../motion/state-gain.js";
import { CellMask } from "../raster/cell-mask.js";
import { maskToDiscs } from "../raster/disc-mask.js";
import { coarsened, emptyRaster, NO_DATA, subdivided } from "../raster/grid.js";
import type { LayerName } from "../raster/sector-task.js";
import { type EnvelopeRequest, isLevel, MotionDrawing } from "./divide-motion.js";
import { cellsInDoubt, closerLookEffort } from "./doubt.js";
import { placesOf, type Plan, type Run } from "./plan.js";
import { type Drawing, merge, type Merged, rasterise, type Tracing } from "./rasterise.js";
import { cellsGainedBy, type DrawnRow } from "./rows-look.js";

/** Its rasters are shared with the cache, and must not be changed. */
export interface Envelope extends Merged {
  positions: number;
  /** The widest gap between neighbouring positions. */
  spacingKm: number;
  /** Away from the zone, neighbouring cells share the highest value in a square of this side. */
  outerCellM: number;
}

type Keeper = <Value extends object>(also: unknown[], make: () => Promise<Value>) => Promise<Value>;

/** Makes a function that looks in the cache first. `also` is what a value depends on, besides rays and antennas. */
function keeperOf(run: Run, plan: Plan, drawing: Drawing, request: EnvelopeRequest): Keeper {
  const { cache } = run.options;
  const { antenna, azimuthDeg, offAxisDeg, elevationDeg } = run.study.transmitter;
  const { radarStates, radiusKm } = plan;
  const { ground, radar, ...rest } = drawing;
  const basis = [
    ground.key,
    rest,
    radarStates,
    radiusKm,
    request.layers,
    aimOf(radar),
    antenna,
    // An array's gain mixes its beam and its leakage, in shares that depend on the radar's filter.
    antenna.pattern === "m2101" &&
      arrayModes(radar, run.study.transmitter).map((mode) => [mode.leakageShare, mode.weight]),
    azimuthDeg,
    offAxisDeg,
    elevationDeg,
  ];
  return async <Value extends object>(also: unknown[], make: () => Promise<Value>) => {
    const key = JSON.stringify([basis, also]);
    const value = cache?.get<Value>(key) ?? (await make());
    return cache?.set(key, value) ?? value;
  };
}

export async function envelopeOf(run: Run, plan: Plan, drawing: Drawing, request: EnvelopeRequest): Promise<Envelope> {
  const kept = keeperOf(run, plan, drawing, request);
  const { radar, ground } = drawing;
  if (plan.platform.moving)
    return kept([radar, request.levelDb, run.draft], () => ofMovingRadar(run, plan, drawing, request));

  const [lowestM, highestM] = heightRangeM(ground.window);
  const isOnePass = run.draft || (lowestM === highestM && !hasClutter(ground.window));
  const first = await kept([], () => ofFixedRadar(run, plan, drawing, isOnePass ? request : during(request, 0, 0.6)));
  if (isOnePass) return first;
  if (run.rows !== undefined && run.rows.length > 1) return withSharedLook(run, plan, drawing, request, first);
  return kept([request.levelDb], () => withCloserLook(run, plan, drawing, during(request, 0.6, 1), first));
}

/** `request`, with its progress scaled to run from `from` to `to`. */
function during(request: EnvelopeRequest, from: number, to: number): EnvelopeRequest {
  return { ...request, onFraction: (fraction) => request.onFraction?.(from + fraction * (to - from)) };
}

function tracingOnto(drawn: Merged, plan: Plan, layers: LayerName[]): Tracing {
  const { radarStates, radiusKm } = plan;
  return { radarState: radarStates.list[0], radiusKm, views: [{ layers }], take: (result) => merge(drawn, result) };
}

async function ofFixedRadar(
  run: Run,
  plan: Plan,
  drawing: Drawing,
  { layers, onFraction }: EnvelopeRequest,
): Promise<Envelope> {
  const drawn = { rasters: layers.map(() => emptyRaster(plan.grid)), rimsDb: layers.map(() => NO_DATA) };
  await rasterise(run, drawing, [tracingOnto(drawn, plan, layers)], onFraction);
  maskToDiscs(drawn.rasters, placesOf(plan.cover), plan.radiusKm);
  return { ...drawn, positions: 1, spacingKm: 0, outerCellM: plan.cellM };
}

/** The second pass of a fixed radar can only add to its zone. */
async function withCloserLook(
  run: Run,
  plan: Plan,
  drawing: Drawing,
  request: EnvelopeRequest,
  first: Envelope,
): Promise<Envelope> {
  const effort = closerLookEffort(first.rasters[0], request.levelDb);
  if (effort === 0) return first;
  const asked = cellsInDoubt(first.rasters[0], request.levelDb, drawing.ground.window);
  const rasters = first.rasters.map(({ grid, values }) => ({
    grid,
    values: run.options.cache ? values.slice() : values,
  }));
  const tracing = {
    ...tracingOnto({ rasters, rimsDb: [...first.rimsDb] }, plan, request.layers),
    asked,
    effort,
  };
  await rasterise(run, drawing, [tracing], request.onFraction);
  maskToDiscs(rasters, placesOf(plan.cover), plan.radiusKm);
  return { ...first, rasters };
}

/** Gives the zone that `withCloserLook` would, but not its values. The first row to come looks for all the others too. */
async function withSharedLook(
  run: Run,
  plan: Plan,
  drawing: Drawing,
  request: EnvelopeRequest,
  first: Envelope,
): Promise<Envelope> {
  const transmitters = run.rows!;
  const levelsDb = transmitters.map(request.levelFor!);
  const runFor = (transmitter: Transmitter): Run => ({ ...run, study: { ...run.study, transmitter } });
  const gained = await keeperOf(
    runFor(transmitters[0]),
    plan,
    drawing,
    request,
  )([transmitters, levelsDb], async () => {
    const rows: DrawnRow[] = [];
    for (const [index, transmitter] of transmitters.entries()) {
      const own = runFor(transmitter);
      const { rasters } = await keeperOf(
        own,
        plan,
        drawing,
        request,
      )([], () => ofFixedRadar(own, plan, drawing, request));
      rows.push({ transmitter, levelDb: levelsDb[index], first: rasters[0] });
    }
    return (await cellsGainedBy(run, plan, drawing, request.layers, rows)).map((cells) => Int32Array.from(cells));
  });
  const raster = { grid: plan.grid, values: first.rasters[0].values.slice() };
  for (const cell of gained[transmitters.indexOf(run.study.transmitter)]) raster.values[cell] = request.levelDb + 1;
  maskToDiscs([raster], placesOf(plan.cover), plan.radiusKm);
  return { ...first, rasters: first.rasters.with(0, raster) };
}

/** A moving radar's first pass has 1 to 2 times this many cells to the radius, or the map's own cells if fewer. */
const FIRST_CELLS_PER_RADIUS = 120;
/** If the first pass ends unsettled, the second also draws the cells that are up to this far under the level. */
const UNSETTLED_MARGIN_DB = 3;

/**
 * Each of the first pass's large cells has the highest value within it, so its zone is too large. The second pass draws
 * that zone on the map's own cells, and clears those which no position puts over the level.
 */
async function ofMovingRadar(run: Run, plan: Plan, drawing: Drawing, request: EnvelopeRequest): Promise<Envelope> {
  const { grid, cellM, radiusKm, cover } = plan;
  const times = Math.max(1, Math.floor((1000 * radiusKm) / FIRST_CELLS_PER_RADIUS / cellM));
  const outerCellM = times * cellM;
  const coarse = { ...drawing, cellM: outerCellM, grid: coarsened(grid, times) };
  const first = await new MotionDrawing(run, plan, coarse, times === 1 ? request : during(request, 0, 0.4)).draw();
  const rasters = first.rasters.map((raster) => subdivided(raster, grid, times));
  maskToDiscs(rasters, placesOf(cover), radiusKm + cover.slackKm);
  const { rimsDb, positions, spacingKm } = first;
  if (times === 1) return { rasters, rimsDb, positions, spacingKm, outerCellM };

  const askedDb = request.levelDb - (first.isSettled ? 0 : UNSETTLED_MARGIN_DB);
  const asked = (): CellMask => CellMask.over(rasters[0], askedDb);
  const layers = request.layers.filter(isLevel);
  const second = await new MotionDrawing(run, plan, drawing, { ...during(request, 0.4, 1), layers }, asked()).draw();
  const levels = rasters.filter((_, layer) => isLevel(request.layers[layer]));
  asked().forEach((cell) => {
    const isCleared = !second.witnesses.confirms(cell) && second.rasters[0].values[cell] !== NO_DATA;
    for (let layer = 0; layer < levels.length; layer++) {
      const firstDb = isCleared ? NO_DATA : levels[layer].values[cell];
      levels[layer].values[cell] = Math.max(firstDb, second.rasters[layer].values[cell]);
    }
  });
  return { rasters, rimsDb, positions: second.positions, spacingKm: second.spacingKm, outerCellM };
}
