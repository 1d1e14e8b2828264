// The shapes of the API's requests and answers, by the names that they have in the OpenAPI document.

import * as z from "zod";
import { string } from "zod";
import { studySchema } from "../study/schema.js";
import { AXIS_NAMES } from "../study/separation-rows.js";
import { layoutSchema } from "../study/sites/layouts/layout.js";
import { sitesSchema as sites } from "../study/sites/site.js";
import { terrainSchema } from "../study/terrain-schema.js";
import generated from "./answer-schemas.json" with { type: "json" };

const siteList = {
  sites: z.union([
    sites.describe("As /api/sites gives them"),
    string().describe("A file or folder in the data folder"),
  ]),
  layout: z.union([string(), layoutSchema]).describe("How to read that file").optional(),
  crs: string().optional(),
};

export const REQUEST_SCHEMAS = {
  Study: studySchema,
  ReviewRequest: z.strictObject({
    study: studySchema,
    ...siteList,
    caseReference: string().describe("The office's own reference for the case, for the report").optional(),
    applicant: string().describe("Who applies, for the report").optional(),
    author: string().describe("Who writes the report").optional(),
    date: string().describe("The report's date, as it should be printed").optional(),
  }),
  SimulationRequest: z.strictObject({ study: studySchema, ...siteList, sites: siteList.sites.optional() }),
  SeparationRequest: z.strictObject({
    study: studySchema,
    ...Object.fromEntries(AXIS_NAMES.map((axis) => [axis, z.array(z.number()).min(1).optional()])),
  }),
  TerrainSources: z.looseObject({ sources: terrainSchema.shape.sources.unwrap() }),
  AnyObject: z.looseObject({}),
};

/** JSON Schemas, made from the types in answer-types.ts. */
export const ANSWER_SCHEMAS: Record<string, object> = generated;

/** Stands for one of `ANSWER_SCHEMAS` in a route. It is converted to Zod only if something is parsed with it. */
function answerSchema(name: string): z.ZodType {
  return z.lazy(() => {
    const $defs = { ...ANSWER_SCHEMAS, Study: {} };
    const text = JSON.stringify({ $ref: `#/$defs/${name}`, $defs }).replaceAll("#/components/schemas/", "#/$defs/");
    return z.fromJSONSchema(JSON.parse(text) as z.core.JSONSchema.JSONSchema);
  });
}

const answers = Object.fromEntries(Object.keys(ANSWER_SCHEMAS).map((name) => [name, answerSchema(name)]));

export const SCHEMAS = { ...(answers as Record<keyof typeof generated, z.ZodType>), ...REQUEST_SCHEMAS };
