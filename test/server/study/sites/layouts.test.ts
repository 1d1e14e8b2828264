import { writeFileSync } from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { runReview, runSites } from "../../../../server/index.js";
import { decodeText } from "../../../../server/study/decode-text.js";
import { parseSiteList } from "../../../../server/study/sites/site-list.js";
import { seededRandom } from "../../../support/random.js";
import { scratchFolder } from "../../../support/scratch.js";
import { OPEN_OCEAN, TRANSMITTER } from "../../../support/studies.js";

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

const STUDY = {
  radars: [{ system: 3, position: OPEN_OCEAN }],
  transmitter: { ...TRANSMITTER, powerDbm: -20, antenna: { pattern: "f699", gainDbi: 30 } },
};

async function reviewOf(text: string, study: object = STUDY) {
  const file = path.join(scratchFolder(), "list.csv");
  writeFileSync(file, text);
  return runReview(study, file);
}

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
  expect(far.budget.txGainDbi).toBeLessThan(27);
});

const GOOD = {
  name: ["Alder", "Birch", "Cedar"],
  longitude: ["-140.1234", "-139.8765", "-140.0456"],
  latitude: ["-41.1357", "-40.9246", "-40.8813"],
  height_m: ["45", "60", "18"],
  frequency_mhz: ["15900", "16350", "16700"],
  power_dbm: ["12", "3", "-4"],
  bandwidth_mhz: ["28", "14", "56"],
  gain_dbi: ["38", "16", "42"],
  antenna_type: ["Dish", "Omni", "Dish"],
  azimuth_deg: ["30", "0", "170"],
};

const csvOf = (columns) => [0, 1, 2, 3].map((row) => columns.map((column) => column[row]).join(",")).join("\n");
const goodColumns = () => Object.entries(GOOD).map(([heading, cells]) => [heading, ...cells]);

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

describe("a good list with its columns changed gives the same figures, or is refused, or says what stood in", () => {
  const KNOWN = {
    name: "Nom",
    longitude: "经度",
    latitude: "Широта",
    height_m: "Antennenhöhe (m)",
    frequency_mhz: "Frecuencia (MHz)",
    power_dbm: "Potência (dBm)",
    bandwidth_mhz: "帯域幅(MHz)",
    gain_dbi: "Усиление, дБи",
    azimuth_deg: "Azimut",
  };
  const UNKNOWN = ["Teho", "Korkeus", "Taajuus", "ισχύς", "출력", "ارتفاع", "Kolumna 7", "", "Value"];
  const unitOf = (heading) => /_(m|mhz|dbm|dbi|deg)$/.exec(heading)?.[1];
  const CHANGES = {
    rename: ([heading, ...cells], pick) => [
      [pick(UNKNOWN) + pick(["", unitOf(heading) ? ` (${unitOf(heading)})` : ""]), ...cells],
    ],
    translate: ([heading, ...cells]) => [[KNOWN[heading] ?? heading, ...cells]],
    blank: (column, pick) => [column.map((cell, row) => (row > 0 && pick([true, true, false]) ? "" : cell))],
    split: ([heading, ...cells], pick) => {
      if (unitOf(heading))
        return [
          [heading.replace(/_[a-z]+$/, ""), ...cells],
          [pick(["Unit", "Yksikkö"]), ...cells.map(() => unitOf(heading))],
        ];
      if (!heading.endsWith("itude") || cells.includes("")) return [[heading, ...cells]];
      const part = (name, of) => [
        pick([`${heading} ${name}`, pick(UNKNOWN)]),
        ...cells.map((cell) => of(Math.abs(cell))),
      ];
      return [
        [heading, ...cells.map((cell) => Math.trunc(cell))],
        part("min", (degrees) => Math.floor(60 * degrees) % 60),
        part("sec", (degrees) => ((3600 * degrees) % 60).toFixed(3)),
      ];
    },
  };

  test("in 300 seeded trials", async () => {
    const random = seededRandom(12);
    const pick = (some) => some[Math.floor(random() * some.length)];
    const good = (await reviewOf(csvOf(goodColumns()))).json;
    const outcomes = { same: 0, refused: 0, said: 0 };
    for (let trial = 0; trial < 300; trial++) {
      let columns = goodColumns();
      for (let changes = pick([1, 1, 2, 3]); changes > 0; changes--) {
        const at = Math.floor(random() * columns.length);
        columns.splice(at, 1, ...pick(Object.values(CHANGES))(columns[at], pick));
      }
      if (random() < 0.4)
        columns = columns
          .map((column) => [random(), column])
          .sort(([a], [b]) => a - b)
          .map(([, column]) => column);
      const text = csvOf(columns);
      const json = await reviewOf(text).then(
        (review) => review.json,
        (error) => void expect(error.name, text).toBe("InputError"),
      );
      if (json === undefined) {
        outcomes.refused++;
        continue;
      }
      expect(json.sites, text).toHaveLength(3);
      json.sites.forEach((site, index) => {
        const right = good.sites[index];
        const isSaid = (quantity) =>
          json.fromStudy.some((one) => one.quantity === quantity) &&
          json.warnings.some((warning) => warning.includes(`${quantity} (`) && warning.includes(site.name));
        expect(site.position, text).toEqual(right.position.map((degrees) => expect.closeTo(degrees, 5)));
        // A value is the right one, or it is absent and the review says that the study's stood in.
        for (const [quantity, of] of Object.entries({
          power: (one) => one.powerDbm,
          frequency: (one) => one.frequencyGhz,
          bandwidth: (one) => one.bandwidthMhz,
          height: (one) => one.heightM,
          gain: (one) => one.antenna?.gainDbi,
          "antenna pattern": (one) => one.antenna?.pattern,
        }))
          expect(of(site) === of(right) || (of(site) === undefined && isSaid(quantity)), `${quantity}\n${text}`).toBe(
            true,
          );
        // With no azimuth a site is aimed at the radar, which cannot give a pass that is wrong.
        expect([right.azimuthDeg, undefined], text).toContain(site.azimuthDeg);
      });
      const isSame = Math.abs(json.radars[0].aggregateIOverNDb - good.radars[0].aggregateIOverNDb) < 0.01;
      outcomes[isSame ? "same" : "said"]++;
    }
    for (const count of Object.values(outcomes)) expect(count).toBeGreaterThan(20);
  });
});
