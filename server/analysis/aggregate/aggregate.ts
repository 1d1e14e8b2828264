import { sweepOf } from "./beam.js";
import { BeamSum } from "./beam-sum.js";
import type { Sightings } from "./signals.js";
import { finish, type Steps } from "./steps.js";
import { SumSearch } from "./sum-search.js";
import { type Aggregate, type Measure, type Scene, signalsOf } from "./summands.js";

export { adjusted, type Aggregate, type Measure, type Scene } from "./summands.js";

/** The sum of the sites from one position, for any pointing. It is accurate at its peak, and from `scale` up. */
export function sumOf(
  scene: Scene,
  sightings: Sightings,
  measure: Measure,
  scale: number = Infinity,
  tolerance?: number,
): BeamSum {
  const signals = signalsOf(scene, sightings, measure);
  const strongest = signals.reduce((top, { most }) => Math.max(top, most), 0);
  const sweep = sweepOf(scene.radar, sightings.radarState.course);
  return new BeamSum(scene.beam, sweep, measure.band, signals, Math.min(scale, strongest), tolerance);
}

/** The highest sum over every position, pointing and tuning; undefined if no site is in it. */
export function worstSum(scene: Scene, measure: Measure): Aggregate | undefined {
  return finish(searchWorstSum(scene, measure));
}

/** `worstSum`, in steps. */
export function searchWorstSum(scene: Scene, measure: Measure): Steps<Aggregate | undefined> {
  return new SumSearch(scene, measure).highest();
}
