import type { Radar, Transmitter } from "../stations.js";

export type Emission = Pick<Transmitter, "bandwidthMhz" | "emissionMask">;
export type Receiver = Pick<Radar, "ifBandwidthMhz" | "selectivity">;

const NEPERS_PER_DB = Math.LN10 / 10;
/** Three-point Gauss–Legendre is good to 0.001 dB over a piece along which the integrand changes by this much. */
const PIECE_NEPERS = 2.5;
const GAUSS_OFFSET = Math.sqrt(0.15);

/**
 * SM.337's ∫ P(f) H(f + Δf) df, with P = 1 at the carrier. The spectrum is flat to the bandwidth's edge, follows the
 * mask in straight lines of decibels, and has no power beyond the mask's last point.
 */
export function passedMhz(
  { bandwidthMhz, emissionMask = [] }: Emission,
  receiver: Receiver,
  offsetMhz: number,
): number {
  const { slopeDbPerDecade, maxRejectionDb } = receiver.selectivity;
  const edgeMhz = receiver.ifBandwidthMhz / 2;
  const filter: Filter = {
    edgeMhz,
    floorMhz: edgeMhz * Math.exp((Math.LN10 * maxRejectionDb) / slopeDbPerDecade),
    order: slopeDbPerDecade / 10,
    floor: -maxRejectionDb * NEPERS_PER_DB,
  };
  let total = 0;
  let fromMhz = 0;
  let fromLevel = 0;
  for (let i = -1; i < emissionMask.length; i++) {
    const toMhz =
      i < 0 ? Math.min(bandwidthMhz / 2, emissionMask[0]?.offsetMhz ?? Infinity) : emissionMask[i].offsetMhz;
    const toLevel = i < 0 ? 0 : emissionMask[i].levelDb * NEPERS_PER_DB;
    if (toMhz > fromMhz) {
      const slope = (toLevel - fromLevel) / (toMhz - fromMhz);
      // This segment of the mask above the carrier can lie on both sides of the filter's centre; its mirror, on one.
      total +=
        onOneSide(filter, fromMhz - offsetMhz, toMhz - offsetMhz, fromLevel, slope) +
        onOneSide(filter, offsetMhz - toMhz, offsetMhz - fromMhz, toLevel, -slope) +
        onOneSide(filter, fromMhz + offsetMhz, toMhz + offsetMhz, fromLevel, slope);
    }
    fromMhz = toMhz;
    fromLevel = toLevel;
  }
  return total;
}

/** H is 1 out to `edgeMhz`, falls as the distance to the power `order`, and from `floorMhz` on is e^`floor`. */
interface Filter {
  edgeMhz: number;
  floorMhz: number;
  order: number;
  floor: number;
}

/** ∫ P·H dx from `fromMhz` to `toMhz`, only where x > 0 (the filter's centre). P = e^(level + slope (x − from)). */
function onOneSide(filter: Filter, fromMhz: number, toMhz: number, level: number, slope: number): number {
  const { edgeMhz, floorMhz, floor } = filter;
  let total = 0;
  let startMhz = Math.max(fromMhz, 0);
  for (let part = 0; part < 3 && startMhz < toMhz; part++) {
    const endMhz = Math.min(toMhz, part === 0 ? edgeMhz : part === 1 ? floorMhz : Infinity);
    if (endMhz <= startMhz) continue;
    const startLevel = level + slope * (startMhz - fromMhz);
    total +=
      part === 1
        ? onSkirt(filter, startMhz, endMhz, startLevel, slope)
        : exponentialArea(endMhz - startMhz, startLevel + (part === 0 ? 0 : floor), slope);
    startMhz = endMhz;
  }
  return total;
}

function exponentialArea(widthMhz: number, level: number, slope: number): number {
  return Math.exp(level) * (slope === 0 ? widthMhz : Math.expm1(slope * widthMhz) / slope);
}

function onSkirt({ edgeMhz, order }: Filter, fromMhz: number, toMhz: number, level: number, slope: number): number {
  // In u = ln(x / edge) a flat spectrum's integrand is an exponential.
  const fromU = Math.log(fromMhz / edgeMhz);
  const toU = Math.log(toMhz / edgeMhz);
  if (slope === 0) return edgeMhz * exponentialArea(toU - fromU, level + (1 - order) * fromU, 1 - order);
  const integrand = (u: number): number =>
    Math.exp(level + slope * (edgeMhz * Math.exp(u) - fromMhz) + (1 - order) * u);
  let total = 0;
  for (let u = fromU; u < toU;) {
    const step = Math.min(toU - u, 1, PIECE_NEPERS / (order - 1 + 2 * Math.abs(slope) * edgeMhz * Math.exp(u)));
    const middle = u + step / 2;
    total +=
      (step / 18) *
      (8 * integrand(middle) + 5 * (integrand(middle - GAUSS_OFFSET * step) + integrand(middle + GAUSS_OFFSET * step)));
    // On a near-vertical mask, `step` can be too small to change u.
    u += Math.max(step, 1e-12);
  }
  return edgeMhz * total;
}
