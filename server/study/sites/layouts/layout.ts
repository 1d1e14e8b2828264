import * as z from "zod";
import { InputError } from "../../../../terrain/input-error.js";
import { fieldName } from "../../fault.js";
import { choice, flag, list, section, text } from "../../fields.js";
import { lossDb } from "../../quantities.js";
import { unknownKeyMessage } from "../../unknown-key.js";
import { SITE_STATUSES } from "../site.js";
import { type MeaningName, MEANINGS } from "./meanings.js";

const column = z
  .union([text(), z.int().min(1)], { error: "must be a column's heading in quotes, or its number from 1" })
  .describe("A heading, or a column's number from 1");
const words = list(z.string(), "texts");
const codes = z.record(z.string(), z.string(), { error: 'must be an object such as { "A": "horizontal" }' });

const columnSchema = section({
  column,
  means: choice(Object.keys(MEANINGS) as MeaningName[]),
  unit: text().optional(),
  unitColumns: list(column, "columns")
    .describe("The first of these that the list has gives each row's unit")
    .optional(),
  codes: codes.describe("What the cells, or those of the unit column, stand for").optional(),
  empty: words.describe("Cells that mean that no value is given").optional(),
  farEnd: flag().describe("It describes the far end of a link").optional(),
  fallback: flag().describe("It is read only where no other column gives the value").optional(),
});

const joinSchema = section({
  file: text(),
  on: list(z.tuple([column, column]), "pairs of columns")
    .min(1)
    .describe("Each pair is a column here, and one in that file"),
  each: flag().describe("Every matching row makes a site, not only the first").optional(),
});

/** Says how to read a site list. */
export const layoutSchema = section({
  name: text(),
  columns: list(columnSchema, "columns"),
  otherColumns: choice(["recognise", "ignore"]),
  leaveOut: list(section({ column, values: words, reason: text() }), "rules"),
  onceFor: column.describe("Rows that agree in this column are one site"),
  faultyRows: choice(["refuse", "leave-out"]),
  bothEndsTransmit: flag(),
  crs: text(),
  defaults: section({ status: choice(SITE_STATUSES), feederLossDb: lossDb }).partial(),
  separator: z.string().length(1, { error: "must be one character" }),
  headings: flag(),
  quotes: flag(),
  file: text().describe("The table whose rows are the sites, in a folder or zip"),
  join: list(joinSchema, "tables").max(10),
  doubts: words.describe("Each becomes a caveat"),
}).partial();

export type Layout = z.output<typeof layoutSchema>;
export type LayoutColumn = z.output<typeof columnSchema>;

export function parseLayout(input: unknown, fileName: string): Layout {
  const { data, error } = layoutSchema.safeParse(input);
  if (data !== undefined) return data;
  const [issue] = error.issues;
  const [path, message] =
    issue.code === "unrecognized_keys"
      ? [[...issue.path, issue.keys[0]], unknownKeyMessage(layoutSchema, issue.path, issue.keys[0])]
      : [issue.path, issue.message];
  throw new InputError(`${fileName}${path.length > 0 ? `, ${fieldName(path)}` : ""}: ${message}`, "layout");
}
