// Our own addition. P.528 has no ducting, so just over the sea or flat land its loss can be tens of decibels more than
// P.452's between masts of the same heights.

/** Up to this height above the surface, an aircraft's path has the lower of P.452's and P.528's losses. */
const LOW_M = 1000;
/** From this height up, only P.528 counts. */
const HIGH_M = 2000;

/** The weight of P.452 for an aircraft this far above the surface: 1 at `LOW_M`, falling to 0 at `HIGH_M`. */
export function lowFlierShare(heightM: number): number {
  return Math.min(1, Math.max(0, (HIGH_M - heightM) / (HIGH_M - LOW_M)));
}

/** What to add to P.528's loss; never positive. */
export function lowFlierDb(share: number, p528LossDb: number, p452LossDb: number): number {
  return p452LossDb < p528LossDb ? share * (p452LossDb - p528LossDb) : 0;
}
