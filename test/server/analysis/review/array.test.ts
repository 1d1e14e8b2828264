import { expect, it } from "vitest";
import { runPath, runReview } from "../../../../server/index.js";
import { destination } from "../../../../terrain/geodesy.js";
import { BASE_STATION } from "../../../support/base-station.js";
import { OPEN_OCEAN } from "../../../support/studies.js";

const radar = { system: 5, position: [...OPEN_OCEAN], heightM: 100 };
const position = [...destination(OPEN_OCEAN, 0, 20)];

it("gives an array's two lines, and sums them as its path does", async () => {
  const study = { radars: [radar], transmitter: BASE_STATION };
  const [path] = (await runPath(study, position)).paths;
  const [review] = (await runReview(study, [{ name: "A", position }])).json.radars;
  expect(review.sites[0].budget.leakage.iOverNDb).toBeCloseTo(path.leakage.iOverNDb, 1);
  expect(review.aggregateIOverNDb).toBeCloseTo(path.iOverNDb, 1);
});

it("keeps an array's own channel in the sum where the radar tunes away from its leakage", async () => {
  const emissionMask = [
    { offsetMhz: 100, levelDb: 0 },
    { offsetMhz: 100.1, levelDb: -40 },
    { offsetMhz: 500, levelDb: -40 },
  ];
  const transmitter = { ...BASE_STATION, emissionMask };
  const link = {
    name: "B",
    position,
    frequencyGhz: 16.15,
    bandwidthMhz: 20,
    powerDbm: 14,
    antenna: { pattern: "isotropic", gainDbi: 0 },
  };
  const sites = [{ name: "A", position }, link];
  const sumDb = async (given) =>
    (await runReview({ radars: [given], transmitter }, sites)).json.radars[0].aggregateIOverNDb;
  expect(await sumDb(radar)).toBeGreaterThan((await sumDb({ ...radar, frequencyGhz: 16.15 })) - 0.05);
});
