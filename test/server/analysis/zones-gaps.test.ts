import path from "node:path";
import { describe, expect, test } from "vitest";
import { writeDem } from "../../support/dem.js";
import { scratchFolder } from "../../support/scratch.js";
import { featureOf, insideOf, PLAIN_RADAR, TRANSMITTER, valueAt } from "../../support/studies.js";
import { zonesOf } from "./zone-studies.js";

describe("where land has no heights", () => {
  function threeTiles(gaps, area, powerDbm = 36) {
    const folder = scratchFolder();
    for (const [west, south] of [
      [19.8, 14.8],
      [20, 14.8],
      [19.8, 15],
    ]) {
      writeDem(path.join(folder, `${west}-${south}.tif`), {
        bounds: [west, south, west + 0.2, south + 0.2],
        cellDeg: 0.001,
        heightAt: () => 300,
      });
    }
    const radars = [{ ...PLAIN_RADAR, position: [19.96, 14.96], heightM: 60 }];
    return { terrain: { sources: [folder], gaps }, radars, transmitter: { ...TRANSMITTER, powerDbm }, area };
  }

  test.each([{ radiusKm: 12 }, {}])("one tile of four missing is refused, naming the area (%o)", async (area) => {
    await expect(zonesOf(threeTiles("refuse", area))).rejects.toMatchObject({
      field: "terrain.sources",
      message: expect.stringMatching(/km² of land without heights \(.*° E to .*° E, .*° N to .*° N\)/),
    });
  });

  test("with no radius, a zone that closes before the gap is drawn", async () => {
    const { summary } = await zonesOf(threeTiles("refuse", {}, 28));
    expect(summary).toMatchObject({ truncated: false, terrain: { missingLand: [] } });
    expect(summary.maxRangeKm).toBeGreaterThan(3.5);
  });

  test('"sea-level" reports the gap and draws it', async () => {
    const result = await zonesOf(threeTiles("sea-level", { radiusKm: 12 }));
    expect(result.summary.warnings.join()).toMatch(/without heights.*sea level/);
    expect(insideOf(featureOf(result, "terrain-gap").geometry)([20.02, 15.02])).toBe(true);
    expect(valueAt(result.iOverN, [20.02, 15.02])).toBeGreaterThan(-200);
  });

  test('"stop" leaves the gap blank and calls the zone truncated', async () => {
    const result = await zonesOf(threeTiles("stop", { radiusKm: 12 }));
    expect(valueAt(result.iOverN, [20.02, 15.02])).toBe(-9999);
    expect(result.summary.truncated).toBe(true);
    expect(result.summary.maxRangeKm).toBeLessThan(11);
  });
});
