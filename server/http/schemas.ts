// The shapes of the answers, for the OpenAPI document. They list the main fields, and releases may add more.

import * as z from "zod";
import { array, boolean, looseObject as object, number, string } from "zod";
import { EFFECTS } from "../../terrain/caveat.js";
import { FILE_KINDS } from "../jobs/engine/data-folder.js";
import { DEFAULT_LIMITS } from "../jobs/engine/limits.js";
import { studySchema } from "../study/schema.js";
import { layoutSchema } from "../study/sites/layouts/layout.js";
import { sitesSchema as sites } from "../study/sites/site.js";
import { terrainSchema } from "../study/terrain-schema.js";
import { STATUS_OF } from "./errors.js";

const numbers = (...keys: string[]): Record<string, z.ZodNumber> =>
  Object.fromEntries(keys.map((key) => [key, number()]));

const warnings = array(string());
const caveats = array(
  object({
    code: string().describe("Names the kind, and stays the same from release to release"),
    effect: z.enum(EFFECTS).describe("What it can do to the interference stated"),
    message: string(),
    field: string().optional().describe("The study's key that it concerns, such as radars[0].facing"),
  }),
).describe("In the order of their effects. `warnings` holds their messages");
const lonLat = array(number()).length(2).describe("Longitude, latitude");
const bounds = array(number()).length(4).describe("West, south, east, north");
const fault = object({ field: string(), message: string() });
const figures = {
  ...numbers("thresholdDb", "areaKm2", "maxRangeKm"),
  truncated: boolean().describe("Whether the zone reaches the edge of what was computed"),
  complete: boolean().describe("True only if no place outside what was computed can be over the criterion"),
};
const filledStudy = object({}).describe("The study with every default filled in");
const geoJson = object({ type: string() }).describe("GeoJSON");

const error = object({
  message: string(),
  field: string().optional(),
  code: z.enum(Object.keys(STATUS_OF)).optional(),
  faults: array(z.union([fault, object({ row: number(), column: string(), message: string() })])).optional(),
});

const auditFigures = object({
  places: number().describe("How many were traced on their own profiles"),
  interfering: number().describe("How many of them are over the criterion"),
  heldPercent: number().describe("The share of the interfering area that lies inside the zone"),
  worstMissDb: number().describe("How far over the criterion the worst place outside the zone is"),
  excessPercent: number().nullable().describe("How much too large the zone is; null if that cannot be told"),
  seed: number(),
  fallsShort: boolean().describe("Whether heldPercent is under 99.5"),
});

const audit = auditFigures
  .extend({
    edgeCellsPercent: number().describe("The share of the zone that is in cells at its edge"),
    misses: array(object({ at: lonLat, iOverNDb: number() })).describe("The worst first; at most 20"),
    zone: object(figures),
    caveats,
    warnings,
  })
  .describe("As `radarzone audit --json`");

const summary = object({
  ...figures,
  draft: z.literal(true).optional(),
  audit: auditFigures.optional().describe("Absent on a draft"),
  caveats,
  warnings,
  radars: array(object({ name: string(), ...figures, ...numbers("radiusKm", "noiseDbm", "thresholdDbm", "fdrDb") })),
  raster: object(numbers("west", "north", "cellWidthDeg", "cellHeightDeg", "width", "height", "cellM", "noData")),
  study: filledStudy,
}).describe("As summary.json");

const verdict = z.enum(["pass", "fail", "case-by-case"]);
const review = object({
  caveats,
  warnings,
  radars: array(object({ name: string(), verdict, sites: array(object({ name: string(), verdict })) })),
}).describe("As review.json");

const description = object({
  bounds: bounds.nullable(),
  files: array(
    object({
      path: string(),
      format: string(),
      crs: string(),
      bounds,
      ...numbers("bytes", "columns", "rows", "gapPercent"),
      caveats,
      warnings,
    }),
  ),
});

const budget = object({
  radar: string(),
  lineOfSight: boolean(),
  ...numbers(
    "distanceKm",
    "lossDb",
    "txGainDbi",
    "rxGainDbi",
    "fdrDb",
    "interferenceDbm",
    "noiseDbm",
    "iOverNDb",
    "marginDb",
  ),
  lowFlierDb: number().optional().describe("What ducting takes off a low flier's loss; part of excessLossDb"),
  profile: object({}).optional(),
  lines: array(
    object({
      label: string(),
      value: number(),
      unit: string(),
      total: boolean().optional(),
      limit: boolean().optional(),
    }),
  ).optional(),
});

export const SCHEMAS = {
  Study: studySchema,
  Error: object({ error }),
  Health: object({ status: z.literal("ok"), jobs: object(numbers("running", "queued")) }),
  Settings: object({
    version: string(),
    tokenRequired: boolean(),
    mapStyleUrl: string(),
    limits: object(numbers(...Object.keys(DEFAULT_LIMITS))),
  }),
  System: object({
    ...numbers("system", "noiseDbm", "thresholdDbm"),
    carrier: string(),
    values: object({}),
    notes: array(object({ key: string(), text: string() })),
  }),
  Example: object({ id: string(), name: string(), study: studySchema }),
  Check: object({
    faults: array(fault),
    caveats,
    warnings,
    study: filledStudy.optional(),
    radars: array(object(numbers("noiseDbm", "thresholdDbm", "fdrDb"))).optional(),
  }),
  Summary: summary,
  Zones: object({ id: string(), summary, geojson: geoJson }),
  Audit: audit.extend({ id: string() }),
  Paths: object({ at: lonLat, criterionDb: number(), paths: array(budget), caveats, warnings }),
  JobAccepted: object({ id: string() }),
  Job: object({
    id: string(),
    state: z.enum(["queued", "running", "done", "failed", "cancelled"]),
    progress: object({ stage: string(), fraction: number(), subject: string().optional() }).optional(),
    summary: z.union([summary, audit, review]).optional(),
    error: error.optional(),
  }),
  Sites: object({
    layout: layoutSchema,
    columns: array(
      object({ number: number(), heading: string(), means: string().optional(), examples: array(string()) }),
    ),
    sites,
    leftOut: array(object({ reason: string(), count: number(), rows: array(number()) })),
    faults: array(object({ row: number(), column: string(), message: string() })),
    caveats,
    warnings,
  }),
  ReviewRequest: z.strictObject({
    study: studySchema,
    sites: z.union([
      sites.describe("As /api/sites gives them"),
      string().describe("A file or folder in the data folder"),
    ]),
    layout: z.union([string(), layoutSchema]).describe("How to read that file").optional(),
    crs: string().optional(),
  }),
  Review: review.extend({ id: string() }),
  TerrainEntry: object({
    name: string(),
    kind: z.enum(FILE_KINDS),
    source: terrainSchema.shape.sources.unwrap().element,
    bytes: number(),
    description: description.optional(),
    key: z.enum(["deltaNMap", "n0Map"]).optional(),
    fault: string().optional(),
  }),
  TerrainSources: object({ sources: terrainSchema.shape.sources.unwrap() }),
  TerrainInfo: description.extend({ extents: array(bounds) }),
  Height: object({ heightM: number().nullable() }),
  Basemap: object({ land: geoJson, borders: geoJson }),
  KeptList: object({}),
  KeptResult: object({}),
  JobEntry: object({}),
  StudyVersion: object({}),
  FileUses: object({}),
  Readiness: object({}),
  AnyObject: object({}),
  SavedStudy: object({ id: string(), name: string(), modified: string(), etag: string() }),
};
