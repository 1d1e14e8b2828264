// With several radars, or a moving one, a cell can lie within the radius of one position and beyond that of another. A
// stronger transmitter in that cell might still interfere at the far position. So for the allowed EIRP, rays are traced
// on across the map. Beyond those rays a cell keeps its figure only if a bound shows that it is safe.
import { courseBetween, enclosing, type LonLat, metresPerDegree } from "../../../terrain/geodesy.js";
import { antennaPattern } from "../../radio/antennas/antenna-pattern.js";
import { radarPattern } from "../../radio/pointing/radar-gain.js";
import { flies } from "../../radio/stations.js";
import { evenStates } from "../motion/motion.js";
import { aimOf } from "../motion/state-gain.js";
import { fanOf, workOf } from "../raster/fan.js";
import * as Cells from "../raster/grid.js";
import { type Grid, type Lattice, NO_DATA, type Raster } from "../raster/grid.js";
import { mergePatch } from "../raster/patch.js";
import { boundsAround, discsAround, MAP_ALTITUDE_RATIO, placesOf, polarLimitKm, type Run } from "./plan.js";
import type { RadarMap } from "./radar-zone.js";
import { leastLoss } from "./radius/reach.js";
import { rasterise, type Tracing } from "./rasterise.js";

/** The limit that one radar puts on the EIRP in cells beyond its radius. */
export interface FarLimit {
  /** Lowers the allowed EIRP, in place. */
  lower(eirp: Raster): void;
  /** Whether the transmitter's main beam would be over the limit in some cell of the map. */
  isBroken: boolean;
}

/** With several radars, rays go on to this range. A lone radar's go on to `OWN_RADII` times its radius. */
const FARTHEST_KM = 600;
const OWN_RADII = 3;
const MOST_PLACES = 128;
const FEWEST_PLACES = 8;
/** The most work for each radar, in samples. To keep within it cells are made coarser, which only lowers the EIRP. */
const MOST_WORK = 3e6;

export async function farLimit(run: Run, map: RadarMap, maps: RadarMap[], lattice: Lattice): Promise<FarLimit> {
  const { platform, radiusKm, channel } = map.plan;
  const { radar, centre } = platform;
  const ownKm = roamKm(map);
  const apartKm = (other: RadarMap): number => courseBetween(centre, other.plan.platform.centre).distanceKm;
  const wantedKm = Math.max(...maps.map((other) => ownKm + apartKm(other) + roamKm(other) + other.plan.radiusKm));
  const mostKm = run.draft ? 0 : maps.length > 1 ? FARTHEST_KM : OWN_RADII * radiusKm;
  const tracedKm = Math.max(radiusKm, Math.min(wantedKm, mostKm, polarLimitKm(platform)));
  const far = tracedKm > radiusKm ? await traceOn(run, map, maps, lattice, tracedKm) : undefined;
  const lossAt = leastLoss(channel, flies(radar));
  const bestDb = radarPattern(radar).peakDbi + (map.load?.mostCostDb ?? 0);

  const lower = ({ grid, values }: Raster): void => {
    const farColumns = Int32Array.from({ length: grid.width }, (_, column) =>
      far ? Math.round(Cells.columnAt(far.grid, Cells.longitudeAt(grid, column))) : -1,
    );
    for (let row = 0; row < grid.height; row++) {
      const latitude = Cells.latitudeAt(grid, row);
      const farRow = far ? Math.round(Cells.rowAt(far.grid, latitude)) : -1;
      const kmTo = distancesFrom(centre, latitude);
      for (let column = 0, at = row * grid.width; column < grid.width; column++, at++) {
        if (values[at] === NO_DATA) continue;
        const hasFar =
          far &&
          farRow >= 0 &&
          farRow < far.grid.height &&
          farColumns[column] >= 0 &&
          farColumns[column] < far.grid.width;
        const farAt = hasFar ? farRow * far.grid.width + farColumns[column] : -1;
        if (hasFar && far.rxCoupling[farAt] !== NO_DATA)
          values[at] = Math.min(values[at], map.eirpAtNoLossDbm - far.rxCoupling[farAt]);
        const isCut = hasFar && far.cut[farAt] > 0;
        if (tracedKm >= wantedKm && !isCut) continue;
        const km = kmTo(Cells.longitudeAt(grid, column));
        if (!isCut && 1.01 * km + ownKm <= tracedKm) continue;
        const nearestKm = Math.max(isCut ? radiusKm : tracedKm, 0.99 * km - ownKm);
        if (values[at] > map.eirpAtNoLossDbm - bestDb + lossAt(nearestKm)) values[at] = NO_DATA;
      }
    }
  };
  const { antenna, frequencyGhz } = run.study.transmitter;
  const eirpDbm = map.terms.powerDbm - map.terms.txFeederLossDb + antennaPattern(antenna, frequencyGhz).peakDbi;
  return { lower, isBroken: far?.rxCoupling.some((db) => map.eirpAtNoLossDbm - db < eirpDbm) ?? false };
}

/** How far a radar can be from its centre. */
function roamKm({ plan: { platform, cover } }: RadarMap): number {
  const fromCentreKm = (place: LonLat): number => courseBetween(platform.centre, place).distanceKm;
  return cover.slackKm + Math.max(...placesOf(cover).map(fromCentreKm));
}

/** Along one parallel. It takes the Earth as flat at the middle latitude, which is within 1 % as far as paths go. */
function distancesFrom([longitude, latitude]: LonLat, toLatitude: number): (toLongitude: number) => number {
  const { east, north } = metresPerDegree((latitude + toLatitude) / 2);
  const northM = (toLatitude - latitude) * north;
  return (toLongitude) => Math.sqrt(((toLongitude - longitude) * east) ** 2 + northM * northM) / 1000;
}

interface Far {
  grid: Grid;
  /** Gr − L. */
  rxCoupling: Float32Array;
  /** Over 0 where a ray did not arrive, because it ended at land without heights. */
  cut: Float32Array;
}

async function traceOn(run: Run, map: RadarMap, maps: RadarMap[], lattice: Lattice, tracedKm: number): Promise<Far> {
  const { platform, radiusKm, channel, stopAtGaps } = map.plan;
  const { radar, motion } = platform;
  const places = Math.min(MOST_PLACES, Math.max(FEWEST_PLACES, motion.placesAt(radiusKm / 4)));
  const radarStates = evenStates(motion, map.plan.cellM / 1000, places, MAP_ALTITUDE_RATIO);
  const rayKm = tracedKm + radarStates.slackKm;
  const workAt = (cellM: number): number =>
    radarStates.list.length * workOf(fanOf(rayKm, cellM, run.surroundings.stepM));
  let coarseness = 1;
  while (workAt(coarseness * map.plan.cellM) > MOST_WORK && coarseness * map.plan.cellM < 20 * rayKm) coarseness++;
  const cellM = coarseness * map.plan.cellM;
  const whole = enclosing(
    maps.map(({ plan }) => boundsAround(plan.platform.bounds, plan.radiusKm + 2 * plan.cover.slackKm)),
  );
  const own = boundsAround(platform.bounds, rayKm);
  const { origin, cellWidthDeg, cellHeightDeg } = lattice;
  const grid = Cells.gridOver(
    { origin, cellWidthDeg: coarseness * cellWidthDeg, cellHeightDeg: coarseness * cellHeightDeg },
    [Math.max(whole[0], own[0]), Math.max(whole[1], own[1]), Math.min(whole[2], own[2]), Math.min(whole[3], own[3])],
  );
  // Every path to a cell of the map lies within the circle round the map.
  const middle: LonLat = [(whole[0] + whole[2]) / 2, (whole[1] + whole[3]) / 2];
  const mapKm = Math.max(
    ...maps.map((one) => courseBetween(middle, one.plan.platform.centre).distanceKm + roamKm(one) + one.plan.radiusKm),
  );
  const reaches =
    mapKm < rayKm + roamKm(map) ? [{ centre: middle, radiusKm: mapKm + cellM / 500 }] : discsAround(radarStates, rayKm);
  const ground = await run.surroundings.load(reaches);

  const { cache } = run.options;
  const key = JSON.stringify([
    ground.key,
    reaches,
    channel,
    radarStates,
    grid,
    radiusKm,
    rayKm,
    aimOf(radar),
    map.load,
  ]);
  const kept = cache?.get<Far>(key);
  if (kept !== undefined) return kept;
  const rasters = [Cells.emptyRaster(grid), Cells.emptyRaster(grid)];
  const tracings = radarStates.list.map((radarState): Tracing => {
    const [position] = motion.segmentOf(radarState, radarStates).positions(radarState);
    const leeway = {
      slackKm: radarStates.slackKm,
      upM: radarState.levelM - position.levelM,
      downM: position.levelM - radarState.levelM + radarState.levelRangeM,
    };
    return {
      radarState: position,
      radiusKm: rayKm,
      fromKm: radiusKm,
      views: [{ layers: ["rxCoupling", "cut"], course: radarState.course, ...(platform.moving && { leeway }) }],
      take: ({ shape, patches }) => rasters.forEach((raster, layer) => mergePatch(raster, shape, patches[layer])),
    };
  });
  await rasterise(run, { radar, ground, channel, cellM, grid, stopAtGaps, load: map.load }, tracings);
  const far = { grid, rxCoupling: rasters[0].values, cut: rasters[1].values };
  return cache?.set(key, far) ?? far;
}
