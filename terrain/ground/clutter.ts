import { type Caveat, caveat } from "../caveat.js";
import type { Raster } from "../formats/raster.js";
import type { Bounds } from "../geodesy.js";
import { InputError } from "../input-error.js";
import { type Lattice, latticeBounds } from "../mosaic/lattice.js";
import type { Layer } from "../mosaic/layer.js";
import { sampleLayers } from "../mosaic/sample.js";
import { giveBack } from "../mosaic/scratch.js";
import { SEA } from "../surface.js";

/**
 * ESA WorldCover's classes as P.452-18's clutter heights. It has one built-up class, given the suburban height: the
 * lowest, which shields a radar least.
 */
export const WORLDCOVER_HEIGHTS_M: Readonly<Record<string, number>> = {
  10: 15, // tree cover
  20: 0, // shrubland
  30: 0, // grassland
  40: 0, // cropland
  50: 10, // built-up
  60: 0, // bare or sparse
  70: 0, // snow and ice
  80: 0, // water
  90: 0, // herbaceous wetland
  95: 15, // mangroves
  100: 0, // moss and lichen
};

/** Land cover is read at no more than this many places along each side of a node's square. */
const MOST_READINGS = 10;

/** Turns land cover into indices of a short table of rising heights. */
export class Clutter {
  readonly heightsM: number[];
  readonly used = new Set<Raster>();
  private readonly layers: Layer[];
  private readonly indexOfClass: Map<number, number>;
  private readonly unknownClasses = new Set<number>();
  private uncovered = false;

  constructor(layers: Layer[], heightsM: Record<string, number> = {}) {
    this.layers = layers;
    const classes = Object.entries({ ...WORLDCOVER_HEIGHTS_M, ...heightsM });
    this.heightsM = [...new Set([0, ...classes.map(([, heightM]) => heightM)])].sort((a, b) => a - b);
    if (this.heightsM.length > 256) throw new InputError("Land cover may have at most 255 different clutter heights");
    this.indexOfClass = new Map(classes.map(([name, heightM]) => [Number(name), this.heightsM.indexOf(heightM)]));
  }

  covers(bounds: Bounds): boolean {
    return this.layers.some((layer) => layer.tilesIn(bounds).length > 0);
  }

  /** Each node takes the lowest clutter in its square, so that a clearing is never treated as blocked. */
  async indicesOn(lattice: Lattice, zones: Uint8Array, signal?: AbortSignal): Promise<Uint8Array> {
    const { west, south, lonStep, latStep, columns, rows } = lattice;
    const grids = this.layers.flatMap((layer) => layer.tilesIn(latticeBounds(lattice)));
    const [across, up] = [lonStep, latStep].map((stepDeg, axis) =>
      Math.min(MOST_READINGS, Math.max(1, ...grids.map(({ grid }) => Math.ceil(stepDeg / grid.cellDeg[axis] - 0.01)))),
    );
    const fine: Lattice = {
      west: west - (lonStep * (across - 1)) / (2 * across),
      south: south - (latStep * (up - 1)) / (2 * up),
      lonStep: lonStep / across,
      latStep: latStep / up,
      columns: columns * across,
      rows: rows * up,
    };
    const classes = await sampleLayers(this.layers, fine, { nearest: true, used: this.used, signal });
    const indices = zones.map((zone, node) => {
      if (zone === SEA) return 0;
      const first = Math.floor(node / columns) * up * fine.columns + (node % columns) * across;
      let lowest = Infinity;
      for (let row = 0, last = NaN; row < up; row++) {
        for (let at = first + row * fine.columns, end = at + across; at < end; at++)
          if (classes[at] !== last) lowest = Math.min(lowest, this.indexOf((last = classes[at])));
      }
      return lowest;
    });
    giveBack(classes);
    return indices;
  }

  private indexOf(coverClass: number): number {
    const index = this.indexOfClass.get(coverClass);
    if (Number.isNaN(coverClass)) this.uncovered = true;
    else if (index === undefined && this.unknownClasses.size < 12) this.unknownClasses.add(coverClass);
    return index ?? 0;
  }

  caveats(surfaceModel: boolean): Caveat[] {
    const unknown = [...this.unknownClasses].sort((a, b) => a - b).join(", ");
    return [
      surfaceModel &&
        caveat(
          "land-cover-twice",
          "may-understate",
          "The terrain is a surface model, with trees and roofs in it, so land cover counts them twice.",
          "terrain.landCover",
        ),
      unknown !== "" &&
        caveat(
          "land-cover-classes",
          "may-overstate",
          `Land cover has classes with no clutter height (${unknown}); they were given 0 m.`,
          "terrain.landCover.heightsM",
        ),
      this.uncovered &&
        caveat(
          "land-cover-missing",
          "may-overstate",
          "Some land in or beside the study has no land cover; it was given no clutter.",
          "terrain.landCover",
        ),
    ].filter((one) => one !== false);
  }
}
