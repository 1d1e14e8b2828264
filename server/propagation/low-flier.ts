// Our own addition. P.528 has no ducting, so just over the sea or flat land it can lose tens of decibels more than P.452
// does between masts of the same heights.

/** Up to this height above the surface, an aircraft's path has the lower of the two losses. */
const LOW_M = 1000;
/** From this height it has P.528's alone. */
const HIGH_M = 2000;

/** How much P.452 counts for an aircraft this far above the surface: from 1 down to 0, with no step. */
export function lowFlierShare(heightM: number): number {
  return Math.min(1, Math.max(0, (HIGH_M - heightM) / (HIGH_M - LOW_M)));
}

/** What to add to P.528's loss; never positive. */
export function lowFlierDb(share: number, p528LossDb: number, p452LossDb: number): number {
  return p452LossDb < p528LossDb ? share * (p452LossDb - p528LossDb) : 0;
}
