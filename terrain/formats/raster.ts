import { type Caveat, caveat } from "../caveat.js";
import type { Bounds, LonLat } from "../geodesy.js";
import type { DetailedSource } from "../source.js";
import type { DemFile } from "./dem-file.js";

export type SourceSettings = Omit<DetailedSource, "path">;

/** Where a raster's cells lie. Cell centres are at whole columns and rows. */
export interface Grid {
  width: number;
  height: number;
  crs: string;
  /** To the cells' outer edges. */
  bounds: Bounds;
  middle: LonLat;
  /** A cell's size in degrees of longitude and of latitude; for a projected grid, at its middle. */
  cellDeg: readonly [number, number];
  /** One cell's centre, if the cells line up with WGS 84's meridians and parallels. */
  anchor?: LonLat;
  toCell(longitude: number, latitude: number): [column: number, row: number];
  toLonLat(column: number, row: number): LonLat;
}

export type Stored =
  Int8Array | Uint8Array | Int16Array | Uint16Array | Int32Array | Uint32Array | Float32Array | Float64Array;

/** A raster's values as they are stored, cut into equal blocks. */
export interface Blocks {
  width: number;
  height: number;
  blockWidth: number;
  blockHeight: number;
  scale: ValueScale;
  /** Rows of `blockWidth` values, or the one value that fills a block which the file leaves out. */
  read(blockColumn: number, blockRow: number): Promise<Stored | number>;
}

export interface Raster {
  /** The file that is read. It has the user's name for it, even if it is in the cache. */
  file: DemFile;
  /** If `file` is in the cache: the user's files from which it was made, and the size of the DEM among them. */
  origin?: { files: DemFile[]; bytes: number };
  format: string;
  grid: Grid;
  blocks: Blocks;
  /** Reduced copies within the file. They average ridges away, so they serve only for drawing. */
  overviews: () => Promise<Blocks[]>;
  heightUnit: string;
  surfaceModel: boolean;
  /** Whether it says that its heights are above the ellipsoid. */
  ellipsoidal?: boolean;
  /** Whether its values index a colour table, as land cover's do. */
  paletted: boolean;
  /** The credit that its licence asks for. */
  attribution?: string;
  /** Doubts about whether the file was read correctly. */
  caveats: Caveat[];
  /** Corrects cells that have just been read. */
  mend?: (box: CellBox, cells: Float32Array) => Promise<void>;
}

export interface CellBox {
  left: number;
  top: number;
  width: number;
  height: number;
}

/** A doubt about how a file was read. Misplaced or too high ground can shield a radar, so I/N may be understated. */
export function fileCaveat(code: string, message: string): Caveat {
  return caveat(code, "may-understate", message, "terrain.sources");
}

/** Turns stored values into metres. */
export interface ValueScale {
  nodata: number[];
  metresPerCount: number;
  offsetM: number;
}

export const METRES_PER_UNIT = { metre: 1, foot: 0.3048, "us-foot": 1200 / 3937 } as const;
