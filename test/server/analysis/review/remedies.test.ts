import { describe, expect, test } from "vitest";
import { destination } from "../../../../terrain/geodesy.js";
import { seededRandom } from "../../../support/random.js";
import { HOME, radarOf, siteAt, studyOf } from "./sea.js";

const study = studyOf();

describe("remedies", () => {
  test("spare an existing site, even the strongest", async () => {
    const sites = [
      await siteAt(study, "Old", 0, -7, { status: "existing" }),
      await siteAt(study, "Big", 0, -9),
      await siteAt(study, "Small", 0, -20),
    ];
    const { remedies, existingIOverNDb } = await radarOf(study, sites);
    expect(existingIOverNDb).toBeCloseTo(-7, 3);
    expect(remedies.removal).toEqual({ sites: ["Big"], aggregateIOverNDb: expect.closeTo(-6.79, 2) });
    const cutDb = 10 * Math.log10((10 ** -0.9 + 0.01) / (10 ** -0.6 - 10 ** -0.7));
    expect(remedies.reduction).toMatchObject({ appliesTo: "applied-for", reductionDb: expect.closeTo(cutDb, 1) });
  });

  test("fall on existing sites only where those break the limit themselves", async () => {
    const sites = [await siteAt(study, "Old", 0, -3, { status: "existing" }), await siteAt(study, "New", 180, -9)];
    const { remedies } = await radarOf(study, sites);
    expect(remedies).toMatchObject({ removal: { sites: ["Old"] }, reduction: { appliesTo: "all" } });
  });

  test.each([5, 3])("each makes a new review of a crowded list pass, against System %i", async (system) => {
    const own = studyOf({ system });
    const random = seededRandom(system);
    const sites = Array.from({ length: 300 }, (_, i) => ({
      name: `S${i}`,
      status: i % 4 === 0 ? "existing" : "applied-for",
      position: destination(HOME, 12 * random(), 15 + 20 * random()),
      frequencyGhz: 15.8 + 0.03 * Math.floor(8 * random()),
      powerDbm: -14 + 8 * random() + (i % 4 === 0 ? 0 : 5),
    }));
    const { verdict, remedies } = await radarOf(own, sites);
    const { removal, reduction } = remedies;
    expect([verdict, reduction.appliesTo]).toEqual(["fail", "applied-for"]);
    const thinned = await radarOf(
      own,
      sites.filter(({ name, status }) => status === "existing" || !removal.sites.includes(name)),
    );
    expect(thinned).toMatchObject({ verdict: "pass", aggregateIOverNDb: expect.closeTo(removal.aggregateIOverNDb, 2) });
    const cutBy = (cutDb: number) =>
      sites.map((site) => (site.status === "existing" ? site : { ...site, powerDbm: site.powerDbm - cutDb }));
    expect((await radarOf(own, cutBy(reduction.reductionDb))).verdict).toBe("pass");
    expect((await radarOf(own, cutBy(reduction.reductionDb - 0.05))).verdict).toBe("fail");
  });
});
