import { commonCrs } from "../../../terrain/formats/common-crs.js";
import { CrsError, type Projection } from "../../../terrain/formats/crs.js";
import { readCrs } from "../../../terrain/formats/read-crs.js";
import type { LonLat } from "../../../terrain/geodesy.js";
import { InputError } from "../../../terrain/input-error.js";
import { shown } from "../fault.js";
import { Unreadable } from "./cells/numbers.js";
import { squashed } from "./layouts/squashed.js";
import { LIKE_WGS84 } from "./layouts/vocabulary.js";

/** How a list's coordinates become longitude and latitude on WGS 84. */
export interface ListCrs {
  isGrid: boolean;
  /** `datum` is what the row, or a heading, says of itself. */
  place(x: number, y: number, datum: string | undefined): LonLat | Unreadable;
}

const IS_WGS84 = new RegExp(`^(?:${LIKE_WGS84})$`);
const ADVICE = "give the list's CRS, such as EPSG:4230";

/** `given` is the user's word for the CRS. `datums` are those that the list's first rows name. */
export async function listCrs(given: string | undefined, datums: string[], firstPlace: number[]): Promise<ListCrs> {
  const named = [...new Set(datums.map(squashed))];
  const code = named.length === 1 && !IS_WGS84.test(named[0]) ? /^(?:epsg)?(\d{4,6})$/.exec(named[0])?.[1] : undefined;
  const text = given ?? (code && `EPSG:${code}`);
  const { projection, isGrid } =
    text === undefined ? { projection: undefined, isGrid: false } : await opened(text, firstPlace);
  const isRight = (datum: string): boolean =>
    text === undefined ? IS_WGS84.test(squashed(datum)) : named.length === 1 && squashed(datum) === named[0];
  const known = new Map<string, boolean>();
  return {
    isGrid,
    place(x, y, datum) {
      if (datum !== undefined && !(known.get(datum) ?? known.set(datum, isRight(datum)).get(datum)))
        return new Unreadable(
          named.length > 1 && text !== undefined
            ? "the list has several datums; split it, and give each part its CRS"
            : `is on the datum ${shown(datum)}, which may be hundreds of metres from WGS 84; ${ADVICE}`,
        );
      if (projection === undefined)
        return Math.max(Math.abs(x), Math.abs(y)) > 360
          ? new Unreadable(`[${x}, ${y}] is not in degrees; if it is on a grid, ${ADVICE.replace("4230", "32644")}`)
          : [x, y];
      if (isGrid && Math.max(Math.abs(x), Math.abs(y)) <= 180)
        return new Unreadable(`[${x}, ${y}] looks like degrees, but ${text} is a grid; leave the CRS out`);
      const [longitude, latitude] = projection.toLonLat(x, y);
      if (Number.isNaN(longitude)) return new Unreadable(`[${x}, ${y}] is not on Earth in ${text}`);
      return [Number(longitude.toFixed(8)), Number(latitude.toFixed(8))];
    },
  };
}

async function opened(text: string, [x, y]: number[]): Promise<{ projection?: Projection; isGrid: boolean }> {
  const common = commonCrs(Number(/^\s*(?:EPSG:\s*)?(\d+)\s*$/i.exec(text)?.[1]));
  if (common !== undefined) return { projection: common.projection, isGrid: common.projection !== undefined };
  try {
    // Whether PROJ has a datum shift depends on the place.
    const crs = await readCrs(text, [x, y, x + 0.01, y + 0.01], {});
    if (crs === undefined || crs.ambiguous)
      throw new CrsError(`${text} does not say plainly where a place lies; give longitudes and latitudes`);
    if (crs.datumUnknown)
      throw new CrsError(
        `${text} has a datum with no known shift to WGS 84 at the first site; check it, or give a PROJ string with +towgs84`,
      );
    // A DEM's own projection is fitted to its extent, and a list may reach anywhere.
    const { projectionOf, wktOf } = await import("../../../terrain/gdal/proj.js");
    const wkt = await wktOf(text);
    return { projection: await projectionOf(wkt), isGrid: wkt.includes("PROJCRS[") };
  } catch (error) {
    throw error instanceof CrsError ? new InputError(error.message, "crs") : error;
  }
}
