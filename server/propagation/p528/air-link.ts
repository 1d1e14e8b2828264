import type { AirMedium, Terminal } from "./medium.js";
import type { RayTracer } from "./ray-trace.js";
import { refractionBendsRad } from "./refraction.js";
import { type SmoothLoss, SmoothPath } from "./smooth-path.js";
import { OVERHEAD_KM } from "./two-ray.js";

export interface LinkLoss extends SmoothLoss {
  /** The free-space loss and the whole loss, each less 20 log of the straight distance in km. */
  unspreadFreeSpaceDb: number;
  unspreadDb: number;
}

/** P.528 between a radar and a transmitter, either of which may be the higher. */
export class AirLink {
  readonly path: SmoothPath;
  /** Δh of each end. */
  readonly radarReductionM: number;
  readonly txReductionM: number;
  private readonly radar: Terminal;
  private readonly tx: Terminal;

  constructor(
    private readonly medium: AirMedium,
    radarHeightM: number,
    txHeightM: number,
    tracer: RayTracer,
  ) {
    const radar = (this.radar = medium.terminal(radarHeightM));
    const tx = (this.tx = medium.terminal(txHeightM));
    const [low, high] = radarHeightM < txHeightM ? [radar, tx] : [tx, radar];
    this.path = new SmoothPath(medium, low, high, tracer);
    this.radarReductionM = 1000 * (radar.heightKm - radar.effectiveHeightKm);
    this.txReductionM = 1000 * (tx.heightKm - tx.effectiveHeightKm);
  }

  at(distanceKm: number): LinkLoss {
    const { mode, rayKm, gasDb, excessDb, gainDb, riceRatioDb } = this.path.at(distanceKm);
    const stretch =
      distanceKm < OVERHEAD_KM ? 1 : rayKm / Math.hypot(distanceKm, this.radar.heightKm - this.tx.heightKm);
    const unspreadFreeSpaceDb = this.medium.freeSpaceAt1KmDb + 20 * Math.log10(stretch);
    const unspreadDb = unspreadFreeSpaceDb + gasDb + excessDb - gainDb;
    return { mode, rayKm, gasDb, excessDb, gainDb, riceRatioDb, unspreadFreeSpaceDb, unspreadDb };
  }

  /** The angles between the refracted ray and the straight line, at the radar and at the transmitter. */
  bendsRad(distanceKm: number): [number, number] {
    return refractionBendsRad(this.radar.heightKm, this.tx.heightKm, Math.min(distanceKm, this.path.horizonsKm));
  }
}
