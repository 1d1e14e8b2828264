// The layouts that are recognised unaided. The registers' rest on public importers, not on the regulators' own files.
import type { Layout, LayoutColumn } from "./layout.js";

export interface BuiltIn {
  layout: Layout;
  /** Headings that only this layout has. A layout of several tables is known by its `file`. */
  signature?: string[];
  /** For a file with no headings: how its first line looks. */
  firstLine?: RegExp;
}

const REGISTER = { otherColumns: "ignore", faultyRows: "leave-out", defaults: { status: "existing" } } satisfies Layout;
const LAPSED = ["Expired", "Cancelled", "Revoked", "Surrendered", "Terminated", "Refused"];
const TILT_DOUBT = "The tilt is taken as degrees up. The regulator's meaning is not confirmed.";

function sexagesimal(axis: "longitude" | "latitude", columns: string[], fallback?: boolean): LayoutColumn[] {
  return (["", "Minutes", "Seconds", "Hemisphere"] as const).map((part, index) => ({
    column: columns[index],
    means: `${axis}${part}`,
    fallback,
  }));
}

const OFCOM: Layout = {
  name: "Ofcom WTR",
  ...REGISTER,
  columns: [
    { column: "Licence Number", means: "name" },
    { column: "Longitude(Deg)", means: "longitude" },
    { column: "Latitude(Deg)", means: "latitude" },
    ...sexagesimal("longitude", ["SID_LONG_DEG", "SID_LONG_MIN", "SID_LONG_SEC", "SID_LONG_E_W"], true),
    ...sexagesimal("latitude", ["SID_LAT_DEG", "SID_LAT_MIN", "SID_LAT_SEC", "SID_LAT_N_S"], true),
    { column: "Frequency (Hz)", means: "frequency", unit: "Hz" },
    { column: "Frequency", means: "frequency", unitColumns: ["Frequency Type"] },
    { column: "Channel Width (Hz)", means: "bandwidth", unit: "Hz", empty: ["0"] },
    { column: "Channel Width", means: "bandwidth", unitColumns: ["Channel Width type"], empty: ["0"] },
    { column: "Emission Code", means: "emission" },
    { column: "Antenna Height", means: "height", unit: "m" },
    { column: "Antenna ERP", means: "erp", unitColumns: ["Antenna ERP Unit", "Antenna ERP type"] },
    { column: "Antenna Gain", means: "gain", unit: "dBi" },
    { column: "Antenna Type", means: "antennaType" },
    { column: "Antenna AZIMUTH", means: "azimuth" },
    { column: "Antenna Elevation", means: "uptilt" },
    { column: "Antenna Polarisation", means: "polarisation", fallback: true },
    { column: "Feeding Loss", means: "feederLoss" },
  ],
  leaveOut: [
    { column: "Station Type", values: ["R"], reason: "receiver" },
    { column: "Status", values: LAPSED, reason: "lapsed" },
  ],
  doubts: ['"Antenna ERP" is taken as ERP, which is 2.15 dB more than if it is EIRP.', TILT_DOUBT],
};

const TAFL: Layout = {
  name: "ISED TAFL",
  ...REGISTER,
  separator: ",",
  headings: false,
  columns: [
    { column: 32, means: "name" },
    { column: 42, means: "longitude" },
    { column: 41, means: "latitude" },
    { column: 2, means: "frequency", unit: "MHz" },
    { column: 11, means: "bandwidth", unit: "kHz", empty: ["0"] },
    { column: 12, means: "emission" },
    { column: 15, means: "erp", unit: "dBW" },
    { column: 16, means: "power", unit: "W", empty: ["0"] },
    { column: 17, means: "feederLoss" },
    { column: 24, means: "gain", unit: "dBi", empty: ["0"] },
    { column: 26, means: "beamwidth" },
    { column: 28, means: "polarisation", codes: { A: "H", B: "V", G: "dual" }, fallback: true },
    { column: 29, means: "height", unit: "m" },
    { column: 30, means: "azimuth" },
    { column: 31, means: "uptilt" },
  ],
  leaveOut: [{ column: 1, values: ["RX"], reason: "receiver" }],
};

const ACMA: Layout = {
  name: "ACMA RRL",
  ...REGISTER,
  separator: ",",
  file: "device_details.csv",
  join: [
    { file: "site.csv", on: [["SITE_ID", "SITE_ID"]] },
    { file: "antenna.csv", on: [["ANTENNA_ID", "ANTENNA_ID"]] },
    { file: "licence.csv", on: [["LICENCE_NO", "LICENCE_NO"]] },
  ],
  columns: [
    { column: "site.NAME", means: "name" },
    { column: "site.LONGITUDE", means: "longitude" },
    { column: "site.LATITUDE", means: "latitude" },
    { column: "FREQUENCY", means: "frequency", unit: "Hz" },
    { column: "BANDWIDTH", means: "bandwidth", unit: "Hz", empty: ["0"] },
    { column: "EMISSION", means: "emission" },
    { column: "TRANSMITTER_POWER", means: "power", unitColumns: ["TRANSMITTER_POWER_UNIT"] },
    { column: "EIRP", means: "eirp", unitColumns: ["EIRP_UNIT"] },
    { column: "HEIGHT", means: "height", unit: "m" },
    { column: "AZIMUTH", means: "azimuth" },
    { column: "FEEDER_LOSS", means: "feederLoss" },
    { column: "POLARISATION", means: "polarisation", fallback: true },
    { column: "antenna.GAIN", means: "gain", unit: "dBi", empty: ["0"] },
    { column: "antenna.H_BEAMWIDTH", means: "beamwidth" },
  ],
  leaveOut: [
    { column: "DEVICE_TYPE", values: ["R"], reason: "receiver" },
    { column: "licence.STATUS_TEXT", values: LAPSED, reason: "lapsed" },
  ],
};

/** The FCC counts its fields from 0, so each number here is one more than in its documents. */
const ULS: Layout = {
  name: "FCC ULS",
  ...REGISTER,
  separator: "|",
  headings: false,
  quotes: false,
  file: "FR.dat",
  join: [
    { file: "HD.dat", on: [[2, 2]] },
    {
      file: "LO.dat",
      on: [
        [2, 2],
        [7, 9],
      ],
    },
    {
      file: "AN.dat",
      on: [
        [2, 2],
        [7, 8],
        [8, 7],
      ],
      each: true,
    },
    {
      file: "EM.dat",
      on: [
        [2, 2],
        [7, 6],
        [8, 7],
        [27, 13],
      ],
    },
  ],
  columns: [
    { column: 5, means: "name" },
    { column: "LO.43", means: "name" },
    ...sexagesimal("longitude", ["LO.24", "LO.25", "LO.26", "LO.27"]),
    ...sexagesimal("latitude", ["LO.20", "LO.21", "LO.22", "LO.23"]),
    { column: 11, means: "frequency", unit: "MHz" },
    { column: 12, means: "highestFrequency", unit: "MHz", empty: ["0"] },
    { column: "EM.10", means: "emission" },
    { column: 21, means: "eirp", unit: "dBm" },
    { column: 16, means: "power", unit: "W", empty: ["0"] },
    { column: "AN.12", means: "height", unit: "m" },
    { column: "AN.15", means: "uptilt" },
    { column: "AN.16", means: "polarisation", fallback: true },
    { column: "AN.17", means: "beamwidth" },
    { column: "AN.18", means: "gain", unit: "dBi" },
    { column: "AN.19", means: "azimuth" },
    { column: "AN.34", means: "feederLoss" },
  ],
  leaveOut: [{ column: "HD.6", values: ["C", "E", "T"], reason: "lapsed" }],
  doubts: [TILT_DOUBT],
};

/** For the table that tables/notice-table.ts makes of the notices. An empty code has the higher reading. */
const T11: Layout = {
  name: "ITU T11 notices",
  otherColumns: "ignore",
  defaults: { feederLossDb: 0 },
  columns: [
    { column: "t_site_name", means: "name" },
    { column: "t_adm_ref_id", means: "name", fallback: true },
    { column: "t_long", means: "longitude" },
    { column: "t_lat", means: "latitude" },
    { column: "t_freq_assgn", means: "frequency", unit: "MHz" },
    { column: "t_bdwdth_cde", means: "emission" },
    { column: "t_pwr_ant", means: "power", unit: "dBW" },
    {
      column: "t_pwr_dbw",
      means: "eirp",
      unit: "dBW ERP",
      unitColumns: ["t_pwr_eiv"],
      codes: { I: "dBW", E: "dBW ERP", V: "dBW EMRP" },
    },
    { column: "t_gain_max", means: "gain", unit: "dBd", unitColumns: ["t_gain_type"], codes: { I: "dBi", D: "dBd" } },
    { column: "t_ant_dir", means: "antennaType", codes: { ND: "omni" } },
    { column: "t_azm_max_e", means: "azimuth" },
    { column: "t_bmwdth", means: "beamwidth" },
    { column: "t_elev", means: "uptilt" },
    { column: "t_hgt_agl", means: "height", unit: "m" },
    { column: "t_polar", means: "polarisation", fallback: true },
  ],
  leaveOut: [{ column: "t_action", values: ["SUPPRESS", "WITHDRAW"], reason: "lapsed" }],
};

const CLOUDRF: Layout = {
  name: "CloudRF",
  otherColumns: "ignore",
  columns: [
    { column: "site", means: "name" },
    ...["", "transmitter."].flatMap((prefix): LayoutColumn[] => [
      { column: `${prefix}lon`, means: "longitude" },
      { column: `${prefix}lat`, means: "latitude" },
      { column: `${prefix}alt`, means: "height", unit: "m" },
      { column: `${prefix}frq`, means: "frequency", unit: "MHz" },
      { column: `${prefix}bwi`, means: "bandwidth", unit: "MHz" },
      { column: `${prefix}txw`, means: "power", unit: "W" },
    ]),
    { column: "antenna.txg", means: "gain", unit: "dBi" },
    { column: "antenna.txl", means: "feederLoss" },
    { column: "antenna.azi", means: "azimuth" },
    { column: "antenna.tlt", means: "downtilt" },
    { column: "antenna.hbw", means: "beamwidth" },
    { column: "antenna.pol", means: "polarisation" },
  ],
};

const RESULTS = [
  "kind",
  "radar",
  "verdict",
  "i_over_n_db",
  "margin_db",
  "max_power_dbm",
  "share_percent",
  "radar_verdict",
  "to_remove",
  "distance_km",
  "azimuth_from_radar_deg",
  "line_of_sight",
  "loss_db",
  "tx_gain_dbi",
  "rx_gain_dbi",
  "fdr_db",
  "interference_dbm",
  "noise_dbm",
  "mean_i_over_n_db",
  "duty_cycle",
  "overloaded",
  "reason",
  "aggregateIOverNDb",
];

/** A review's own sites.csv and sites.geojson. */
const REVIEWED: Layout = {
  name: "radarzone's results",
  columns: RESULTS.map((column) => ({ column, means: "ignore" })),
  leaveOut: [{ column: "kind", values: ["radar"], reason: "radar" }],
  onceFor: "name",
};

export const BUILT_IN: Record<string, BuiltIn> = {
  "ofcom-wtr": { layout: OFCOM, signature: ["Licence Number", "Station Type", "Antenna ERP"] },
  "ised-tafl": { layout: TAFL, firstLine: /^"?[TR]X"?(,[^,]*){55,}$/ },
  "acma-rrl": { layout: ACMA },
  "fcc-uls": { layout: ULS },
  "itu-t11": { layout: T11, signature: ["t_freq_assgn", "t_long", "t_lat"] },
  cloudrf: { layout: CLOUDRF, signature: ["antenna.txg", "antenna.azi"] },
  // Its users choose their columns, which are recognised as any list's are.
  pathloss: { layout: { name: "Pathloss", bothEndsTransmit: true }, signature: ["Latitude S1", "Latitude S2"] },
  radarzone: { layout: REVIEWED, signature: ["i_over_n_db", "radar_verdict"] },
};
