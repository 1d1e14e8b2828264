import type { CellBox } from "../formats/raster.js";
import { rangeOf } from "../heights.js";
import type { Lattice } from "./lattice.js";
import { borrow } from "./scratch.js";

/** A rectangle of a lattice's nodes, and where its corners fall in a raster: SW, SE, NW, NE. */
export interface Patch {
  column: number;
  row: number;
  columns: number;
  rows: number;
  corners: [column: number, row: number][];
}

// Georeferencing is rounded, so a node this near to a cell's centre is on it.
const SNAP_CELLS = 1e-4;
const FULL_WEIGHT = 0.999;

const isWhole = (value: number): boolean => Math.abs(value - Math.round(value)) < SNAP_CELLS;

/**
 * A lattice being filled from one raster after another. A node takes its value from the first raster that has all four
 * cells around it. If none has, as along a seam, the four cells are combined from neighbouring rasters.
 */
export class Canvas {
  readonly lattice: Lattice;
  readonly values: Float32Array;
  unsettled: number;
  private readonly partial = new Map<number, { sum: number; weight: number; covered: boolean }>();

  constructor(lattice: Lattice) {
    this.lattice = lattice;
    this.unsettled = lattice.columns * lattice.rows;
    this.values = borrow(this.unsettled).fill(NaN);
  }

  needs({ column, row, columns, rows }: Omit<Patch, "corners">): boolean {
    if (this.unsettled === 0) return false;
    for (let j = row; j < row + rows; j++)
      for (let i = j * this.lattice.columns + column, end = i + columns; i < end; i++)
        if (Number.isNaN(this.values[i])) return true;
    return false;
  }

  /** `cells` holds `box`, which reaches a cell beyond the patch on every side. */
  draw(patch: Patch, box: CellBox, cells: Float32Array, nearest: boolean): void {
    const [southWest, southEast, northWest, northEast] = patch.corners;
    const aligned =
      patch.corners.flat().every(isWhole) &&
      Math.round(southEast[0] - southWest[0]) === patch.columns - 1 &&
      Math.round(northEast[0] - northWest[0]) === patch.columns - 1 &&
      Math.round(Math.abs(northWest[1] - southWest[1])) === patch.rows - 1 &&
      Math.abs(southEast[1] - southWest[1]) + Math.abs(northWest[0] - southWest[0]) < 0.5;
    // Most chunks lie within one raster, on its own cells.
    const isPlainCopy = aligned && this.unsettled === this.values.length;
    const gaps = Math.max(1, patch.columns - 1);
    for (let j = 0; j < patch.rows; j++) {
      const up = j / Math.max(1, patch.rows - 1);
      const x = southWest[0] + up * (northWest[0] - southWest[0]) - box.left;
      const y = southWest[1] + up * (northWest[1] - southWest[1]) - box.top;
      const node = (patch.row + j) * this.lattice.columns + patch.column;
      if (aligned) {
        const cell = Math.round(y) * box.width + Math.round(x);
        if (isPlainCopy) this.values.set(cells.subarray(cell, cell + patch.columns), node);
        else this.copyRow(node, patch.columns, cells, cell);
        continue;
      }
      const xStep = (southEast[0] + up * (northEast[0] - southEast[0]) - box.left - x) / gaps;
      const yStep = (southEast[1] + up * (northEast[1] - southEast[1]) - box.top - y) / gaps;
      for (let i = 0; i < patch.columns; i++) {
        if (nearest)
          this.copyRow(node + i, 1, cells, Math.round(y + i * yStep) * box.width + Math.round(x + i * xStep));
        else if (Number.isNaN(this.values[node + i]))
          this.interpolate(node + i, cells, box.width, x + i * xStep, y + i * yStep);
      }
    }
    if (isPlainCopy) this.unsettled = rangeOf(this.values).gaps;
  }

  private copyRow(node: number, count: number, cells: Float32Array, cell: number): void {
    const { values } = this;
    let settled = 0;
    for (let i = 0; i < count; i++) {
      const value = cells[cell + i];
      if (Number.isNaN(value) || !Number.isNaN(values[node + i])) continue;
      values[node + i] = value;
      settled++;
    }
    this.unsettled -= settled;
  }

  private interpolate(node: number, cells: Float32Array, width: number, x: number, y: number): void {
    const column = Math.floor(x + SNAP_CELLS);
    const row = Math.floor(y + SNAP_CELLS);
    const across = x - column < SNAP_CELLS ? 0 : x - column;
    const down = y - row < SNAP_CELLS ? 0 : y - row;
    const at = row * width + column;
    const upper = cells[at] + across * (cells[at + 1] - cells[at]);
    const lower = cells[at + width] + across * (cells[at + width + 1] - cells[at + width]);
    let value = upper + down * (lower - upper);
    if (Number.isNaN(value)) {
      const allGaps =
        Number.isNaN(cells[at]) &&
        Number.isNaN(cells[at + 1]) &&
        Number.isNaN(cells[at + width]) &&
        Number.isNaN(cells[at + width + 1]);
      if (allGaps) return;
      value = this.gather(node, cells, at, width, across, down);
      if (Number.isNaN(value)) return;
    }
    this.values[node] = value;
    this.unsettled--;
  }

  /** Adds whichever of the four cells have values. Gives the node's value once its weights are complete. */
  private gather(node: number, cells: Float32Array, at: number, width: number, across: number, down: number): number {
    let sum = 0;
    let weight = 0;
    for (let corner = 0; corner < 4; corner++) {
      const value = cells[at + (corner & 1) + (corner >> 1) * width];
      if (Number.isNaN(value)) continue;
      const share = (corner & 1 ? across : 1 - across) * (corner >> 1 ? down : 1 - down);
      sum += share * value;
      weight += share;
    }
    if (weight >= FULL_WEIGHT) return sum / weight;
    if (weight === 0) return NaN;
    const covered = !Number.isNaN(cells[at + Math.round(across) + Math.round(down) * width]);
    const earlier = this.partial.get(node) ?? { sum: 0, weight: 0, covered: false };
    const total = { sum: earlier.sum + sum, weight: earlier.weight + weight, covered: earlier.covered || covered };
    this.partial.set(node, total);
    return total.weight >= FULL_WEIGHT && total.covered ? total.sum / total.weight : NaN;
  }

  /** Returns the values. A node with fewer than four cells uses those it has, if it lies within one of them. */
  finish(): Float32Array {
    for (const [node, { sum, weight, covered }] of this.partial)
      if (covered && Number.isNaN(this.values[node])) this.values[node] = sum / weight;
    return this.values;
  }
}
