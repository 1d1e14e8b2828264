import { airPath } from "../../../server/propagation/p528/air-path.js";

export const CONDITIONS = { frequencyGhz: 16.35, timePercent: 10, polarisation: "horizontal", terrain: true };

/** A ray of seas, plains, plateaus and mountains in random stretches, as if it had come from a DEM. */
export function randomRay(random, points, { highestM = 3000, lowestM = 0, cluttered = false } = {}) {
  const heightsM = new Float64Array(points);
  const clutterM = cluttered ? new Float64Array(points) : undefined;
  for (let i = 0; i < points;) {
    const end = Math.min(points, i + 1 + Math.floor((random() * points) / 3));
    const sea = random() < 0.35;
    const baseM = lowestM + random() ** 3 * (highestM - lowestM);
    const roughnessM = random() ** 3 * 200;
    for (let heightM = baseM; i < end; i++) {
      heightM = Math.min(highestM, Math.max(lowestM, heightM + (random() - 0.5) * roughnessM));
      heightsM[i] = sea ? 0 : heightM;
      if (clutterM && !sea && random() < 0.5) clutterM[i] = 15;
    }
  }
  return { heightsM, clutterM, zones: new Uint8Array(points) };
}

/** The single-profile answer for one point of a ray. */
export function airPathTo(index, ray, { conditions, stepKm, transmitter, radarAltitudeM, radarFlies }) {
  const cut = (values) => values && (index === 0 ? Float64Array.of(values[0], values[0]) : values.slice(0, index + 1));
  return airPath(
    conditions,
    { stepKm: index === 0 ? 0 : stepKm, heightsM: cut(ray.heightsM), clutterM: cut(ray.clutterM) },
    {
      radarAltitudeM,
      radarFlies,
      txAltitudeM: transmitter.altitudeM ?? ray.heightsM[index] + transmitter.heightM,
      txFlies: "altitudeM" in transmitter,
    },
  );
}

/** From a flying radar to a transmitter on the ground, over 200 steps of level ground with some points raised. */
export function pathOf(
  distanceKm,
  radarAltitudeM,
  txAltitudeM,
  { groundM = 0, raised = {}, conditions, ends, clutterM } = {},
) {
  const heightsM = Object.assign(new Float64Array(201).fill(groundM), raised);
  return airPath(
    { ...CONDITIONS, ...conditions },
    { stepKm: distanceKm / 200, heightsM, clutterM },
    { radarAltitudeM, radarFlies: true, txAltitudeM, txFlies: false, ...ends },
  );
}
