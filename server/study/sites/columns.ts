/** Turns a number in some unit into the unit of the site's key. */
export type Units = Record<string, (value: number) => number>;

export interface Quantity {
  /** The site's key; `longitude` and `latitude`, and their parts, make up `position`. */
  key: string;
  /** A regular expression for the column's headings, in lower case with no spaces or punctuation. */
  names: string;
  /** Present for a number. The unit "" is taken where neither the heading nor the cell has one. */
  units?: Units;
  /** Of several columns for one key, only those of the lowest rank are read. */
  rank?: number;
}

const times =
  (factor: number) =>
  (value: number): number =>
    Number((value * factor).toPrecision(12));
const plus =
  (offset: number) =>
  (value: number): number =>
    Number((value + offset).toPrecision(12));
const same = (value: number): number => value;
const spelt = (units: Units): Units =>
  Object.fromEntries(Object.entries(units).flatMap(([names, to]) => names.split("|").map((name) => [name, to])));

const DIPOLE_DBI = 2.15;

function power(offsetDb: number): Units {
  const linear =
    (unitDbm: number) =>
    (value: number): number =>
      10 * Math.log10(value) + unitDbm + offsetDb;
  return spelt({
    dbm: plus(offsetDb),
    dbw: plus(30 + offsetDb),
    mw: linear(0),
    "w|watt|watts": linear(30),
    kw: linear(60),
  });
}

const hertz = (perUnit: number): Units =>
  spelt({ ghz: times(1e9 / perUnit), mhz: times(1e6 / perUnit), khz: times(1e3 / perUnit), hz: times(1 / perUnit) });
const LENGTH = spelt({
  "|m|metres|meters|metre|meter": same,
  "ft|feet": times(0.3048),
  km: times(1000),
  cm: times(0.01),
});
const DEGREES = spelt({ "deg|degree|degrees": same });
const ANGLE = { ...DEGREES, "": same };
const LOSS = spelt({ "|db": same });
const LATITUDE = "(latitude|lat)";
const LONGITUDE = "(longitude|long|lon|lng)";
const COORDINATE = "(wgs84|dms|dd|decimal|dec|degrees|deg)*";

export const QUANTITIES: Quantity[] = [
  { key: "name", names: "name" },
  { key: "name", names: "site|station|label|title|callsign", rank: 1 },
  { key: "name", names: "id|ref|reference|licen[cs]e(no|number|id)?", rank: 2 },
  { key: "status", names: "(licen[cs]e)?status" },
  { key: "longitude", names: `${LONGITUDE}${COORDINATE}(e|w|east|west)?` },
  { key: "latitude", names: `${LATITUDE}${COORDINATE}(n|s|north|south)?` },
  { key: "longitude", names: "x", rank: 1 },
  { key: "latitude", names: "y", rank: 1 },
  ...[
    ["longitude", LONGITUDE, "ew"],
    ["latitude", LATITUDE, "ns"],
  ].flatMap(([axis, name, letters]) => [
    { key: `${axis}.minutes`, names: `${name}(m|mins?|minutes?)` },
    { key: `${axis}.seconds`, names: `${name}(secs?|seconds?)` },
    { key: `${axis}.hemisphere`, names: `${name}(dir|direction|hem|hemisphere|${letters})|${letters}` },
  ]),
  { key: "system", names: "(m1730|table1|radar)?system" },
  { key: "heightM", names: "(mast)?(height|ht)(agl|aboveground(level)?)?|agl", units: LENGTH },
  { key: "altitudeM", names: "(aircraft|flight)?(altitude|alt)", units: LENGTH },
  {
    key: "frequencyGhz",
    names: "(centre|center|carrier)?(frequency|freq)",
    // The models run from 0.1 to 50 GHz, so a number can be in only one of the two units.
    units: { ...hertz(1e9), "": (value) => (value >= 100 ? value / 1000 : value) },
  },
  { key: "powerDbm", names: "(peak|output)?(power|pwr)", units: power(0) },
  { key: "eirpDbm", names: "(peak|max)?eirp", units: power(0) },
  { key: "eirpDbm", names: "(peak|max)?erp", units: power(DIPOLE_DBI) },
  {
    key: "bandwidthMhz",
    names: "(emission|channel|occupied|necessary)?(bandwidth|bw)|channelwidth",
    units: hertz(1e6),
  },
  { key: "antenna.gainDbi", names: "(peak|max)?gain", units: spelt({ "|dbi|db": same, dbd: plus(DIPOLE_DBI) }) },
  { key: "antenna.pattern", names: "pattern" },
  { key: "antenna.file", names: "(pattern|antenna)file" },
  { key: "antenna.diameterM", names: "(dish)?diameter", units: LENGTH },
  { key: "antenna.azimuthBeamwidthDeg", names: "(azimuth|az|horizontal)beamwidth", units: ANGLE },
  { key: "antenna.elevationBeamwidthDeg", names: "(elevation|el|vertical)beamwidth", units: ANGLE },
  { key: "azimuthDeg", names: "(true)?(azimuth|az|bearing)", units: ANGLE },
  { key: "elevationDeg", names: "(elevation|elev|el)angle|uptilt", units: ANGLE },
  // Without a unit, "elevation" may be the ground's height, so the heading must say degrees.
  { key: "elevationDeg", names: "elevation|elev|el", units: DEGREES },
  { key: "elevationDeg", names: "downtilt", units: spelt({ "|deg|degree|degrees": (value) => 0 - value }) },
  { key: "polarisation", names: "polari[sz]ation|pol" },
  { key: "feederLossDb", names: "(feeder|cable|line)loss(es)?", units: LOSS },
  { key: "polarisationLossDb", names: "polari[sz]ationloss", units: LOSS },
  {
    key: "pulseWidthUs",
    names: "pulse(width|length|duration)",
    units: spelt({ "us|usec|microseconds": same, ns: times(0.001), ms: times(1000), s: times(1e6) }),
  },
  {
    key: "pulseRatePps",
    names: "pulse(repetition)?(rate|frequency)|prf",
    units: spelt({ "|pps|hz": same, khz: times(1000) }),
  },
  { key: "chirpBandwidthMhz", names: "chirp(bandwidth|bw|width)?", units: hertz(1e6) },
];

/** If an unread heading matches `like` and no column gives one of `keys`, it is refused as probably misnamed. */
export const VITAL: { keys: string[]; like: RegExp; example: string }[] = [
  {
    keys: ["powerDbm", "eirpDbm"],
    like: /^(tx|peak)?power|eirp|dbm|dbw|watts?$/,
    example: "power_dbm, power_w or eirp_dbm",
  },
  { keys: ["bandwidthMhz"], like: /bandwidth/, example: "bandwidth_mhz" },
  { keys: ["frequencyGhz"], like: /freq|ghz$/, example: "frequency_ghz or frequency_mhz" },
  { keys: ["antenna.gainDbi", "eirpDbm", "antenna.file"], like: /^(tx|ant|antenna)*gain|dbi$/, example: "gain_dbi" },
  {
    keys: ["heightM", "altitudeM"],
    like: /^(tx|ant|antenna)*(height|hieght|heigth)/,
    example: "height_m, above the ground",
  },
];
