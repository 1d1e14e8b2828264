import type { Caveat } from "../caveat.js";
import { fileCaveat, type Raster } from "../formats/raster.js";
import type { LonLat } from "../geodesy.js";
import type { Layer } from "../mosaic/layer.js";
import { coastline } from "./coastline.js";
import { type Cell, heightOfCell, isNearCoast, median, placeOfCell, someOf, spreadCells } from "./probe.js";
import { DEEPEST_POLDER_M, seaLevelM } from "./zones.js";

// Lidar has the sea at the tide of the day, and a DEM of ellipsoidal heights has it tens of metres up or down. Such a
// sea would be taken as land, over which ducts are much weaker.

/** The geoid lies between these heights above the ellipsoid. */
export const GEOID_RANGE_M = [-107, 87] as const;
/** A sea further than this from 0 m shows another datum, and not a tide. */
const TIDE_M = 4;
/** How far waves, tides and the geoid's slope move the sea within one source, offshore and near the coast. */
const [OFFSHORE_SPREAD_M, INSHORE_SPREAD_M] = [3, 0.5];
const MOST_FILES = 200;
const [PLACES, MOST_READ, LEAST_READ] = [400, 40, 5];

export interface SeaSurface {
  /** Heights from `lowM` to `highM` are the sea's surface. */
  lowM: number;
  highM: number;
  /** To be taken from every other height. */
  offsetM: number;
  caveat: Caveat;
}

interface Probe {
  raster: Raster;
  cell: Cell;
  place: LonLat;
}

async function heightsOf(probes: Probe[], most: number): Promise<number[]> {
  const heightsM: number[] = [];
  for (const { raster, cell } of someOf(probes, most)) heightsM.push(await heightOfCell(raster, cell));
  return heightsM.filter((heightM) => !Number.isNaN(heightM));
}

async function judge(rasters: Raster[]): Promise<SeaSurface | undefined> {
  const side = Math.max(3, Math.round(Math.sqrt(PLACES / rasters.length)));
  const probes = rasters.flatMap((raster) =>
    spreadCells(raster, side).flatMap((cell) => {
      const place = placeOfCell(raster, cell);
      return place === undefined || seaLevelM({ west: place[0], south: place[1] }) !== 0
        ? []
        : [{ raster, cell, place }];
    }),
  );
  const atSea = probes.filter(({ place }) => !coastline().contains(place));
  // Most DEMs have their sea at 0 m or leave it out, and a few cells show that.
  const first = await heightsOf(atSea, 8);
  if (first.every((heightM) => heightM === 0)) return undefined;
  const offshoreM = await heightsOf(
    atSea.filter(({ place }) => !isNearCoast(place)),
    MOST_READ,
  );
  const isOffshore = offshoreM.length >= LEAST_READ;
  const heightsM = isOffshore ? offshoreM : await heightsOf(atSea, MOST_READ);
  const levelM = median(heightsM);
  const level = heightsM.filter(
    (heightM) => Math.abs(heightM - levelM) <= (isOffshore ? OFFSHORE_SPREAD_M : INSHORE_SPREAD_M),
  );
  if (level.length < Math.max(LEAST_READ, (isOffshore ? 0.75 : 0.5) * heightsM.length)) return undefined;
  if (levelM < GEOID_RANGE_M[0] || levelM > GEOID_RANGE_M[1]) return undefined;

  const [lowestM, highestM] = [Math.min(...level), Math.max(...level)];
  // The cells that were not read spread further than those that were.
  const marginM = 0.01 + (highestM - lowestM) / 2;
  const band = { lowM: lowestM - marginM, highM: highestM + marginM };
  const name = atSea[0].raster.file.name + (rasters.length > 1 ? " and the files with it" : "");
  const found = `The sea in ${name} is level at ${levelM.toFixed(1)} m.`;
  if (Math.abs(levelM) <= TIDE_M) {
    if (highestM <= 0 || levelM === 0) return undefined;
    const caveat = fileCaveat("terrain-sea-level", `${found} That height was taken as the sea's surface, at 0 m.`);
    return { ...band, offsetM: 0, caveat: { ...caveat, effect: "note" } };
  }
  // A level sea under 0 m may be a sea bed or a fill. Land that lies deeper than any polder shows that it is neither.
  const landM =
    levelM < 0
      ? await heightsOf(
          probes.filter((probe) => !atSea.includes(probe)),
          MOST_READ,
        )
      : [];
  const hasSunkenLand = landM.filter((heightM) => heightM > band.highM && heightM < DEEPEST_POLDER_M).length >= 3;
  if (rasters.some((raster) => raster.ellipsoidal) || (isOffshore && (levelM > 0 || hasSunkenLand))) {
    const message = `${found} Its heights were taken as above the ellipsoid, and all were moved by ${(-levelM).toFixed(1)} m. That is exact only near this sea.`;
    return { ...band, offsetM: levelM, caveat: fileCaveat("terrain-sea-offset", message) };
  }
  // A sea bed that is read at a few places can look level, but not to a few centimetres.
  if (levelM < 0 && highestM - lowestM > 2 * INSHORE_SPREAD_M) return undefined;
  const message = `${found} Its heights were left as they are. If they are above the ellipsoid, convert them to heights above the sea.`;
  return { lowM: 0, highM: 0, offsetM: 0, caveat: fileCaveat("terrain-sea-doubtful", message) };
}

const verdicts = new WeakMap<Layer, SeaSurface | undefined>();

/** Where a source has its sea, if not at 0 m. All its files share the answer, so that no step comes between them. */
export async function seaSurfaceOf(layer: Layer): Promise<SeaSurface | undefined> {
  if (!verdicts.has(layer)) verdicts.set(layer, await judge(someOf(await layer.rasters(), MOST_FILES)));
  return verdicts.get(layer);
}
