import path from "node:path";
import { rounded } from "../../terrain/numbers.js";
import { boundaryOf } from "../analysis/boundary/boundary.js";
import { checkCorners } from "../analysis/boundary/corners.js";
import { areaKm2Of } from "../analysis/contours/area.js";
import type { Outline } from "../analysis/contours/outline.js";
import { NO_DATA } from "../analysis/raster/grid.js";
import { clippedOffKm2 } from "../analysis/simulation/simulation-caveats.js";
import type { Simulation, SimulationJson, TerrainZone } from "../analysis/simulation/simulation-types.js";
import { scaleOf } from "../study/colour-scales.js";
import { dmsOf, scheduleOf } from "./boundary.js";
import { csvOf } from "./csv.js";
import { collectionBytes } from "./feature-json.js";
import { geoTiffOf } from "./geotiff.js";
import { transmitterText } from "./report/parts/station-text.js";
import { type SimulationFeature, simulationKml } from "./simulation-kml.js";
import { type FileContent, writeFolder } from "./write-folder.js";
import { type FileOptions, ZONE_FILES } from "./zone-files.js";
import { whereabouts } from "./zones-geojson.js";

/** The files that are written only when asked for. */
export interface SimulationExtras {
  /** A boundary round each radar's zone, with at most this many corners. */
  boundary?: number;
  gpkg?: boolean;
  shp?: boolean;
  kml?: boolean;
  kmz?: boolean;
}

/** What the check on fresh draws found, in words that stay with a zone that is copied out. */
export function standingText(zone: TerrainZone, exceedPercent: number): string {
  const { check, thresholdDb } = zone;
  const part = clippedOffKm2(zone) > 0 ? "CLIPPED PART OF A " : "";
  const found = `${Number(check.overLimitPercent.toPrecision(2))} % over the limit${thresholdDb === null ? "" : " on fresh draws"}, against ${exceedPercent} % allowed`;
  return `${check.verdict === "fail" ? "FAILS ITS CHECK" : `${part}statistical zone`}: ${found}`;
}

export const simulationJsonOf = (json: SimulationJson): string => `${JSON.stringify(json, null, 2)}\n`;

interface SimulationFile {
  mediaType: string;
  /** With `corners`, a file that can show a boundary has one. */
  make(options: FileOptions): FileContent | Promise<FileContent>;
}

const MEDIA_TYPES: Record<string, string> = Object.fromEntries(
  Object.entries(ZONE_FILES).map(([name, { mediaType }]) => [path.extname(name), mediaType]),
);
const DEFAULT_CORNERS = 200;
const SOURCES_TEXT = "Mean I/N in dB from one site, with the radar at its worst pointing and tuning";

/** The name of a radar's map of sources, without its extension. */
export const sourcesName = ({ maps }: Simulation, index: number): string =>
  maps.length === 1 ? "sources" : `sources-${index + 1}`;

/** Every file that a simulation can be saved as, by name. The command line and the service both go through here. */
export function simulationFiles(simulation: Simulation): Map<string, SimulationFile> {
  const { json, maps } = simulation;
  const files = new Map<string, SimulationFile>();
  const add = (name: string, make: SimulationFile["make"]): unknown =>
    files.set(name, { mediaType: MEDIA_TYPES[path.extname(name)], make });
  // A boundary takes a few seconds, and several files may show the same one.
  const drawn = new Map<number | undefined, Promise<Outline[]>>();
  const boundariesOf = (corners?: number): Promise<Outline[]> => {
    if (!drawn.has(corners))
      drawn.set(corners, Promise.all(maps.map(async ({ zone = [] }) => (corners ? boundaryOf(zone, corners) : []))));
    return drawn.get(corners)!;
  };

  add("simulation.json", () => simulationJsonOf(json));
  add("distribution.csv", () => distributionCsv(json));
  add("distance.csv", () => distanceCsv(json));
  add("report.html", async ({ corners }) =>
    (await import("./report/simulation/report.js")).simulationReport(simulation, await boundariesOf(corners)),
  );
  if (json.study.deployment === undefined) return files;

  const { caveats, terrain, name, shareOf, criterionDb } = json;
  const features = async (corners?: number): Promise<SimulationFeature[]> =>
    featuresOf(simulation, await boundariesOf(corners));
  maps.forEach(({ sources }, index) =>
    add(`${sourcesName(simulation, index)}.tif`, () =>
      geoTiffOf({ ...sources!, noData: NO_DATA, description: SOURCES_TEXT }),
    ),
  );
  add("zones.geojson", async ({ corners }) => collectionBytes(await features(corners)));
  add("boundary.geojson", async ({ corners = DEFAULT_CORNERS }) =>
    collectionBytes((await features(corners)).filter(({ properties }) => properties.kind === "boundary")),
  );
  add("boundary.csv", async ({ corners = DEFAULT_CORNERS }) => boundaryCsv(json, await boundariesOf(corners)));
  add("zones.gpkg", async ({ corners }) => [
    await (await import("./gis-files.js")).geoPackageOf(await features(corners), caveats, terrain.attributions),
  ]);
  add("zones-shp.zip", async ({ corners }) => {
    const text = { heading: [name, shareOf], credits: terrain.attributions };
    return [await (await import("./gis-files.js")).shapefileZipOf(await features(corners), caveats, text)];
  });
  add("zones.kml", async ({ corners }) => simulationKml(json, await features(corners)));
  add("zones.kmz", async ({ corners }) => {
    const pictures = maps.map(({ sources }, index) => ({
      file: `${sourcesName(simulation, index)}.png`,
      raster: sources!,
      scale: { ...scaleOf("i-over-n", criterionDb), title: `Sources: ${json.radars[index].name}` },
      text: `${SOURCES_TEXT}.`,
    }));
    const { kmzWith } = await import("./kmz.js");
    return [
      kmzWith(await features(corners), pictures, (inPieces, overlays) => simulationKml(json, inPieces, overlays)),
    ];
  });
  return files;
}

/** Writes a simulation's files, and returns their names. */
export async function writeSimulation(
  folder: string,
  simulation: Simulation,
  { boundary, gpkg, shp, kml, kmz }: SimulationExtras = {},
): Promise<string[]> {
  if (boundary !== undefined) checkCorners(boundary);
  const optional: Record<string, unknown> = {
    ...{ "boundary.geojson": boundary, "boundary.csv": boundary },
    ...{ "zones.gpkg": gpkg, "zones-shp.zip": shp, "zones.kml": kml, "zones.kmz": kmz },
  };
  const files = [...simulationFiles(simulation)].filter(([name]) => !(name in optional) || optional[name]);
  await writeFolder(
    folder,
    Object.fromEntries(files.map(([name, file]) => [name, () => file.make({ corners: boundary })])),
  );
  return files.map(([name]) => name);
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
