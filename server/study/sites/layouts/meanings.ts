// What a column can mean, and the units that it can be in.

/** Turns a number into the unit of the site's key. */
export type Convert = (value: number) => number;

/** By a unit's name as people write it. "" is for a column that needs no unit. */
export type Units = Record<string, Convert>;

export interface Meaning {
  /** As the page and the command show it. */
  label: string;
  /** The site's key, or a name for a value that only helps to find one. */
  key: string;
  /** Present for a number. */
  units?: Units;
}

const tidy = (value: number): number => Number(value.toPrecision(12));
const times =
  (factor: number): Convert =>
  (value) =>
    tidy(value * factor);
const plus =
  (offset: number): Convert =>
  (value) =>
    tidy(value + offset);
const same: Convert = (value) => value;

/** The gain of a half-wave dipole, to which ERP and dBd refer, and of a short monopole, to which EMRP refers. */
const [DIPOLE_DBI, MONOPOLE_DBI] = [2.15, 4.77];

function power(offsetDb: number): Units {
  const linear =
    (unitDbm: number): Convert =>
    (value) =>
      10 * Math.log10(value) + unitDbm + offsetDb;
  return { dBm: plus(offsetDb), dBW: plus(30 + offsetDb), mW: linear(0), W: linear(30), kW: linear(60) };
}

function hertz(perUnit: number): Units {
  return { GHz: times(1e9 / perUnit), MHz: times(1e6 / perUnit), kHz: times(1e3 / perUnit), Hz: times(1 / perUnit) };
}

// The models run from 0.1 to 50 GHz, so a bare number can be in only one of GHz and MHz.
const FREQUENCY: Units = { ...hertz(1e9), "": (value) => (value >= 100 ? value / 1000 : value) };
const LENGTH: Units = { m: same, ft: times(0.3048), km: times(1000), cm: times(0.01), "": same };
const ANGLE: Units = { deg: same, "": same };
const LOSS: Units = { dB: same, "": same };
const negated: Convert = (value) => 0 - value;

const TABLE = {
  name: { label: "Name", key: "name" },
  status: { label: "Status", key: "status" },
  direction: { label: "Transmits or receives", key: "direction" },
  longitude: { label: "Longitude or easting", key: "longitude" },
  latitude: { label: "Latitude or northing", key: "latitude" },
  longitudeMinutes: { label: "Longitude's minutes", key: "longitude.minutes" },
  longitudeSeconds: { label: "Longitude's seconds", key: "longitude.seconds" },
  longitudeHemisphere: { label: "East or west", key: "longitude.hemisphere" },
  latitudeMinutes: { label: "Latitude's minutes", key: "latitude.minutes" },
  latitudeSeconds: { label: "Latitude's seconds", key: "latitude.seconds" },
  latitudeHemisphere: { label: "North or south", key: "latitude.hemisphere" },
  crs: { label: "Datum or CRS", key: "crs" },
  height: { label: "Antenna's height above the ground", key: "heightM", units: LENGTH },
  altitude: { label: "Aircraft's altitude", key: "altitudeM", units: LENGTH },
  frequency: { label: "Frequency", key: "frequencyGhz", units: FREQUENCY },
  highestFrequency: { label: "Upper end of a range of frequencies", key: "highestGhz", units: FREQUENCY },
  bandwidth: { label: "Bandwidth", key: "bandwidthMhz", units: hertz(1e6) },
  emission: { label: "Emission designator", key: "emissionMhz" },
  power: { label: "Power into the feeder", key: "powerDbm", units: power(0) },
  eirp: {
    label: "EIRP",
    key: "eirpDbm",
    units: { ...power(0), "dBW ERP": plus(30 + DIPOLE_DBI), "dBW EMRP": plus(30 + MONOPOLE_DBI) },
  },
  erp: { label: "ERP", key: "eirpDbm", units: power(DIPOLE_DBI) },
  gain: { label: "Antenna's gain", key: "antenna.gainDbi", units: { dBi: same, dBd: plus(DIPOLE_DBI), ...LOSS } },
  pattern: { label: "Antenna pattern", key: "antenna.pattern" },
  patternFile: { label: "Pattern file", key: "antenna.file" },
  antennaType: { label: "Antenna's type, such as omni", key: "antennaType" },
  beamwidth: { label: "Beamwidth, to tell dishes from sectors and omnis", key: "beamwidthDeg", units: ANGLE },
  diameter: { label: "Dish's diameter", key: "antenna.diameterM", units: LENGTH },
  azimuthBeamwidth: { label: "Pattern's azimuth beamwidth", key: "antenna.azimuthBeamwidthDeg", units: ANGLE },
  elevationBeamwidth: { label: "Pattern's elevation beamwidth", key: "antenna.elevationBeamwidthDeg", units: ANGLE },
  azimuth: { label: "Azimuth", key: "azimuthDeg", units: ANGLE },
  uptilt: { label: "Tilt, up positive", key: "elevationDeg", units: ANGLE },
  downtilt: { label: "Tilt, down positive", key: "elevationDeg", units: { deg: negated, "": negated } },
  polarisation: { label: "Polarisation", key: "polarisation" },
  feederLoss: { label: "Feeder loss", key: "feederLossDb", units: LOSS },
  polarisationLoss: { label: "Polarisation loss", key: "polarisationLossDb", units: LOSS },
  pulseWidth: {
    label: "Pulse width",
    key: "pulseWidthUs",
    units: { µs: same, ns: times(0.001), ms: times(1000), s: times(1e6) },
  },
  pulseRate: { label: "Pulse rate", key: "pulseRatePps", units: { pps: same, Hz: same, kHz: times(1000), "": same } },
  chirpBandwidth: { label: "Chirp bandwidth", key: "chirpBandwidthMhz", units: hertz(1e6) },
  system: { label: "System of Table 1", key: "system" },
  ignore: { label: "Not needed", key: "" },
} satisfies Record<string, Meaning>;

export type MeaningName = keyof typeof TABLE;
export const MEANINGS: Record<MeaningName, Meaning> = TABLE;

/** Other spellings of each unit, squashed. */
const SPELLINGS: Record<string, string> = {
  dBm: "дбм",
  dBW: "дбвт",
  mW: "мвт|毫瓦",
  W: "watt|watts|вт|瓦",
  kW: "квт|千瓦",
  GHz: "ггц|吉赫",
  MHz: "мгц|兆赫",
  kHz: "кгц|千赫",
  Hz: "гц|赫",
  m: "metres|meters|metre|meter|metros|м|米",
  ft: "feet|pieds|pies|pes",
  km: "км",
  cm: "см",
  deg: "degree|degrees|degres|grad|grados|graus|град|градусы|度",
  dB: "дб",
  dBi: "дби",
  µs: "us|usec|microseconds|мкс",
};

/** Each spelling of some units, squashed, with its unit's name. */
export function spellingsOf(units: Units): Map<string, string> {
  return new Map(
    Object.keys(units).flatMap((unit) =>
      [unit.toLowerCase().replace(" ", ""), ...(SPELLINGS[unit]?.split("|") ?? [])].map((text): [string, string] => [
        text,
        unit,
      ]),
    ),
  );
}
