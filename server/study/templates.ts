// A first study for a radar on land, on a ship or in the air, at any place.
import { findTowns, searchKey, type Town } from "../../terrain/atlas/towns.js";
import { type Bounds, courseBetween, destination, discBounds, type LonLat, wrapDeg } from "../../terrain/geodesy.js";
import { coastline } from "../../terrain/ground/coastline.js";
import { InputError } from "../../terrain/input-error.js";
import { rounded } from "../../terrain/numbers.js";
import { numbersIn } from "./number-list.js";
import { COMMON_FREQUENCY_GHZ, FIXED_LINK } from "./presets.js";
import type { StudyInput } from "./schema.js";

export const TEMPLATES = ["land", "ship", "air"] as const;
export const TERRAIN_CHOICES = ["copernicus", "own", "sea-level"] as const;
export type Template = (typeof TEMPLATES)[number];
export type TerrainChoice = (typeof TERRAIN_CHOICES)[number];

export interface NewStudyOptions {
  /** By default "land". */
  template?: Template;
  /** A position, "LON,LAT", or a town such as "Galle" or "Paris, US". By default a place that needs no download. */
  at?: LonLat | string;
  /** Where the sample terrain does not cover: Copernicus (the default), no source yet, or flat land at sea level. */
  terrain?: TerrainChoice;
}

export interface NewStudy {
  /** It has no name, since any description would be untrue after the first edit. */
  study: StudyInput;
  /** "none" is the open ocean. */
  terrain: TerrainChoice | "sample" | "none";
  /** What was chosen for the user, in sentences. */
  notes: string[];
}

const RADARS: Record<Template, StudyInput["radars"][number]> = {
  land: { name: "Radar", system: 4 },
  ship: { name: "Ship", system: 3 },
  // Above the highest mountain.
  air: { name: "Aircraft", system: 6, altitudeM: 9000 },
};
const DEFAULT_PLACES: Record<Template, LonLat> = { land: [-105.01, 37.5], ship: [-16, -26], air: [-105.01, 37.5] };

const SAMPLE_BOUNDS: Bounds = [-106, 37, -104, 38];
/** The atlas's coast can be a kilometre or more from the true one. */
const OFFSHORE_KM = 3;
const FARTHEST_SEA_KM = 100;
/** With no land this near, the templates' zones need no terrain. */
const OPEN_OCEAN_KM = 300;

const TERRAIN_NOTES: Record<NewStudy["terrain"], string> = {
  sample: "The built-in sample terrain covers this place. Nothing is downloaded.",
  none: "This is open ocean, which needs no terrain. Nothing is downloaded.",
  copernicus:
    "The study downloads Copernicus terrain when it runs. That needs the internet, and tells Amazon the area that you study.",
  own: "The study has no terrain yet. Add your own DEM to it.",
  "sea-level": "All land is taken as flat and at sea level, so hills neither shield sites nor expose them.",
};
const TERRAINS: Record<NewStudy["terrain"], StudyInput["terrain"]> = {
  sample: { sources: ["sample"], gaps: "stop" },
  copernicus: { sources: ["copernicus-90"] },
  "sea-level": { gaps: "sea-level" },
  own: undefined,
  none: undefined,
};

const COUNTRY_NAMES = new Intl.DisplayNames("en", { type: "region" });

/** Such as "Trinidad, CO, United States". */
export function townText({ name, region, country }: Town): string {
  return [name, region, COUNTRY_NAMES.of(country)].filter(Boolean).join(", ");
}

function townNamed(text: string, notes: string[]): LonLat {
  const found = findTowns(text, 5);
  const [town, ...others] = found.filter(({ name }) => searchKey(name) === searchKey(text.split(",")[0]));
  if (town === undefined) {
    const advice = found.length > 0 ? `did you mean ${found.map(townText).join("; ")}?` : "give LON,LAT instead";
    throw new InputError(`no town called "${text}" is known; ${advice}`, "at");
  }
  const alike =
    others.length > 0 ? ` It is the largest of that name; there is also ${others.map(townText).join("; ")}.` : "";
  notes.push(`The place is ${townText(town)}.${alike}`);
  return town.position;
}

function positionOf(at: LonLat | string, notes: string[]): LonLat {
  if (typeof at === "string" && /\p{L}/u.test(at)) return townNamed(at, notes);
  const [longitude = NaN, latitude = NaN] = (typeof at === "string" ? numbersIn(at, 2) : at) ?? [];
  if (Math.abs(longitude) <= 180 && Math.abs(latitude) <= 90) return [longitude, latitude];
  throw new InputError(
    `must be a town, or LON,LAT in decimal degrees with the longitude first, not "${String(at)}"`,
    "at",
  );
}

function isOffshore(at: LonLat, km: number): boolean {
  return coastline().edgesIn(discBounds(at, km)).length === 0 && !coastline().contains(at);
}

/** The place itself, or the nearest open water. */
function atSea(at: LonLat, notes: string[]): LonLat {
  if (isOffshore(at, OFFSHORE_KM)) return at;
  for (let km = 2; km <= FARTHEST_SEA_KM; km += 2) {
    for (let azimuthDeg = 0; azimuthDeg < 360; azimuthDeg += 10) {
      const [longitude, latitude] = destination(at, azimuthDeg, km);
      const place: LonLat = [rounded(wrapDeg(longitude), 4), rounded(latitude, 4)];
      if (!isOffshore(place, OFFSHORE_KM)) continue;
      notes.push(
        `The ship starts in open water, ${courseBetween(at, place).distanceKm.toFixed(0)} km from that place.`,
      );
      return place;
    }
  }
  throw new InputError(`a ship must start at sea, and there is none within ${FARTHEST_SEA_KM} km of this place`, "at");
}

function terrainAt(at: LonLat, chosen: TerrainChoice): NewStudy["terrain"] {
  const [west, south, east, north] = SAMPLE_BOUNDS;
  if (at[0] > west && at[0] < east && at[1] > south && at[1] < north) return "sample";
  return isOffshore(at, OPEN_OCEAN_KM) ? "none" : chosen;
}

function checkChoice(value: string, choices: readonly string[], key: string): void {
  if (!choices.includes(value)) throw new InputError(`must be one of ${choices.join(", ")}, not "${value}"`, key);
}

/** A study to start from: one radar against a fixed link. Bad input throws an `InputError`. */
export function newStudy({ template = "land", at, terrain: chosen = "copernicus" }: NewStudyOptions = {}): NewStudy {
  checkChoice(template, TEMPLATES, "template");
  checkChoice(chosen, TERRAIN_CHOICES, "terrain");
  const notes: string[] = [];
  const asked = positionOf(at ?? DEFAULT_PLACES[template], notes);
  const position = template === "ship" ? atSea(asked, notes) : asked;
  if (template === "land" && isOffshore(position, OFFSHORE_KM))
    notes.push("This place is at sea, but the radar is a land radar. Check the order of its coordinates.");
  const terrain = terrainAt(position, chosen);
  notes.push(
    TERRAIN_NOTES[terrain],
    `The transmitter is an illustrative fixed link, whose dish points at least ${FIXED_LINK.transmitter.offAxisDeg}° away from the radar. Give your own values.`,
  );
  const study: StudyInput = {
    version: 1,
    ...(TERRAINS[terrain] && { terrain: TERRAINS[terrain] }),
    radars: [{ ...RADARS[template], position: [...position] }],
    transmitter: { frequencyGhz: COMMON_FREQUENCY_GHZ, ...FIXED_LINK.transmitter },
  };
  return { study: structuredClone(study), terrain, notes };
}
