import type { MultiPolygon } from "geojson";
import type * as z from "zod";
import type { Transmitter } from "../radio/stations.js";
import { NOT_LOADED, type Report } from "./fault.js";
import { choice, count, flag, geoJsonOrFile, quantity, section } from "./fields.js";
import { inlineGeometry } from "./geometry/geometry.js";
import { otherUnit } from "./quantities.js";

export const FARTHEST_SITE_KM = 1000;
export const MOST_SECTORS = 12;

const percent = quantity({ min: 0, max: 100, unit: "%" });
const timePercent = quantity({ min: 0, exclusive: true, max: 100, unit: "%" });

/** Sites of the study's transmitter, scattered at random. */
export const deploymentSchema = section({
  radiusKm: quantity({
    min: 0.1,
    max: FARTHEST_SITE_KM,
    unit: "km",
    hint: otherUnit(2, 1000, { metres: 1000 }),
  }).optional(),
  innerRadiusKm: quantity({ min: 0, max: FARTHEST_SITE_KM, unit: "km" }).optional(),
  area: geoJsonOrFile("GeoJSON polygons").optional(),
  sitesPerKm2: quantity({ min: 0, exclusive: true, max: 100_000, unit: "sites per km²" }),
  sectors: count(1, MOST_SECTORS).default(1),
  activePercent: timePercent.describe("The chance that a sector is sending: the network's load").default(100),
  landOnly: flag().default(true),
  downlinkPercent: timePercent
    .describe("The share of the time in which the sites send, and do not receive")
    .default(100),
  synchronised: flag().describe("Whether all sites have their downlink at the same moments").default(true),
  belowRoofsPercent: percent.describe("The share of sites with P.2108's clutter loss").optional(),
  indoorPercent: percent.describe("The share of sites with P.2109's building entry loss").default(0),
  efficientBuildingsPercent: percent.describe("The share of those in thermally efficient buildings").default(0),
});

export const simulationSchema = section({
  snapshots: count(100, 1_000_000).default(10_000),
  seed: count(0, 2 ** 32 - 1).default(1),
  exceedPercent: quantity({
    min: 0.001,
    max: 50,
    unit: "%",
    hint: (value) =>
      value > 50 &&
      value < 100 &&
      `it is the share for which the limit may be exceeded, so write ${Number((100 - value).toFixed(9))}`,
  }).default(1),
  weather: choice(["shared", "independent", "fixed"]).default("shared"),
  sitesActivePercent: timePercent.describe("The chance that a listed site is sending").default(100),
});

export type SimulationSettings = z.output<typeof simulationSchema>;

/** It has either both radii or an area. */
export interface Deployment extends Omit<z.output<typeof deploymentSchema>, "area"> {
  area?: MultiPolygon;
  belowRoofsPercent: number;
}

export function resolveDeployment(
  input: z.output<typeof deploymentSchema>,
  transmitter: Transmitter,
  report: Report,
): Deployment {
  const { area, ...given } = input;
  const { radiusKm, innerRadiusKm = 0, belowRoofsPercent = transmitter.clutter === undefined ? 0 : 100 } = given;
  const deployment: Deployment = { ...given, belowRoofsPercent };
  if (area !== undefined) {
    const extra = (["radiusKm", "innerRadiusKm"] as const).find((key) => given[key] !== undefined);
    if (extra !== undefined) report(extra, "give the radii or an area, not both");
    if (typeof area === "string") report("area", NOT_LOADED);
    else
      deployment.area = inlineGeometry(area, "clip", (_, message) =>
        report("area", message.replace(', or "land"', "")),
      );
  } else if (radiusKm === undefined)
    report("radiusKm", "is missing; give how far from the radar the sites reach, or an area");
  else if (innerRadiusKm >= radiusKm)
    report("innerRadiusKm", `${innerRadiusKm} km is not less than radiusKm, ${radiusKm} km`);
  else deployment.innerRadiusKm = innerRadiusKm;
  for (const key of ["belowRoofsPercent", "indoorPercent"] as const) {
    if (deployment[key] > 0 && transmitter.altitudeM !== undefined)
      report(key, "is for sites among buildings, and this transmitter flies; remove it, or give transmitter.heightM");
  }
  return deployment;
}
