import { type DemDescription, describeTerrain } from "../../terrain/describe.js";
import type { Bounds } from "../../terrain/geodesy.js";
import { InputError } from "../../terrain/input-error.js";
import { openTerrain } from "../../terrain/open-terrain.js";
import { isDownloaded } from "../study/downloaded.js";

/** `radarzone terrain info SOURCE… [--json] [--crs CRS]`: what each file holds, as a study would read it. */
export async function terrainInfoCommand(sources: string[], options: { json?: boolean; crs?: string }): Promise<void> {
  if (sources.length === 0) throw new InputError('Name a DEM file, a folder of them, or "sample"');
  const terrain = await openTerrain(sources.map((path) => ({ path, crs: options.crs })));
  const description = await describeTerrain(terrain).finally(() => terrain.close());
  const { files, bounds } = description;
  for (const warning of new Set(files.flatMap((file) => file.warnings))) console.error(`Warning: ${warning}`);
  if (options.json) {
    console.log(JSON.stringify(description, null, 2));
    return;
  }
  const paragraphs = files.map(inFull);
  if (sources.some(isDownloaded))
    paragraphs.push("Copernicus tiles are downloaded as studies need them; only those in the cache are listed.");
  else if (files.length > 1) paragraphs.push(`${files.length} files, within ${extent(bounds!)}`);
  console.log(paragraphs.join("\n\n"));
}

function extent(bounds: Bounds): string {
  const [west, south, east, north] = bounds.map((degrees) => degrees.toFixed(4));
  return `longitude ${west} to ${east}, latitude ${south} to ${north}`;
}

function inFull(file: DemDescription): string {
  const metres = (value: number): number => Number(value.toFixed(1));
  const range = file.heightRangeM === null ? "none" : `${file.heightRangeM.map(metres).join(" to ")} m`;
  const notes = [
    file.heightUnit !== "metre" && `stored unit: ${file.heightUnit}`,
    file.surfaceModel && "trees and roofs included",
    file.sampled && "from a sample of the file",
  ].filter(Boolean);
  return [
    `${file.path} (${file.format})`,
    `  CRS      ${file.crs}`,
    `  Extent   ${extent(file.bounds)}`,
    `  Cells    ${file.columns} × ${file.rows}, each ${file.cellM.east} × ${file.cellM.north} m`,
    `  Heights  ${range}${notes.length > 0 ? ` (${notes.join("; ")})` : ""}`,
    `  Gaps     ${file.gapPercent === 0 ? "none" : `${file.gapPercent} % of the cells`}`,
  ].join("\n");
}
