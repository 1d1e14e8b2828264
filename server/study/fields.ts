import * as z from "zod";
import { shown } from "./fault.js";
import { nearestName } from "./nearest-name.js";

function expected(what: string): (issue: { input?: unknown }) => string {
  return ({ input }) => (input === undefined ? `is missing; give ${what}` : `must be ${what}, not ${shown(input)}`);
}

/** Advice for a value that is out of range, or false if the cause cannot be guessed. */
export type Hint = (value: number) => string | false;

interface Range {
  min: number;
  max: number;
  /** Whether `min` itself is refused. */
  exclusive?: boolean;
  unit?: string;
  hint?: Hint;
}

export function quantity({ min, max, exclusive = false, unit, hint }: Range): z.ZodNumber {
  const range = `${exclusive ? `over ${min} and at most` : `from ${min} to`} ${max}${unit === undefined ? "" : ` ${unit}`}`;
  const error = ({ input }: { input?: unknown }): string => {
    const advice = hint?.(input as number);
    return `must be ${range}, not ${shown(input)}${advice ? `; ${advice}` : ""}`;
  };
  const number = z.number({
    error: (issue) =>
      expected(`a number ${range}`)(issue) +
      (typeof issue.input === "string" ? "; write it without quotes or a unit" : ""),
  });
  return (exclusive ? number.gt(min, { error }) : number.min(min, { error })).max(max, { error });
}

export function count(min: number, max: number): z.ZodNumber {
  return quantity({ min, max }).int({ error: expected("a whole number") });
}

export function choice<const Value extends string | number>(
  values: readonly Value[],
  hint?: (given: string) => string | false,
): z.ZodLiteral<Value> {
  return z.literal(values, {
    error: (issue) => {
      const meant = typeof issue.input === "string" ? nearestName(issue.input, values.map(String)) : undefined;
      const guess = values.find((value) => String(value) === meant);
      const fault = expected(`one of ${values.map(shown).join(", ")}`)(issue);
      const advice = typeof issue.input === "string" && hint?.(issue.input);
      if (advice) return `${fault}; ${advice}`;
      return guess === undefined ? fault : `${fault}; did you mean ${shown(guess)}?`;
    },
  });
}

export function text(): z.ZodString {
  return z.string({ error: expected("text in quotes") }).regex(/\S/, { error: "must not be empty" });
}

export function list<Item extends z.ZodType>(item: Item, what: string): z.ZodArray<Item> {
  return z.array(item, { error: expected(`a list of ${what}, in square brackets`) });
}

export function flag(): z.ZodBoolean {
  return z.boolean({ error: expected("true or false, without quotes") });
}

/** A file's name, or GeoJSON. The geometry is checked later, so that a message can name the faulty point. */
export function geoJsonOrFile(what: string): z.ZodType<GeoJsonOrFile, GeoJsonOrFile> {
  return z
    .union([text(), z.looseObject({ type: z.string() })], {
      error: expected(`a file's name, or ${what} with its "type"`),
    })
    .describe(`${what}, or the name of a GeoJSON, GPX, KML, KMZ, CSV, Shapefile or GeoPackage file`);
}

type GeoJsonOrFile = string | { type: string; [member: string]: unknown };

/** An object that refuses unknown keys. */
export function section<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  const keys = Object.keys(shape);
  const some = `${keys.slice(0, 4).join(", ")}${keys.length > 4 ? ", …" : ""}`;
  return z.strictObject(shape, { error: expected(`an object in braces (${some})`) });
}
