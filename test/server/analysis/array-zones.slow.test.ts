import { expect, it } from "vitest";
import { runPath, runZones } from "../../../server/index.js";
import { destination } from "../../../terrain/geodesy.js";
import { OPEN_OCEAN, valueAt } from "../../support/studies.js";
import { BASE_STATION } from "../../support/base-station.js";

it("maps an array's two lines as its paths give them", async () => {
  const study = {
    radars: [{ system: 5, position: [...OPEN_OCEAN], heightM: 100 }],
    transmitter: { ...BASE_STATION, azimuthDeg: 200 },
    area: { radiusKm: 30, cellM: 250 },
  };
  const { iOverN } = await runZones(study, { threads: 1 });
  for (const azimuthDeg of [0, 20, 60, 200]) {
    const at = destination(OPEN_OCEAN, azimuthDeg, 20);
    const overDb = valueAt(iOverN, at) - (await runPath(study, at)).paths[0].iOverNDb;
    expect(overDb).toBeGreaterThan(-0.05);
    expect(overDb).toBeLessThan(1.5);
  }
});
