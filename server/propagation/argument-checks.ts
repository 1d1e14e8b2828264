import { InputError } from "../../terrain/input-error.js";

/** Checks an argument of the library's propagation functions, which no schema has checked. */
export function checkRange(field: string, value: unknown, least: number, most: number): void {
  if (typeof value === "number" && value >= least && value <= most) return;
  const range = most === Infinity ? `of ${least} or more` : `from ${least} to ${most}`;
  throw new InputError(`must be a number ${range}, not ${shown(value)}`, field);
}

export function checkChoice(field: string, value: unknown, choices: readonly string[]): void {
  if (typeof value === "string" && choices.includes(value)) return;
  throw new InputError(`must be ${choices.map(shown).join(" or ")}, not ${shown(value)}`, field);
}

function shown(value: unknown): string {
  return typeof value === "string" ? JSON.stringify(value) : String(value);
}
