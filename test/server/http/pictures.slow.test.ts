import { get } from "node:http";
import { gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { unpackedValues } from "../../../server/study/picture-values.js";
import { sharedServer, smallStudy } from "./client.js";

const server = sharedServer();
const STUDY = smallStudy({ criterionDb: -6.03, area: { radiusKm: 8, cellM: 50 } });
const bufferOf = async (route) => new Uint8Array((await server.get(route)).bytes).buffer;

function raw(route, encoding) {
  return new Promise((resolve) =>
    get(server.url + route, { headers: encoding && { "Accept-Encoding": encoding } }, async (response) =>
      resolve({ encoding: response.headers["content-encoding"], bytes: Buffer.concat(await response.toArray()) }),
    ),
  );
}

test("an answer is compressed only for a client that asks, and unpacks to the same bytes", async () => {
  const route = `/api/results/${(await server.post("/api/zones", STUDY)).json.id}/zones.geojson`;
  const [plain, packed] = [await raw(route), await raw(route, "gzip")];
  expect([plain.encoding, packed.encoding]).toEqual([undefined, "gzip"]);
  expect(gunzipSync(packed.bytes).equals(plain.bytes)).toBe(true);
  expect(packed.bytes.length).toBeLessThan(plain.bytes.length / 3);
});

test.each([1, 4])("a pixel of %i cells has their worst value, and is never clear where one is not", async (every) => {
  const { id, summary } = (await server.post("/api/zones", STUDY)).json;
  const { width, noData } = summary.raster;
  const criterionDb = Math.fround(STUDY.criterionDb);
  for (const [name, sign] of [
    ["i-over-n", 1],
    ["max-eirp", -1],
  ]) {
    const exact = new Float32Array(await bufferOf(`/api/results/${id}/layers/${name}`));
    const packed = await bufferOf(`/api/results/${id}/pictures/${name}?every=${every}`);
    const shown = unpackedValues(packed, name, STUDY.criterionDb, noData);
    const squares = Array.from(shown, () => []);
    exact.forEach((value, cell) =>
      squares[Math.floor(cell / width / every) * Math.ceil(width / every) + Math.floor((cell % width) / every)].push(
        value,
      ),
    );
    const wrong = squares.filter((cells, square) => {
      const worst = Math.max(...cells.filter((value) => value !== noData).map((value) => sign * value));
      const isOver = name === "i-over-n" && worst > criterionDb;
      if (cells.includes(noData) && !isOver) return shown[square] !== noData;
      const overDb = sign * shown[square] - worst;
      return overDb < -1e-4 || overDb > 0.1001 || (name === "i-over-n" && isOver !== shown[square] > criterionDb);
    });
    expect(wrong).toEqual([]);
  }
});

test("thinned outlines keep every island, and pass within half a pixel of each of its corners", async () => {
  const { id, summary, geojson } = (await server.post("/api/zones", STUDY)).json;
  const { features } = (await server.get(`/api/results/${id}/pictures/outlines?every=8`)).json;
  expect(features.map(({ properties }) => properties.kind)).toEqual(
    geojson.features.map(({ properties }) => properties.kind),
  );
  const [exact, thinned] = [geojson.features, features].map(([{ geometry }]) => geometry.coordinates);
  expect(thinned).toHaveLength(exact.length);
  expect(thinned.flat(2).length).toBeLessThan(exact.flat(2).length / 2);
  const { cellWidthDeg, cellHeightDeg } = summary.raster;
  const isNear = ([x, y], ring) =>
    ring.some(([east, north]) => Math.abs(east - x) <= 4 * cellWidthDeg && Math.abs(north - y) <= 4 * cellHeightDeg);
  expect(exact.filter(([outer], i) => !outer.every((corner) => isNear(corner, thinned[i][0])))).toEqual([]);
  expect(await server.get(`/api/results/${id}/pictures/outlines?every=0`)).toMatchObject({
    status: 400,
    error: { field: "every" },
  });
});
