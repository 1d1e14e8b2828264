/** Bisection on the rising function `miss`. It stops within `tolerance` of 0, or after 60 steps. */
export function bisect(low: number, high: number, tolerance: number, miss: (trial: number) => number): number {
  let trial = NaN;
  for (let count = 0; count < 60; count++) {
    trial = (low + high) / 2;
    const missed = miss(trial);
    if (Math.abs(missed) <= tolerance) break;
    if (missed > 0) high = trial;
    else low = trial;
  }
  return trial;
}

/** Linear between the points of a table whose `xs` rise, and level beyond its ends. */
export function interpolate(xs: readonly number[], ys: readonly number[], x: number): number {
  let i = xs.length - 1;
  if (x >= xs[i]) return ys[i];
  if (x <= xs[0]) return ys[0];
  while (xs[i] > x) i--;
  return ys[i] + ((ys[i + 1] - ys[i]) * (x - xs[i])) / (xs[i + 1] - xs[i]);
}

/** Six-point Gauss-Legendre quadrature on 0 to 1. */
export const GAUSS_POINTS = Float64Array.of(
  0.0337652429,
  0.1693953068,
  0.380690407,
  0.619309593,
  0.8306046932,
  0.9662347571,
);
export const GAUSS_WEIGHTS = Float64Array.of(
  0.0856622462,
  0.1803807865,
  0.2339569673,
  0.2339569673,
  0.1803807865,
  0.0856622462,
);
