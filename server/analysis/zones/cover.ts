// What a zone covers. It is measured along the middle of each row of the map's cells.
import { BORDERS_NOTICE, countriesNear } from "../../../terrain/atlas/countries.js";
import { type Town, townsIn } from "../../../terrain/atlas/towns.js";
import { type Caveat, caveat } from "../../../terrain/caveat.js";
import { metresPerDegree } from "../../../terrain/geodesy.js";
import { rounded } from "../../../terrain/numbers.js";
import { crossingsByRow } from "../contours/crossings.js";
import { ringsNear, roundedDeg } from "../contours/outline.js";
import { unwrapped } from "../motion/checkpoint.js";
import { gridBounds, latitudeAt, longitudeAt, rowAt } from "../raster/grid.js";
import { landCells } from "../raster/land-cells.js";
import type { Union } from "./union.js";

export interface Cover {
  /** By the terrain's own coast. Lakes count as land. */
  landAreaKm2: number;
  seaAreaKm2: number;
  /** The land of each, by Natural Earth's borders and coasts, which are not authoritative. The largest first. */
  countries: { name: string; areaKm2: number }[];
  /** GeoNames' towns whose middles are in the zone, the largest first. At most 1000. */
  towns: Town[];
  /** How many there are in all. */
  townCount: number;
}

const MOST_TOWNS = 1000;

export function coverOf({ exclusion: { outline, areaKm2 }, radars, iOverN: { grid } }: Union): Cover {
  const bounds = gridBounds(grid);
  const middle = (bounds[0] + bounds[2]) / 2;
  const byRow = (rings: ArrayLike<number>[]): number[][] =>
    crossingsByRow(rings, latitudeAt(grid, 0), -grid.cellHeightDeg, grid.height);
  const zone = byRow(ringsNear(outline, middle));
  /** The area of some degrees of longitude in each row. */
  const sumKm2 = (degreesIn: (spans: number[], row: number) => number): number =>
    zone.reduce((sum, spans, row) => {
      const { east, north } = metresPerDegree(latitudeAt(grid, row));
      return spans.length === 0 ? sum : sum + (degreesIn(spans, row) * east * north * grid.cellHeightDeg) / 1e6;
    }, 0);

  const land = radars.map(({ ground }) => landCells(ground.window, grid)).reduce((all, own) => all.or(own));
  const landKm2 = sumKm2((spans, row) =>
    sharedLength(
      spans,
      land.runsIn(row).map((column) => roundedDeg(longitudeAt(grid, column - 0.5))),
    ),
  );
  // Scaled, so that the parts add up to the zone's own area.
  const scale = areaKm2 / sumKm2((spans) => sharedLength(spans, [-Infinity, Infinity])) || 0;
  const figure = (km2: number): number => rounded(Math.min(areaKm2, km2 && km2 * scale), 4);

  const countries = [...(outline.length > 0 ? countriesNear(bounds) : [])].map(([name, rings]) => {
    const country = byRow(rings);
    return { name, areaKm2: figure(sumKm2((spans, row) => sharedLength(spans, country[row]))) };
  });
  const towns = (outline.length > 0 ? townsIn(bounds) : []).filter(({ position }) => {
    const [longitude, latitude] = unwrapped(position, middle);
    return (zone[Math.round(rowAt(grid, latitude))] ?? []).findIndex((x) => x > longitude) % 2 === 1;
  });
  return {
    landAreaKm2: figure(landKm2),
    seaAreaKm2: rounded(Math.max(0, rounded(areaKm2, 4) - figure(landKm2)), 4),
    countries: countries.filter((one) => one.areaKm2 > 0).sort((a, b) => b.areaKm2 - a.areaKm2),
    towns: towns.slice(0, MOST_TOWNS),
    townCount: towns.length,
  };
}

/** Of two lists of spans, each as from, to, from, to, … in rising order. */
function sharedLength(one: number[], other: number[]): number {
  let length = 0;
  for (let i = 1, k = 1; i < one.length && k < other.length;) {
    length += Math.max(0, Math.min(one[i], other[k]) - Math.max(one[i - 1], other[k - 1]));
    if (one[i] < other[k]) i += 2;
    else k += 2;
  }
  return length;
}

export function borderCaveats({ countries }: Cover): Caveat[] {
  if (countries.length < 2) return [];
  const names = countries.map(({ name }) => name).join(", ");
  const message = `The zone reaches ${countries.length} countries: ${names}. A neighbour's part of it needs coordination with that administration. ${BORDERS_NOTICE}.`;
  return [caveat("crosses-border", "note", message)];
}
