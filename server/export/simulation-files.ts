import { rounded } from "../../terrain/numbers.js";
import { boundaryOf } from "../analysis/boundary/boundary.js";
import { checkCorners } from "../analysis/boundary/corners.js";
import { areaKm2Of } from "../analysis/contours/area.js";
import type { Outline } from "../analysis/contours/outline.js";
import { NO_DATA } from "../analysis/raster/grid.js";
import type { Simulation, SimulationJson, TerrainZone } from "../analysis/simulation/simulation-types.js";
import { dmsOf, scheduleOf } from "./boundary.js";
import { csvOf } from "./csv.js";
import { collectionBytes } from "./feature-json.js";
import { geoTiffOf } from "./geotiff.js";
import { transmitterText } from "./report/parts/station-text.js";
import type { SimulationFeature } from "./simulation-kml.js";
import { type FileContent, writeFolder } from "./write-folder.js";
import { whereabouts } from "./zones-geojson.js";

/** The files that are written only when asked for. */
export interface SimulationExtras {
  /** A boundary round each radar's zone, with at most this many corners. */
  boundary?: number;
  gpkg?: boolean;
  shp?: boolean;
  kml?: boolean;
}

/** What the check on fresh draws found, in words that stay with a zone that is copied out. */
export function standingText({ check, thresholdDb }: TerrainZone, exceedPercent: number): string {
  const found = `${Number(check.overLimitPercent.toPrecision(2))} % over the limit${thresholdDb === null ? "" : " on fresh draws"}, against ${exceedPercent} % allowed`;
  return `${check.verdict === "fail" ? "FAILS ITS CHECK" : "statistical zone"}: ${found}`;
}

export const simulationJsonOf = (json: SimulationJson): string => `${JSON.stringify(json, null, 2)}\n`;

/** Writes a simulation's files, and returns their names. */
export async function writeSimulation(
  folder: string,
  simulation: Simulation,
  extras: SimulationExtras = {},
): Promise<string[]> {
  const { json, maps } = simulation;
  if (extras.boundary !== undefined) checkCorners(extras.boundary);
  const boundaries: Outline[] = [];
  for (const { zone = [] } of maps)
    boundaries.push(extras.boundary === undefined ? [] : await boundaryOf(zone, extras.boundary));

  const files: Record<string, () => FileContent | Promise<FileContent>> = {
    "simulation.json": () => simulationJsonOf(json),
    "distribution.csv": () => distributionCsv(json),
    "distance.csv": () => distanceCsv(json),
    "report.html": async () => (await import("./report/simulation/report.js")).simulationReport(simulation, boundaries),
  };
  maps.forEach(({ sources }, index) => {
    const description = "Mean I/N in dB from one site, with the radar at its worst pointing and tuning";
    if (sources !== undefined)
      files[maps.length === 1 ? "sources.tif" : `sources-${index + 1}.tif`] = () =>
        geoTiffOf({ ...sources, noData: NO_DATA, description });
  });
  if (json.study.deployment !== undefined) {
    const features = featuresOf(simulation, boundaries);
    const { caveats, terrain, name, shareOf } = json;
    const gis = (): Promise<typeof import("./gis-files.js")> => import("./gis-files.js");
    files["zones.geojson"] = () => collectionBytes(features);
    if (extras.boundary !== undefined) {
      files["boundary.geojson"] = () =>
        collectionBytes(features.filter(({ properties }) => properties.kind === "boundary"));
      files["boundary.csv"] = () => boundaryCsv(json, boundaries);
    }
    if (extras.gpkg)
      files["zones.gpkg"] = async () => [await (await gis()).geoPackageOf(features, caveats, terrain.attributions)];
    if (extras.shp) {
      const text = { heading: [name, shareOf], credits: terrain.attributions };
      files["zones-shp.zip"] = async () => [await (await gis()).shapefileZipOf(features, caveats, text)];
    }
    if (extras.kml)
      files["zones.kml"] = async () => (await import("./simulation-kml.js")).simulationKml(json, features);
  }
  await writeFolder(folder, files);
  return Object.keys(files);
}

/** Each radar's zone, its boundary if there is one, and the radar itself. */
function featuresOf({ json, maps }: Simulation, boundaries: Outline[]): SimulationFeature[] {
  const { study, caveats, warnings, terrain, simulation } = json;
  const transmitter = transmitterText(study.transmitter);
  return json.radars.flatMap(({ name: radar, zone }, index): SimulationFeature[] => {
    const place = { properties: { kind: "radar", radar }, shape: whereabouts(study.radars[index]) };
    if (!zone) return [place];
    const common = { radar, name: study.name, standing: standingText(zone, simulation.exceedPercent), transmitter };
    const notes = { caveats, warnings, attributions: terrain.attributions };
    const boundary = boundaries[index];
    const figures = { corners: scheduleOf(boundary).length, areaKm2: rounded(areaKm2Of(boundary), 4) };
    return [
      { properties: { kind: "exclusion", ...common, areaKm2: zone.areaKm2, ...notes }, shape: maps[index].zone! },
      ...(boundary.length > 0
        ? [{ properties: { kind: "boundary", ...common, ...figures, ...notes }, shape: boundary }]
        : []),
      place,
    ];
  });
}

function boundaryCsv({ radars, simulation }: SimulationJson, boundaries: Outline[]): string {
  return csvOf(
    ["radar", "part", "ring", "corner", "latitude_dms", "longitude_dms", "latitude", "longitude", "standing"],
    radars.flatMap(({ name, zone }, index) =>
      scheduleOf(boundaries[index]).map(({ part, ring, corner, position }) => [
        ...[name, part, ring === 0 ? "outer" : `hole ${ring}`, corner],
        ...[...dmsOf(position), position[1], position[0], standingText(zone!, simulation.exceedPercent)],
      ]),
    ),
  );
}

function distributionCsv({ radars }: SimulationJson): string {
  return csvOf(
    ["radar", "beam", "exceeded_percent", "i_over_n_db", "low_db", "high_db"],
    radars.flatMap((radar) =>
      Object.entries({ drawn: radar, held: radar.worstAzimuth }).flatMap(([beam, { distribution }]) =>
        distribution.map(({ exceedPercent, iOverNDb, intervalDb }) => [
          radar.name,
          beam,
          exceedPercent,
          ...[iOverNDb, ...intervalDb].map((levelDb) => levelDb ?? ""),
        ]),
      ),
    ),
  );
}

function distanceCsv({ radars }: SimulationJson): string {
  return csvOf(
    ["radar", "cleared_km", "over_limit_percent", "low_percent", "high_percent"],
    radars.flatMap(({ name, byDistance }) =>
      byDistance.map((row) => [name, row.distanceKm, row.overLimitPercent, ...row.overLimitIntervalPercent]),
    ),
  );
}
