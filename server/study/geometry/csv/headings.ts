import { InputError } from "../../../../terrain/input-error.js";
import { shown } from "../../fault.js";

/** The columns of a tracker's or an AIS receiver's table, by index. */
export interface Columns {
  headings: string[];
  /** The longitude's and the latitude's, or the one column that holds "latitude,longitude". */
  place: number[];
  /** Columns of N, S, E and W beside numbers without a sign, as [longitude's, latitude's]. */
  hemispheres: (number | undefined)[];
  /** Joined with a space, these give a date and a time. */
  time: number[];
  altitude?: { column: number; metresPerUnit?: number };
  /** Those that tell one vessel from another, the surest first. */
  vessel: number[];
  /** Those that may name the vessel, or else each point. */
  label: number[];
}

// Each is matched against a heading's words, in lower case and without accents, run together.
const angle = (names: string): RegExp =>
  new RegExp(`^(gps|location|position|pos|decimal)?(${names})(deg|degrees?|dd|decimal|wgs84)*$`);
const LATITUDE = angle("lat|latitude|latitud|latitudine|breite|breitengrad|широта|纬度|緯度");
const LONGITUDE = angle("lon|lng|long|longitude|longitud|longitudine|lange|langengrad|долгота|经度|経度");
const TIMES = [
  /^(base|gps|fix|position|utc)?(datetime|timestamp|dateandtime|zeitstempel|horodatage|fechahora)(utc|gmt|iso|m?s)?$/,
  /^(gps|fix|position|utc|local|unix)?(time|utc|epoch|zeit|uhrzeit|heure|hora|время|时间|時刻)(utc|gmt|iso|m?s)?$/,
];
const DATE = /^(gps|utc|local)?(date|datum|fecha|data|дата|日期|日付)(utc|gmt)?$/;
const ALTITUDE = /^(gps|gnss|geo|baro)?(alt|altitude|altitud|ele|elev|elevation|height|hohe|высота|高度|海拔)$/;
const VESSELS = [
  /^(mmsi|userid|icao|icao24|hex|hexident|imei|(device|vessel|ship|tracker|vehicle|aircraft|unit)id)$/,
  /^((vessel|ship|device)(name)?|registration|tailnumber)$/,
  /^(callsign|imo)$/,
];
const FOOT_M = 0.3048;

function wordsOf(heading: string): string[] {
  const spaced = heading.replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2").normalize("NFD");
  return (
    spaced
      .replace(/\p{M}/gu, "")
      .toLowerCase()
      .match(/[\p{L}\p{N}]+/gu) ?? []
  );
}

/** Undefined if these cells are not the headings of a table of places. */
export function columnsIn(headings: string[]): Columns | undefined {
  const words = headings.map(wordsOf);
  const all = (pattern: RegExp): number[] => words.flatMap((own, index) => (pattern.test(own.join("")) ? [index] : []));
  const angles = [LONGITUDE, LATITUDE].map(all);
  const place = angles.every((found) => found.length > 0) ? angles.flat() : all(/^(position|latlon|latlng)$/);
  if (place.length === 0) return undefined;
  if (place.length > 2 || (place.length === 2 && angles.flat().length !== 2)) {
    const names = place.map((index) => shown(headings[index])).join(", ");
    throw new InputError(`more than one set of columns gives a place (${names}); keep one`);
  }
  const [stamp, clock, date] = [...TIMES, DATE].map((pattern) => all(pattern).slice(0, 1));
  return {
    headings,
    place,
    hemispheres: [/^(ew|eastwest)$/, /^(ns|northsouth)$/].map((pattern) => all(pattern).at(0)),
    time: stamp.length > 0 ? stamp : [...date, ...clock],
    altitude: altitudeIn(words),
    vessel: VESSELS.flatMap(all),
    label: all(/^(name|id|trackid|flight)$/),
  };
}

/** The first column of altitudes that has a unit, or else the first without one. */
function altitudeIn(words: string[][]): Columns["altitude"] {
  const found = words.flatMap((own, column) => {
    const has = (pattern: RegExp): boolean => own.some((word) => pattern.test(word));
    if (![own[0] ?? "", own.slice(0, 2).join("")].some((start) => ALTITUDE.test(start))) return [];
    if (has(/^(acc|accuracy|error|rate|gain|change|diff)$/)) return [];
    // A height may be above the ground or the take-off point, and is then no altitude, whatever its unit.
    const isRelative = has(/^(agl|ground|takeoff|relative|rel)$/) || (has(/^height$/) && !has(/^(a?msl|asl|sea)$/));
    const unit = has(/^(ft|feet|foot)$/) ? FOOT_M : has(/^(m|м|met(er|re)s?)$/) ? 1 : undefined;
    return [{ column, metresPerUnit: isRelative ? undefined : unit }];
  });
  return found.find(({ metresPerUnit }) => metresPerUnit !== undefined) ?? found.at(0);
}
