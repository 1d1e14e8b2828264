import { destination } from "../../../../terrain/geodesy.js";
import { geometryOf, type Outline, positionsOf } from "../../../analysis/contours/outline.js";
import { gridBounds, NO_DATA } from "../../../analysis/raster/grid.js";
import { cellAt } from "../../../analysis/simulation/region.js";
import type { RadarMaps } from "../../../analysis/simulation/simulation-types.js";
import type { Radar } from "../../../radio/stations.js";
import { levelText, scaleOf } from "../../../study/colour-scales.js";
import { coverOf, outlined } from "../map/cover.js";
import { boundsOf } from "../map/frame.js";
import { frameOver, mapFigure } from "../map/map.js";
import { blankPicture, centresOf, imageOf, rgba } from "../map/picture.js";
import { linesOf } from "../map/radar-lines.js";
import { type Content, markup } from "../markup.js";
import { lineSample, pathData, swatch } from "../page.js";
import { COLOURS } from "../style.js";

const DENSITY = 2;
const HEIGHT = 440;
const CLEAR = rgba("#ffffff", 0);
const ZONE_EDGE = "#6b2400";
const CIRCLE = markup`fill="none" stroke="#000" stroke-width="1.6" stroke-dasharray="5 4"`;
const BOUNDARY = markup`fill="none" stroke="${COLOURS.pass}" stroke-width="1.6" stroke-linejoin="round"`;

/** Where the interference comes from. */
export function sourcesFigure(radar: Radar, { sources, ground }: RadarMaps, criterionDb: number): Content {
  if (sources === undefined) return false;
  const { grid, values } = sources;
  const bounds = gridBounds(grid);
  const frame = frameOver(
    boundsOf([[bounds.slice(0, 2), bounds.slice(2)], ...linesOf(radar)], (bounds[0] + bounds[2]) / 2),
    HEIGHT,
  );
  const { breaks, colours } = scaleOf("i-over-n", criterionDb);
  const picture = blankPicture(frame, DENSITY);
  const { longitudes, latitudes } = centresOf(picture);
  latitudes.forEach((latitude, y) =>
    longitudes.forEach((longitude, x) => {
      const levelDb = values[cellAt(grid, longitude, latitude)] ?? NO_DATA;
      if (levelDb !== NO_DATA)
        picture.pixels[y * picture.width + x] = 1 + breaks.filter((breakDb) => levelDb > breakDb).length;
    }),
  );
  const palette = colours.map((colour) => rgba(colour.slice(0, 7), (0.85 * parseInt(colour.slice(7), 16)) / 255));
  return mapFigure(frame, {
    heights: [{ window: ground.window, bounds }],
    radars: [radar],
    areas: imageOf(picture, [CLEAR, ...palette], "sources"),
    legend: colours.map((colour, index) => ({
      symbol: swatch(colour),
      label: index === 0 ? `Under ${levelText(breaks[0])} dB` : `Over ${levelText(breaks[index - 1])}`,
    })),
    description: `Map of the sources of interference at ${radar.name}`,
    caption:
      "Where the interference comes from: the mean I/N from one site in each cell, with the radar’s beam and tuning at their worst for it.",
  });
}

/** The zone, beside the circle of the protection distance. */
export function zoneFigure(
  radar: Radar,
  { zone = [], sources, ground }: RadarMaps,
  distanceKm: number,
  boundary: Outline,
  stamp?: string,
): Content {
  if (zone.length === 0) return false;
  const { position } = radar;
  const circle =
    position && distanceKm > 0
      ? Array.from({ length: 121 }, (_, step) => destination(position, 3 * step, distanceKm))
      : [];
  const bounds = gridBounds(sources!.grid);
  const outers = [...zone, ...boundary].map(([outer]) => positionsOf(outer));
  const frame = frameOver(boundsOf([...outers, circle, ...linesOf(radar)], (bounds[0] + bounds[2]) / 2), HEIGHT);
  return mapFigure(frame, {
    heights: [{ window: ground.window, bounds }],
    radars: [radar],
    areas: imageOf(
      outlined(coverOf(geometryOf(zone), frame, DENSITY)),
      [CLEAR, rgba(COLOURS.zone, 0.58), rgba(ZONE_EDGE)],
      "zone",
    ),
    marks: [
      circle.length > 0 && markup`<path d="${pathData(frame.lineOf(circle))}" ${CIRCLE}/>`,
      boundary.length > 0 &&
        markup`<path d="${boundary.flat().map((ring) => pathData(frame.lineOf(positionsOf(ring))))}" ${BOUNDARY}/>`,
    ],
    legend: [
      { symbol: swatch("#e29c61", ZONE_EDGE), label: "Zone" },
      circle.length > 0 && { symbol: lineSample(CIRCLE), label: "Protection distance" },
      boundary.length > 0 && { symbol: lineSample(BOUNDARY), label: "Boundary" },
    ],
    description: `Map of the zone for ${radar.name}`,
    caption:
      "The zone takes the strongest ground first. Either it or the protection distance is enough; zones.geojson has its exact outline.",
    stamp,
  });
}
