// One path is traced for a whole segment of a route or area. These allowances make it hold for every position there.
import { RADIANS_PER_DEGREE } from "../../../terrain/geodesy.js";
import { log10 } from "../../propagation/fast-math.js";
import { NEAREST_KM } from "../scene/channel.js";

/** How far the radar may be from where a path was traced. */
export interface Leeway {
  slackKm: number;
  upM: number;
  downM: number;
}

/** How far the azimuth between the two ends can change, to either side. */
export function sideDeg({ slackKm }: Leeway, distanceKm: number): number {
  if (slackKm === 0) return 0;
  return slackKm >= distanceKm ? 180 : slopeDeg(slackKm / Math.sqrt(distanceKm * distanceKm - slackKm * slackKm));
}

/** What a leeway can change in a path. One object is reused through `set`, since a map has millions of paths. */
export class LeewayEffect {
  /** How far the elevation at the radar may fall, and rise. At the transmitter the two are swapped. */
  fallDeg: number = 0;
  riseDeg: number = 0;
  /** The shortest straight distance, and by how much its free-space loss is less than the traced path's. */
  nearestKm: number = NaN;
  savedDb: number = 0;

  /** `leastKm` leaves out positions that are nearer than that over the ground. */
  constructor(
    private readonly leeway: Leeway,
    private readonly leastKm: number = NEAREST_KM,
  ) {}

  /** `overM` is the transmitter's altitude less the radar's. */
  set(distanceKm: number, overM: number): this {
    const { slackKm, upM, downM } = this.leeway;
    const tracedKm = Math.max(NEAREST_KM, distanceKm);
    const nearKm = Math.max(this.leastKm, distanceKm - slackKm);
    const farKm = tracedKm + slackKm;
    const overKm = overM / 1000;
    const lowKm = (overM - upM) / 1000;
    const highKm = (overM + downM) / 1000;
    const tracedDeg = slopeDeg(overKm / tracedKm);
    this.fallDeg = Math.max(0, tracedDeg - slopeDeg(lowKm / (lowKm < 0 ? nearKm : farKm)));
    this.riseDeg = Math.max(0, slopeDeg(highKm / (highKm > 0 ? nearKm : farKm)) - tracedDeg);
    const apartKm = Math.max(0, lowKm, -highKm);
    const nearest2 = nearKm * nearKm + apartKm * apartKm;
    this.nearestKm = Math.sqrt(nearest2);
    this.savedDb = 10 * log10((tracedKm * tracedKm + overKm * overKm) / nearest2);
    return this;
  }
}

/** The arctangent in degrees. Nearly all slopes are gentle, and for those a short series is faster. */
function slopeDeg(slope: number): number {
  const squared = slope * slope;
  return (squared < 0.01 ? slope * (1 - squared * (1 / 3 - squared / 5)) : Math.atan(slope)) / RADIANS_PER_DEGREE;
}
