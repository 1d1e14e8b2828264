import { RADIANS_PER_DEGREE } from "../../../terrain/geodesy.js";

const THINNING_LEVELS = 6;

/** The pattern of thinned rays repeats after this many. */
export const RAYS_PER_GROUP: number = 1 << THINNING_LEVELS;

/**
 * The rays around one position. Every ray reads every point of its profile, but loss is worked out about once a cell:
 * at one point in each `stride`, and nearer the radar on only every second, fourth, … ray.
 */
export interface Fan {
  rays: number;
  stepKm: number;
  /** On each ray, from the radar to the rim. */
  points: number;
  stride: number;
}

export function fanOf(radiusKm: number, cellM: number, longestStepM: number): Fan {
  const steps = Math.max(3, Math.ceil((1000 * radiusKm) / Math.min(cellM, longestStepM) - 1e-9));
  const stepKm = radiusKm / steps;
  return {
    rays: RAYS_PER_GROUP * Math.ceil((2000 * Math.PI * radiusKm) / cellM / RAYS_PER_GROUP),
    stepKm,
    points: steps + 1,
    stride: Math.max(1, Math.floor(cellM / (1000 * stepKm) + 1e-9)),
  };
}

/** Sample 0 is the radar's own place; sample n stands for the points after (n − 1)·stride, up to n·stride. */
export function sampleCount({ stride }: Fan, points: number): number {
  return points === 0 ? 0 : 1 + Math.ceil((points - 1) / stride);
}

/** The first sample that a ray evaluates. Nearer in, its neighbours are less than a cell apart without it. */
export function firstSample(fan: Fan, ray: number): number {
  if (ray % RAYS_PER_GROUP === 0) return 0;
  return Math.floor((sampleCount(fan, fan.points) - 1) / (2 * (ray & -ray))) + 1;
}

/** For each sample, half the angle between the rays that evaluate it, and what a radar `slackKm` aside would add. */
export function azimuthSpreadsDeg(fan: Fan, slackKm: number): Float64Array {
  const spreadsDeg = new Float64Array(sampleCount(fan, fan.points));
  for (let apart = RAYS_PER_GROUP; apart >= 1; apart /= 2) {
    spreadsDeg.fill((180 * apart) / fan.rays, firstSample(fan, apart));
  }
  if (slackKm === 0) return spreadsDeg;
  return spreadsDeg.map((spreadDeg, sample) => {
    const sine = slackKm / (sample * fan.stride * fan.stepKm);
    // Rounded up to a few values, so that a gain serves many samples.
    return sine >= 1
      ? 180
      : Math.min(180, 2 ** (Math.ceil(4 * Math.log2(spreadDeg + Math.asin(sine) / RADIANS_PER_DEGREE)) / 4));
  });
}
