// What the page calls each key of a study. Reports name a field in the same words, so the table stands where both can
// import it.

const HEIGHT = { heightM: "Height", altitudeM: "Altitude" };

const ANTENNA = {
  antenna: "Antenna",
  "antenna.pattern": "Pattern",
  "antenna.gainDbi": "Gain",
  "antenna.diameterM": "Diameter",
  "antenna.azimuthBeamwidthDeg": "Azimuth beamwidth",
  "antenna.elevationBeamwidthDeg": "Elevation beamwidth",
  "antenna.n": "Taper",
  "antenna.mask": "Side lobes",
};

const RADAR = {
  ...HEIGHT,
  ...ANTENNA,
  system: "System of ITU-R M.1730-2",
  position: "Position",
  route: "Route",
  operatingArea: "Area",
  altitudeRangeM: "Altitudes",
  spacingKm: "Spacing of sampled positions",
  pointing: "Pointing",
  "pointing.azimuthDeg": "Beam azimuth",
  "pointing.elevationDeg": "Beam elevation",
  "pointing.percent": "Gain exceeded for",
  headingDeg: "Heading",
  facing: "Facing",
  ifBandwidthMhz: "IF width",
  noiseFigureDb: "Noise figure",
  tuningRangeGhz: "Tuning",
  frequencyGhz: "Tuned to",
  hopping: "Hopping",
  feederLossDb: "Feeder loss",
  selectivity: "IF skirt",
  "selectivity.maxRejectionDb": "Maximum rejection",
  overloadThresholdDbm: "Front-end overload",
  scan: "Scan limits",
  "scan.sectorDeg": "Sector",
  "scan.minElevationDeg": "Lowest tilt",
  "scan.maxElevationDeg": "Highest tilt",
  "firstSideLobe.gainDbi": "Side lobe",
};

const TRANSMITTER = {
  ...HEIGHT,
  ...ANTENNA,
  "antenna.leakageCorrelation": "Beam left in the leakage",
  system: "Start from a preset",
  powerDbm: "Power",
  frequencyGhz: "Frequency",
  bandwidthMhz: "Bandwidth",
  polarisation: "Polarisation",
  azimuthDeg: "Azimuth",
  offAxisDeg: "Kept off the radar by",
  elevationDeg: "Elevation",
  feederLossDb: "Feeder loss",
  polarisationLossDb: "Polarisation loss",
  clutter: "Clutter (P.2108)",
  pulseWidthUs: "Pulse width",
  pulseRatePps: "Pulse rate",
  chirpBandwidthMhz: "Chirp",
  emissionMask: "Emission mask",
};

const TERRAIN = {
  sources: "Sources of heights",
  "sources.surfaceModel": "Has trees and roofs",
  gaps: "Where land has no heights",
  landCover: "Land cover",
  zones: "Sea, coast and inland",
};

const PROPAGATION = {
  timePercent: "Exceeded for",
  deltaN: "Lapse rate ΔN",
  n0: "Refractivity N₀",
  pressureHpa: "Pressure",
  temperatureC: "Temperature",
  deltaNMap: "ΔN map",
  n0Map: "N₀ map",
  terrainUnderAirPaths: "Terrain shields air paths",
  lowFlierDucting: "Ducting for low fliers",
};

const DEPLOYMENT = {
  radiusKm: "Out to",
  innerRadiusKm: "From",
  sitesPerKm2: "Density",
  landOnly: "On land only",
  belowRoofsPercent: "Below the roofs",
  indoorPercent: "Indoors",
};

const SIMULATION = { exceedPercent: "May be over the limit", snapshots: "Snapshots", weather: "Weather", seed: "Seed" };

type Labels = Record<string, string | undefined>;

/** For each key at the top of a study: its tab, and the labels of the keys under it. "" is the key itself. */
export const FIELD_LABELS: Readonly<Record<string, [tab: string, labels: Labels] | undefined>> = {
  radars: ["Radars", RADAR],
  transmitter: ["Transmitter", TRANSMITTER],
  terrain: ["Terrain", TERRAIN],
  propagation: ["Model", PROPAGATION],
  area: ["Model", { radiusKm: "Radius", cellM: "Cell size" }],
  criterionDb: ["Model", { "": "Criterion" }],
  contourLevelsDb: ["Model", { "": "Other contours" }],
  sites: ["Review", {}],
  deployment: ["Network", DEPLOYMENT],
  simulation: ["Network", SIMULATION],
  clip: ["Notice", { "": "Keep the zone to" }],
};

/** "Radars → Facing" for `radars[0].facing`. A key with no label of its own takes that of the nearest key above it. */
export function fieldLabel(field: string): string {
  const [top, ...keys] = field.replace(/\[\d+\]/g, "").split(".");
  const [tab, labels] = FIELD_LABELS[top] ?? ["Model", {}];
  for (let depth = keys.length; depth >= 0; depth--) {
    const label = labels[keys.slice(0, depth).join(".")];
    if (label !== undefined) return `${tab} → ${label}`;
  }
  return tab;
}
