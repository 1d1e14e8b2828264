import { describe, expect, test } from "vitest";
import { destination } from "../../../../terrain/geodesy.js";
import { HOME, radarOf, siteAt, studyOf } from "./sea.js";

const study = studyOf();
const PULSES = { pulseWidthUs: 1, pulseRatePps: 1000 };

describe("pulses", () => {
  test("under the limit at peak pass; over it they are case by case, however low the mean", async () => {
    expect((await radarOf(study, [await siteAt(study, "A", 0, -6.5, PULSES)])).verdict).toBe("pass");
    const radar = await radarOf(study, [await siteAt(study, "A", 0, 4, PULSES)]);
    expect(radar).toMatchObject({ verdict: "case-by-case", sites: [{ verdict: "case-by-case" }] });
    expect(radar.pulsed).toEqual({
      sites: 1,
      continuousIOverNDb: null,
      highDutyIOverNDb: null,
      meanIOverNDb: expect.closeTo(-26, 2),
    });
    expect(radar.sites[0].reason).toMatch(/peak I\/N of 4.00 dB.*-26.00 dB.*0.1 %/);
  });

  test("a peak within the formulas' error of the limit is not a plain pass", async () => {
    const short = { pulseWidthUs: 0.005, pulseRatePps: 1000, bandwidthMhz: 200 };
    expect((await radarOf(study, [await siteAt(study, "A", 0, -7, short)])).verdict).toBe("case-by-case");
    expect((await radarOf(study, [await siteAt(study, "A", 0, -9.6, short)])).verdict).toBe("pass");
  });

  test("that tip the sum over make it case by case, but do not excuse continuous sites", async () => {
    const pulsed = await siteAt(study, "P", 0, -8, PULSES);
    expect((await radarOf(study, [pulsed, await siteAt(study, "C", 0, -8)])).verdict).toBe("case-by-case");
    expect((await radarOf(study, [pulsed, await siteAt(study, "C", 90, -5)])).verdict).toBe("fail");
  });

  test("a site may be one of Table 1's radars", async () => {
    const { sites } = await radarOf(study, [{ name: "Ship", position: destination(HOME, 0, 40), system: 3 }]);
    expect(sites[0].verdict).toBe("case-by-case");
    expect(sites[0].budget).toMatchObject({ powerDbm: expect.closeTo(73.01, 2), txGainDbi: 43, pulsed: true });
  });
});

describe("pulses of high duty cycle", () => {
  const atDuty = (percent: number) => ({ pulseWidthUs: 10 * percent, pulseRatePps: 1000 });

  test.each([
    [4.9, "case-by-case"],
    [5, "fail"],
    [100, "fail"],
  ])("over the limit for %d percent of the time is %s", async (percent, verdict) => {
    const radar = await radarOf(study, [await siteAt(study, "A", 0, -5, atDuty(percent))]);
    expect(radar).toMatchObject({ verdict, sites: [{ verdict }] });
  });

  test("they add to the continuous sites", async () => {
    const radar = await radarOf(study, [await siteAt(study, "P", 0, -8, atDuty(50)), await siteAt(study, "C", 0, -8)]);
    expect(radar).toMatchObject({ verdict: "fail", pulsed: { highDutyIOverNDb: expect.closeTo(-4.99, 2) } });
  });

  test("rare pulses of several sites in one beam add up to a high duty cycle", async () => {
    const sitesAt = (azimuthDeg: number) =>
      Promise.all([siteAt(study, "A", 0, 4, atDuty(3)), siteAt(study, "B", azimuthDeg, 4, { ...atDuty(3), km: 22 })]);
    expect(await radarOf(study, await sitesAt(0))).toMatchObject({
      verdict: "fail",
      reason: expect.stringContaining("5.91 % of the time"),
    });
    expect((await radarOf(study, await sitesAt(90))).verdict).toBe("case-by-case");
  });

  test("short pulses count for as long as they ring in a narrow IF", async () => {
    const narrow = studyOf({ ifBandwidthMhz: 1 });
    const site = await siteAt(narrow, "A", 0, 4, { pulseWidthUs: 0.1, pulseRatePps: 100_000 });
    expect((await radarOf(narrow, [site])).sites[0]).toMatchObject({
      verdict: "fail",
      reason: expect.stringContaining("1 % (10 % after the IF filter)"),
    });
  });
});
