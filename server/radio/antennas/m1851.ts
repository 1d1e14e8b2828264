import { RADIANS_PER_DEGREE } from "../../../terrain/geodesy.js";
import type { M1851Antenna, Taper } from "./antenna.js";
import type { TwoPlanePattern } from "./pattern.js";

// By n: the beamwidth factor K, the mask −A ln(B t/t3), the u of each break, the average mask's offset C, the floor.
const TAPERS = [
  { factorDeg: 50.8, a: 8.584, b: 2.876, peakBreak: 0.5917, averageBreak: 0.7903, averageDb: -3.72, floorDb: -30 },
  { factorDeg: 68.8, a: 17.51, b: 2.33, peakBreak: 1.1723, averageBreak: 1.3141, averageDb: -4.32, floorDb: -50 },
  { factorDeg: 83.2, a: 26.882, b: 1.962, peakBreak: 1.7092, averageBreak: 1.838, averageDb: -4.6, floorDb: -60 },
  { factorDeg: 95, a: 35.84, b: 1.756, peakBreak: 2.267, averageBreak: 2.3631, averageDb: -4.2, floorDb: -70 },
  { factorDeg: 106, a: 45.88, b: 1.56, peakBreak: 2.7925, averageBreak: 2.8403, averageDb: -2.61, floorDb: -80 },
] as const;

/** One plane of the pattern: the highest level, in dB from the peak, from an angle outward through `reachDeg`. */
type Cut = (angleDeg: number, reachDeg: number) => number;

export function defaultFloorDb(n: Taper): number {
  return TAPERS[n].floorDb;
}

/** The taper that M.1851 pairs with a first side lobe this far under the peak. */
export function taperForSideLobe(underPeakDb: number): Taper {
  return [20, 30, 39, 45].filter((limitDb) => underPeakDb >= limitDb).length as Taper;
}

function sinc(u: number): number {
  return u === 0 ? 1 : Math.sin(Math.PI * u) / (Math.PI * u);
}

function pair(u: number, shift: number): number {
  return sinc(u - shift) + sinc(u + shift);
}

/** The far field as sums of sincs, which unlike the closed forms never meet 0/0. */
function field(n: Taper, u: number): number {
  switch (n) {
    case 0:
      return sinc(u);
    case 1:
      return (Math.PI / 4) * pair(u, 0.5);
    case 2:
      return sinc(u) + pair(u, 1) / 2;
    case 3:
      return ((3 * Math.PI) / 32) * (3 * pair(u, 0.5) + pair(u, 1.5));
    case 4:
      return sinc(u) + (2 / 3) * pair(u, 1) + pair(u, 2) / 6;
  }
}

function fieldDb(n: Taper, u: number): number {
  return 20 * Math.log10(Math.abs(field(n, u)));
}

/** The u of the top of the side lobe that starts at this null. */
function lobeTop(n: Taper, nullU: number): number {
  let low = nullU;
  let high = nullU + 1;
  while (high - low > 1e-4) {
    const third = (high - low) / 3;
    if (Math.abs(field(n, low + third)) < Math.abs(field(n, high - third))) low += third;
    else high -= third;
  }
  return low;
}

function theoreticalCut(n: Taper, beamwidthDeg: number): Cut {
  const scale = TAPERS[n].factorDeg / beamwidthDeg;
  const firstNull = 1 + n / 2;
  const tops: number[] = [];
  const top = (lobe: number): number => (tops[lobe] ??= lobeTop(n, firstNull + lobe));
  return (angleDeg, reachDeg) => {
    // The formula would repeat the main beam behind the aperture.
    if (angleDeg > 90) return -Infinity;
    const near = scale * Math.sin(angleDeg * RADIANS_PER_DEGREE);
    if (reachDeg === 0) return fieldDb(n, near);
    const far = scale * Math.sin(Math.min(90, angleDeg + reachDeg) * RADIANS_PER_DEGREE);
    const lobe = Math.max(0, Math.floor(near - firstNull));
    const nextTop = top(lobe) >= near ? top(lobe) : top(lobe + 1);
    return Math.max(fieldDb(n, near), fieldDb(n, Math.min(far, nextTop)));
  };
}

function maskCut(n: Taper, beamwidthDeg: number, mask: "peak" | "average"): Cut {
  const { factorDeg, a, b, peakBreak, averageBreak, averageDb } = TAPERS[n];
  const scale = factorDeg / beamwidthDeg;
  const breakDeg = Math.asin(Math.min(1, (mask === "peak" ? peakBreak : averageBreak) / scale)) / RADIANS_PER_DEGREE;
  const offsetDb = (mask === "peak" ? 0 : averageDb) - a * Math.log(b / beamwidthDeg);
  const pastBreakDb = offsetDb - a * Math.log(breakDeg);
  return (angleDeg, reachDeg) => {
    if (angleDeg === 0) return 0;
    if (angleDeg > breakDeg) return offsetDb - a * Math.log(angleDeg);
    const mainLobeDb = fieldDb(n, scale * Math.sin(angleDeg * RADIANS_PER_DEGREE));
    // Some masks step up at the break.
    return angleDeg + reachDeg > breakDeg ? Math.max(mainLobeDb, pastBreakDb) : mainLobeDb;
  };
}

/** The code is for coverage that extends upward. Downward coverage (`endDeg` < 0) is its mirror image. */
function cosecantSquaredDb(upDeg: number, tiltDeg: number, beamwidthDeg: number, endDeg: number): number {
  if (endDeg < 0) return cosecantSquaredDb(-upDeg, -tiltDeg, beamwidthDeg, -endDeg);
  if (upDeg < -beamwidthDeg / 0.88) return -Infinity;
  const halfDeg = beamwidthDeg / 2;
  const u = (TAPERS[0].factorDeg / beamwidthDeg) * Math.sin(Math.min(upDeg, halfDeg) * RADIANS_PER_DEGREE);
  if (upDeg <= halfDeg) return fieldDb(0, u);
  // The 1e-9 keeps `endDeg` itself inside the coverage, despite rounding in the rotation to the beam's frame.
  if (tiltDeg + upDeg > endDeg + 1e-9 || tiltDeg + halfDeg <= 0) return -Infinity;
  const ratio = Math.sin((tiltDeg + halfDeg) * RADIANS_PER_DEGREE) / Math.sin((tiltDeg + upDeg) * RADIANS_PER_DEGREE);
  return fieldDb(0, u) + 20 * Math.log10(ratio);
}

/** M.1851-2's rectangular aperture: the two cuts are summed, and the floor applies to the sum. */
export function m1851Pattern(antenna: M1851Antenna): TwoPlanePattern {
  const { gainDbi, azimuthBeamwidthDeg, elevationBeamwidthDeg, n, mask, floorDb, cosecantSquaredEndDeg } = antenna;
  const cut = (beamwidthDeg: number): Cut =>
    mask === "theoretical" ? theoreticalCut(n, beamwidthDeg) : maskCut(n, beamwidthDeg, mask);
  const across = cut(azimuthBeamwidthDeg);
  const up = cut(elevationBeamwidthDeg);
  // The angle, in beamwidths, where the peak mask is 2 dB under the floor. No theoretical lobe is 2 dB over the mask.
  const floorBeamwidths = Math.max(2, Math.exp((2 - floorDb) / TAPERS[n].a) / TAPERS[n].b);
  const floorBeyondDeg = floorBeamwidths * Math.hypot(azimuthBeamwidthDeg, elevationBeamwidthDeg);
  const smooth = cosecantSquaredEndDeg === undefined && mask !== "theoretical";
  return {
    shape: "two-plane",
    peakDbi: gainDbi,
    azimuthBeamwidthDeg,
    elevationBeamwidthDeg,
    smooth,
    floorDbi: gainDbi + floorDb,
    floorBeyondDeg: smooth ? floorBeyondDeg : 180,
    gainDbi: (acrossDeg, upDeg, tiltDeg, acrossReachDeg, upReachDeg) => {
      const upDb =
        cosecantSquaredEndDeg === undefined
          ? up(Math.abs(upDeg), upReachDeg)
          : cosecantSquaredDb(upDeg, tiltDeg, elevationBeamwidthDeg, cosecantSquaredEndDeg);
      return gainDbi + Math.max(floorDb, across(acrossDeg, acrossReachDeg) + upDb);
    },
  };
}
