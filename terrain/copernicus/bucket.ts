import { existsSync, readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { cacheFolder } from "../cache-folder.js";
import { DemFile } from "../formats/dem-file.js";
import { openRaster } from "../formats/open-raster.js";
import type { Raster } from "../formats/raster.js";
import type { LonLat } from "../geodesy.js";
import { InputError } from "../input-error.js";
import type { TerrainOptions } from "../source.js";
import { download } from "./download.js";

const DEFAULT_MIRROR = "https://{bucket}.s3.amazonaws.com";
const TILE = /^Copernicus_DSM_COG_[13]0_([NS])(\d\d)_00_([EW])(\d{3})_00_DEM$/;

function addressOf(bucket: string, { copernicusMirror }: TerrainOptions): string {
  const mirror = (copernicusMirror ?? (process.env.RADARZONE_COPERNICUS_MIRROR || DEFAULT_MIRROR)).replace(/\/+$/, "");
  const address = mirror.includes("{bucket}") ? mirror.replace("{bucket}", bucket) : `${mirror}/${bucket}`;
  if (!/^https?:\/\//i.test(address) || !URL.canParse(address))
    throw new InputError("The Copernicus mirror must be an http or https address; check RADARZONE_COPERNICUS_MIRROR");
  const { username, password } = new URL(address);
  if (username || password) throw new InputError("The Copernicus mirror's address may not hold a name or password");
  return address;
}

function readTileList(file: string): Set<string> {
  const names = readFileSync(file, "utf8").trim().split(/\s+/);
  if (!names.every((name) => TILE.test(name))) throw new InputError(`${file} is not a list of tiles; delete it`);
  return new Set(names);
}

/** The S3 bucket of Copernicus GLO-30 or GLO-90, and the local copies of its files. */
export class Bucket {
  readonly address: string;
  readonly metres: 30 | 90;
  private readonly folder: string;
  private readonly options: TerrainOptions;
  private readonly opened = new Map<string, Raster>();
  private readonly downloads = new Map<string, Promise<void>>();
  private listed?: Set<string>;

  constructor(metres: 30 | 90, options: TerrainOptions) {
    this.metres = metres;
    this.options = options;
    this.address = addressOf(`copernicus-dem-${metres}m`, options);
    this.folder = path.resolve(cacheFolder(options), `copernicus-dem-${metres}m`);
  }

  private nameOf([west, south]: LonLat): string {
    const degrees = (value: number, digits: number): string => String(Math.abs(value)).padStart(digits, "0");
    const place = `${south < 0 ? "S" : "N"}${degrees(south, 2)}_00_${west < 0 ? "W" : "E"}${degrees(west, 3)}_00`;
    return `Copernicus_DSM_COG_${this.metres / 3}_${place}_DEM`;
  }

  cachedCorners(): LonLat[] {
    return (existsSync(this.folder) ? readdirSync(this.folder).sort() : []).flatMap((file): LonLat[] => {
      const parts = TILE.exec(path.basename(file, ".tif"));
      if (parts === null) return [];
      return [[Number(parts[4]) * (parts[3] === "W" ? -1 : 1), Number(parts[2]) * (parts[1] === "S" ? -1 : 1)]];
    });
  }

  private async open(file: string, corner: LonLat): Promise<Raster> {
    const name = `copernicus-${this.metres}/${this.nameOf(corner)}.tif`;
    const raster = await openRaster(new DemFile(file, name), { surfaceModel: true }, {});
    const [west, south, east, north] = raster.grid.bounds;
    const errorDeg = Math.hypot(west - corner[0], south - corner[1], east - corner[0] - 1, north - corner[1] - 1);
    if (errorDeg > 2 * Math.max(...raster.grid.cellDeg)) throw raster.file.refusal("lies elsewhere than its name says");
    return raster;
  }

  /** The tile with this south-west corner, if it was downloaded before. */
  async cachedTile(corner: LonLat): Promise<Raster | undefined> {
    const file = path.join(this.folder, `${this.nameOf(corner)}.tif`);
    if (!this.opened.has(file) && existsSync(file)) {
      const raster = await this.open(file, corner).catch((error: Error) => {
        throw new InputError(`${error.message}. It is a cached tile: delete ${file}`);
      });
      this.opened.set(file, raster);
    }
    return this.opened.get(file);
  }

  /** Undefined only if the bucket's list lacks the tile: a failed download is an error. */
  async tile(corner: LonLat, signal?: AbortSignal): Promise<Raster | undefined> {
    const name = this.nameOf(corner);
    if (this.listed?.has(name) === false) return undefined;
    const cached = await this.cachedTile(corner);
    if (cached) return cached;
    if (this.listed === undefined) {
      await this.fetch("tileList.txt", (file) => Promise.resolve(void readTileList(file)), signal);
      this.listed = readTileList(path.join(this.folder, "tileList.txt"));
    }
    if (!this.listed.has(name)) return undefined;
    await this.fetch(`${name}/${name}.tif`, async (file) => readEveryBlock(await this.open(file, corner)), signal);
    return this.cachedTile(corner);
  }

  private async fetch(key: string, check: (file: string) => Promise<void>, signal?: AbortSignal): Promise<void> {
    const file = path.basename(key);
    const destination = path.join(this.folder, file);
    // Waits for another caller's download of this file. If that one fails or is cancelled, this caller tries itself.
    while (this.downloads.has(key)) await this.downloads.get(key)!.catch(() => undefined);
    if (existsSync(destination)) return;
    const attempt = download({
      url: `${this.address}/${key}`,
      destination,
      check,
      onProgress: (bytes, totalBytes) => this.options.onDownload?.({ file, bytes, totalBytes }),
      signal: AbortSignal.any([signal, this.options.signal].filter((given) => given !== undefined)),
    }).finally(() => this.downloads.delete(key));
    this.downloads.set(key, attempt);
    await attempt;
  }
}

async function readEveryBlock({ blocks }: Raster): Promise<void> {
  for (let row = 0; row * blocks.blockHeight < blocks.height; row++)
    for (let column = 0; column * blocks.blockWidth < blocks.width; column++) await blocks.read(column, row);
}
