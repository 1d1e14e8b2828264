// Random studies on Sri Lanka's hills, with nothing set but the radar, the transmitter and the terrain.
import { createHash } from "node:crypto";
import path from "node:path";
import { openTerrain } from "../../terrain/open-terrain.js";
import { courseBetween, destination } from "../../terrain/geodesy.js";
import { groundAt } from "../../terrain/profile.js";
import { loadWindow } from "../../terrain/window.js";
import { writeDem } from "./dem.js";
import { seededRandom } from "./random.js";

/** The hill country, and the lowland round it. */
const HILLS = [80.3, 6.6, 81.1, 7.5];
const FREQUENCIES_GHZ = { 1: 16.5, 2: 16.5, 3: 16.4, 4: 16.4, 5: 16, 6: 16.4 };

/** Smooth noise from −1 to 1, whose bumps are `cellDeg` across. */
function noise(cellDeg: number, seed: number) {
  const at = (x, y) => {
    const mixed = Math.imul(Math.imul(x, 374761393) + Math.imul(y, 668265263) + seed, 1274126177);
    return (Math.imul(mixed ^ (mixed >>> 15), 1103515245) >>> 0) / 2 ** 31 - 1;
  };
  return (lon, lat) => {
    const [x, y] = [Math.floor(lon / cellDeg), Math.floor(lat / cellDeg)];
    const [across, up] = [lon / cellDeg - x, lat / cellDeg - y];
    const along = (row) => at(x, row) + across * (at(x + 1, row) - at(x, row));
    return along(y) + up * (along(y + 1) - along(y));
  };
}

/** Writes the hills at 1″ (the 3″ resampled, with bumps of up to 5 m), and land cover for them. */
export async function sceneFiles(sriLanka: string, folder: string) {
  const files = { sriLanka, fine: path.join(folder, "hills-1-arcsec.tif"), cover: path.join(folder, "cover.tif") };
  const terrain = await openTerrain([sriLanka]);
  const { window } = await loadWindow(terrain, [{ centre: [80.7, 7.05], radiusKm: 100 }], { stepM: 93 });
  await terrain.close();
  const groundM = (at) => groundAt(window, at).heightM;
  const [bumps, patches, clearings] = [noise(1 / 2000, 1), noise(1 / 80, 2), noise(1 / 900, 3)];
  const heightAt = (lon, lat) => Math.max(1, groundM([lon, lat]) + 5 * bumps(lon, lat));
  writeDem(files.fine, { bounds: HILLS, cellDeg: 1 / 3600, heightAt });
  // Trees, towns and grass, with small clearings.
  const classAt = (lon, lat) =>
    clearings(lon, lat) > 0.7 ? 30 : patches(lon, lat) > -0.1 ? 10 : patches(lon, lat) < -0.6 ? 50 : 30;
  writeDem(files.cover, { bounds: HILLS, cellDeg: 1 / 3600, heightAt: classAt });
  return { ...files, groundM };
}

/** The same study for the same seed. Systems take turns, and every seventh radar moves. */
export function randomScene(seed: number, files) {
  const random = seededRandom(createHash("sha256").update(String(seed)).digest().readUInt32LE());
  const between = (low, high) => low + random() * (high - low);
  const oneOf = (choices) => choices[Math.floor(random() * choices.length)];
  const spread = (low, high) => Math.round(low * (high / low) ** random());
  const rounded = (place) => place.map((degrees) => Number(degrees.toFixed(5)));
  const along = (line) =>
    line.slice(1).flatMap((to, leg) => {
      const { azimuthDeg, distanceKm } = courseBetween(line[leg], to);
      return Array.from({ length: 200 }, (_, step) => destination(line[leg], azimuthDeg, (step / 199) * distanceKm));
    });

  const system = 1 + (seed % 6);
  const [sails, flies] = [system === 3, [1, 2, 6].includes(system)];
  const motion = seed % 7 > 0 ? "position" : seed % 28 < 14 ? "route" : "area";
  // Ships keep off the south coast, which the hills overlook.
  const start = rounded(sails ? [between(80.1, 81.2), between(5.45, 5.7)] : [between(80.4, 81), between(6.7, 7.4)]);
  const step = (from, azimuthDeg, km) => rounded(destination(from, azimuthDeg, km));
  const heading = sails ? oneOf([90, 270]) : between(0, 360);
  const sizeKm = flies || sails ? between(5, 20) : between(1, 5);
  const second = step(start, heading, sizeKm);
  const corners = [start, second, step(second, heading + between(-70, 70), sizeKm)];
  const triangle = [start, second, step(start, heading + 60, sizeKm), start];
  const places = {
    position: [start],
    route: along(corners),
    area: along(triangle).flatMap((at) => along([start, at]).filter((_, i) => i % 20 === 19)),
  }[motion];
  const altitudeM = Math.round(
    Math.max(...places.map(files.groundM)) + (motion === "area" ? 150 : 50) + spread(50, 10_000),
  );
  const where = {
    position: { position: start, ...(flies && { altitudeM }) },
    route: {
      route: {
        type: "LineString",
        coordinates: flies ? corners.map((at) => [...at, altitudeM + Math.round(between(0, 400))]) : corners,
      },
      facing: oneOf(["ahead", "any", "both-ways"]),
    },
    area: {
      operatingArea: { type: "Polygon", coordinates: [triangle] },
      ...(flies && { altitudeRangeM: [altitudeM, altitudeM + spread(100, 3000)] }),
    },
  }[motion];

  const dish = {
    antenna: { pattern: "f699", gainDbi: Math.round(between(30, 44)) },
    powerDbm: Math.round(between(-10, 25)),
  };
  const pointed = { ...dish, azimuthDeg: Math.round(between(0, 359)), elevationDeg: Math.round(between(-1, 3)) };
  const antenna = oneOf([
    { powerDbm: Math.round(between(10, 40)) },
    { powerDbm: Math.round(between(10, 40)) },
    dish,
    pointed,
  ]);
  const level = random() < 0.2 ? { altitudeM: spread(2600, 12_000) } : { heightM: spread(2, 60) };
  const sources = random() < 0.2 ? [files.fine, files.sriLanka] : [files.sriLanka];
  return {
    name: `Scene ${seed}`,
    terrain: { sources, gaps: "sea-level", ...(random() < 0.2 && { landCover: { sources: [files.cover] } }) },
    radars: [{ system, ...where, ...(!flies && { heightM: spread(5, 100) }) }],
    transmitter: { frequencyGhz: FREQUENCIES_GHZ[system], bandwidthMhz: 50, ...antenna, ...level },
  };
}
