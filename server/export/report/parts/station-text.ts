import type { Antenna } from "../../../radio/antennas/antenna.js";
import { altitudeSpanM, type Facing, type Pointing, type Radar, type Transmitter } from "../../../radio/stations.js";
import { counted } from "../../../study/figures.js";
import { exact, positionText } from "../figures.js";

export function patternText(antenna: Antenna): string {
  switch (antenna.pattern) {
    case "isotropic":
      return "the same gain every way";
    case "m1851": {
      const end = antenna.cosecantSquaredEndDeg;
      const cover = end === undefined ? "" : `, cosecant² to ${exact(end)}°`;
      return `M.1851, n = ${antenna.n}, ${antenna.mask} mask, floor ${exact(antenna.floorDb)} dB${cover}`;
    }
    case "f1336-omni":
      return `F.1336 omnidirectional, ${antenna.mask} mask`;
    case "f1336-sector":
      return `F.1336 sector, ${antenna.mask} mask`;
    case "m2101": {
      const { rows, columns, subArrayRows, maxSteerDeg, minBeamElevationDeg, maxBeamElevationDeg } = antenna;
      const radiators = subArrayRows === 1 ? "elements" : `sub-arrays of ${subArrayRows}`;
      const limits = `±${exact(maxSteerDeg)}°, and from ${exact(minBeamElevationDeg)}° to ${exact(maxBeamElevationDeg)}°`;
      return `M.2101 array of ${rows} × ${columns} ${radiators}, steered ${limits} in elevation`;
    }
    case "file":
      return `from a file${antenna.name === undefined ? "" : `: ${antenna.name}`}`;
    default: {
      const size = antenna.diameterM === undefined ? "" : ` of ${exact(antenna.diameterM)} m`;
      return `${antenna.pattern[0].toUpperCase()}.${antenna.pattern.slice(1)} dish${size}`;
    }
  }
}

export function beamText(antenna: Antenna): string | undefined {
  if (!("azimuthBeamwidthDeg" in antenna) || antenna.pattern === "m2101") return undefined;
  return `${exact(antenna.azimuthBeamwidthDeg)}° × ${exact(antenna.elevationBeamwidthDeg)}°`;
}

export function pointingText(pointing: Pointing): string {
  if (pointing.mode === "worst") return "the worst that its scan allows";
  if (pointing.mode === "scan") return `the gain exceeded for ${exact(pointing.percent)} % of the scan`;
  return `fixed at azimuth ${exact(pointing.azimuthDeg)}°, elevation ${exact(pointing.elevationDeg)}°`;
}

const FACINGS: Record<Facing, string> = {
  ahead: "ahead, from the route’s first point to its last",
  astern: "astern",
  "both-ways": "both ways along the route",
  any: "any way",
};

/** Undefined where the facing has no effect: without a route, or with a heading or a fixed beam. */
export function facingText({ route, facing = "ahead", headingDeg, pointing }: Radar): string | undefined {
  return route === undefined || headingDeg !== undefined || pointing.mode === "fixed" ? undefined : FACINGS[facing];
}

export function ifText(radar: Pick<Radar, "ifBandwidthMhz" | "wideIfMode" | "wideIfBandwidthMhz">): string {
  const { ifBandwidthMhz, wideIfMode, wideIfBandwidthMhz } = radar;
  if (!wideIfMode) return `${exact(ifBandwidthMhz)} MHz`;
  return `${exact(ifBandwidthMhz)} or ${exact(wideIfBandwidthMhz!)} MHz, whichever suffers more`;
}

export function radarHeightText(radar: Radar): string {
  const spanM = altitudeSpanM(radar);
  if (spanM === undefined) return `${exact(radar.heightM!, 1)} m above the surface`;
  return `${[...new Set(spanM)].map((metres) => exact(metres, 1)).join(" to ")} m above sea level`;
}

export function whereaboutsText({ position, route, operatingArea }: Radar): string {
  if (position !== undefined) return positionText(position);
  const points = route?.coordinates ?? operatingArea!.coordinates[0].slice(0, -1);
  const start = positionText([points[0][0], points[0][1]]);
  return route === undefined
    ? `an area with ${counted(points.length, "corner")}, one at ${start}`
    : `a route of ${counted(points.length, "point")} from ${start}`;
}

export const systemText = ({ system }: Radar): string => (system === undefined ? "Custom radar" : `System ${system}`);

export function transmitterHeightText({ heightM, altitudeM }: Transmitter): string {
  return heightM === undefined
    ? `${exact(altitudeM!, 1)} m above sea level`
    : `${exact(heightM, 1)} m above the surface`;
}

export function powerText(powerDbm: number): string {
  const [perWatt, unit] = powerDbm >= 60 ? [1e-3, "kW"] : powerDbm >= 30 ? [1, "W"] : [1e3, "mW"];
  const figure = Number((perWatt * 10 ** (powerDbm / 10 - 3)).toPrecision(3));
  return `${exact(powerDbm, 2)} dBm${powerDbm < -30 ? "" : ` (${exact(figure)} ${unit})`}`;
}

export function aimText({ antenna, azimuthDeg, offAxisDeg, elevationDeg }: Transmitter): string | undefined {
  if (antenna.pattern === "isotropic") return undefined;
  if (antenna.pattern === "m2101")
    return `steered from a panel that faces ${azimuthDeg === undefined ? "any way" : `${exact(azimuthDeg, 2)}°`}, at elevation ${exact(elevationDeg ?? 0, 2)}°`;
  if (offAxisDeg)
    return `at least ${exact(offAxisDeg, 2)}° from the radar in azimuth${elevationDeg === undefined ? "" : `, elevation ${exact(elevationDeg, 2)}°`}`;
  if (azimuthDeg === undefined && elevationDeg === undefined) return "straight at the radar";
  const angle = (degrees?: number): string => (degrees === undefined ? "toward the radar" : `${exact(degrees, 2)}°`);
  return `azimuth ${angle(azimuthDeg)}, elevation ${angle(elevationDeg)}`;
}

export function pulseText({ pulseWidthUs, pulseRatePps, chirpBandwidthMhz }: Transmitter): string | undefined {
  if (pulseWidthUs === undefined || pulseRatePps === undefined) return undefined;
  const chirp = chirpBandwidthMhz ? `, chirp ${exact(chirpBandwidthMhz)} MHz` : "";
  return `${exact(pulseWidthUs)} µs at ${exact(pulseRatePps)} a second, duty cycle ${exact((pulseWidthUs * pulseRatePps) / 1e4, 4)} %${chirp}`;
}

export function transmitterText(transmitter: Transmitter): string {
  const { powerDbm, frequencyGhz, bandwidthMhz, antenna } = transmitter;
  const power = `${powerText(powerDbm)}${pulseText(transmitter) === undefined ? "" : " peak"}`;
  const aim = aimText(transmitter);
  return `${power} at ${exact(frequencyGhz)} GHz, ${exact(bandwidthMhz)} MHz wide, with a ${exact(antenna.gainDbi, 2)} dBi antenna ${transmitterHeightText(transmitter)}${aim === undefined ? "" : ` (beam: ${aim})`}`;
}
