import path from "node:path";
import { expect, test } from "vitest";
import { runReview, runSites } from "../../../../server/index.js";
import { decodeText } from "../../../../server/study/decode-text.js";
import { parseSiteList } from "../../../../server/study/sites/site-list.js";
import { scratchFolder } from "../../../support/scratch.js";
import { csvOf, goodColumns, reviewOf, STUDY } from "./good-list.js";

const parse = (text, request?) => parseSiteList(Buffer.from(text), "list", request);

/** A legacy code page's bytes, by searching its decoder. */
function encoded(text: string, codePage: string) {
  const decoder = new TextDecoder(codePage);
  const table = new Map();
  for (let code = 0xffff; code >= 0; code--) {
    const bytes = code > 0xff ? [code >> 8, code & 0xff] : [code];
    if (code <= 0xff || (code > 0x8100 && /gb|jis|big|euc/.test(codePage)))
      table.set(decoder.decode(Uint8Array.from(bytes)), bytes);
  }
  return Buffer.from([...text].flatMap((character) => table.get(character)));
}

const SITE = {
  position: [-70.5, -33.25],
  heightM: 30,
  frequencyGhz: 16.2,
  powerDbm: 30,
  bandwidthMhz: 28,
  antenna: { gainDbi: 37 },
  azimuthDeg: 45,
  polarisation: "horizontal",
  status: "existing",
};

test.each([
  [
    "gb18030",
    "台站名称,经度,纬度,天线挂高(米),发射频率(MHz),发射功率(W),必要带宽(MHz),天线增益(dBi),方位角,极化方式,状态",
    "青山站,西经70度30分00秒,南纬33度15分00秒,30,16200,1,28,37,45,水平,在用",
  ],
  [
    "shift_jis",
    "無線局名,経度,緯度,地上高(m),送信周波数(MHz),空中線電力(W),占有周波数帯幅(MHz),空中線利得(dBi),方位角,偏波,状態",
    "みどり山,西経70度30分,南緯33度15分,30,16200,1,28,37,45,水平,運用中",
  ],
  [
    "windows-1251",
    "Название;Долгота;Широта;Высота антенны, м;Частота, МГц;Мощность передатчика, Вт;Ширина полосы, МГц;Усиление, дБи;Азимут;Поляризация;Статус",
    "Берёзовая;70°30' з.д.;33°15' ю.ш.;30;16200;1;28;37;45;горизонтальная;действующая",
  ],
  [
    "koi8-r",
    "name,lon,lat,height_m,freq,power_w,bw_mhz,gain_dbi,az,pol,status",
    "Сосновка,-70.5,-33.25,30,16.2,1,28,37,45,H,existing",
  ],
  [
    "windows-1252",
    "Nom du site;Longitude;Latitude;Hauteur d'antenne (m);Fréquence (GHz);Puissance d'émission (dBm);Largeur de bande (MHz);Gain (dBi);Azimut;Polarisation;État",
    "Crêt d'été;70°30'O;33°15'S;30;16,2;30;28;37;45;horizontale;en service",
  ],
  [
    "windows-1252",
    "Nombre;Longitud;Latitud;Altura de antena (m);Frecuencia (MHz);Potencia (W);Ancho de banda (MHz);Ganancia (dBi);Acimut;Polarización;Estado",
    "Peñón;70 30 O;33 15 Sur;30;16200;1;28;37;45;H;vigente",
  ],
  [
    "windows-1252",
    "Nome da estação;Longitude;Latitude;Altura da antena (m);Frequência (MHz);Potência (W);Largura de banda (MHz);Ganho (dBi);Azimute;Polarização;Situação",
    "São João;70,5 Oeste;33,25 Sul;30;16200;1;28;37;45;H;ativa",
  ],
  [
    "windows-1252",
    "Standortname;Länge;Breite;Antennenhöhe (m);Sendefrequenz (MHz);Sendeleistung (dBW);Bandbreite (MHz);Antennengewinn (dBi);Azimut;Polarisation;Status",
    "Größe Höhe;70,5 W;33,25 Süd;30;16200;0;28;37;45;H;in Betrieb",
  ],
])("a list in %s is read: %s", async (codePage, headings, row) => {
  const { sites, caveats } = await parse(encoded(`${headings}\r\n${row}\r\n`, codePage));
  expect(sites).toEqual([{ ...SITE, name: row.split(/[,;]/)[0] }]);
  expect(caveats.map(({ code }) => code)).toEqual(["list-encoding"]);
});

test("a study in a legacy code page keeps its name", () => {
  for (const [name, codePage] of [
    ["泰山站", "gb18030"],
    ["Радар", "windows-1251"],
    ["Île", "windows-1252"],
    ["臺灣雷達", "big5"],
  ])
    expect(decodeText(encoded(`{ "name": "${name}" }`, codePage), "study")).toContain(name);
});

test("a lone O is east in German, and refused where the language is not known", async () => {
  expect((await parse("Länge;Breite\n13,5 O;52 N")).sites[0].position).toEqual([13.5, 52]);
  await expect(parse("lon;lat\n13,5 O;52 N")).rejects.toThrow(/east \(Ost\) or west/);
});

test("a layout gives meanings, units by row and the rows that count", async () => {
  const text =
    "Ad;Boylam;Enlem;Güç;Birim;Ücret;Tür\nA;29,5;41,5;2;W;100;V\nB;29,6;41,5;5;dBW;100;V\nC;29,7;41,5;1;W;100;A\n";
  await expect(parse(text)).rejects.toThrow(/longitude and a latitude/);
  const columns = [
    { column: "Ad", means: "name" },
    { column: 2, means: "longitude" },
    { column: "Enlem", means: "latitude" },
    { column: "Güç", means: "power", unitColumns: ["Birim"] },
  ];
  const layout = { columns, leaveOut: [{ column: "Tür", values: ["A"], reason: "receiver" }] };
  await expect(parse(text, { layout })).rejects.toThrow(
    /"Ücret": .*may hold the frequency or bandwidth or height or gain/,
  );
  const list = await parse(text, { layout: { ...layout, otherColumns: "ignore" } });
  expect(list.sites.map(({ name, powerDbm }) => [name, powerDbm])).toEqual([
    ["A", expect.closeTo(33.01, 2)],
    ["B", 35],
  ]);
  expect(list.leftOut).toEqual([{ reason: "receiver", count: 1, rows: [4] }]);
  await expect(parse(text, { layout: { columns: [{ column: "Guc2", means: "power" }] } })).rejects.toThrow(
    /"Guc2", which the list lacks/,
  );
  await expect(parse(text, { layout: { colums: [] } })).rejects.toThrow(/did you mean "columns"/);
});

test("grid coordinates are read in the CRS given", async () => {
  const text = "name,Easting,Northing\nA,500000,0\n";
  await expect(parse(text)).rejects.toThrow(/not in degrees.*CRS/);
  // The origin of UTM zone 44.
  expect((await parse(text, { crs: "EPSG:32644" })).sites[0].position).toEqual([81, 0]);
  await expect(parse("lon,lat\n81,7\n", { crs: "EPSG:32644" })).rejects.toThrow(/looks like degrees/);
  await expect(parse("Longitude (ED50),Latitude (ED50)\n3,41\n")).rejects.toThrow(/datum "ED50"/);
});

test("a link's ends point and tilt at each other", async () => {
  const { json } = await reviewOf("Link,Lon A,Lat A,Height A,Lon B,Lat B,Height B\nL,-140,-40.99,100,-140,-40.98,20\n");
  const [near, far] = json.radars[0].sites;
  expect([near.name, far.name, json.sites[0].azimuthDeg, json.sites[1].azimuthDeg]).toEqual([
    "L",
    "L (far end)",
    0,
    180,
  ]);
  // 80 m over 1110.5 m is 4.12°; aimed at the radar instead, the far end would have its whole 30 dBi.
  const tilted = [{ name: "far", position: [-140, -40.98], heightM: 20, azimuthDeg: 180, elevationDeg: 4.117 }];
  expect(far.budget.txGainDbi).toBeCloseTo(
    (await runReview(STUDY, tilted)).json.radars[0].sites[0].budget.txGainDbi,
    1,
  );
  expect(far.budget.txGainDbi).toBeLessThan(29);
});

test.each(["sites.csv", "sites.geojson", "review.json"])(
  "a review's own %s is read back, and gives the same review",
  async (name) => {
    const study = { ...STUDY, radars: [...STUDY.radars, { system: 3, position: [-140.3, -41] }] };
    const [first, out] = [await reviewOf(csvOf(goodColumns()).replace("Alder", "=Alder"), study), scratchFolder()];
    await first.write(out);
    expect((await runSites(path.join(out, name))).faults).toEqual([]);
    const figuresOf = ({ json }) => json.radars.map(({ sites }) => sites.map(({ name, iOverNDb }) => [name, iOverNDb]));
    expect(figuresOf(await runReview(study, path.join(out, name)))).toEqual(figuresOf(first));
  },
);
