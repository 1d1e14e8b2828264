import type { DrawnProfile } from "../../server/analysis/path/drawn-profile.js";

export interface ProfileCurves {
  distancesKm: number[];
  /** The Earth's rise above the chord between the path's ends. It is added to the ground, so the ray is straight. */
  bulgeM: number[];
  groundM: number[];
  clutterTopM: number[];
  rayM: number[];
  fresnelRadiusM: number[];
}

export function profileCurves({
  stepKm,
  heightsM,
  clutterM,
  earthRadiusKm,
  sightAltitudesM: [startM, endM],
  wavelengthM,
}: DrawnProfile): ProfileCurves {
  const distancesKm = heightsM.map((_, index) => index * stepKm);
  const lengthKm = distancesKm.at(-1)! || Infinity;
  const products = distancesKm.map((km) => km * (distancesKm.at(-1)! - km));
  const bulgeM = products.map((product) => (1000 * product) / (2 * earthRadiusKm));
  const groundM = heightsM.map((heightM, index) => heightM + bulgeM[index]);
  return {
    distancesKm,
    bulgeM,
    groundM,
    clutterTopM: groundM.map((heightM, index) => heightM + (clutterM?.[index] ?? 0)),
    rayM: distancesKm.map((km) => startM + ((endM - startM) * km) / lengthKm),
    fresnelRadiusM: products.map((product) => Math.sqrt((1000 * wavelengthM * product) / lengthKm)),
  };
}
