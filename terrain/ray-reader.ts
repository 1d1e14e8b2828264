// A sector's many rays cross the same few chunks. So those are copied into the workspace, where the kernel reads them.
import { type LonLat, RADIANS_PER_DEGREE, Track } from "./geodesy.js";
import { terrainKernel } from "./kernel.js";
import {
  CHUNK_FIELDS,
  chunkRecord,
  Field,
  fillProfile,
  hasClutter,
  isThinned,
  type ProfileBuffers,
  type TerrainWindow,
} from "./profile.js";
import { SEA } from "./surface.js";
import { at, atOrNone, workArray, workCopy } from "./workspace.js";

const doubles = (length: number): Float64Array => workArray(Float64Array, length);

/** A track in the workspace. It must keep some kilometres from the poles, as all maps do. */
export class RayTrack extends Track {
  /** Of the longitudes, the latitudes and the back azimuths. */
  readonly addresses: readonly number[];

  constructor(capacity: number) {
    super(capacity, doubles);
    this.addresses = [at(this.longitudes), at(this.latitudes), at(this.backAzimuthsDeg)];
  }

  override lay(start: LonLat, azimuthDeg: number, stepKm: number, count: number): this {
    const { addresses } = this;
    const latitude = start[1] * RADIANS_PER_DEGREE;
    const azimuth = azimuthDeg * RADIANS_PER_DEGREE;
    // prettier-ignore
    terrainKernel().layGeodesic(
      addresses[0], addresses[1], addresses[2], (this.count = count), stepKm, start[0], start[1], azimuthDeg,
      Math.sin(latitude), Math.cos(latitude), Math.sin(azimuth), Math.cos(azimuth),
    );
    return this;
  }
}

/** Rays that cross more nodes than this are far apart, and read too few of them to repay the copying. */
const MOST_COPIED_NODES = 4e6;

/** Reads the ground under one ray at a time, as `fillProfile` does. It lasts as long as its work arrays. */
export class RayReader {
  readonly track: RayTrack;
  readonly profile: ProfileBuffers;
  /** By the chunk's record: the first two arguments of the kernel's `readRun`. */
  private readonly copies = new Map<number, [number, number]>();
  private readonly addresses: number[];
  private copiedNodes: number = 0;

  /** With `lifted`, the profile has lifts even if the window has none. */
  constructor(
    private readonly window: TerrainWindow,
    capacity: number,
    lifted: boolean = false,
  ) {
    const { longitudes, latitudes } = (this.track = new RayTrack(capacity));
    const { heightsM, zones, clutterM, liftsM } = (this.profile = {
      heightsM: doubles(capacity),
      zones: workArray(Uint8Array, capacity),
      clutterM: hasClutter(window) ? doubles(capacity) : undefined,
      liftsM: lifted || isThinned(window) ? doubles(capacity) : undefined,
    });
    const clutterHeightsM = workCopy(Float64Array, window.clutterHeightsM);
    this.addresses = [longitudes, latitudes, heightsM, zones, clutterM, liftsM, clutterHeightsM].map(atOrNone);
  }

  /** Fills `profile` along `track`. Returns the index of the first place on missing land, or −1. */
  read(): number {
    const { window, track, profile, addresses } = this;
    if (this.copiedNodes > MOST_COPIED_NODES) return fillProfile(window, track, profile);
    const { longitudes, latitudes, count } = track;
    const { chunkDeg, chunks } = window;
    const kernel = terrainKernel();
    const around = 360 / chunkDeg;
    kernel.clear(addresses[2], 8 * count, 0);
    kernel.clear(addresses[3], count, SEA);
    if (addresses[4] > 0) kernel.clear(addresses[4], 8 * count, 0);
    if (addresses[5] > 0) kernel.clear(addresses[5], 8 * count, 0);
    let firstMissing = -1;
    for (let first = 0, end; first < count; first = end) {
      const column = Math.floor((longitudes[first] + 180) / chunkDeg);
      const row = Math.floor((latitudes[first] + 90) / chunkDeg);
      const west = column * chunkDeg - 180;
      end = kernel.endOfChunk(addresses[0], addresses[1], first, count, west, row * chunkDeg - 90, chunkDeg);
      const record = chunkRecord(window, column, row);
      let missing = record < 0 ? first : -1;
      if (record >= 0 && chunks[record + Field.columns] > 0) {
        const copy = this.copies.get(record) ?? this.copy(record);
        missing = kernel.readRun(copy[0], copy[1], first, end, 360 * Math.floor(column / around));
      }
      if (firstMissing < 0) firstMissing = missing;
    }
    return firstMissing;
  }

  private copy(record: number): [number, number] {
    const fields = this.window.chunks.subarray(record, record + CHUNK_FIELDS);
    const { heightsM, codes, clutter, liftsM } = this.window.pages[fields[Field.page]];
    const start = fields[Field.start];
    const end = start + fields[Field.columns] * fields[Field.rows];
    const nodes = [
      workCopy(Float32Array, heightsM.subarray(start, end)),
      workCopy(Uint8Array, codes.subarray(start, end)),
      clutter && workCopy(Uint8Array, clutter.subarray(start, end)),
      liftsM && workCopy(Float32Array, liftsM.subarray(start, end)),
    ];
    const addresses = workCopy(Int32Array, [...this.addresses, ...nodes.map(atOrNone)]);
    const copy: [number, number] = [at(addresses), at(workCopy(Float64Array, fields))];
    this.copies.set(record, copy);
    this.copiedNodes += end - start;
    return copy;
  }
}
