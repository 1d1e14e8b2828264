import type { M1851Antenna } from "../radio/antennas/antenna.js";
import { taperForSideLobe } from "../radio/antennas/m1851.js";
import { nominalFrequencyGhz } from "../radio/pointing/radar-gain.js";
import { DEFAULT_SELECTIVITY } from "../radio/receivers/rejection.js";
import type { Pointing, Radar, ScanLimits } from "../radio/stations.js";
import { type SystemValues, TABLE_1 } from "../radio/table-1/systems.js";
import { type Report, within } from "./fault.js";
import type { RadarInput } from "./radar-schema.js";
import { checkCosecantSquared, resolveAntenna } from "./resolve-antenna.js";
import { checkPlatform, resolvePlace } from "./resolve-place.js";

// By default a custom radar may tune anywhere in the band and point any way.
const WHOLE_BAND_GHZ = [15.4, 17.3] as const;
const ANY_WAY: ScanLimits = { sectorDeg: 360, minElevationDeg: -90, maxElevationDeg: 90 };

/** A radar with Table 1's values and the other defaults filled in. */
export function resolveRadar(given: RadarInput, name: string, report: Report): Radar {
  const table = given.system === undefined ? undefined : structuredClone(TABLE_1[given.system]);
  const needed = (key: "ifBandwidthMhz" | "noiseFigureDb"): number => {
    const value = given[key] ?? table?.[key];
    if (value === undefined) report(key, 'is missing; give it, or a "system" from 1 to 6 to take it from Table 1');
    return value ?? NaN;
  };
  const receiver = { ifBandwidthMhz: needed("ifBandwidthMhz"), noiseFigureDb: needed("noiseFigureDb") };
  const tuningRangeGhz = resolveTuning(given, table, report);
  const frequencyGhz = nominalFrequencyGhz({ ...given, tuningRangeGhz });
  const antenna = resolveAntenna(
    given.antenna ?? {},
    inheritedAntenna(given, table),
    frequencyGhz,
    within(report, "antenna"),
  );
  if (antenna.pattern === "m2101") report("antenna.pattern", '"m2101" is for a transmitter; for a radar use "m1851"');
  const scan = { ...ANY_WAY, ...table?.scan, ...given.scan };
  if (scan.minElevationDeg > scan.maxElevationDeg) {
    report(
      "scan",
      `minElevationDeg (${scan.minElevationDeg}) is above maxElevationDeg (${scan.maxElevationDeg}); give both, the lower as the minimum`,
    );
  }
  const pointing = resolvePointing(given.pointing ?? {}, scan, within(report, "pointing"));
  if (pointing.mode === "fixed") {
    if (antenna.pattern === "isotropic")
      report("pointing", 'an "isotropic" antenna cannot be pointed; remove the pointing');
    checkCosecantSquared(antenna, [pointing.elevationDeg], "pointing.elevationDeg", within(report, "antenna"));
  } else {
    checkCosecantSquared(
      antenna,
      [scan.minElevationDeg, scan.maxElevationDeg],
      "the elevations in scan",
      within(report, "antenna"),
    );
  }

  // A Table 1 height holds only where the study gives no other.
  if ((given.altitudeM ?? given.altitudeRangeM) !== undefined) delete table?.heightM;
  // Giving `ifBandwidthMhz` selects one IF mode, so Table 1's second mode is dropped.
  if (given.ifBandwidthMhz !== undefined) delete table?.wideIfMode;
  const { route, operatingArea, ...plain } = given;
  const radar: Radar = {
    name,
    ...(given.system !== undefined && { system: given.system }),
    ...resolvePlace({ position: given.position, route, operatingArea }, report),
    ...table,
    ...plain,
    ...receiver,
    tuningRangeGhz,
    antenna,
    scan,
    pointing,
    selectivity: { ...DEFAULT_SELECTIVITY, ...given.selectivity },
    feederLossDb: given.feederLossDb ?? 0,
  };
  checkPlatform(radar, report);
  checkFacing(given, report);
  if (radar.wideIfMode && radar.wideIfBandwidthMhz === undefined)
    report("wideIfBandwidthMhz", "is missing; give the wide mode's IF bandwidth, or remove wideIfMode");
  return radar;
}

/** "any" is always accepted, because the web form starts with it and keeps it while other keys change. */
function checkFacing({ facing, route, headingDeg, pointing }: RadarInput, report: Report): void {
  if (facing === undefined || facing === "any") return;
  if (route === undefined)
    report("facing", "means nothing without a route; remove it, or give headingDeg in its place");
  else if (headingDeg !== undefined) report("facing", "give facing or headingDeg, not both");
  else if (pointing?.mode === "fixed")
    report("facing", "does not apply to a fixed beam, which does not turn with the route; remove it");
}

function resolveTuning(given: RadarInput, table: SystemValues | undefined, report: Report): [number, number] {
  const { frequencyGhz } = given;
  const [lowest, highest] =
    given.tuningRangeGhz ??
    table?.tuningRangeGhz ??
    (frequencyGhz === undefined ? WHOLE_BAND_GHZ : [frequencyGhz, frequencyGhz]);
  if (lowest > highest) {
    report("tuningRangeGhz", `runs backward; write [${highest}, ${lowest}]`);
  } else if (frequencyGhz !== undefined && (frequencyGhz < lowest || frequencyGhz > highest)) {
    report(
      "frequencyGhz",
      `${frequencyGhz} is outside the radar's tuning range of ${lowest} to ${highest} GHz; correct it, or give tuningRangeGhz too`,
    );
  }
  return [lowest, highest];
}

function inheritedAntenna(given: RadarInput, table: SystemValues | undefined): Partial<M1851Antenna> {
  const hasBeam = (given.antenna?.azimuthBeamwidthDeg ?? given.antenna?.elevationBeamwidthDeg) !== undefined;
  const inherited: Partial<M1851Antenna> = table?.antenna ?? (hasBeam ? { pattern: "m1851" } : {});
  const gainDbi = given.antenna?.gainDbi ?? inherited.gainDbi;
  if (given.firstSideLobe === undefined || gainDbi === undefined) return inherited;
  return { ...inherited, n: taperForSideLobe(gainDbi - given.firstSideLobe.gainDbi) };
}

function resolvePointing(given: NonNullable<RadarInput["pointing"]>, scan: ScanLimits, report: Report): Pointing {
  const { mode = "worst" } = given;
  for (const [key, user] of [
    ["azimuthDeg", "fixed"],
    ["elevationDeg", "fixed"],
    ["percent", "scan"],
  ] as const) {
    if (given[key] !== undefined && mode !== user) {
      report(key, `means nothing in the mode "${mode}"; remove it, or set mode to "${user}"`);
    }
  }
  if (mode === "worst") return { mode };
  if (mode === "scan") {
    if (given.percent === undefined)
      report("percent", "is missing; give the share of the scan for which the gain is exceeded");
    return { mode, percent: given.percent ?? NaN };
  }
  if (given.azimuthDeg === undefined)
    report("azimuthDeg", "is missing; a fixed beam needs its direction, clockwise from true north");
  const nearestLevelDeg = Math.min(scan.maxElevationDeg, Math.max(scan.minElevationDeg, 0));
  return { mode: "fixed", azimuthDeg: given.azimuthDeg ?? NaN, elevationDeg: given.elevationDeg ?? nearestLevelDeg };
}
