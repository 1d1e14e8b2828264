// Decisions on random lists, checked by reviewing the lists again with the decisions applied.
import { expect, test } from "vitest";
import { parseStudy } from "../../../../server/study/parse-study.js";
import { destination } from "../../../../terrain/geodesy.js";
import { seededRandom } from "../../../support/random.js";
import { HOME, reviewOf, TRANSMITTER } from "./sea.js";

const SEEDS = Number(process.env.RADARZONE_GRANT_SEEDS ?? 7);

/** Each seed has two of these. Systems 2 and 4 have two IF modes; the last but one moves. */
const RADARS = [
  { system: 5 },
  { system: 2, altitudeM: 3000 },
  { system: 3, headingDeg: 0 },
  { system: 4, heightM: 30, wideIfMode: true, headingDeg: 10 },
  { system: 6, altitudeM: 2000, headingDeg: 0, frequencyGhz: 16.3 },
  {
    system: 3,
    headingDeg: 0,
    position: undefined,
    spacingKm: 0.5,
    route: { type: "LineString", coordinates: [HOME, destination(HOME, 90, 1)] },
  },
  { system: 5, pointing: { mode: "fixed", azimuthDeg: 2, elevationDeg: 0 } },
];

/** Sites within a few beamwidths and channels of each other, each with a margin of −6 to 14 dB at its worst radar. */
async function sceneOf(seed: number, count: number, spreadDeg: number) {
  const random = seededRandom(seed);
  const radars = [seed, 3 * seed + 1].map((pick, index) => ({
    name: `R${index}`,
    position: destination(HOME, 90, 2 * index),
    ...RADARS[pick % RADARS.length],
  }));
  const sites = Array.from({ length: count }, (_, index) => ({
    name: `S${index}`,
    status: index < 2 ? "existing" : "applied-for",
    position: destination(HOME, spreadDeg * random(), 12 + 15 * random()),
    frequencyGhz: 16.14 + 0.02 * Math.floor(12 * random()),
    bandwidthMhz: [3.5, 14, 56][Math.floor(3 * random())],
    ...(random() < 0.3 && { pulseWidthUs: 0.2, pulseRatePps: random() < 0.5 ? 2000 : 400_000 }),
    ...(random() < 0.4 && {
      antenna: { pattern: "f699", gainDbi: 33 },
      azimuthDeg: 175 + 10 * random(),
      elevationDeg: 0,
    }),
  }));
  const probe = await reviewOf(
    parseStudy({ radars, transmitter: TRANSMITTER }),
    sites.map((site) => ({ ...site, status: "existing", powerDbm: -90 })),
  );
  const powered = sites.map((site, index) => {
    const aloneDbm = Math.min(...probe.radars.map((radar) => radar.sites[index].maxPowerDbm));
    return { ...site, powerDbm: aloneDbm - (index < 2 ? 5 + 4 * random() : 20 * random() - 6) };
  });
  if (seed % 2 === 0) {
    // A threshold that the existing sites leave some room under, and that the stronger applications reach.
    const levelsDbm = probe.radars[0].sites.map(
      ({ budget }, index) => budget.frontEndPowerDbm + 90 + powered[index].powerDbm,
    );
    radars[0].overloadThresholdDbm = Math.max(-100, levelsDbm[0] + 6, levelsDbm[1] + 6);
  }
  return { study: parseStudy({ radars, transmitter: TRANSMITTER }), sites: powered };
}

async function checked(
  seed: number,
  count: number,
  spreadDeg: number,
  isTried: (index: number) => boolean = () => true,
) {
  const { study, sites } = await sceneOf(seed, count, spreadDeg);
  const { applications } = await reviewOf(study, sites);
  const granted = sites.map((site, index) => ({
    ...site,
    status: "existing",
    powerDbm: index < 2 ? site.powerDbm : applications[index - 2].grantedPowerDbm,
  }));
  const again = (list) =>
    reviewOf(
      study,
      list.filter(({ powerDbm }) => powerDbm !== null),
    );
  const verdictOf = async (list) => (await again(list)).verdict;
  const leastMarginDb = async (list) =>
    Math.min(
      ...(await again(list)).radars.flatMap(({ marginDb, overload }) => [
        marginDb,
        overload ? overload.thresholdDbm - overload.frontEndPowerDbm : Infinity,
      ]),
    );
  expect(await verdictOf(granted), "all granted").toBe("pass");

  for (const [index, application] of applications.entries()) {
    const { name, decision, powerDbm, grantedPowerDbm, freeRangesGhz, turn, lowering } = application;
    if (grantedPowerDbm === powerDbm || !isTried(index)) continue;
    const own = granted[index + 2];
    const after = (changes) => verdictOf([...granted.slice(0, index + 2), { ...own, powerDbm, ...changes }]);
    if (grantedPowerDbm === null)
      expect(
        await leastMarginDb([...granted.slice(0, index + 2), { ...own, powerDbm }]),
        `${name}, refused`,
      ).toBeLessThan(0.01);
    else
      expect(
        await verdictOf(granted.with(index + 2, { ...own, powerDbm: grantedPowerDbm + 0.2 })),
        `${name}, ${decision}, 0.2 dB more`,
      ).not.toBe("pass");
    const nearest = freeRangesGhz
      .flat()
      .sort((a, b) => Math.abs(a - own.frequencyGhz) - Math.abs(b - own.frequencyGhz))[0];
    const ways = [
      nearest && { frequencyGhz: nearest },
      turn && { azimuthDeg: turn.azimuthDeg },
      lowering && { heightM: lowering.heightM },
    ].filter(Boolean);
    if (ways.length > 0) expect(await after(ways[index % ways.length]), `${name}, another way`).toBe("pass");
  }
  return applications;
}

test("granting every application on its conditions passes, and 0.2 dB more for one that was cut does not", async () => {
  const applications = [];
  for (let seed = 1; seed <= SEEDS; seed++) applications.push(...(await checked(seed, 10, 5)));
  const count = (holds) => applications.filter(holds).length;
  const counts = {
    ...Object.fromEntries(
      ["grant", "grant-with-conditions", "case-by-case", "refuse"].map((kind) => [
        kind,
        count(({ decision }) => decision === kind),
      ]),
    ),
    overload: count(({ reason }) => reason.includes("front end")),
    secondRadar: count(({ radar, decision }) => radar === "R1" && decision !== "grant"),
    turned: count(({ turn }) => turn),
  };
  if (process.env.RADARZONE_GRANT_SEEDS) console.log(counts);
  expect(Math.min(...Object.values(counts)), JSON.stringify(counts)).toBeGreaterThan(0);
}, 3_000_000);

test("the same holds far down a long list, where bounds answer most questions", async () => {
  const applications = await checked(9, 125, 60, (index) => index >= 108);
  expect(applications.slice(108).filter(({ decision }) => decision !== "grant").length).toBeGreaterThan(2);
  expect(applications.some(({ thorough }) => !thorough)).toBe(true);
}, 600_000);
