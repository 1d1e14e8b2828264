// What tells a GIS where the map's picture lies: a world file, and GDAL's side file with the coordinate system.
import type { MapLibreMap } from "maplibre-gl";
import { nearLongitude } from "../lib/geometry.js";

/** The length of the equator in EPSG:3857. */
const WORLD_M = 2 * Math.PI * 6378137;
/** MapLibre's world is this many pixels wide at zoom 0. */
const WORLD_PIXELS = 512;

const WEB_MERCATOR =
  'PROJCS["WGS 84 / Pseudo-Mercator",GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],' +
  'PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433],AUTHORITY["EPSG","4326"]],PROJECTION["Mercator_1SP"],' +
  'PARAMETER["central_meridian",0],PARAMETER["scale_factor",1],PARAMETER["false_easting",0],' +
  'PARAMETER["false_northing",0],UNIT["metre",1],EXTENSION["PROJ4","+proj=merc +a=6378137 +b=6378137 +lat_ts=0 ' +
  '+lon_0=0 +x_0=0 +y_0=0 +k=1 +units=m +nadgrids=@null +wktext +no_defs"],AUTHORITY["EPSG","3857"]]';

/** The text of NAME.png.aux.xml. */
export const AUX_XML: string = `<PAMDataset>\n  <SRS>${WEB_MERCATOR}</SRS>\n</PAMDataset>\n`;

/** The text of NAME.pgw, for a picture that has the map `top` screen pixels down, and is enlarged by `scale`. */
export function worldFileOf(map: MapLibreMap, top: number, scale: number): string {
  const { lng, lat } = map.getCenter();
  const { clientWidth, clientHeight } = map.getCanvas();
  const pixelM = WORLD_M / (WORLD_PIXELS * 2 ** map.getZoom()) / scale;
  const middleEastM = (WORLD_M * nearLongitude(lng, 0)) / 360;
  const middleNorthM = (WORLD_M * Math.asinh(Math.tan((lat * Math.PI) / 180))) / (2 * Math.PI);
  // A world file places the middle of the first pixel.
  const eastM = middleEastM - pixelM * ((scale * clientWidth) / 2 - 0.5);
  const northM = middleNorthM + pixelM * (scale * (top + clientHeight / 2) - 0.5);
  return `${[pixelM, 0, 0, -pixelM, eastM, northM].map((value) => value.toFixed(10)).join("\n")}\n`;
}
