import { describe, expect, test } from "vitest";
import { computePaths } from "../../../../server/analysis/path/paths.js";
import { grantedSite } from "../../../../server/study/sites/grant.js";
import { destination } from "../../../../terrain/geodesy.js";
import { HOME, reviewOf, siteAt, studyOf } from "./sea.js";

const study = studyOf();
const existing = { status: "existing" };
const dB = (ratio) => 10 * Math.log10(ratio);
const ratio = (levelDb) => 10 ** (levelDb / 10);
const decided = async (sites, own = study) => (await reviewOf(own, sites)).applications;
const decisions = async (sites, own = study) => (await decided(sites, own)).map(({ decision }) => decision);
const verdictOf = async (sites, own = study) => (await reviewOf(own, sites)).verdict;
const PULSES = { pulseWidthUs: 1, pulseRatePps: 1000 };

describe("a decision", () => {
  test("gives the power that the sum leaves, and spares the sites whose share is nil", async () => {
    const sites = [
      await siteAt(study, "Old", 0, -8.8, existing),
      await siteAt(study, "Big", 0, -8),
      await siteAt(study, "Aside", 90, -9),
      await siteAt(study, "Faint", 0, -50),
    ];
    const { applications, radars } = await reviewOf(study, sites);
    const [big, aside] = applications;
    const exactDbm = sites[1].powerDbm + dB(ratio(-6) - ratio(-8.8)) + 8;
    expect(applications.map(({ decision }) => decision)).toEqual(["grant-with-conditions", "grant", "grant"]);
    expect(exactDbm - big.allowedPowerDbm).toBeGreaterThan(0.04);
    expect(exactDbm - big.allowedPowerDbm).toBeLessThan(0.07);
    expect(aside).toMatchObject({
      grantedPowerDbm: sites[2].powerDbm,
      allowedPowerDbm: expect.closeTo(sites[2].powerDbm + 2.95, 1),
    });
    expect(radars[0].grantedMarginDb).toBeCloseTo(0.027, 2);

    const { cuts } = radars[0].remedies;
    expect(cuts.sites).toMatchObject([{ name: "Big", powerDbm: expect.closeTo(exactDbm, 1) }]);
    expect(await verdictOf(sites.with(1, { ...sites[1], powerDbm: cuts.sites[0].powerDbm }))).toBe("pass");
  });

  test("follows the list's order, and a refusal takes nothing from those after it", async () => {
    const [a, b, c] = [
      await siteAt(study, "A", 0, -7),
      await siteAt(study, "B", 0, -8),
      await siteAt(study, "C", 0, -7),
    ];
    const faint = await siteAt(study, "Faint", 0, -30);
    expect(await decisions([a, b, c, faint])).toEqual(["grant", "grant-with-conditions", "refuse", "refuse"]);
    expect(await decisions([b, a, c, faint])).toEqual(["grant", "grant-with-conditions", "refuse", "grant"]);
    expect((await decided([a, b, c]))[2]).toMatchObject({ allowedPowerDbm: null, grantedPowerDbm: null });
  });

  test("is for all radars, and names the one that limits it", async () => {
    const near = { name: "Near", system: 5, position: destination(HOME, 0, 30) };
    const both = { ...study, radars: [...study.radars, ...studyOf(near).radars] };
    const site = await siteAt(study, "A", 0, -8);
    const [{ decision, radar, allowedPowerDbm }] = await decided([site], both);
    const { paths } = await computePaths(both, site.position);
    expect([decision, radar]).toEqual(["grant-with-conditions", "Near"]);
    expect(allowedPowerDbm).toBeCloseTo(paths[1].maxPowerDbm - 0.055, 1);
  });

  test("keeps the front end from overload, at any frequency", async () => {
    const site = await siteAt(study, "A", 0, -20, { frequencyGhz: 17 });
    const { paths } = await computePaths({ ...study, transmitter: { ...study.transmitter, ...site } }, site.position);
    const own = studyOf({ overloadThresholdDbm: paths[0].frontEndPowerDbm - 5 });
    expect(await decided([site], own)).toMatchObject([
      {
        allowedPowerDbm: expect.closeTo(site.powerDbm - 5.055, 1),
        freeRangesGhz: [],
        reason: expect.stringContaining("front end"),
      },
    ]);
  });

  test("on rare pulses is case by case, and holds for them the power that plainly passes", async () => {
    const [pulsed, after] = [await siteAt(study, "Pulsed", 0, 10, PULSES), await siteAt(study, "After", 0, -9)];
    const aside = await siteAt(study, "Aside", 90, -9);
    const applications = await decided([pulsed, after, aside]);
    expect(applications.map(({ decision }) => decision)).toEqual(["case-by-case", "refuse", "grant"]);
    expect(applications[0].grantedPowerDbm).toBeCloseTo(pulsed.powerDbm - 16.055, 1);
  });

  test("stops being case by case once such pulses together fill 5 % of the time", async () => {
    const often = { pulseWidthUs: 1, pulseRatePps: 30_000 };
    const sites = [await siteAt(study, "A", 0, 0, often), await siteAt(study, "B", 90, 0, often)];
    expect(await decisions(sites)).toEqual(["case-by-case", "grant-with-conditions"]);
  });

  test("where existing sites break the limit, is a grant only for what adds nothing measurable", async () => {
    const old = await siteAt(study, "Old", 0, 0, existing);
    const [aside, nil] = [await siteAt(study, "Aside", 90, -20), await siteAt(study, "Nil", 90, -38)];
    expect(await decisions([old, aside, nil, { ...nil, name: "One too many" }])).toEqual(["refuse", "grant", "refuse"]);
  });

  test("where only the existing sites' rare pulses break it, is left to the officer", async () => {
    const old = await siteAt(study, "Old", 0, 10, { ...existing, ...PULSES });
    const sites = [old, await siteAt(study, "A", 90, -20), await siteAt(study, "Nil", 90, -40)];
    expect(await decisions(sites)).toEqual(["case-by-case", "grant"]);
  });
});

describe("what would pass instead", () => {
  test("free ranges pass at their ends, and fail 2 MHz outside", async () => {
    const sites = [await siteAt(study, "Old", 0, -7, existing), await siteAt(study, "New", 0, -9)];
    const [{ freeRangesGhz }] = await decided(sites);
    expect(freeRangesGhz).toEqual([
      [15.4, expect.any(Number)],
      [expect.any(Number), 17.3],
    ]);
    const [[, below], [above]] = freeRangesGhz;
    const at = (frequencyGhz) => verdictOf([sites[0], { ...sites[1], frequencyGhz }]);
    const verdicts = await Promise.all([below, below + 0.002, above - 0.002, above].map(at));
    expect(verdicts).toEqual(["pass", "fail", "fail", "pass"]);
  });

  test("free ranges allow for the lower loss at a lower frequency", async () => {
    // Free space alone gives back its 0.05 dB of margin within 92 MHz.
    const site = await siteAt(study, "A", 0, -6.05);
    const [{ decision, freeRangesGhz }] = await decided([site]);
    expect([decision, freeRangesGhz.length, freeRangesGhz[1][1]]).toEqual(["grant", 2, 17.3]);
    expect(freeRangesGhz[1][0]).toBeGreaterThan(15.908);
    expect(freeRangesGhz[1][0]).toBeLessThan(16);
  });

  test("a dish is turned the shorter way, by what F.699's main lobe needs", async () => {
    const dish = { antenna: { pattern: "f699", gainDbi: 37 }, azimuthDeg: 180.5, elevationDeg: 0 };
    const site = await siteAt(study, "A", 0, 0, dish);
    const [{ turn }] = await decided([site]);
    // The gain falls by 0.0025 (φ D/λ)² dB, with 20 log D/λ = G − 7.7.
    const neededDeg = Math.sqrt(0.5 ** 2 + 6 / 0.0025 / ratio(37 - 7.7));
    expect(turn.azimuthDeg).toBeCloseTo(180 + Math.ceil(10 * neededDeg) / 10, 6);
    expect(await verdictOf([{ ...site, azimuthDeg: turn.azimuthDeg }])).toBe("pass");
  });

  test("a mast is lowered under the horizon, and a link's tilt follows it", async () => {
    const median = studyOf({ heightM: 10 }, { propagation: { timePercent: 50 } });
    const farEnd = { position: destination(HOME, 0, 38), heightM: 80 };
    const antenna = { pattern: "f699", gainDbi: 30 };
    const alone = await siteAt(median, "A", 0, 0, { km: 40, heightM: 80, antenna });
    const site = { ...alone, farEnd };
    const [{ lowering }] = await decided([site], median);
    expect(await verdictOf([{ ...site, heightM: lowering.heightM }], median)).toBe("pass");
    expect(await verdictOf([{ ...site, heightM: lowering.heightM + 0.2 }], median)).toBe("fail");
  });

  test("an antenna that is the same all round, in clear view, has neither", async () => {
    const [application] = await decided([await siteAt(study, "A", 0, 20, { km: 2 })]);
    expect([application.decision, application.turn, application.lowering]).toEqual([
      "grant-with-conditions",
      undefined,
      undefined,
    ]);
  });
});

test("a site granted by its EIRP keeps its gain, and no longer follows the study's transmitter", async () => {
  const { powerDbm, ...place } = await siteAt(study, "A", 0, 0);
  const site = { ...place, eirpDbm: powerDbm, powerDbm: powerDbm - 20 };
  const [application] = await decided([site]);
  const granted = grantedSite(site, application, application.grantedPowerDbm, "Terms");
  const changed = { ...study, transmitter: { ...study.transmitter, frequencyGhz: 17, heightM: 3, bandwidthMhz: 500 } };
  const { radars, applications, sites } = await reviewOf(changed, [granted]);
  expect(radars[0].existingIOverNDb).toBeCloseTo(-6.055, 1);
  expect([radars[0].sites[0].budget.txGainDbi, applications, sites[0].conditions]).toEqual([
    expect.closeTo(20),
    [],
    "Terms",
  ]);
});
