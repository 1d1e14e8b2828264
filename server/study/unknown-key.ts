import * as z from "zod";
import { nearestName } from "./nearest-name.js";

/** Usual words that look nothing like the key they stand for. */
const SYNONYMS: [RegExp, string][] = [
  [/^(lat|lon|lng|long|latitude|longitude|coordinates|location)$/i, "position"],
  [/^txPower/i, "powerDbm"],
  [/^(dem|files?|paths?)$/i, "sources"],
  [/^dem$/i, "terrain"],
  [/^(bearing|course)/i, "headingDeg"],
  [/^bearing/i, "azimuthDeg"],
  [/^tilt/i, "elevationDeg"],
  [/^resolution/i, "cellM"],
  [/^threshold/i, "criterionDb"],
  [/^type$/i, "pattern"],
  [/^(track|waypoints|flightPath|path)$/i, "route"],
  [/^(area|polygon)$/i, "operatingArea"],
  [/^(file|filename)$/i, "path"],
  [/^(path|filename)$/i, "file"],
  [/^prf/i, "pulseRatePps"],
];

function shapeOf(schema: z.core.$ZodType | undefined): Record<string, z.core.$ZodType> {
  if (schema instanceof z.ZodObject) return schema.shape;
  if (schema instanceof z.ZodArray) return shapeOf(schema.element);
  if (schema instanceof z.ZodUnion) return shapeOf(schema.options.find((option) => option instanceof z.ZodObject));
  if (schema instanceof z.ZodOptional || schema instanceof z.ZodDefault || schema instanceof z.ZodPrefault) {
    return shapeOf(schema.unwrap());
  }
  return {};
}

function shapeAt(root: z.ZodType, path: readonly PropertyKey[]): Record<string, z.core.$ZodType> {
  return path.reduce((outer, step) => (typeof step === "string" ? shapeOf(outer[step]) : outer), shapeOf(root));
}

/** Says what was probably meant by a key that the object at `path` does not have. */
export function unknownKeyMessage(root: z.ZodType, path: readonly PropertyKey[], key: string): string {
  const shape = shapeAt(root, path);
  const known = Object.keys(shape);
  const homes = known.filter((name) => Object.hasOwn(shapeOf(shape[name]), key));
  if (homes.length > 0) return `is not a key here; it belongs inside "${homes.join('" or "')}"`;

  const parent = path.at(-1);
  if (typeof parent === "string" && key !== "name" && Object.hasOwn(shapeAt(root, path.slice(0, -1)), key)) {
    return `is not a key here; it belongs beside "${parent}", not inside it`;
  }

  if (/^[_$]?(comments?|remarks?|notes?|description)$/i.test(key))
    return "is not a known key; a study has no notes, so remove it";
  if (/^eirp/i.test(key) && known.includes("powerDbm")) {
    return 'is not a known key; give "powerDbm", the EIRP less the antenna\'s gain';
  }
  const synonym = SYNONYMS.find(([words, meant]) => words.test(key) && known.includes(meant))?.[1];
  const meant = synonym ?? nearestName(key, known);
  if (meant === undefined) return `is not a known key; the keys here are ${known.join(", ")}`;
  return `is not a known key; did you mean "${meant}"?`;
}
