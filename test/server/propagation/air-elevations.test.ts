import { expect, test } from "vitest";
import { refractiveIndex } from "../../../server/propagation/p528/atmosphere.js";
import { seededRandom } from "../../support/random.js";
import { pathOf } from "./air-rays.js";

const DEGREES = 180 / Math.PI;

/** Follows a ray by Snell's law in small steps along the ground. */
function shoot(fromM, elevationDeg, distanceKm) {
  const index = (heightKm) => refractiveIndex(Math.max(0, heightKm));
  const rates = (heightKm, angle) => [
    (1 + heightKm / 6371) * Math.tan(angle),
    1 / 6371 + ((1 + heightKm / 6371) * (index(heightKm + 0.001) / index(heightKm) - 1)) / 0.001,
  ];
  let [heightKm, angle] = [fromM / 1000, elevationDeg / DEGREES];
  for (let i = 0, stepKm = distanceKm / 500; i < 500; i++) {
    const first = rates(heightKm, angle);
    const middle = rates(heightKm + (first[0] * stepKm) / 2, angle + (first[1] * stepKm) / 2);
    [heightKm, angle] = [heightKm + middle[0] * stepKm, angle + middle[1] * stepKm];
  }
  return { heightKm, elevationDeg: angle * DEGREES };
}

test("the elevations are within 0.005° of the ray that joins the two ends", async (context) => {
  const random = seededRandom(12);
  let worstDeg = 0;
  for (let count = 0; count < 300; count++) {
    const [radarM, txM] = [300 + 19_700 * random() ** 2, 10 + 10_000 * random() ** 4];
    const distanceKm = 2 + 3.9 * (Math.sqrt(radarM) + Math.sqrt(txM)) * Math.sqrt(random());
    const path = pathOf(distanceKm, radarM, txM);
    const missKm = (elevationDeg) => shoot(txM, elevationDeg, distanceKm).heightKm - radarM / 1000;
    let trueDeg = path.txElevationDeg;
    for (let i = 0; i < 3; i++) trueDeg -= (1e-4 * missKm(trueDeg)) / (missKm(trueDeg + 1e-4) - missKm(trueDeg));
    const arrivalDeg = shoot(txM, trueDeg, distanceKm).elevationDeg;
    worstDeg = Math.max(
      worstDeg,
      Math.abs(path.txElevationDeg - trueDeg),
      Math.abs(path.radarElevationDeg + arrivalDeg),
    );
  }
  await context.annotate(`largest difference ${worstDeg.toFixed(4)}°`);
  expect(worstDeg).toBeLessThan(0.005);
});

test("a steep path has its true angle, not P.528's 31.46°", () => {
  expect(pathOf(15, 10_000, 15).txElevationDeg).toBeCloseTo(33.57, 1);
  expect(pathOf(0, 10_000, 15)).toMatchObject({ radarElevationDeg: -90, txElevationDeg: 90 });
});

test("the elevations cross the horizon without a step, and then stay on it", () => {
  for (const distanceKm of [424.7, 424.8, 900]) {
    const path = pathOf(distanceKm, 10_000, 15);
    expect(Math.abs(path.radarElevationDeg + 0.05177881 * DEGREES)).toBeLessThan(0.03);
    expect(Math.abs(path.txElevationDeg + 0.001805753 * DEGREES)).toBeLessThan(0.03);
  }
});

test("on an obstructed path the elevations point at the ridge", () => {
  // 200 m up at 18 km, and 490 m up at 2 km, each less half the arc of the effective Earth.
  const path = pathOf(20, 300, 10, { raised: { 180: 500 } });
  expect(path.radarElevationDeg).toBeCloseTo(0.581, 2);
  expect(path.txElevationDeg).toBeCloseTo(13.76, 1);
});
