import { fixed, rangeFigure, roundedDown } from "../../server/study/figures.js";
import type { LonLat } from "../../terrain/geodesy.js";

export { levelText, plain } from "../../server/study/colour-scales.js";

/** An upper limit to one decimal: rounded down, so that the figure shown does pass. */
export function limitFigure(value: number): string {
  return roundedDown(value, 1);
}

export function signed(value: number, digits: number): string {
  const text = fixed(value, digits);
  return value > 0 && /[1-9]/.test(text) ? `+${text}` : text;
}

export function areaFigure(areaKm2: number): string {
  const size = Math.abs(areaKm2);
  return fixed(areaKm2, size === 0 || size >= 1000 ? 0 : size >= 10 ? 1 : size >= 0.1 ? 2 : 4);
}

export function distanceText(distanceKm: number): string {
  return `${fixed(distanceKm, distanceKm < 10 ? 2 : 1)} km`;
}

/** How far a zone reaches: rounded up, so that the figure shown is far enough. */
export function reachText(reachKm: number): string {
  return `${rangeFigure(reachKm)} km`;
}

export function placeText([longitude, latitude]: LonLat): string {
  const half = (degrees: number, sides: string): string =>
    `${Math.abs(degrees).toFixed(4)}° ${sides[degrees < 0 ? 1 : 0]}`;
  return `${half(latitude, "NS")}, ${half(longitude, "EW")}`;
}

export function powerText(powerDbm: number): string {
  const units = ["pW", "nW", "µW", "mW", "W", "kW", "MW"];
  const step = Math.min(6, Math.max(0, Math.floor(powerDbm / 30) + 3));
  return `${Number((10 ** (powerDbm / 10 - 3 * (step - 3))).toPrecision(3))} ${units[step]}`;
}

export function sentence(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** The first of "Radar", "Radar 2", … that is free. */
export function freeName(stem: string, taken: readonly unknown[]): string {
  for (let number = 1; ; number++) {
    const name = number === 1 ? stem : `${stem} ${number}`;
    if (!taken.includes(name)) return name;
  }
}
