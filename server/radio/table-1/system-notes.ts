import type { Effect } from "../../../terrain/caveat.js";
import type { Radar, SystemNumber } from "../stations.js";
import { TABLE_1 } from "./table-1.js";

/** A note on the value that is used for an empty or doubtful cell of Table 1. */
export interface SystemNote {
  /** The study key that overrides the value. */
  key: string;
  text: string;
  /** Whether this radar's result rests on the note. Absent for a note that only explains the table. */
  restsOn?: (radar: Radar) => boolean;
  /** The caveat given to a result that depends on the note. */
  caveat?: { code: string; effect: Effect | ((radar: Radar) => Effect) };
}

function assumedHeight(heightM: number): SystemNote {
  return {
    key: "heightM",
    text: `Table 1 gives no antenna height in metres; ${heightM} m is the typical height in M.1730's text.`,
    caveat: { code: "height-assumed", effect: "note" },
    restsOn: (radar) => radar.heightM === heightM,
  };
}

function lastIf(lastMhz: number, firstMhz: number): SystemNote {
  return {
    key: "ifBandwidthMhz",
    text: `Noise is taken in the last IF, ${lastMhz} MHz, not the first, ${firstMhz} MHz.`,
  };
}

function chosenTaper(n: number): SystemNote {
  return {
    key: "antenna.n",
    text: `The pattern is M.1851's with n = ${n}, chosen from the first side lobe's level; its printed angle fits no aperture of this beamwidth.`,
  };
}

/** Whether any path can fall outside the main beam in azimuth. */
function hasBlindAzimuths({ pointing, headingDeg, route, facing, scan }: Radar): boolean {
  const held = headingDeg !== undefined || (route !== undefined && facing !== "any");
  return pointing.mode !== "worst" || (held && scan.sectorDeg < 360);
}

/** Whether the beam can miss a path in elevation, the only plane in which System 4's mask is too low. */
function missesInElevation({ pointing, scan }: Radar): boolean {
  const table = TABLE_1[4].scan;
  return (
    pointing.mode !== "worst" ||
    scan.minElevationDeg > table.minElevationDeg ||
    scan.maxElevationDeg < table.maxElevationDeg
  );
}

function maskUnderSideLobe(n: number, printed: string, meetsSideLobes: (radar: Radar) => boolean): SystemNote {
  return {
    key: "antenna",
    text: `The M.1851 mask lies under Table 1's first side lobe (${printed}), so gain off the beam may be understated.`,
    caveat: { code: "mask-under-side-lobe", effect: (radar) => (meetsSideLobes(radar) ? "may-understate" : "note") },
    restsOn: ({ antenna }) => antenna.pattern === "m1851" && antenna.n === n,
  };
}

export const SYSTEM_NOTES: Readonly<Record<SystemNumber, readonly SystemNote[]>> = {
  1: [
    lastIf(68, 215),
    chosenTaper(0),
    maskUnderSideLobe(0, "10 dBi at 31°", () => true),
    {
      key: "scan.sectorDeg",
      text: "Table 1 gives a sector of ±45° to ±135°; the widest is used, though a narrower one dwells longer on each place.",
      caveat: { code: "widest-sector", effect: "note" },
      restsOn: (radar) => radar.pointing.mode !== "fixed" && hasBlindAzimuths(radar) && radar.scan.sectorDeg === 270,
    },
  ],
  2: [
    {
      key: "ifBandwidthMhz",
      text: "Table 1 has two IF modes, of 7.2 and 26.7 MHz, and the worse counts. With an IF width given, only that mode is judged, and the other can suffer tens of dB more.",
      caveat: { code: "one-if-mode", effect: "may-understate" },
      restsOn: (radar) => !radar.wideIfMode,
    },
    chosenTaper(1),
  ],
  3: [
    {
      key: "noiseFigureDb",
      text: "Table 1 gives no noise figure; 4 dB is assumed (the other systems have 2.7 to 5 dB).",
      caveat: { code: "noise-figure-assumed", effect: "may-understate" },
      restsOn: (radar) => radar.noiseFigureDb === 4,
    },
    assumedHeight(100),
    lastIf(40, 70),
    { key: "antenna.n", text: "The pattern is M.1851's with n = 1, chosen from the first side lobe's level." },
  ],
  4: [assumedHeight(8), lastIf(0.75, 500), chosenTaper(1), maskUnderSideLobe(1, "15 dBi at 2.4°", missesInElevation)],
  5: [
    {
      key: "noiseFigureDb",
      text: "The noise figure is 3.97 dB as printed; it may be meant as a ratio (5.98 dB), which would lower I/N by 2 dB.",
      caveat: { code: "noise-figure-as-printed", effect: "may-overstate" },
      restsOn: (radar) => radar.noiseFigureDb === 3.97,
    },
    {
      key: "scan",
      text: "Table 1 gives no vertical scan or tilt; the beam is taken to lie at 0° elevation.",
      caveat: { code: "tilt-assumed", effect: "note" },
      restsOn: ({ pointing, scan, antenna }) =>
        antenna.pattern !== "isotropic" &&
        pointing.mode !== "fixed" &&
        scan.minElevationDeg === 0 &&
        scan.maxElevationDeg === 0,
    },
    chosenTaper(1),
    maskUnderSideLobe(1, "23 dBi at 1.6°", hasBlindAzimuths),
    {
      key: "pulseWidthUs",
      text: "The printed 36 µs at 20 000 pulses a second is a duty cycle of 0.72; the printed 0.00072 needs 36 ns.",
    },
  ],
  6: [
    { key: "antenna.n", text: "The pattern is M.1851's with n = 2, the cosine-squared aperture that Table 1 names." },
    { key: "maxDutyCycle", text: "Sharing studies use a duty cycle of 0.01 to 0.2 and a chirp of 1600 MHz." },
  ],
};
