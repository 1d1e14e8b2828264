import { type LonLat, metresPerDegree } from "../../../../terrain/geodesy.js";
import { firstIndexWhere } from "../../../../terrain/numbers.js";
import { CellMask } from "../../raster/cell-mask.js";
import { columnAt, latitudeAt, longitudeAt, NO_DATA, type Raster, rowAt } from "../../raster/grid.js";

/** A part of the map, or of its surroundings, from which random places are drawn uniformly. */
export interface Stratum {
  name: "inside" | "edge" | "close" | "rest" | "beyond";
  /** Its share of the audit's places, if no stratum is empty. */
  share: number;
  areaKm2: number;
  draw(): LonLat;
}

// A miss is likeliest in a cell that touches the zone, and next in one whose I/N is close to the limit.
const SHARES = { inside: 0.2, edge: 0.4, close: 0.12, rest: 0.08, beyond: 0.2 };
const CLOSE_DB = 6;
const BEYOND_TRIES = 4000;

/** Groups cells by how near they are to the zone. "beyond" is all blank ground out to `beyondKm` past the map. */
export function strataOf(raster: Raster, limitDb: number, beyondKm: number, random: () => number): Stratum[] {
  const [inside, near, drawn] = CellMask.overEach(raster, [limitDb, limitDb - CLOSE_DB, NO_DATA]);
  const touching = inside.grown();
  const strata = [
    stratumOf("rest", drawn.without(near).without(touching), random),
    stratumOf("close", near.without(touching), random),
    stratumOf("edge", touching.without(inside).and(drawn), random),
    stratumOf("inside", inside, random),
  ];
  if (beyondKm > 0) strata.push(beyondRim(drawn, beyondKm, random));
  return strata.filter(({ areaKm2 }) => areaKm2 > 0);
}

function stratumOf(name: Stratum["name"], cells: CellMask, random: () => number): Stratum {
  const { grid } = cells;
  const counts = cells.countsByRow();
  // The area down to and including each row.
  const sumsKm2 = new Float64Array(grid.height);
  let areaKm2 = 0;
  for (let row = 0; row < grid.height; row++) {
    const { east, north } = metresPerDegree(latitudeAt(grid, row));
    sumsKm2[row] = areaKm2 += (counts[row] * east * grid.cellWidthDeg * north * grid.cellHeightDeg) / 1e6;
  }
  const draw = (): LonLat => {
    const atKm2 = random() * areaKm2;
    const row = firstIndexWhere(0, grid.height - 1, (i) => sumsKm2[i] > atKm2);
    const runs = cells.runsIn(row);
    let [run, left] = [0, Math.floor(random() * counts[row])];
    for (; left >= runs[run + 1] - runs[run]; run += 2) left -= runs[run + 1] - runs[run];
    return [longitudeAt(grid, runs[run] + left + random() - 0.5), latitudeAt(grid, row + random() - 0.5)];
  };
  return { name, share: SHARES[name], areaKm2, draw };
}

function beyondRim(drawn: CellMask, beyondKm: number, random: () => number): Stratum {
  const { grid } = drawn;
  const { east, north } = metresPerDegree(latitudeAt(grid, grid.height / 2));
  const [padLongitude, padLatitude] = [(1000 * beyondKm) / east, (1000 * beyondKm) / north];
  const wideDeg = grid.width * grid.cellWidthDeg + 2 * padLongitude;
  const tallDeg = grid.height * grid.cellHeightDeg + 2 * padLatitude;
  const anywhere = (): LonLat => [
    grid.west - padLongitude + random() * wideDeg,
    Math.max(-90, Math.min(90, grid.north + padLatitude - random() * tallDeg)),
  ];
  const isBlank = ([longitude, latitude]: LonLat): boolean =>
    !drawn.has(Math.round(columnAt(grid, longitude)), Math.round(rowAt(grid, latitude)));
  const blankShare = Array.from({ length: BEYOND_TRIES }, anywhere).filter(isBlank).length / BEYOND_TRIES;
  const draw = (): LonLat => {
    const place = anywhere();
    return isBlank(place) ? place : draw();
  };
  return { name: "beyond", share: SHARES.beyond, areaKm2: (blankShare * wideDeg * east * tallDeg * north) / 1e6, draw };
}
