// GeoNames' places of about 1000 people or more. The file has a line for each, from south to north, and is searched as
// bytes: parsing all of it would take longer than many a study.
import { readFileSync } from "node:fs";
import path from "node:path";
import { type Bounds, compassDeg, type LonLat } from "../geodesy.js";
import { firstIndexWhere } from "../numbers.js";
import { ATLAS_FOLDER } from "./atlas-folder.js";

export interface Town {
  name: string;
  position: LonLat;
  /** 0 if it is not known. */
  population: number;
  /** The ISO 3166 code, such as "LK". */
  country: string;
  /** The code of its state or province, in the countries that use letters for them. */
  region?: string;
}

export const TOWNS_CREDIT: string = "Towns: GeoNames, CC BY 4.0";

let lines: Buffer | undefined;
const allLines = (): Buffer => (lines ??= readFileSync(path.join(ATLAS_FOLDER, "towns.tsv")));

const PLAIN_LETTERS: Record<string, string> = { ø: "o", ł: "l", đ: "d", ð: "d", ı: "i", ß: "ss", æ: "ae", œ: "oe" };

/** A name without capitals, accents or punctuation, as people type it. */
export function searchKey(name: string): string {
  return name
    .toLowerCase()
    .normalize("NFKD")
    .replace(/[\p{M}'‘’ʻʼ`.]/gu, "")
    .replace(/[øłđðıßæœ]/g, (letter) => PLAIN_LETTERS[letter])
    .replace(/[^\p{L}\p{N}]+/gu, " ")
    .trim()
    .replace(/^saint /, "st ");
}

/** The line that holds a byte. A line starts with its line break. */
function lineAt(at: number): string {
  const bytes = allLines();
  return bytes.toString("utf8", bytes.lastIndexOf(10, at) + 1, bytes.indexOf(10, at + 1));
}

function townOf(line: string): Town {
  const [latitude, longitude, population, country, region, name] = line.split("\t");
  const position: LonLat = [Number(longitude), Number(latitude)];
  return { name, position, population: Number(population), country, ...(region !== "" && { region }) };
}

const byPopulation = (a: Town, b: Town): number => b.population - a.population;

/** The largest towns in a box, the largest first. */
export function townsIn([west, south, east, north]: Bounds, most: number = Infinity): Town[] {
  const bytes = allLines();
  const firstOver = (latitude: number): number =>
    firstIndexWhere(0, bytes.length - 1, (at) => parseFloat(lineAt(at)) > latitude);
  const towns: Town[] = [];
  for (let at = firstOver(south), end = firstOver(north); at < end; at = bytes.indexOf(10, at + 1)) {
    const tab = bytes.indexOf(9, at);
    const longitude = parseFloat(bytes.toString("latin1", tab + 1, tab + 12));
    if (compassDeg(longitude - west) <= east - west) towns.push(townOf(lineAt(at)));
  }
  return towns.sort(byPopulation).slice(0, most);
}

/**
 * The towns whose names start with some text: whole names first, and then the largest first. After a comma may come a
 * country's name or code, or a region's code.
 */
export function findTowns(text: string, most: number): Town[] {
  const [key, ...places] = text.split(",").map(searchKey);
  if (key === "") return [];
  const countries = new Intl.DisplayNames("en", { type: "region" });
  const liesIn = ({ country, region = "" }: Town, place: string): boolean =>
    [country, region].includes(place.toUpperCase()) || searchKey(countries.of(country) ?? "").startsWith(place);
  const bytes = allLines();
  const [whole, longer]: Town[][] = [[], []];
  for (let at = bytes.indexOf(`\t=${key}`); at >= 0; at = bytes.indexOf(`\t=${key}`, at + 1)) {
    const line = lineAt(at);
    const town = townOf(line);
    if (places.every((place) => liesIn(town, place))) (line.endsWith(`=${key}`) ? whole : longer).push(town);
  }
  return [...whole.sort(byPopulation), ...longer.sort(byPopulation)].slice(0, most);
}
