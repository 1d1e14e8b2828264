import type { LonLat } from "../../../terrain/geodesy.js";
import { wrapped } from "../../analysis/scene/wording.js";
import { fixed } from "../../study/figures.js";

/** With as many decimals as it needs, up to `mostDecimals`. */
export function exact(value: number, mostDecimals = 6): string {
  return fixed(value, mostDecimals).replace(/(\.\d*?)0*$/, (_, kept: string) => (kept === "." ? "" : kept));
}

/** Turns the hyphen of a negative number into a true minus sign, in text that was written for a terminal. */
export const withMinusSigns = (text: string): string => text.replace(/ -(?=\d)/g, " −");

export const areaFigure = (km2: number): string => (km2 === 0 ? "0" : fixed(km2, km2 < 1 ? 4 : km2 < 10 ? 2 : 1));

export function longitudeText(longitude: number, decimals = 5): string {
  const [degrees] = wrapped([longitude, 0]);
  const figure = exact(Math.abs(degrees), decimals);
  return figure === "0" || figure === "180" ? `${figure}°` : `${figure}°\u00a0${degrees < 0 ? "W" : "E"}`;
}

export function latitudeText(latitude: number, decimals = 5): string {
  const figure = exact(Math.abs(latitude), decimals);
  return figure === "0" ? "0°" : `${figure}°\u00a0${latitude < 0 ? "S" : "N"}`;
}

export const positionText = ([lon, lat]: LonLat): string => `${latitudeText(lat)}, ${longitudeText(lon)}`;

/** For a label in a drawing, which cannot wrap. */
export function shortened(text: string, most: number): string {
  const characters = [...text];
  return characters.length <= most ? text : `${characters.slice(0, most - 1).join("")}…`;
}

/** "A, B and 3 more". */
export function listed(names: readonly string[], most: number): string {
  const parts = names.length > most ? [...names.slice(0, most), `${fixed(names.length - most, 0)} more`] : names;
  return parts.length < 2 ? parts.join("") : `${parts.slice(0, -1).join(", ")} and ${parts.at(-1)}`;
}

/** The least of 1, 2, 5, 10, 20 and so on that is not under `least`. */
export function roundStep(least: number): number {
  const decade = 10 ** Math.floor(Math.log10(least));
  return decade * [1, 2, 5, 10].find((factor) => factor * decade >= least * (1 - 1e-9))!;
}

export function multiplesWithin(low: number, high: number, step: number): number[] {
  const first = Math.ceil(low / step - 1e-9);
  return Array.from({ length: Math.floor(high / step + 1e-9) - first + 1 }, (_, index) => (first + index) * step);
}
