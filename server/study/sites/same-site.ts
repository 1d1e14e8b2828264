import { courseBetween } from "../../../terrain/geodesy.js";
import type { SiteInput } from "./site.js";

/** Allows for rounded coordinates. */
const SAME_PLACE_KM = 0.05;

/** The name of a row that has none. */
export const numberedName = (number: number): string => `Site ${number}`;

/**
 * Whether a list's row is another record of a study's site of the same name and frequency, and so replaces it. A number
 * given to a row is no evidence, so an application cannot take the place of a licence by that.
 */
export function standsFor(row: SiteInput, site: SiteInput): boolean {
  if (/^Site \d+$/.test(row.name) && row.status !== "existing" && site.status !== "applied-for") return false;
  return courseBetween(row.position, site.position).distanceKm < SAME_PLACE_KM;
}
