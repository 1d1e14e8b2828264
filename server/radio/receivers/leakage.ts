import type { Transmitter } from "../stations.js";
import { passedMhz, type Receiver } from "./passed-power.js";

/**
 * Of the power that the radar's filter passes, the share that was sent outside the transmitter's own channel: its
 * leakage. The rest is its own channel, which off tune gets in through the filter's skirt.
 */
export function leakageShare(transmitter: Transmitter, receiver: Receiver, offsetMhz: number): number {
  const { bandwidthMhz, emissionMask } = transmitter;
  if (emissionMask === undefined) return 0;
  return Math.max(
    0,
    1 - passedMhz({ bandwidthMhz }, receiver, offsetMhz) / passedMhz(transmitter, receiver, offsetMhz),
  );
}
