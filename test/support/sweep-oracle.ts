import { p452Kernel } from "../../server/analysis/raster/kernel.js";
import { analyseProfile } from "../../server/propagation/p452/analyse-profile.js";
import { Medium } from "../../server/propagation/p452/conditions.js";
import { scatterCouplingDb, totalLossDb } from "../../server/propagation/p452/losses.js";
import { DEGREES_PER_MRAD, describeLosses } from "../../server/propagation/p452/p452.js";
import { RaySweep } from "../../server/propagation/p452/ray-sweep.js";

const GAIN_SUM_DBI = 43;

/** The largest difference between the sweep and the single-profile analysis along each of some rays. */
export function sweepErrorDb(rays, { conditions, stepKm, txHeightM, rxHeightM, stride = 1 }) {
  const medium = new Medium(conditions);
  const capacity = Math.max(...rays.map((ray) => ray.heightsM.length));
  const sweep = new RaySweep(p452Kernel(), medium, { stepKm, capacity }, txHeightM);
  let worstDb = 0;
  for (const ray of rays) {
    const count = Math.max(0, Math.ceil((ray.heightsM.length - 3) / stride));
    const indices = Int32Array.from({ length: count }, (_, k) => 3 + k * stride);
    const swept = sweep.sweep(ray, ray.latitudesDeg, rxHeightM, indices);
    for (const [k, index] of indices.entries()) {
      const sweptDb = totalLossDb(swept.lossDb[k], swept.uncoupledScatterDb[k] + scatterCouplingDb(GAIN_SUM_DBI));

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
        Math.abs(swept.txElevationDeg[k] / DEGREES_PER_MRAD - plain.tx.elevationMrad),
        Math.abs(swept.radarElevationDeg[k] / DEGREES_PER_MRAD - plain.rx.elevationMrad),
      );
    }
  }
  return worstDb;
}
