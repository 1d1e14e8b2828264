import { caveat } from "../../../../terrain/caveat.js";
import { InputError } from "../../../../terrain/input-error.js";
import { shown } from "../../fault.js";
import type { Cell, Row, Table } from "./table.js";

type Members = Record<string, unknown>;

const isObject = (value: unknown): value is Members =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** Points as rows, and their properties as columns. */
export function geoJsonTable(document: unknown, fileName: string): Table {
  const { type, features, crs } = isObject(document) ? document : ({} as Members);
  const list: unknown = type === "Feature" ? [document] : features;
  if (!Array.isArray(list))
    throw new InputError(`${fileName} is neither a GeoJSON FeatureCollection of points nor a JSON list of sites`);
  if (isObject(crs) && !/CRS:?84|\b4326\b|\b4979\b/i.test(JSON.stringify(crs)))
    throw new InputError(`${fileName} has a "crs" other than WGS 84; export it in longitude and latitude (EPSG:4326)`);

  const indices = new Map<string, number>();
  let hasHeights = false;
  const rows = list.map((feature: unknown, index): Row => {
    const { geometry, properties } = isObject(feature) ? feature : ({} as Members);
    const { type: shape, coordinates } = isObject(geometry) ? geometry : ({} as Members);
    const lone = shape === "MultiPoint" && Array.isArray(coordinates) && coordinates.length === 1;
    const point: unknown = lone ? coordinates[0] : shape === "Point" && coordinates;
    if (!Array.isArray(point) || point.length < 2) {
      const what = shape === undefined || shape === "Point" ? "has no position" : `is a ${shown(shape)}`;
      return {
        number: index + 1,
        cells: [],
        fault: `${what}; a site is one Point, and a route or an area goes with its radar`,
      };
    }
    if (point[2]) hasHeights = true;
    const cells = [cellOf(point[0]), cellOf(point[1])];
    for (const [heading, value] of flattened(properties)) {
      if (!indices.has(heading)) indices.set(heading, indices.size + 2);
      cells[indices.get(heading)!] = cellOf(value);
    }
    return { number: index + 1, cells };
  });
  return {
    unit: "feature",
    number: 1,
    headings: ["longitude", "latitude", ...indices.keys()],
    rows,
    caveats: hasHeights
      ? [
          caveat(
            "list-heights-unused",
            "may-understate",
            "The points' third coordinate is not used. Give the antenna's height in a property of its own.",
          ),
        ]
      : [],
  };
}

/** A feature's properties as columns. `antenna: { gainDbi }` becomes the column `antenna.gainDbi`. */
function flattened(properties: unknown): [string, unknown][] {
  return Object.entries(isObject(properties) ? properties : {}).flatMap(([key, value]): [string, unknown][] =>
    key === "antenna" && isObject(value)
      ? Object.entries(value).map(([inner, item]) => [`${key}.${inner}`, item])
      : [[key, value]],
  );
}

function cellOf(value: unknown): Cell {
  if (typeof value === "number" || typeof value === "string") return value;
  return value === null ? "" : { fault: `must be a number or text, not ${shown(value)}` };
}
