import type { Bounds } from "../../../../terrain/geodesy.js";
import { coastline } from "../../../../terrain/ground/coastline.js";
import { groundAt, type TerrainWindow } from "../../../../terrain/profile.js";
import { SEA } from "../../../../terrain/surface.js";
import type { Markup } from "../markup.js";
import { COLOURS } from "../style.js";
import type { Frame } from "./frame.js";
import { blankPicture, centresOf, imageOf, type Picture, rgba, type Rgba } from "./picture.js";

/** Terrain that is in memory. It is not sampled outside `bounds`. */
export interface Heights {
  window: TerrainWindow;
  bounds?: Bounds;
}

export interface Relief {
  image: Markup;
  /** The coastline as a separate image, so that it can be drawn over the zones. */
  coast?: Markup;
  hasSea: boolean;
  shaded: boolean;
  /** Whether some of the coast comes from the built-in coastline, because the study has no heights there. */
  roughCoast: boolean;
}

const DENSITY = 1.5;
const [WATER, FIRST_SHADE] = [0, 1];
const SHADES = 16;
const LEVEL_SHADE = 12;

const PALETTE: Rgba[] = [
  rgba(COLOURS.sea),
  ...Array.from({ length: SHADES }, (_, shade): Rgba => {
    const light = 1 + (shade - LEVEL_SHADE) * (shade < LEVEL_SHADE ? 0.027 : 0.02);
    const [red, green, blue] = rgba(COLOURS.land).map((value) => Math.min(255, Math.round(value * light)));
    return [red, green, blue, 255];
  }),
];

/** Shaded land, sea and coast: from the study's heights where it has any, and from the built-in coast elsewhere. */
export function reliefOf(frame: Frame, sources: readonly Heights[]): Relief {
  const picture = blankPicture(frame, DENSITY);
  const { width, pixels } = picture;
  const { longitudes, latitudes } = centresOf(picture);
  const heightsM = new Float32Array(pixels.length).fill(NaN);
  const land = new Uint8Array(pixels.length);
  for (const { window, bounds: [west, south, east, north] = [-Infinity, -90, Infinity, 90] } of sources) {
    latitudes.forEach((latitude, row) => {
      if (latitude < south || latitude > north) return;
      for (let column = 0, at = row * width; column < width; column++, at++) {
        if (longitudes[column] < west || longitudes[column] > east || !Number.isNaN(heightsM[at])) continue;
        const { heightM, zone, missing } = groundAt(window, [longitudes[column], latitude]);
        if (missing) continue;
        heightsM[at] = heightM;
        land[at] = zone === SEA ? 0 : 1;
      }
    });
  }
  if (heightsM.some(Number.isNaN)) addBuiltInLand(land, heightsM, longitudes, latitudes);

  const shaded = shade(picture, heightsM);
  const shore = blankPicture(frame, DENSITY);
  let roughCoast = false;
  for (let at = 0; at < pixels.length; at++) {
    if (land[at] === 1) continue;
    const column = at % width;
    const besideLand =
      (column > 0 && land[at - 1]) || (column < width - 1 && land[at + 1]) || land[at - width] || land[at + width];
    pixels[at] = WATER;
    shore.pixels[at] = besideLand ? 1 : 0;
    if (besideLand && Number.isNaN(heightsM[at])) roughCoast = true;
  }
  const hasSea = land.includes(0);
  const coast = hasSea ? imageOf(shore, [rgba("#ffffff", 0), rgba("#27506e")], "coast") : undefined;
  return { image: imageOf(picture, PALETTE, "relief"), coast, hasSea, shaded, roughCoast };
}

function addBuiltInLand(land: Uint8Array, heightsM: Float32Array, longitudes: number[], latitudes: number[]): void {
  const [columns, rows, south] = [longitudes.length, 2 * latitudes.length, latitudes.at(-1)!];
  const latStep = (latitudes[0] - south) / (rows - 1);
  const lonStep = longitudes[1] - longitudes[0];
  const mask = coastline().mask({ west: longitudes[0], south, lonStep, latStep, columns, rows });
  latitudes.forEach((latitude, row) => {
    const start = Math.round((latitude - south) / latStep) * columns;
    for (let column = 0, at = row * columns; column < columns; column++, at++)
      if (Number.isNaN(heightsM[at])) land[at] = mask[start + column];
  });
}

/** Hillshading, lit from the north-west. Returns whether there is any slope. */
function shade({ frame, density, width, height, pixels }: Picture, heightsM: Float32Array): boolean {
  pixels.fill(FIRST_SHADE + LEVEL_SHADE);
  let sloped = false;
  for (let row = 1; row < height - 1; row++) {
    const pixelM = frame.metresPerUnit((row + 0.5) / density) / density;
    // Larger pixels make slopes look flatter, so the slopes are exaggerated more.
    const gain = Math.max(1.5, Math.sqrt(pixelM / 8)) / (2 * pixelM);
    for (let at = row * width + 1, end = at + width - 2; at < end; at++) {
      const rise = gain * (heightsM[at + 1] - heightsM[at - 1] + heightsM[at + width] - heightsM[at - width]);
      if (!rise) continue;
      const light = rise / Math.sqrt(1 + rise * rise);
      pixels[at] += Math.round(light * (light < 0 ? LEVEL_SHADE : SHADES - 1 - LEVEL_SHADE));
      sloped = true;
    }
  }
  return sloped;
}
