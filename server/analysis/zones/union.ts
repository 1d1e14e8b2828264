import { type Bounds, enclosing } from "../../../terrain/geodesy.js";
import { contourOf } from "../contours/contour.js";
import {
  type Grid,
  gridOver,
  latitudeAt,
  type Lattice,
  longitudeAt,
  NO_DATA,
  type Raster,
  rescaled,
} from "../raster/grid.js";
import { overlay } from "../raster/overlay.js";
import { type FarLimit, farLimit } from "./allowed-eirp.js";
import type { Run } from "./plan.js";
import { blankBehindGaps, type RadarZone, type Zone } from "./radar-zone.js";

/** The radars of a study, taken together. */
export interface Union {
  radars: RadarZone[];
  /** The highest over all radars. */
  iOverN: Raster;
  /** With several radars: for each cell the number, from 1, of the one with the highest I/N; 0 where it is blank. */
  governing?: Uint8Array;
  /** The raster from which the zone is drawn: `iOverN`, with what existing sites add. */
  withSites: Raster;
  exclusion: Zone;
  /** The highest EIRP toward a radar, in dBm, that keeps every radar at the criterion. */
  maxEirp(): Raster;
  sight(): Raster | undefined;
}

function centresOf(grid: Grid): Bounds {
  return [
    longitudeAt(grid, 0),
    latitudeAt(grid, grid.height - 1),
    longitudeAt(grid, grid.width - 1),
    latitudeAt(grid, 0),
  ];
}

const negated = (raster: Raster): Raster => rescaled(raster, -1, 0, raster.values);

/** One position's beam may reach the ground beyond its radius, in cells that other positions have drawn as clear. */
function withFarTruncation(zone: RadarZone, limit?: FarLimit): RadarZone {
  const isCut = zone.plan.platform.moving && !zone.exclusion.complete && limit?.isBroken;
  return isCut ? { ...zone, exclusion: { ...zone.exclusion, truncated: true } } : zone;
}

export async function unionOf(run: Run, drawn: RadarZone[], lattice: Lattice): Promise<Union> {
  const { study } = run;
  const farLimits: FarLimit[] = [];
  if (!run.rows && (drawn.length > 1 || drawn[0].plan.platform.moving))
    for (const zone of drawn) farLimits.push(await farLimit(run, zone, drawn, lattice));
  const radars = drawn.map((zone, index) => withFarTruncation(zone, farLimits[index]));
  const grid = gridOver(lattice, enclosing(radars.map(({ iOverN }) => centresOf(iOverN.grid))));
  const highest = (rasterOf: (zone: RadarZone) => Raster): Raster =>
    radars.length === 1 ? rasterOf(radars[0]) : overlay(grid, radars, rasterOf).highest;
  const joint = radars.length === 1 ? undefined : overlay(grid, radars, ({ iOverN }) => iOverN);
  const iOverN = joint?.highest ?? radars[0].iOverN;
  const loaded = radars.some(({ load }) => load !== undefined);
  const cutShort = radars.filter((zone) => zone.cut !== undefined);
  const cut = cutShort.length === 0 ? undefined : overlay(grid, cutShort, (zone) => zone.cut!).highest;
  let { exclusion } = radars[0];
  const withSites = loaded ? highest((zone) => zone.withSites) : iOverN;
  if (joint !== undefined) {
    if (cut !== undefined) {
      blankBehindGaps([iOverN, withSites], cut, { raster: withSites, overDb: study.criterionDb });
      for (let i = 0; i < iOverN.values.length; i++) if (iOverN.values[i] === NO_DATA) joint.winners[i] = 0;
    }
    const contour = await contourOf(withSites, study.criterionDb);
    exclusion = {
      ...contour,
      maxRangeKm: Math.max(...radars.map((zone) => zone.exclusion.maxRangeKm)),
      // One radar's rim may lie inside another's raster, where the union cannot see it.
      truncated: contour.truncated || radars.some((zone) => zone.exclusion.truncated),
      complete: !contour.truncated && radars.every((zone) => zone.exclusion.complete),
    };
  }
  return {
    radars,
    iOverN,
    withSites,
    governing: joint?.winners,
    exclusion,
    maxEirp() {
      const eirp = joint === undefined ? radars[0].maxEirp() : negated(highest((zone) => negated(zone.maxEirp())));
      for (const limit of farLimits) limit.lower(eirp);
      blankBehindGaps([eirp], cut);
      return eirp;
    },
    sight: () => radars[0].sight && highest((zone) => zone.sight!),
  };
}
