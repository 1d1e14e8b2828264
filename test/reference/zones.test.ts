import { execFileSync } from "node:child_process";
import path from "node:path";
import { expect, test } from "vitest";
import { within } from "../../server/analysis/scene/setting.js";
import { runZones } from "../../server/index.js";
import { parseStudy } from "../../server/study/parse-study.js";
import { destination, Track } from "../../terrain/geodesy.js";
import { fillProfile } from "../../terrain/profile.js";
import { coverageOf, randomPlaces } from "../support/coverage.js";
import { outsideTool, referenceData } from "../support/outside.js";
import { seededRandom } from "../support/random.js";
import { scratchFolder } from "../support/scratch.js";
import { featureOf, insideOf, sriLankaStudy, TRANSMITTER } from "../support/studies.js";
import { sweepErrorDb } from "../support/sweep-oracle.js";

const PLACES = 20_000;

test.for([
  ["the benchmark's radar", {}, 100],
  ["a radar on the island's highest summit", { position: [80.7733, 7.0008], heightM: 30 }, 40],
  ["a ship off Colombo", { system: 3, position: [79.7, 6.9] }, 100],
])(
  "the zone of %s holds 199 in 200 of the interfering places, and is at most 30 % too large",
  async ([name, radar, radiusKm], context) => {
    const study = sriLankaStudy(referenceData(context, "terrain/sri-lanka"), radar, { area: { radiusKm, cellM: 100 } });
    const zone = featureOf(await runZones(study));
    const coverage = coverageOf(await randomPlaces(study, PLACES), insideOf(zone.geometry));
    console.log(name, coverage);
    expect(coverage.interfering).toBeGreaterThan(2000);
    expect(coverage.heldPercent).toBeGreaterThanOrEqual(99.5);
    expect(coverage.excessPercent).toBeLessThanOrEqual(30);
  },
);

test("on real terrain the sweep is within 0.01 dB of the single profile at every point", async (context) => {
  const study = parseStudy(sriLankaStudy(referenceData(context, "terrain/sri-lanka")));
  const rays = await within(study, {}, async ({ surroundings }) => {
    const centres = [
      [80.2, 7.3],
      [79.7, 6.9],
      [80.7733, 7.0008],
    ] as const;
    const { window } = await surroundings.load(centres.map((centre) => ({ centre, radiusKm: 150 })));
    return centres.flatMap((centre) =>
      [15, 75, 135, 195, 255, 315].map((azimuthDeg) => {
        const track = new Track(1501).lay(centre, azimuthDeg, 0.1, 1501);
        const ray = { heightsM: new Float64Array(1501), zones: new Uint8Array(1501), latitudesDeg: track.latitudes };
        expect(fillProfile(window, track, ray)).toBe(-1);
        return ray;
      }),
    );
  });
  const errorsDb = [0.01, 10].map((timePercent) => {
    const conditions = { ...study.propagation, timePercent, frequencyGhz: 16, polarisation: "vertical" };
    return sweepErrorDb(rays, { conditions, stepKm: 0.1, txHeightM: 30, rxHeightM: 100 });
  });
  console.log("sweep on real terrain", errorsDb);
  expect(Math.max(...errorsDb)).toBeLessThan(0.01);
});

// The UTM file is a resampling of the tile, 2 m apart from it (RMS), so the two zones cannot be the same. The yardstick
// is the commonest misreading: the same file placed half a pixel off.
test("Mont Ventoux as an SRTM tile and as a UTM GeoTIFF gives zones that agree", async (context) => {
  const [tile, utm] = ["N44E005.hgt", "ventoux_utm31_point.tif"].map((name) =>
    referenceData(context, `terrain/producers/${name}`),
  );
  const misplaced = path.join(scratchFolder(), "misplaced.tif");
  const corners = [657596.658 + 45, 4987377.008 - 45, 740576.658 + 45, 4873797.008 - 45].map(String);
  execFileSync(outsideTool(context, "gdal_translate"), ["-q", "-a_ullr", ...corners, utm, misplaced]);

  const position = [5.1, 44.2] as const;
  const random = seededRandom(5);
  const places = Array.from({ length: PLACES }, () => destination(position, 360 * random(), 7 * Math.sqrt(random())));
  const zoneOn = async (file) => {
    const study = { terrain: { sources: [file] }, radars: [{ system: 5, position }], transmitter: TRANSMITTER };
    return places.map(insideOf(featureOf(await runZones({ ...study, area: { radiusKm: 7, cellM: 100 } })).geometry));
  };
  const inTile = await zoneOn(tile);
  const agreement = (inOther) => inOther.filter((inside, i) => inside === inTile[i]).length / PLACES;
  const [placed, offByHalf] = [agreement(await zoneOn(utm)), agreement(await zoneOn(misplaced))];
  console.log("Ventoux", { placed, offByHalf });
  expect(placed).toBeGreaterThan(0.95);
  expect(placed).toBeGreaterThan(offByHalf);
});
