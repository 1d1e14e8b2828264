import { type Bounds, destination } from "../../../../terrain/geodesy.js";
import { geometryOf, type Outline, positionsOf } from "../../../analysis/contours/outline.js";
import { columnAt, gridBounds, NO_DATA, type Raster, rowAt } from "../../../analysis/raster/grid.js";
import type { RadarZone } from "../../../analysis/zones/radar-zone.js";
import type { Zones } from "../../../analysis/zones/zones.js";
import { exact } from "../figures.js";
import { coverOf, outlined } from "../map/cover.js";
import { boundsOf, type Frame } from "../map/frame.js";
import { frameOver, mapFigure } from "../map/map.js";
import { blankPicture, centresOf, imageOf, type Picture, rgba } from "../map/picture.js";
import { linesOf } from "../map/radar-lines.js";
import { type Markup, markup } from "../markup.js";
import { lineSample, pathData, swatch } from "../page.js";
import { type Stamp, stampsOf } from "../parts/zone-text.js";
import { COLOURS } from "../style.js";

/** About 240 dots to the inch on paper. */
const DENSITY = 2.5;
const CLEAR = rgba("#ffffff", 0);
const [ZONE_EDGE, WORST_EDGE, HATCH, GAP] = ["#6b2400", "#a87400", "#8a939c", "#7a3b69"];
const RIM = markup`fill="none" stroke="#000" stroke-width="2" stroke-dasharray="5 4"`;

const BOUNDARY = markup`fill="none" stroke="${COLOURS.pass}" stroke-width="1.6" stroke-linejoin="round"`;
const MAP_STAMPS: Record<Stamp, string> = {
  "FALLS SHORT": "FALLS SHORT: THE ZONE MISSES PLACES",
  TRUNCATED: "TRUNCATED: THE ZONE GOES ON",
  "NOT COMPLETE": "NOT COMPLETE: MORE MAY LIE BEYOND",
  DRAFT: "DRAFT",
};

/** The box round the zone and the radars. The whole raster, if there is no zone or it is stamped NOT COMPLETE. */
function extentOf({ exclusion, radars, iOverN, study }: Zones, boundary: Outline): Bounds {
  const whole = gridBounds(iOverN.grid);
  const outlines = [exclusion, { outline: boundary }, ...radars.flatMap(({ worstCase }) => worstCase ?? [])].flatMap(
    ({ outline }) => outline.map(([outer]) => positionsOf(outer)),
  );
  if (outlines.length === 0 || (!exclusion.complete && !exclusion.truncated)) return whole;
  return boundsOf([...outlines, ...study.radars.flatMap(linesOf)], (whole[0] + whole[2]) / 2);
}

export function zonesMap(zones: Zones, height: number, boundary: Outline = []): Markup {
  const { study, exclusion, radars, iOverN } = zones;
  const stamp = stampsOf(exclusion, zones).at(0);
  const frame = frameOver(extentOf(zones, boundary), height);
  const unknown = notComputed(frame, iOverN);
  const gaps = heightless(frame, radars);
  const worstCases = radars.flatMap(({ worstCase }) => worstCase ?? []);
  const rims = radars.filter((zone) => !zone.exclusion.complete && !zone.plan.platform.moving);
  const hasUnknown = unknown.pixels.includes(1);
  const hasGaps = gaps.pixels.includes(1);
  const worst = blankPicture(frame, DENSITY);
  for (const { outline } of worstCases) addTo(worst, coverOf(geometryOf(outline), frame, DENSITY));
  const zone = outlined(coverOf(geometryOf(exclusion.outline), frame, DENSITY));
  const areas = [
    hasUnknown && imageOf(unknown, [CLEAR, rgba("#ffffff", 0.55), rgba(HATCH, 0.6)], "not-computed"),
    worstCases.length > 0 &&
      imageOf(outlined(worst), [CLEAR, rgba(COLOURS.caution, 0.25), rgba(WORST_EDGE)], "worst-case"),
    imageOf(zone, [CLEAR, rgba(COLOURS.zone, 0.58), rgba(ZONE_EDGE)], "zone"),
    hasGaps && imageOf(gaps, [CLEAR, rgba(GAP)], "gaps"),
    rims.map((rim) => markup`<path d="${rimOf(frame, rim)}z" ${RIM}/>`),
  ];
  return mapFigure(frame, {
    heights: radars.map(({ ground, iOverN }) => ({ window: ground.window, bounds: gridBounds(iOverN.grid) })),
    radars: study.radars,
    areas,
    marks:
      boundary.length > 0 &&
      markup`<path class="boundary" d="${boundary.flat().map((ring) => pathData(frame.lineOf(positionsOf(ring))))}" ${BOUNDARY}/>`,
    legend: [
      { symbol: swatch("#e29c61", ZONE_EDGE), label: `Exclusion zone: I/N over ${exact(study.criterionDb)} dB` },
      worstCases.length > 0 && { symbol: swatch("#f0dcae", WORST_EDGE), label: "Zone at the worst pointing" },
      boundary.length > 0 && { symbol: lineSample(BOUNDARY), label: "Boundary" },
      rims.length > 0 && { symbol: lineSample(RIM), label: "Radius at which the calculation stops" },
      hasUnknown && {
        symbol: markup`${swatch("#fff")}<path d="M-10 6L2-6M-2 6L10-6" stroke="${HATCH}"/>`,
        label: "Not computed",
      },
      hasGaps && {
        symbol: markup`${swatch("#fff")}<path d="M-7-2H9M-7 2H9" stroke="${GAP}" stroke-width="1.5" stroke-dasharray="1.5 3"/>`,
        label: "Land without heights",
      },
    ],
    description: "Map of the exclusion zone",
    caption:
      exclusion.areaKm2 === 0
        ? stamp === undefined
          ? "The zone is empty."
          : "No cell of this map is over the limit."
        : "The zone is drawn slightly large, so that its smallest island shows; zones.geojson has its exact outline.",
    stamp: stamp && MAP_STAMPS[stamp],
  });
}

function addTo({ pixels }: Picture, more: Picture): void {
  for (let at = 0; at < pixels.length; at++) pixels[at] |= more.pixels[at];
}

function rimOf(frame: Frame, { plan }: RadarZone): Markup {
  const places = Array.from({ length: 120 }, (_, step) => destination(plan.platform.centre, 3 * step, plan.radiusKm));
  return pathData(frame.lineOf(places));
}

/** Hatched, since a place with no value must not look like a clear one. */
function notComputed(frame: Frame, { grid, values }: Raster): Picture {
  const picture = blankPicture(frame, DENSITY);
  const { longitudes, latitudes } = centresOf(picture);
  const columns = longitudes.map((longitude) => Math.round(columnAt(grid, longitude)));
  latitudes.forEach((latitude, y) => {
    const row = Math.round(rowAt(grid, latitude));
    for (let x = 0; x < columns.length; x++) {
      const inGrid = row >= 0 && row < grid.height && columns[x] >= 0 && columns[x] < grid.width;
      if (!inGrid || values[row * grid.width + columns[x]] === NO_DATA)
        picture.pixels[y * picture.width + x] = (x + y) % 20 < 2 ? 2 : 1;
    }
  });
  return picture;
}

/** A dot pattern over the land that has no heights. */
function heightless(frame: Frame, radars: RadarZone[]): Picture {
  const picture = blankPicture(frame, DENSITY);
  const { width, height, pixels } = picture;
  for (const [west, south, east, north] of radars.flatMap(({ ground }) => ground.missingLand?.boxes ?? [])) {
    const corners = frame.lineOf([
      [west, north],
      [east, south],
    ]);
    const [left, top, right, bottom] = corners.flat().map((units) => units * DENSITY);
    for (let y = Math.max(0, Math.floor(top)); y < Math.min(height, bottom); y++)
      for (let x = Math.max(0, Math.floor(left)); x < Math.min(width, right); x++)
        if (x % 12 < 3 && y % 12 < 3) pixels[y * width + x] = 1;
  }
  return picture;
}
