import type { MultiPolygon } from "geojson";
import * as z from "zod";
import type { TerrainSource, ZoneOverrides } from "../../terrain/source.js";
import { PROTECTION_CRITERION_DB } from "../radio/receivers/receiver.js";
import type { Radar, Transmitter } from "../radio/stations.js";
import { shown } from "./fault.js";
import { choice, flag, geoJsonOrFile, list, quantity, section, text } from "./fields.js";
import { otherUnit } from "./quantities.js";
import { radarSchema } from "./radar-schema.js";
import { type Deployment, deploymentSchema, simulationSchema } from "./simulation-schema.js";
import { type Site, sitesSchema } from "./sites/site.js";
import { terrainSchema } from "./terrain-schema.js";
import { transmitterSchema } from "./transmitter-schema.js";

export type { Antenna } from "../radio/antennas/antenna.js";
export type { Radar, Transmitter };

const STUDY_VERSION = 1;
const MOST_RADARS = 100;

export const DEFAULT_REFRACTIVITY = { deltaN: 45, n0: 325 } as const;

const version = z.literal(STUDY_VERSION, {
  error: ({ input }) =>
    typeof input === "number" && input > STUDY_VERSION
      ? `this study is of version ${input}, and this radarzone reads version ${STUDY_VERSION}; upgrade radarzone`
      : `must be the number ${STUDY_VERSION}, not ${shown(input)}`,
});

const levelDb = quantity({ min: -60, max: 100, unit: "dB", hint: () => "it is a ratio, I/N, not a power in dBm" });

const propagation = section({
  timePercent: quantity({
    min: 0.001,
    max: 50,
    unit: "%",
    hint: (value) =>
      value > 50 &&
      value < 100 &&
      `it is the time for which the interference is exceeded, so for protection ${value} % of the time write ${Number((100 - value).toFixed(9))}`,
  }).default(10),
  timeBasis: choice(["annual", "worst-month"]).default("annual"),
  deltaN: quantity({
    min: 0,
    exclusive: true,
    max: 150,
    unit: "N-units/km",
    hint: (value) => value < 0 && "it is the fall in refractivity through the lowest kilometre, so it is positive",
  }).default(DEFAULT_REFRACTIVITY.deltaN),
  n0: quantity({ min: 200, max: 500, unit: "N-units" }).default(DEFAULT_REFRACTIVITY.n0),
  deltaNMap: text().describe("The ITU's map file of ΔN, which wins over deltaN").optional(),
  n0Map: text().describe("The ITU's map file of N0, which wins over n0").optional(),
  pressureHpa: quantity({
    min: 300,
    max: 1100,
    unit: "hPa",
    hint: otherUnit(300, 1100, { Pa: 100, kPa: 0.1, bar: 0.001 }),
  }).default(1013),
  temperatureC: quantity({
    min: -70,
    max: 60,
    unit: "°C",
    hint: (value) =>
      value > 200
        ? `if that is in kelvin, write ${Number((value - 273.15).toFixed(2))}`
        : value > 0 && `if that is in °F, write ${Number(((value - 32) / 1.8).toFixed(1))}`,
  }).default(15),
  terrainUnderAirPaths: flag().default(true),
  lowFlierDucting: flag()
    .describe("Gives a low flier the lower of P.452's and P.528's losses, since P.528 has no ducting")
    .default(true),
});

/** A study's shape and ranges. `parseStudy` adds Table 1's values and the checks between keys. */
export const studySchema = section({
  version: version.default(STUDY_VERSION),
  name: text().default("Untitled study"),
  terrain: terrainSchema.prefault({}),
  radars: list(radarSchema, "radars")
    .min(1, { error: "is empty; give at least one radar" })
    .max(MOST_RADARS, { error: `may have at most ${MOST_RADARS} radars; split the study` }),
  transmitter: transmitterSchema,
  sites: z
    .union([text(), sitesSchema], { error: "must be a file's name, or a list of sites in square brackets" })
    .describe("The transmitters that are already licensed, or the name of a CSV, xlsx or GeoJSON file of them")
    .optional(),
  sitesLayout: z
    .union([text(), z.looseObject({})], { error: "must be a layout's name or file, or a layout in braces" })
    .describe("How to read the file that `sites` names, if its columns are not recognised")
    .optional(),
  propagation: propagation.prefault({}),
  criterionDb: levelDb.default(PROTECTION_CRITERION_DB),
  contourLevelsDb: list(levelDb, "I/N levels in dB")
    .max(20, { error: "may have at most 20 levels" })
    .refine((levels) => new Set(levels).size === levels.length, { error: "has a level twice; give each once" })
    .default(() => [-12, 0, 10]),
  area: section({
    radiusKm: quantity({ min: 0, exclusive: true, max: 1000, unit: "km", hint: otherUnit(2, 1000, { metres: 1000 }) }),
    cellM: quantity({ min: 10, max: 5000, unit: "m", hint: otherUnit(10, 5000, { km: 0.001 }) }),
  })
    .partial()
    .prefault({}),
  deployment: deploymentSchema.optional(),
  simulation: simulationSchema.optional(),
  clip: geoJsonOrFile("GeoJSON polygons")
    .describe('Keeps the exclusion zone and its boundary to "land", or to some polygons: GeoJSON, or a file\'s name')
    .optional(),
});

/** A study as a user writes it. */
export type StudyInput = z.input<typeof studySchema>;

/** A study with every default filled in. It is plain JSON, and parses back to itself. */
export interface Study extends Omit<
  z.output<typeof studySchema>,
  "terrain" | "radars" | "transmitter" | "sites" | "sitesLayout" | "clip" | "deployment"
> {
  terrain: {
    sources: TerrainSource[];
    gaps: "refuse" | "sea-level" | "stop";
    zones?: ZoneOverrides;
    /** `heightsM` gives each class its clutter height. */
    landCover?: { sources: TerrainSource[]; heightsM?: Record<string, number> };
  };
  radars: Radar[];
  transmitter: Transmitter;
  sites?: Site[];
  deployment?: Deployment;
  clip?: "land" | MultiPolygon;
}
