import type { Radar, SystemNumber } from "../radio/stations.js";
import { SYSTEM_EMISSIONS } from "../radio/table-1/system-emissions.js";
import { TABLE_1 } from "../radio/table-1/systems.js";
import type { Report } from "./fault.js";
import type { TransmitterInput } from "./transmitter-schema.js";

/** What Table 1 offers to a transmitter that names a `system`, besides its antenna. */
export function systemTransmitter(
  given: TransmitterInput,
  radars: readonly Radar[],
  report: Report,
): Partial<TransmitterInput> {
  const { system } = given;
  if (system === undefined) return {};
  const { peakPowerW, heightM, polarisation } = TABLE_1[system];
  const { bandwidth20DbMhz, ...emission } = SYSTEM_EMISSIONS[system];
  const emissionMask = [
    { offsetMhz: emission.bandwidthMhz / 2, levelDb: 0 },
    { offsetMhz: bandwidth20DbMhz / 2, levelDb: -20 },
  ];
  return {
    system,
    frequencyGhz: given.frequencyGhz ?? nearestTuningGhz(system, radars, report),
    powerDbm: 30 + 10 * Math.log10(peakPowerW!),
    ...emission,
    ...(heightM !== undefined && given.altitudeM === undefined && { heightM }),
    polarisation: polarisation === "horizontal" ? "horizontal" : "vertical",
    // Table 1's emission mask is valid only with Table 1's bandwidth.
    ...((given.bandwidthMhz ?? emission.bandwidthMhz) === emission.bandwidthMhz && { emissionMask }),
  };
}

/** The one frequency in the system's range that is as near as can be to every radar's tuning. */
function nearestTuningGhz(system: SystemNumber, radars: readonly Radar[], report: Report): number {
  const [lowest, highest] = TABLE_1[system].tuningRangeGhz;
  const inRange = (ghz: number): number => Math.min(highest, Math.max(lowest, ghz));
  const from = Math.max(lowest, ...radars.map((radar) => inRange(radar.frequencyGhz ?? radar.tuningRangeGhz[0])));
  const to = Math.min(highest, ...radars.map((radar) => inRange(radar.frequencyGhz ?? radar.tuningRangeGhz[1])));
  if (from > to) {
    report(
      "frequencyGhz",
      `is missing, and no one frequency is the worst for every radar; give one from ${lowest} to ${highest} GHz`,
    );
  }
  return Number(((from + to) / 2).toFixed(9));
}
