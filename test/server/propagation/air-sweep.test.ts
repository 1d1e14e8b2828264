import { expect, test } from "vitest";
import { AirSweep } from "../../../server/propagation/p528/air-sweep.js";
import { seededRandom } from "../../support/random.js";
import { airPathTo, CONDITIONS, randomRay } from "./air-rays.js";

const RAYS = Math.ceil(Number(process.env.RADARZONE_PROPERTY_RUNS ?? 150) / 15);
const FIELDS = ["lossDb", "terrainLossDb", "radarElevationDeg", "txElevationDeg", "lineOfSight"];

const percentile = (values, share) => Float64Array.from(values).sort()[Math.ceil(share * values.length) - 1];

/** The sweep against the single profile, at random points of random rays, for 1, 10 and 50 % of the time. */
function compare(seed, { radarAltitudeM, transmitters, lengthKm = 600, stepKm = 0.25, ground = {}, conditions = {} }) {
  const random = seededRandom(seed);
  const capacity = Math.round(lengthKm / stepKm);
  const found = { errorsDb: [], errorsDeg: [], shielded: 0, otherSight: 0 };
  for (const timePercent of [1, 10, 50]) {
    for (const transmitter of transmitters) {
      const setting = { conditions: { ...CONDITIONS, ...conditions, timePercent }, stepKm, transmitter };
      const sweep = new AirSweep(setting.conditions, { stepKm, capacity }, transmitter);
      for (let count = 0; count < RAYS; count++) {
        const ray = randomRay(random, capacity, { cluttered: count % 3 === 2, ...ground });
        const radar = {
          radarAltitudeM: radarAltitudeM ?? ray.heightsM[0] + 20,
          radarFlies: radarAltitudeM !== undefined,
        };
        sweep.start(ray, radar.radarAltitudeM, radar.radarFlies);
        for (let index = 0; index < capacity; index += 1 + Math.floor(random() * 4)) {
          sweep.reach(index);
          if (random() > 100 / capacity) continue;
          const plain = airPathTo(index, ray, { ...setting, ...radar });
          found.errorsDb.push(Math.abs(sweep.lossDb - plain.lossDb));
          found.errorsDeg.push(Math.abs(sweep.radarElevationDeg - plain.radarElevationDeg));
          found.errorsDeg.push(Math.abs(sweep.txElevationDeg - plain.txElevationDeg));
          if (plain.terrainLossDb > 0) found.shielded++;
          if (plain.lineOfSight !== sweep.lineOfSight) found.otherSight++;
        }
      }
    }
  }
  return found;
}

const MASTS = [{ heightM: 2 }, { heightM: 30 }];
const DRONES = [{ altitudeM: 500 }, { altitudeM: 6000 }];

test.for([
  ["a radar at 300 m", { radarAltitudeM: 300, transmitters: MASTS, lengthKm: 250, ground: { highestM: 800 } }],
  ["a radar at 3000 m", { radarAltitudeM: 3000, transmitters: MASTS, lengthKm: 450 }],
  ["a radar at 10 000 m", { radarAltitudeM: 10_000, transmitters: MASTS }],
  ["a radar at 13 700 m", { radarAltitudeM: 13_700, transmitters: MASTS, lengthKm: 700 }],
  ["a flying transmitter and a radar on the ground", { transmitters: DRONES, lengthKm: 450 }],
  ["both ends flying", { radarAltitudeM: 6000, transmitters: DRONES, lengthKm: 700 }],
  ["short steep paths", { radarAltitudeM: 1500, transmitters: MASTS, lengthKm: 10, stepKm: 0.02 }],
  [
    "ground from −430 to 8900 m, vertically polarised",
    {
      radarAltitudeM: 5000,
      transmitters: MASTS,
      ground: { lowestM: -430, highestM: 8900 },
      conditions: { polarisation: "vertical" },
    },
  ],
  ["paths of up to 2000 km", { radarAltitudeM: 20_000, transmitters: MASTS, lengthKm: 2000, stepKm: 1 }],
])("the sweep is within 0.3 dB of the single profile at the 99th percentile: %s", async ([, setting], context) => {
  const { errorsDb, errorsDeg, shielded, otherSight } = compare(528, setting);
  const [mostDb, worstDb, worstDeg] = [percentile(errorsDb, 0.99), percentile(errorsDb, 1), percentile(errorsDeg, 1)];
  await context.annotate(
    `${errorsDb.length} points, ${shielded} shielded: ${mostDb.toFixed(3)} dB at the 99th percentile, ` +
      `${worstDb.toFixed(2)} dB and ${worstDeg.toFixed(4)}° at most`,
  );
  expect(shielded).toBeGreaterThan(errorsDb.length / 50);
  expect(mostDb).toBeLessThan(0.3);
  expect(worstDb).toBeLessThan(5); // the model's own step at the horizon
  expect(worstDeg).toBeLessThan(0.01);
  expect(otherSight).toBeLessThan(errorsDb.length / 1000);
});

function sweepOf(heightsM, radarAltitudeM, { transmitter = { heightM: 10 }, conditions = CONDITIONS, sweep } = {}) {
  sweep ??= new AirSweep(conditions, { stepKm: 0.25, capacity: heightsM.length }, transmitter);
  sweep.start({ heightsM, zones: new Uint8Array(heightsM.length) }, radarAltitudeM, true);
  return Array.from(heightsM, (_, index) => {
    sweep.reach(index);
    return Object.fromEntries(FIELDS.map((field) => [field, sweep[field]]));
  });
}

/** 50 km of sea, with a ridge of 500 m at 30 km. */
const RIDGE_M = Float64Array.from({ length: 201 }, (_, i) => Math.max(0, 500 - 100 * Math.abs(i - 120)));

test.for([300, 3000, 13_700])("over open sea terrain adds exactly nothing, from %d m", (altitudeM) => {
  const points = sweepOf(new Float64Array(2400), altitudeM, { transmitter: { heightM: 1 } });
  expect(new Set(points.map((point) => point.terrainLossDb))).toEqual(new Set([0]));
});

test("an island under the aircraft adds exactly nothing over the sea beyond it, past the horizon too", () => {
  const points = sweepOf(new Float64Array(2400).fill(800, 0, 40), 10_000).slice(60);
  expect(new Set(points.map((point) => point.terrainLossDb))).toEqual(new Set([0]));
});

test("a ridge shields the sea behind it from a low aircraft, and not from a high one", () => {
  const low = sweepOf(RIDGE_M, 300);
  expect(low[100]).toMatchObject({ terrainLossDb: 0, lineOfSight: true });
  expect(low[200].terrainLossDb).toBeGreaterThan(40);
  expect(low[200].lineOfSight).toBe(false);
  expect(sweepOf(RIDGE_M, 10_000)[200]).toMatchObject({ terrainLossDb: 0, lineOfSight: true });
});

test("with terrain off, a ridge still cuts the line of sight but changes nothing else", () => {
  const off = sweepOf(RIDGE_M, 300, { conditions: { ...CONDITIONS, terrain: false } })[200];
  expect(off).toEqual({ ...sweepOf(new Float64Array(201), 300)[200], lineOfSight: false });
});

test("a flying transmitter that would be in the ground is lifted to 1.5 m above it", () => {
  const flying = sweepOf(RIDGE_M, 3000, { transmitter: { altitudeM: 100 } })[120];
  expect(flying).toEqual(sweepOf(RIDGE_M, 3000, { transmitter: { heightM: 1.5 } })[120]);
});

test("a transmitter at the radar's own place and altitude has the finite loss of the single profile", () => {
  const setting = { conditions: CONDITIONS, transmitter: { altitudeM: 3000 }, radarAltitudeM: 3000, radarFlies: true };
  const [point] = sweepOf(RIDGE_M, 3000, setting);
  expect(point.lossDb).toBeGreaterThan(50);
  expect(point.lossDb).toBeCloseTo(airPathTo(0, { heightsM: RIDGE_M }, setting).lossDb, 3);
});

test("a ray's results do not depend on what the sweep did before, though that has overfilled its cache", () => {
  const random = seededRandom(14);
  const { heightsM } = randomRay(random, 1200);
  const sweep = new AirSweep(CONDITIONS, { stepKm: 0.25, capacity: 1200 }, { heightM: 10 });
  const fresh = sweepOf(heightsM, 3210);
  sweepOf(randomRay(random, 1200).heightsM, 3210, { sweep });
  expect(sweepOf(heightsM, 3210, { sweep })).toEqual(fresh);
  const everyHeightM = Float64Array.from({ length: 75 }, (_, i) => (2 + i / 10) ** 4);
  for (let altitudeM = 9000; altitudeM < 9120; altitudeM++) sweepOf(everyHeightM, altitudeM, { sweep });
  expect(sweepOf(heightsM, 3210, { sweep })).toEqual(fresh);
});
