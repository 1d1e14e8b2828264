// Transmitters to start from, each with an example that suits it. The page imports this file, so it loads no schema.
import type { MaskPoint, SystemNumber } from "../radio/stations.js";
import { SYSTEM_EMISSIONS } from "../radio/table-1/system-emissions.js";
import type { StudyInput } from "./schema.js";

type TransmitterInput = StudyInput["transmitter"];
type Scene = Omit<StudyInput, "transmitter">;

export interface Preset {
  id: string;
  name: string;
  /** Without a frequency, it takes one that suits the study's radars. */
  transmitter: TransmitterInput;
  /** The rest of a study in which its zone is complete, and what that study adds to the transmitter. */
  example: Scene & { transmitter?: TransmitterInput };
}

/** A mask that reaches this far covers the whole band from any carrier in it. */
const ACROSS_BAND_MHZ = 2000;

/**
 * Our own mask, from no standard. With a `system` at its own bandwidth, the points down to −20 dB are Table 1's, and
 * only the rest is ours.
 */
export function illustrativeMask(bandwidthMhz: number, system?: SystemNumber): MaskPoint[] {
  const emission = system && SYSTEM_EMISSIONS[system];
  const [widthMhz, levelDb] =
    emission?.bandwidthMhz === bandwidthMhz ? [emission.bandwidth20DbMhz, -20] : [2 * bandwidthMhz, -30];
  return [
    { offsetMhz: bandwidthMhz / 2, levelDb: 0 },
    { offsetMhz: widthMhz / 2, levelDb },
    { offsetMhz: 2.5 * widthMhz, levelDb: levelDb - 20 },
    { offsetMhz: Math.max(ACROSS_BAND_MHZ, 5 * widthMhz), levelDb: -60 },
  ].map((point) => ({ ...point, offsetMhz: Number(point.offsetMhz.toPrecision(10)) }));
}

export function tableBandwidthMhz(system: SystemNumber | undefined): number | undefined {
  return system && SYSTEM_EMISSIONS[system]?.bandwidthMhz;
}

/** Whether a transmitter's mask is ours, and so says nothing of any real equipment. */
export function hasIllustrativeMask({
  emissionMask,
  system,
}: Pick<TransmitterInput, "emissionMask" | "system">): boolean {
  const edgeMhz: unknown = emissionMask?.[0]?.offsetMhz;
  if (typeof edgeMhz !== "number") return false;
  const written = JSON.stringify(emissionMask, ["offsetMhz", "levelDb"]);
  return [system, undefined].some((of) => JSON.stringify(illustrativeMask(2 * edgeMhz, of)) === written);
}

/** Systems 1 to 4 and 6 can all tune to it. */
export const COMMON_FREQUENCY_GHZ: number = 16.35;

const ON_SAMPLE: Scene["terrain"] = { sources: ["sample"], gaps: "stop" };
const inValley = (system: SystemNumber, frequencyGhz?: number): Scene => ({
  terrain: ON_SAMPLE,
  radars: [{ name: "Radar", system, position: [-105.01, 37.5], ...(frequencyGhz && { frequencyGhz }) }],
});
const inAir = (system: SystemNumber): Scene => ({
  terrain: ON_SAMPLE,
  radars: [{ name: "Aircraft", system, position: [-104.9, 37.5], altitudeM: 4000 }],
});
/** A strong transmitter's zone is far wider than the sample terrain. The South Atlantic needs no terrain at all. */
const AT_SEA: Scene = { radars: [{ name: "Ship", system: 3, position: [-16, -26] }] };

function illustrative(id: string, name: string, values: TransmitterInput, example: Preset["example"]): Preset {
  const transmitter = { ...values, emissionMask: illustrativeMask(values.bandwidthMhz!) };
  return {
    id,
    name,
    transmitter,
    example: { ...example, transmitter: { frequencyGhz: COMMON_FREQUENCY_GHZ, ...example.transmitter } },
  };
}

function radar(system: SystemNumber, platform: string, values: TransmitterInput, example: Preset["example"]): Preset {
  const emissionMask = illustrativeMask(SYSTEM_EMISSIONS[system].bandwidthMhz, system);
  const transmitter = { system, ...values, emissionMask };
  return { id: `system-${system}`, name: `System ${system}: ${platform}`, transmitter, example };
}

export const FIXED_LINK: Preset = illustrative(
  "link-small",
  "Fixed link, 0.6 m dish",
  {
    powerDbm: 17,
    bandwidthMhz: 56,
    heightM: 30,
    antenna: { pattern: "f699", gainDbi: 37, diameterM: 0.6 },
    offAxisDeg: 45,
    feederLossDb: 2,
  },
  inValley(4),
);

/** Table 1 gives an aircraft no altitude. */
const FLYING = { altitudeM: 6000 };

/** Seven transmitters with typical values for their service, from no Recommendation; then Table 1's six radars. */
export const PRESETS: readonly Preset[] = [
  FIXED_LINK,
  illustrative(
    "link-large",
    "Fixed link, 1.2 m dish",
    {
      powerDbm: 22,
      bandwidthMhz: 56,
      heightM: 40,
      antenna: { pattern: "f699", gainDbi: 43, diameterM: 1.2 },
      offAxisDeg: 45,
      feederLossDb: 2,
    },
    inValley(4),
  ),
  illustrative(
    "broadcast-uplink",
    "Broadcast feeder uplink, above 17.3 GHz",
    {
      frequencyGhz: 17.33,
      powerDbm: 55,
      bandwidthMhz: 33,
      heightM: 8,
      elevationDeg: 30,
      antenna: { pattern: "s465", gainDbi: 61 },
    },
    { ...inAir(2), transmitter: { offAxisDeg: 45 } },
  ),
  illustrative(
    "satellite-uplink",
    "Satellite feeder uplink, 15.43–15.63 GHz",
    {
      frequencyGhz: 15.53,
      powerDbm: 45,
      bandwidthMhz: 10,
      heightM: 8,
      elevationDeg: 10,
      antenna: { pattern: "s465", gainDbi: 55 },
    },
    { ...inValley(5), transmitter: { offAxisDeg: 20 } },
  ),
  illustrative(
    "air-data-link",
    "Data link, on an aircraft",
    { powerDbm: 30, bandwidthMhz: 50, altitudeM: 8000, antenna: { pattern: "isotropic", gainDbi: 3 } },
    AT_SEA,
  ),
  illustrative(
    "ground-data-link",
    "Data link, ground station",
    {
      powerDbm: 30,
      bandwidthMhz: 50,
      heightM: 5,
      antenna: { pattern: "f699", gainDbi: 40 },
      offAxisDeg: 45,
      elevationDeg: 5,
    },
    inAir(1),
  ),
  illustrative(
    "ground-sar",
    "Ground-based SAR",
    { frequencyGhz: 17.2, powerDbm: 9, bandwidthMhz: 200, heightM: 2, antenna: { pattern: "isotropic", gainDbi: 17 } },
    inAir(1),
  ),
  radar(1, "air, low power", FLYING, AT_SEA),
  radar(2, "air, high power", FLYING, AT_SEA),
  radar(3, "ship, high power", {}, AT_SEA),
  // On one channel, two land radars would need far more terrain than the sample has.
  radar(4, "land, low power", {}, { ...inValley(4, 16.25), transmitter: { frequencyGhz: 16.45, offAxisDeg: 20 } }),
  radar(5, "land, high power", {}, { ...inValley(4, 16.5), transmitter: { frequencyGhz: 15.7, offAxisDeg: 45 } }),
  radar(6, "air, 300–13 700 m", FLYING, AT_SEA),
];

/** A preset's example as a whole study. */
export function exampleOf({ transmitter, example }: Preset): StudyInput {
  return { version: 1, ...example, transmitter: { ...example.transmitter, ...transmitter } };
}
