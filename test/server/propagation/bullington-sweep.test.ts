import { expect, test } from "vitest";
import { BullingtonSweep } from "../../../server/propagation/bullington-sweep.js";
import { bullingtonPoint, CLEAR_NU, withClutter } from "../../../server/propagation/bullington.js";
import { seededRandom } from "../../support/random.js";
import { randomRay } from "./air-rays.js";

const EARTH = { earthRadiusKm: 9257, wavelengthM: 0.0183 };

/** Random rays on which both antennas jump up and down, with the plain ν of each point's own profile. */
function* jumpingPaths(seed) {
  const random = seededRandom(seed);
  for (let count = 0; count < 60; count++) {
    const stepKm = [0.02, 0.25, 1][count % 3];
    const ray = randomRay(random, 200, { highestM: 400, cluttered: count % 2 === 1 });
    const sweep = new BullingtonSweep({ stepKm, capacity: 200 }, EARTH.earthRadiusKm, EARTH.wavelengthM);
    sweep.start(ray, 100);
    for (let index = 2; index < 200; index += 1 + Math.floor(random() * 3)) {
      const [nearM, farM] = [0, index].map((i) => ray.heightsM[i] + 1 + 600 * random() ** 3);
      const distancesKm = Float64Array.from({ length: index + 1 }, (_, i) => i * stepKm);
      const plainNu = (lastIndex) => {
        const heightsM = withClutter(distancesKm, ray.heightsM, ray.clutterM).map((m, i) => (i > lastIndex ? -1e6 : m));
        return bullingtonPoint(distancesKm, heightsM, { ...EARTH, startAltitudeM: nearM, endAltitudeM: farM }).nu;
      };
      yield { sweep, index, nearM, farM, plainNu };
    }
  }
}

test("ν is the single profile's when the near antenna moves at every point", () => {
  for (const { sweep, index, nearM, farM, plainNu } of jumpingPaths(1)) {
    sweep.moveNearAntenna(index, nearM);
    sweep.reach(index, farM);
    expect(Math.max(sweep.nu, CLEAR_NU)).toBeCloseTo(Math.max(plainNu(index), CLEAR_NU), 6);
  }
});

test("ground that a sight line is said to pass over costs it nothing", () => {
  let passes = 0;
  for (const { sweep, index, nearM, farM, plainNu } of jumpingPaths(2)) {
    const lastIndex = Math.ceil(0.7 * index);
    if (!sweep.passesOver(lastIndex, index, nearM, farM)) continue;
    passes++;
    expect(plainNu(lastIndex)).toBeLessThan(CLEAR_NU);
  }
  expect(passes).toBeGreaterThan(500);
});
