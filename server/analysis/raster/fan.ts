import { workArray } from "../../../terrain/workspace.js";

const THINNING_LEVELS = 6;

/** The pattern of thinned rays repeats after this many. */
export const RAYS_PER_GROUP: number = 1 << THINNING_LEVELS;

/**
 * The rays around one position. Every ray reads every point of its profile, but the loss is computed about once a cell.
 * Each such value is a sample: one for every `stride` points, and near the radar on only every second, fourth, … ray.
 */
export interface Fan {
  rays: number;
  stepKm: number;
  /** On each ray, from the radar to the rim. */
  points: number;
  stride: number;
  /** More than 1 where the cells are smaller than the ground's own step. */
  pointsPerGroundStep: number;
}

/** The step is the ground's own, whatever the radius. Cells smaller than that divide it evenly; see ray-ground.ts. */
export function fanOf(radiusKm: number, cellM: number, groundStepM: number): Fan {
  const pointsPerGroundStep = Math.ceil(groundStepM / Math.min(cellM, (1000 * radiusKm) / 3) - 1e-9);
  const stepM = groundStepM / pointsPerGroundStep;
  return {
    rays: RAYS_PER_GROUP * Math.ceil((2000 * Math.PI * radiusKm) / cellM / RAYS_PER_GROUP),
    stepKm: stepM / 1000,
    points: Math.ceil((1000 * radiusKm) / stepM - 1e-9) + 1,
    stride: Math.floor(cellM / stepM + 1e-9),
    pointsPerGroundStep,
  };
}

/** Sample 0 is the radar's own place; sample n stands for the points after (n − 1)·stride, up to n·stride. */
export function sampleCount({ stride }: Fan, points: number): number {
  return points === 0 ? 0 : 1 + Math.ceil((points - 1) / stride);
}

/** The first sample that a ray evaluates. Nearer to the radar, other rays are already less than a cell apart. */
export function firstSample(fan: Fan, ray: number): number {
  if (ray % RAYS_PER_GROUP === 0) return 0;
  return Math.floor((sampleCount(fan, fan.points) - 1) / (2 * (ray & -ray))) + 1;
}

/** For each sample, half the angle between the rays that evaluate it. */
export function azimuthSpreadsDeg(fan: Fan): Float64Array {
  const spreadsDeg = new Float64Array(sampleCount(fan, fan.points));
  for (let apart = RAYS_PER_GROUP; apart >= 1; apart /= 2) {
    spreadsDeg.fill((180 * apart) / fan.rays, firstSample(fan, apart));
  }
  return spreadsDeg;
}

/** How far out the middle of each sample is, in half steps. It is a work array. */
export function sampleMiddles(fan: Fan): Int32Array {
  const middles = workArray(Int32Array, sampleCount(fan, fan.points));
  middles[0] = 0;
  for (let sample = 1; sample < middles.length; sample++)
    middles[sample] = (sample - 1) * fan.stride + 1 + Math.min(sample * fan.stride, fan.points - 1);
  return middles;
}

/** 0, `step`, twice that, … in a work array. */
export function counting(length: number, step: number = 1): Int32Array {
  const numbers = workArray(Int32Array, length);
  for (let i = 0; i < length; i++) numbers[i] = i * step;
  return numbers;
}

/** The time to read one point of a profile, as a share of the time to compute one sample. */
export const POINT_WORK: number = 0.1;

/** What a fan costs, in samples. Thinning near the radar leaves two thirds of the samples to compute. */
export function workOf({ rays, points, stride }: Fan): number {
  return rays * points * (POINT_WORK + 2 / (3 * stride));
}
