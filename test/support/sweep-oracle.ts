import { analyseProfile } from "../../server/propagation/p452/analyse-profile.js";
import { Medium } from "../../server/propagation/p452/conditions.js";
import { Losses, scatterCouplingDb, totalLossDb } from "../../server/propagation/p452/losses.js";
import { describeLosses } from "../../server/propagation/p452/p452.js";
import { RaySweep } from "../../server/propagation/p452/ray-sweep.js";

const GAIN_SUM_DBI = 43;

/** The largest difference between the sweep and the single-profile analysis along each of some rays. */
export function sweepErrorDb(rays, { conditions, stepKm, txHeightM, rxHeightM, stride = 1 }) {
  const medium = new Medium(conditions);
  const capacity = Math.max(...rays.map((ray) => ray.heightsM.length));
  const sweep = new RaySweep(medium, { stepKm, capacity }, txHeightM);
  const losses = new Losses(medium);
  let worstDb = 0;
  for (const ray of rays) {
    sweep.start(ray, ray.latitudesDeg, rxHeightM);
    for (let index = 3; index < ray.heightsM.length; index += stride) {
      const swept = sweep.reach(index);
      losses.compute(swept);
      const sweptDb = totalLossDb(losses.blendedDb, losses.uncoupledScatterDb + scatterCouplingDb(GAIN_SUM_DBI));

      const fromTransmitter = (values) => values?.slice(0, index + 1).reverse();
      const profile = {
        distancesKm: Float64Array.from({ length: index + 1 }, (_, i) => i * stepKm),
        heightsM: fromTransmitter(ray.heightsM),
        clutterM: fromTransmitter(ray.clutterM),
        zones: fromTransmitter(ray.zones),
      };
      const latitudeDeg = (ray.latitudesDeg[Math.floor(index / 2)] + ray.latitudesDeg[Math.ceil(index / 2)]) / 2;
      const plain = analyseProfile(medium, profile, { txHeightM, rxHeightM, latitudeDeg });
      worstDb = Math.max(
        worstDb,
        Math.abs(sweptDb - describeLosses(medium, plain, GAIN_SUM_DBI).lossDb),
        // The antennas' gains hang on these; a milliradian is counted as a decibel.
        Math.abs(swept.tx.elevationMrad - plain.tx.elevationMrad),
        Math.abs(swept.rx.elevationMrad - plain.rx.elevationMrad),
      );
    }
  }
  return worstDb;
}
