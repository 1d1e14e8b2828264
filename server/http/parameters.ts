// Values in a path or a query, which arrive as text.

import * as z from "zod";
import type { Bounds, LonLat } from "../../terrain/geodesy.js";
import { shown } from "../study/fault.js";
import { numbersIn } from "../study/number-list.js";
import { position } from "../study/quantities.js";

/** `read` gives undefined, or throws, for text that is not `wanted`. */
function parsed<Value>(wanted: string, read: (text: string) => Value | undefined): z.ZodType<Value, string> {
  return z
    .string({ error: ({ input }) => (input === undefined ? `is missing; give ${wanted}` : "is given twice") })
    .describe(wanted)
    .transform((text, context) => {
      try {
        const value = read(text);
        if (value !== undefined) return value;
      } catch {
        // Reported below, as for undefined.
      }
      context.addIssue({ code: "custom", message: `must be ${wanted}, not ${shown(text)}` });
      return z.NEVER;
    });
}

export const yesOrNo = z.stringbool({ error: "must be true or false" }).default(false);

export const keeping = z.object({
  keep: z.stringbool({ error: "must be true or false" }).default(true).describe("With false, the review is not stored"),
});

export const wholeNumber = parsed("a whole number", (text) => (/^\d{1,9}$/.test(text) ? Number(text) : undefined));

export const auditDepth = z.object({
  places: parsed("a whole number from 100 to 1000000", (text) =>
    /^\d+$/.test(text) && Number(text) >= 100 && Number(text) <= 1e6 ? Number(text) : undefined,
  ).optional(),
  seed: wholeNumber.optional(),
});

export const decimal = parsed("a number", (text) => numbersIn(text, 1)?.[0]);

export const place: z.ZodType<LonLat, string> = parsed(
  "LON,LAT in decimal degrees, such as -104.6,37.4",
  (text): unknown => numbersIn(text, 2),
).pipe(position);

export const box = parsed("WEST,SOUTH,EAST,NORTH in decimal degrees", (text) => {
  const [west, south, east, north] = numbersIn(text, 4)!;
  const sound = south < north && south >= -90 && north <= 90 && Math.max(Math.abs(west), Math.abs(east)) <= 1080;
  return sound ? ([west, south, east, north] as Bounds) : undefined;
});

export const sourceList = parsed('terrain.sources as JSON, such as ["sample"]', (text): unknown => JSON.parse(text));

export const crsText = parsed(
  "an EPSG code such as EPSG:21781, a PROJ string or WKT",
  (text) => text.trim() || undefined,
);

/** The name of a file that is sent to be parsed. It is used in messages, never as a path. */
export const fileLabel = parsed("the file's name", (text) => text.slice(0, 200)).default("The file");

/** Whether every operating system can store a file of this name, without hiding it or leaving the folder. */
export function isPlainFileName(name: string): boolean {
  const forbidden = /[\p{Cc}\p{Cs}/\\:*?"<>|]|^[. ]|[. ]$|^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/iu;
  return name !== "" && Buffer.byteLength(name) <= 200 && !forbidden.test(name);
}

export const fileName = parsed('a plain name, with no leading dot and none of / \\ : * ? " < > |', (text) =>
  isPlainFileName(text) ? text : undefined,
);

/** Letters and digits of any script, joined by hyphens: short, and safe as the start of a file's name. */
export function slugOf(title: string): string {
  const words =
    title
      .normalize("NFKC")
      .toLowerCase()
      .match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
  const characters = [...words.join("-")].slice(0, 60);
  while (Buffer.byteLength(characters.join("")) > 150) characters.pop();
  const slug = characters.join("").replace(/-$/, "") || "study";
  return isPlainFileName(slug) ? slug : `${slug}-study`;
}
