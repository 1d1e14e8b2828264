import * as z from "zod";
import { type Hint, quantity } from "./fields.js";

/** Advice for a value that would lie in the range had it been given in one of these other units. */
export function otherUnit(min: number, max: number, perUnit: Record<string, number>): Hint {
  return (value) => {
    const match = Object.entries(perUnit).find(([, count]) => value / count >= min && value / count <= max);
    return match !== undefined && `if that is in ${match[0]}, write ${Number((value / match[1]).toPrecision(12))}`;
  };
}

export const frequencyGhz = quantity({
  min: 0.1,
  max: 50,
  unit: "GHz",
  hint: otherUnit(0.1, 50, { MHz: 1e3, kHz: 1e6, Hz: 1e9 }),
});

export const bandwidthMhz = quantity({
  min: 0.000001,
  max: 5000,
  unit: "MHz",
  hint: (value) =>
    value > 5000 && `if that is in Hz, write ${value / 1e6}${value <= 5e6 ? `; if in kHz, ${value / 1e3}` : ""}`,
});

export const lossDb = quantity({
  min: 0,
  max: 100,
  unit: "dB",
  hint: (value) => value < 0 && "a loss is written as a positive number",
});

export const gainDbi = quantity({
  min: -50,
  max: 80,
  unit: "dBi",
  hint: (value) => value > 0 && `if that is a ratio, write ${(10 * Math.log10(value)).toFixed(1)}`,
});

export const heightM = quantity({
  min: 0,
  exclusive: true,
  max: 1000,
  unit: "m",
  hint: () => "it is the antenna's height above the ground or sea surface",
});

export const LOWEST_ALTITUDE_M: number = -430;
export const HIGHEST_ALTITUDE_M: number = 20000;

export const altitudeM = quantity({
  min: LOWEST_ALTITUDE_M,
  max: HIGHEST_ALTITUDE_M,
  unit: "m",
  hint: (value) => value > 0 && value < 65000 && `if that is in feet, write ${Math.round(value * 0.3048)}`,
});

export const azimuthDeg = quantity({
  min: -360,
  max: 360,
  unit: "degrees",
  hint: () => "it runs clockwise from true north",
});

export const elevationDeg = quantity({
  min: -90,
  max: 90,
  unit: "degrees",
  hint: () => "0 is level and up is positive",
});

export function positionFault([longitude, latitude]: readonly [number, number]): string | undefined {
  const given = `[${longitude}, ${latitude}]`;
  if (Math.abs(longitude) > 360 || Math.abs(latitude) > 360) {
    return `${given} is not in degrees; positions are [longitude, latitude] on WGS 84, not projected coordinates`;
  }
  if (Math.abs(latitude) > 90) {
    const swap = Math.abs(longitude) <= 90 && Math.abs(latitude) <= 180 ? `, so try [${latitude}, ${longitude}]` : "";
    return `${given} has a latitude beyond 90°; positions are [longitude, latitude]${swap}`;
  }
  if (Math.abs(longitude) > 180) {
    const wrapped = Number((longitude - 360 * Math.sign(longitude)).toFixed(9));
    return `${given} has a longitude beyond 180°; west is negative, so write ${wrapped}`;
  }
  return undefined;
}

const degrees = z.number({ error: "must be a number of decimal degrees, without quotes; south and west are negative" });

export const position = z
  .tuple([degrees, degrees], { error: "must be [longitude, latitude]: two numbers in decimal degrees" })
  .superRefine((lonLat, context) => {
    const message = positionFault(lonLat);
    if (message !== undefined) context.addIssue({ code: "custom", message });
  })
  .readonly();
