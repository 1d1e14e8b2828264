// P.452-18 along a ray, in AssemblyScript, compiled to WebAssembly. The geometry takes one path at a time in doubles;
// the losses then take four at a time. `../ray-sweep.ts` is the only caller.
import { BLOCK_PATHS, Column, get4 } from "./columns";
import { intAt } from "./geometry/ground";
import { Ray } from "./geometry/ray";
import { blendedDb, findElevations, findLengths, findLineOfSight, uncoupledScatterDb } from "./losses/blend";
import { findAnnualTimes, findAnomalousTimes } from "./losses/climate";
import { findDiffraction } from "./losses/diffraction";
import { times } from "./losses/lanes";
import { Setting, setting, SETTINGS } from "./settings";

const DEGREES_PER_MRAD: f64 = 0.18 / Math.PI;

let ray: Ray = changetype<Ray>(0);
let indices: usize = 0;
let morePercents: usize = 0;
let moreCount: i32 = 0;
let results: usize = 0;
let resultBytes: usize = 0;

export function settingsAt(): usize {
  return SETTINGS;
}

/** Once the settings are written, makes room for rays of up to `capacity` points, a multiple of 4, and for `more` further percentages of the time. */
export function prepare(capacity: i32, more: i32): void {
  heap.reset();
  ray = new Ray(capacity);
  indices = heap.alloc(4 * capacity);
  resultBytes = 4 * capacity;
  morePercents = heap.alloc(8 * more);
  moreCount = more;
  results = heap.alloc((6 + 2 * more) * resultBytes);
}

export function heightsAt(): usize {
  return ray.ground.heightsM;
}

export function clutterAt(): usize {
  return ray.cover.heightsM;
}

export function liftsAt(): usize {
  return ray.liftsM;
}

export function zonesAt(): usize {
  return ray.zones;
}

export function latitudesAt(): usize {
  return ray.latitudesDeg;
}

export function indicesAt(): usize {
  return indices;
}

export function morePercentsAt(): usize {
  return morePercents;
}

/** Six arrays of `capacity`, in the order of `SweptLosses`, and then two for each further percentage. */
export function resultsAt(): usize {
  return results;
}

/** Works out the paths to `count` of a ray's points, whose indices rise from 2 or more. */
export function sweep(points: i32, count: i32, rxHeightM: f64, hasClutter: bool, hasLifts: bool): void {
  if (!hasLifts) memory.fill(ray.liftsM, 0, 8 * points);
  ray.start(points, rxHeightM, hasClutter);
  for (let first = 0; first < count; first += BLOCK_PATHS) {
    const paths = min(BLOCK_PATHS, count - first);
    recordBlock(first, paths);
    findLosses(4 * paths, results + 4 * first);
  }
}

function recordBlock(first: i32, paths: i32): void {
  for (let k = 0; k < paths; k++) {
    const inSight = ray.record(intAt(indices, first + k), 4 * k);
    store<f32>(results + 4 * resultBytes + 4 * (first + k), inSight ? 1 : 0);
  }
}

/** One short loop for each step: the processor can overlap the iterations of a short loop, but not of a long one. */
function findLosses(end: usize, out: usize): void {
  for (let at: usize = 0; at < end; at += 16) findLengths(at);
  for (let at: usize = 0; at < end; at += 16) findElevations(at);
  findAnomalousTimes(end);
  for (let earth = 0; earth < 2; earth++) {
    for (let at: usize = 0; at < end; at += 16) findDiffraction(at, earth);
  }
  findLossesFor(setting(Setting.timePercent), end, out);
  for (let k = 0; k < moreCount; k++)
    findLossesFor(load<f64>(morePercents + 8 * k), end, out + (6 + 2 * k) * resultBytes);
  for (let at: usize = 0; at < end; at += 16) {
    v128.store(out + 2 * resultBytes + at, times(DEGREES_PER_MRAD, get4(Column.rxElevationMrad, at)));
    v128.store(out + 3 * resultBytes + at, times(DEGREES_PER_MRAD, get4(Column.txElevationMrad, at)));
    v128.store(out + 5 * resultBytes + at, get4(Column.riseM, at));
  }
}

/** The only steps that depend on the percentage of the time. */
function findLossesFor(timePercent: f64, end: usize, out: usize): void {
  findAnnualTimes(end, timePercent);
  for (let at: usize = 0; at < end; at += 16) findLineOfSight(at);
  for (let at: usize = 0; at < end; at += 16) v128.store(out + at, blendedDb(at));
  for (let at: usize = 0; at < end; at += 16) v128.store(out + resultBytes + at, uncoupledScatterDb(at));
}
