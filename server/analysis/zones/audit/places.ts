import { type LonLat, metresPerDegree } from "../../../../terrain/geodesy.js";
import { columnAt, type Grid, latitudeAt, longitudeAt, NO_DATA, type Raster, rowAt } from "../../raster/grid.js";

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
const KINDS = ["rest", "close", "edge", "inside"] as const;
const [REST, CLOSE, EDGE, INSIDE, BLANK] = [0, 1, 2, 3, 4];
const BEYOND_TRIES = 4000;

/** Groups cells by how near they are to the zone. "beyond" is all blank ground out to `beyondKm` past the map. */
export function strataOf({ grid, values }: Raster, limitDb: number, beyondKm: number, random: () => number): Stratum[] {
  const { width, height } = grid;
  const kinds = new Uint8Array(values.length);
  for (let cell = 0; cell < values.length; cell++) {
    const value = values[cell];
    kinds[cell] = value > limitDb ? INSIDE : value > limitDb - CLOSE_DB ? CLOSE : value === NO_DATA ? BLANK : REST;
  }
  // For each kind, the area down to and including each row.
  const areasKm2 = KINDS.map(() => new Float64Array(height));
  const counts = Array.from({ length: height }, (_, row) => {
    const inRow = markEdges(kinds, width, row * width);
    const { east, north } = metresPerDegree(latitudeAt(grid, row));
    const cellKm2 = (east * grid.cellWidthDeg * north * grid.cellHeightDeg) / 1e6;
    areasKm2.forEach((sums, kind) => (sums[row] = (sums[row - 1] ?? 0) + inRow[kind] * cellKm2));
    return inRow;
  });
  const strata = KINDS.map((name, kind): Stratum => {
    const areaKm2 = areasKm2[kind][height - 1];
    const draw = (): LonLat => {
      const atKm2 = random() * areaKm2;
      const row = areasKm2[kind].findIndex((sumKm2) => sumKm2 > atKm2);
      let cell = row * width - 1;
      for (let left = Math.floor(random() * counts[row][kind]); left >= 0;) if (kinds[++cell] === kind) left--;
      return [longitudeAt(grid, cell - row * width + random() - 0.5), latitudeAt(grid, row + random() - 0.5)];
    };
    return { name, share: SHARES[name], areaKm2, draw };
  });
  if (beyondKm > 0) strata.push(beyondRim(grid, kinds, beyondKm, random));
  return strata.filter(({ areaKm2 }) => areaKm2 > 0);
}

/** Marks the cells of a row that touch the zone, and returns the row's count of each kind of cell. */
function markEdges(kinds: Uint8Array, width: number, start: number): Int32Array {
  const counts = new Int32Array(BLANK + 1);
  const [above, below] = [start > 0 ? -width : 0, start + width < kinds.length ? width : 0];
  const touches = (cell: number): boolean =>
    kinds[cell] === INSIDE || kinds[cell + above] === INSIDE || kinds[cell + below] === INSIDE;
  for (let cell = start, left = false, here = touches(start); cell < start + width; cell++) {
    const right = cell + 1 < start + width && touches(cell + 1);
    if (kinds[cell] < EDGE && (left || here || right)) kinds[cell] = EDGE;
    counts[kinds[cell]]++;
    left = here;
    here = right;
  }
  return counts;
}

function beyondRim(grid: Grid, kinds: Uint8Array, beyondKm: number, random: () => number): Stratum {
  const { east, north } = metresPerDegree(latitudeAt(grid, grid.height / 2));
  const [padLongitude, padLatitude] = [(1000 * beyondKm) / east, (1000 * beyondKm) / north];
  const wideDeg = grid.width * grid.cellWidthDeg + 2 * padLongitude;
  const tallDeg = grid.height * grid.cellHeightDeg + 2 * padLatitude;
  const anywhere = (): LonLat => [
    grid.west - padLongitude + random() * wideDeg,
    Math.max(-90, Math.min(90, grid.north + padLatitude - random() * tallDeg)),
  ];
  const isBlank = ([longitude, latitude]: LonLat): boolean => {
    const [column, row] = [Math.round(columnAt(grid, longitude)), Math.round(rowAt(grid, latitude))];
    return (
      column < 0 || row < 0 || column >= grid.width || row >= grid.height || kinds[row * grid.width + column] === BLANK
    );
  };
  const blankShare = Array.from({ length: BEYOND_TRIES }, anywhere).filter(isBlank).length / BEYOND_TRIES;
  const draw = (): LonLat => {
    const place = anywhere();
    return isBlank(place) ? place : draw();
  };
  return { name: "beyond", share: SHARES.beyond, areaKm2: (blankShare * wideDeg * east * tallDeg * north) / 1e6, draw };
}
