import { shown } from "../../fault.js";
import { squashed } from "../layouts/squashed.js";
import { Unreadable } from "./numbers.js";

export type Axis = "longitude" | "latitude";

/** The positive hemisphere, then the negative. */
const LETTERS: Record<Axis, string> = { longitude: "EW", latitude: "NS" };

const PART = String.raw`(\d+(?:[.,]\d+)?|[.,]\d+)`;
const SEXAGESIMAL = new RegExp(
  String.raw`^([NSEW]?) ?([+-]?) ?${PART}(?:(?:[°: -]+)${PART}(?:(?:[': -]+)${PART} ?"?| ?'?)| ?°?) ?([NSEW]?)$`,
);
/** Degrees, minutes and seconds with no separators, as in aviation and licence registers: 373015N or 1044800W. */
const PACKED = /^(\d{2,3})(\d\d)(\d\d(?:[.,]\d+)?)(?= ?[NSEW]$)/;

/** The same with a sign, as in the ITU's notices: +0795848 or -071424. */
const SIGNED = { longitude: /^([+-]\d{3})(\d\d)(\d\d)$/, latitude: /^([+-]\d\d)(\d\d)(\d\d)$/ };

/** The hemispheres' names, in upper case. A lone O is not among them: it is east in German, and west in French. */
const HEMISPHERES: [RegExp, string][] = [
  [/NORTH|NORTE|NORD|北[纬緯]?|С\.? ?Ш\.?|С$/, "N"],
  [/SOUTH|S[UÜ]D|SU[RL]|南[纬緯]?|Ю\.? ?Ш\.?|Ю$/, "S"],
  [/WEST|OUEST|OESTE|西[经經経]?|З\.? ?Д\.?|З$/, "W"],
  [/EAST|L?ESTE?|OST|[东東][经經経]?|В\.? ?Д\.?|В$|\bL$|(?<=\d)L$/, "E"],
];

/** The hemisphere that a heading such as "Longitude (°W)" gives its column, or "". */
export function hemisphereOf(heading: string): string {
  const after =
    /(?:longitude|latitude|long?|lng|lat)(?:wgs84|dms|dd|decimal|dec|degrees|deg)*(n|s|e|w)(?:orth|outh|ast|est)?$/;
  return after.exec(squashed(heading))?.[1].toUpperCase() ?? "";
}

/** What a list's headings say of its coordinates. */
export interface Notation {
  /** The hemisphere of the whole column, or "". */
  letter: string;
  /** The hemisphere that a lone O stands for, if the list's language is known. */
  letterO?: string;
  /** Whether the heading, such as "x", leaves open that the numbers are metres on a grid. */
  mayBeGrid: boolean;
}

/** Reads decimal degrees, or degrees, minutes and seconds, with a sign or a hemisphere. Returns decimal degrees. */
export function degreesOf(cell: string | number, axis: Axis, notation: Notation): number | Unreadable {
  const { letter: headingLetter, letterO, mayBeGrid } = notation;
  if (typeof cell === "string" && cell.length <= 8 && !mayBeGrid) cell = cell.replace(SIGNED[axis], "$1 $2 $3");
  const flipped = headingLetter === LETTERS[axis][1];
  if (!flipped && (typeof cell === "number" || /^-?\d+(\.\d+)?(e[+-]?\d+)?$/i.test(cell))) return Number(cell);
  const named = HEMISPHERES.reduce(
    (text, [name, letter]) => text.replace(name, letter),
    String(cell).slice(0, 80).toUpperCase(),
  );
  if (/^O|O$/.test(named) && letterO === undefined)
    return new Unreadable(`${shown(cell)} may be east (Ost) or west (ouest, oeste); write E or W`);
  const text = named
    .replace(/^O|O$/, letterO ?? "")
    .replace("度", "°")
    .replace("分", "'")
    .replace("秒", '"')
    .replace(/^([^D]*)D([^M]*)M([\d., ]+)S/, "$1°$2'$3\"")
    .replace(/DEG(REES)?|D/, "°")
    .replace(/^(\d+)([NSEW])(\d\d)(\d\d)$/, "$1 $3 $4$2")
    .replace(PACKED, "$1 $2 $3")
    .replace(/\s+/g, " ");
  const match = SEXAGESIMAL.exec(
    text.replace(",", ".").replace(/^([+-]?[\d.]+)E([+-]\d+)$/, (all) => String(Number(all))),
  );
  if (match === null || (match[1] !== "" && match[6] !== ""))
    return new Unreadable(`${shown(cell)} is not a ${axis}; write one such as -37.504 or 37°30'15"${LETTERS[axis][1]}`);
  const letter = match[1] + match[6] || headingLetter;
  const parts = match
    .slice(3, 6)
    .filter((part) => part !== undefined)
    .map(Number);
  if (letter !== "" && !LETTERS[axis].includes(letter))
    return new Unreadable(
      `is a ${axis}, but is marked ${LETTERS[axis] === "EW" ? "N or S" : "E or W"}; are the two columns swapped?`,
    );
  if (match[2] === "-" && (match[1] + match[6] === LETTERS[axis][0] || (flipped && match[1] + match[6] === "")))
    return new Unreadable(`${shown(cell)} has both a minus sign and the hemisphere ${letter}; keep one of the two`);
  if (parts.slice(1).some((part) => part >= 60) || !parts.slice(0, -1).every(Number.isInteger))
    return new Unreadable(`${shown(cell)} is not whole degrees with minutes and seconds under 60`);
  const degrees =
    parts.length === 1 ? parts[0] : Number(parts.reduce((sum, part, i) => sum + part / 60 ** i, 0).toFixed(9));
  return match[2] === "-" || letter === LETTERS[axis][1] ? 0 - degrees : degrees;
}
