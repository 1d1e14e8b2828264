import { createHash } from "node:crypto";
import path from "node:path";
import { forget } from "./formats/block-cache.js";
import { DemFile, type Paths } from "./formats/dem-file.js";
import { openRaster } from "./formats/open-raster.js";
import type { Bounds, LonLat } from "./geodesy.js";
import { mendLayers } from "./ground/mend-layers.js";
import { InputError } from "./input-error.js";
import { fileLayer, type Layer } from "./mosaic/layer.js";
import { openFiles } from "./mosaic/open-files.js";
import { sampleAt } from "./mosaic/sample.js";
import { PACKAGE_ROOT } from "./package-root.js";
import type { TerrainOptions, TerrainSource } from "./source.js";

export type { TerrainSource } from "./source.js";

export interface Terrain {
  /** The bilinear height in metres from the first source that has one there; null if none has. */
  heightAt(position: LonLat): Promise<number | null>;
  /** Frees what was cached. */
  close(): Promise<void>;
}

const SAMPLE_FILE = path.join(PACKAGE_ROOT, "terrain/sample/colorado.tif");
const SAMPLE_CREDIT = "Sample terrain © 2013 University Corporation for Atmospheric Research";

const openLayers = new WeakMap<Terrain, Layer[]>();

async function openSource(source: TerrainSource, paths: Paths, options: TerrainOptions): Promise<Layer[]> {
  const { path: name, ...settings } = typeof source === "string" ? { path: source } : source;
  if (typeof name !== "string" || name.trim() === "")
    throw new InputError("A terrain source is empty; name a file or a folder");
  if (name === "copernicus-90" || name === "copernicus-30") {
    const { copernicusLayers } = await import("./copernicus/layers.js");
    return copernicusLayers(name, options);
  }
  const rasters =
    name === "sample"
      ? [{ ...(await openRaster(new DemFile(SAMPLE_FILE, name), settings, options)), attribution: SAMPLE_CREDIT }]
      : await openFiles(name, { paths, settings, options });
  const { crs, heightUnit, nodata, surfaceModel } = { ...(typeof source === "string" ? {} : source) };
  return [fileLayer(rasters, JSON.stringify([crs, heightUnit, nodata, surfaceModel]))];
}

/** Opens sources in order of priority. Some formats are converted now, but nothing is downloaded yet. */
export async function openTerrain(sources: readonly TerrainSource[], options: TerrainOptions = {}): Promise<Terrain> {
  if (typeof sources === "string") throw new InputError('openTerrain takes a list of sources, such as ["dem/"]');
  const baseDir = path.resolve(options.baseDir ?? ".");
  const paths: Paths = {
    resolve: options.resolvePath ?? ((name) => path.resolve(baseDir, name)),
    display: (name) => (name.startsWith(baseDir + path.sep) ? path.relative(baseDir, name) : name),
  };
  const layers: Layer[] = [];
  for (const source of sources) layers.push(...(await openSource(source, paths, options)));
  const mended = mendLayers(layers);
  const terrain: Terrain = {
    async heightAt(position) {
      const [longitude, latitude] = position;
      if (!(Math.abs(longitude) <= 720 && Math.abs(latitude) <= 90))
        throw new InputError(`[${position.join(", ")}] is not on Earth; positions are [longitude, latitude]`);
      const heightM = await sampleAt(mended, longitude, latitude);
      return Number.isNaN(heightM) ? null : heightM;
    },
    async close() {
      const rasters = await Promise.all(layers.filter((layer) => !layer.offline).map((layer) => layer.rasters()));
      forget(rasters.flat().flatMap(({ blocks, file }) => [blocks, file]));
    },
  };
  openLayers.set(terrain, layers);
  return terrain;
}

/** For use only within terrain/. */
export function layersOf(terrain: Terrain): Layer[] {
  const layers = openLayers.get(terrain);
  if (layers === undefined) throw new TypeError("This terrain did not come from openTerrain");
  return layers;
}

/** One box for each file; the whole Earth for Copernicus. */
export function terrainExtents(terrain: Terrain): Bounds[] {
  return layersOf(terrain).flatMap((layer) => layer.extents);
}

/** A cache key. It changes with the path, size and modification time that each file had when it was opened. */
export function terrainStamp(terrain: Terrain): string {
  const stamps = layersOf(terrain).map((layer) => layer.stamp);
  return createHash("sha256").update(JSON.stringify(stamps)).digest("hex").slice(0, 32);
}
