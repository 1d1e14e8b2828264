import { expect, test } from "vitest";
import { analyseProfile } from "../../../server/propagation/p452/analyse-profile.js";
import { Medium } from "../../../server/propagation/p452/conditions.js";
import { EvenPath } from "../../../server/propagation/p452/even-path.js";
import { describeLosses } from "../../../server/propagation/p452/p452.js";
import { COASTAL, INLAND, SEA } from "../../../terrain/surface.js";
import { seededRandom } from "../../support/random.js";

function randomProfile(random: () => number) {
  const points = 4 + Math.floor(600 * random() ** 2);
  const roughnessM = [0, 1, 30][Math.floor(3 * random())];
  const [heightsM, zones, clutterM] = [new Float64Array(points), new Uint8Array(points), new Float64Array(points)];
  for (let i = 0, zone = SEA, heightM = 0; i < points; i++) {
    if (i === 0 || random() < 0.01) zone = [SEA, COASTAL, INLAND][Math.floor(3 * random())];
    heightM = zone === SEA ? 0 : Math.abs(heightM + roughnessM * (random() - 0.5));
    [heightsM[i], zones[i], clutterM[i]] = [heightM, zone, zone === SEA ? 0 : 20 * random()];
  }
  return { heightsM, zones, clutterM: random() < 0.4 ? clutterM : undefined };
}

test("an evenly spaced path gives what the point-by-point analysis gives, also when it is asked again", () => {
  const random = seededRandom(452);
  let inSight = 0;
  for (let trial = 0; trial < 300; trial++) {
    const profile = randomProfile(random);
    const [{ length }, stepKm] = [profile.heightsM, 0.02 + 0.1 * random()];
    const even = new EvenPath(profile, stepKm, 40);
    const fromTransmitter = {
      distancesKm: Float64Array.from({ length }, (_, i) => i * stepKm),
      heightsM: profile.heightsM.toReversed(),
      clutterM: profile.clutterM?.toReversed(),
      zones: profile.zones.toReversed(),
    };
    const values = { txHeightM: 30, rxHeightM: 20, frequencyGhz: 16, deltaN: 45, timePercent: 10 };
    for (const [key, most] of Object.entries({
      txHeightM: 99,
      frequencyGhz: 30,
      rxHeightM: 300,
      deltaN: 140,
      timePercent: 49,
    })) {
      values[key] = 1 + most * random();
      const medium = new Medium({ ...values, polarisation: "vertical", pressureHpa: 1013, temperatureC: 15, n0: 325 });
      const plain = describeLosses(medium, analyseProfile(medium, fromTransmitter, { ...values, latitudeDeg: 40 }), 50);
      const altitudesM = [profile.heightsM[length - 1] + values.txHeightM, profile.heightsM[0] + values.rxHeightM];
      const quick = describeLosses(medium, even.record(medium, ...altitudesM), 50);
      const apart = Object.keys(plain).filter((name) => !(Math.abs(quick[name] - plain[name]) < 1e-7));
      expect(apart, `trial ${trial}, ${key}`).toEqual([]);
      inSight += Number(plain.lineOfSight);
    }
  }
  expect(inSight).toSatisfy((count) => count > 150 && count < 1350);
});
