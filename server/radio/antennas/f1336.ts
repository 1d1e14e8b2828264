import { RADIANS_PER_DEGREE } from "../../../terrain/geodesy.js";
import type { OmniAntenna, SectorAntenna } from "./antenna.js";
import type { RingPattern, TwoPlanePattern } from "./pattern.js";

/** F.1336-5's omnidirectional pattern, with k = 0. */
export function omniPattern({ gainDbi, mask }: OmniAntenna): RingPattern {
  const beamwidthDeg = 107.6 * 10 ** (-gainDbi / 10);
  return {
    shape: "ring",
    peakDbi: gainDbi,
    gainDbi: (offBeamElevationDeg) => {
      const x = Math.abs(offBeamElevationDeg) / beamwidthDeg;
      if (x < 1) return gainDbi - 12 * x * x;
      if (mask === "peak") return gainDbi - 12 - 15 * Math.log10(x);
      return x < 1.118 ? gainDbi - 15 : gainDbi - 15 - 15 * Math.log10(x);
    },
  };
}

/**
 * Where an elevation lies in the pattern of an omni that is tilted electrically, up being positive. The pattern is
 * stretched on one side of the beam and squeezed on the other, so that zenith and nadir stay put. F.1336-5 eq. (1e).
 */
export function offConeDeg(elevationDeg: number, tiltDeg: number): number {
  const offDeg = elevationDeg - tiltDeg;
  return offDeg === 0 ? 0 : (90 * offDeg) / (offDeg > 0 ? 90 - tiltDeg : 90 + tiltDeg);
}

/** The width of an elliptical beam in a plane at this angle to the horizontal. */
function widthDeg(angleRad: number, horizontalDeg: number, verticalDeg: number): number {
  return 1 / Math.sqrt((Math.cos(angleRad) / horizontalDeg) ** 2 + (Math.sin(angleRad) / verticalDeg) ** 2);
}

/** F.1336-5's sectoral pattern for 6–70 GHz. */
export function sectorPattern(antenna: SectorAntenna): TwoPlanePattern {
  const { gainDbi, azimuthBeamwidthDeg, elevationBeamwidthDeg, mask } = antenna;
  const mainLobeEnd = mask === "peak" ? 1 : 1.152;
  const sideLobeDbi = gainDbi - (mask === "peak" ? 12 : 15);
  const narrowingFromDeg = mainLobeEnd * azimuthBeamwidthDeg;
  const widthBehindDeg = (acrossDeg: number, up: number): number => {
    const turn = ((Math.PI / 2) * Math.max(0, acrossDeg - narrowingFromDeg)) / (180 - narrowingFromDeg);
    return widthDeg(up, widthDeg(turn, azimuthBeamwidthDeg, elevationBeamwidthDeg), elevationBeamwidthDeg);
  };
  return {
    shape: "two-plane",
    peakDbi: gainDbi,
    azimuthBeamwidthDeg,
    elevationBeamwidthDeg,
    smooth: true,
    floorDbi: -Infinity,
    floorBeyondDeg: 180,
    gainDbi: (acrossDeg, upDeg) => {
      const across = acrossDeg * RADIANS_PER_DEGREE;
      const up = upDeg * RADIANS_PER_DEGREE;
      const offAxisDeg = Math.acos(Math.cos(across) * Math.cos(up)) / RADIANS_PER_DEGREE;
      const x =
        offAxisDeg /
        (acrossDeg <= 90
          ? widthDeg(Math.atan2(Math.tan(up), Math.sin(across)), azimuthBeamwidthDeg, elevationBeamwidthDeg)
          : widthBehindDeg(acrossDeg, up));
      return x < mainLobeEnd ? gainDbi - 12 * x * x : sideLobeDbi - 15 * Math.log10(x);
    },
  };
}
