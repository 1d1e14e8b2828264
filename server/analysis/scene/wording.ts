import { type Bounds, type LonLat, wrapDeg } from "../../../terrain/geodesy.js";
import { rounded } from "../../../terrain/numbers.js";

/** The place with its longitude brought back within ±180°, as users write it. */
export function wrapped([longitude, latitude]: LonLat): LonLat {
  return [Math.abs(longitude) > 180 ? rounded(wrapDeg(longitude), 9) : longitude, latitude];
}

export function placeText(place: LonLat): string {
  return `[${wrapped(place)
    .map((degrees) => rounded(degrees, 5))
    .join(", ")}]`;
}

export function boundsText([west, south, east, north]: Bounds): string {
  const degrees = (value: number, signs: string): string =>
    `${rounded(Math.abs(value), 3)}° ${signs[value < 0 ? 0 : 1]}`;
  const longitude = (value: number): string => degrees(wrapped([value, 0])[0], "WE");
  return `${longitude(west)} to ${longitude(east)}, ${degrees(south, "SN")} to ${degrees(north, "SN")}`;
}

export function areaText(areaKm2: number): string {
  return `${Number(areaKm2.toPrecision(areaKm2 < 100 ? 2 : 3))} km²`;
}
