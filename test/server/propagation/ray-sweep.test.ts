import fc from "fast-check";
import { expect, test } from "vitest";
import { COASTAL, INLAND, SEA } from "../../../terrain/surface.js";
import { seededRandom } from "../../support/random.js";
import { sweepErrorDb } from "../../support/sweep-oracle.js";

const between = (min, max) => fc.integer({ min: min * 1000, max: max * 1000 }).map((value) => value / 1000);

const stretch = fc.record({
  kind: fc.constantFrom("sea", "sea", "flat", "cliff", "slope", "hills"),
  points: fc.integer({ min: 1, max: 150 }),
  sizeM: fc.oneof(between(0, 30), between(0, 900)),
  clutterM: fc.constantFrom(0, 0, 10, 15, 20),
  seed: fc.nat(),
});

function rayOf(stretches, cluttered, startLatitudeDeg) {
  const points = [];
  let heightM = 0;
  for (const { kind, points: count, sizeM, clutterM, seed } of stretches) {
    const random = seededRandom(seed);
    if (kind === "sea") heightM = 0;
    if (kind === "cliff") heightM = sizeM;
    for (let i = 0; i < count; i++) {
      if (kind === "slope") heightM += sizeM / count;
      if (kind === "hills") heightM = Math.abs(heightM + (random() - 0.5) * sizeM * 0.2);
      const zone = kind === "sea" ? SEA : heightM < 100 ? COASTAL : INLAND;
      points.push({ heightM, zone, clutterM: kind === "sea" || random() < 0.2 ? 0 : clutterM });
    }
  }
  return {
    heightsM: Float64Array.from(points, (point) => point.heightM),
    zones: Uint8Array.from(points, (point) => point.zone),
    clutterM: cluttered ? Float64Array.from(points, (point) => point.clutterM) : undefined,
    latitudesDeg: Float64Array.from(points, (_, i) => startLatitudeDeg + i * 0.002),
  };
}

const ray = fc
  .tuple(fc.array(stretch, { minLength: 1, maxLength: 6 }), fc.boolean(), between(-80, 80))
  .map((parts) => rayOf(...parts));

const setting = fc.record({
  conditions: fc.record({
    frequencyGhz: fc.oneof(between(15.4, 17.3), between(0.1, 50)),
    timePercent: fc.constantFrom(0.001, 0.1, 1, 10, 20, 50),
    timeBasis: fc.constantFrom("annual", "worst-month"),
    polarisation: fc.constantFrom("horizontal", "vertical"),
    pressureHpa: fc.constant(1013),
    temperatureC: between(-20, 40),
    deltaN: between(20, 120),
    n0: between(290, 400),
  }),
  stepKm: fc.constantFrom(0.01, 0.025, 0.03, 0.05, 0.1, 0.5, 1),
  txHeightM: fc.oneof(between(1, 40), between(1, 400)),
  rxHeightM: fc.oneof(between(1, 40), between(1, 400)),
  stride: fc.constantFrom(1, 1, 1, 7),
});

test("the sweep is within 0.01 dB of the single profile over sea, cliffs, flats, hills and clutter", async (context) => {
  let worstDb = 0;
  fc.assert(
    fc.property(fc.tuple(ray, ray), setting, (rays, options) => {
      const errorDb = sweepErrorDb(rays, options);
      worstDb = Math.max(worstDb, errorDb);
      expect(errorDb).toBeLessThan(0.01);
    }),
    { seed: 452, numRuns: Number(process.env.RADARZONE_PROPERTY_RUNS ?? 150) },
  );
  await context.annotate(`largest difference ${worstDb.toExponential(1)} dB`);
});

test("the sweep too holds the worst month at the year's percentage", () => {
  const flat = rayOf([{ kind: "flat", points: 150, sizeM: 0, clutterM: 0, seed: 1 }], false, 0);
  const air = { pressureHpa: 1013, temperatureC: 15, deltaN: 45, n0: 325 };
  for (const timePercent of [40, 50]) {
    const conditions = { ...air, frequencyGhz: 16, timePercent, timeBasis: "worst-month", polarisation: "vertical" };
    expect(sweepErrorDb([flat], { conditions, stepKm: 1, txHeightM: 20, rxHeightM: 100, stride: 1 })).toBeLessThan(
      0.01,
    );
  }
});
