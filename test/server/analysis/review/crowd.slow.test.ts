import { expect, test } from "vitest";
import { scanSumOf } from "../../../../server/analysis/review/scan-figures.js";
import { seededRandom } from "../../../support/random.js";
import { atLevel, evenly, sceneOf, stationsOf } from "./scenes.js";
import { linkTerms } from "../../../../server/radio/link-budget.js";
import { beamGainDbi, radarPattern } from "../../../../server/radio/pointing/radar-gain.js";

test.each([
  [2500, 0.06],
  [21_000, 0.12],
])("the quick sum of %i sites is within %f dB of the plain one", (length, mostDb) => {
  const { radar, transmitter } = stationsOf({ system: 3, tuningRangeGhz: [16, 16.2] });
  const random = seededRandom(length);
  const ownDb = Float64Array.from({ length }, () => -25 + 10 * random());
  const sites = Array.from(ownDb, (levelDb) => {
    const own = { ...transmitter, frequencyGhz: 16 + Math.round(2000 * random()) / 1e4 };
    return atLevel(radar, { azimuthDeg: 60 * random(), elevationDeg: -random(), transmitter: own }, levelDb);
  });
  const { scene, measure } = sceneOf(radar, sites);
  const sum = scanSumOf(scene, scene.sightings[0], measure, 10 ** -0.6);
  // By the offset in tenths of a megahertz.
  const passed = evenly(0, 2001, 1).map(
    (tenths) =>
      10 ** (-linkTerms({ ...radar, frequencyGhz: transmitter.frequencyGhz + tenths / 1e4 }, transmitter).ofrDb / 10),
  );
  const pattern = radarPattern(radar);
  for (const [azimuthDeg, elevationDeg] of [
    [10, -0.5],
    [25.3, 0],
    [41, 0.5],
  ]) {
    const byChannel = new Float64Array(2001);
    sites.forEach((site, i) => {
      const gainDbi = beamGainDbi(pattern, azimuthDeg, elevationDeg, site.azimuthDeg, site.elevationDeg);
      byChannel[Math.round(1e4 * (site.transmitter.frequencyGhz - 16))] +=
        10 ** ((ownDb[i] + gainDbi - pattern.peakDbi) / 10);
    });
    const plain = Math.max(
      ...evenly(0, 2000, 4).map((tuning) =>
        byChannel.reduce((total, power, at) => total + power * passed[Math.abs(at - tuning)], 0),
      ),
    );
    expect(Math.abs(10 * Math.log10(sum.quick({ azimuthDeg, elevationDeg }, 0) / plain))).toBeLessThan(mostDb);
  }
});
