import { utils, write } from "@e965/xlsx";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { parseSiteList, SiteListError } from "../../../../server/study/sites/site-list.js";

const parse = (content: string | Uint8Array) => parseSiteList(Buffer.from(content), "list");
const one = async (heading: string, cell: string) =>
  (await parse(`name;lon;lat;${heading}\nA;-104.5;37.5;${cell}\n`)).sites[0];
const refusalOf = (content: string | Uint8Array) =>
  parse(content).then(
    () => expect.unreachable(),
    (error) => error,
  );

const PLAIN = "name,longitude,latitude,power_dbm\nPeña,-104.5,37.25,30\nB,-104.75,37.5,12.5\n";
const SITES = [
  { name: "Peña", position: [-104.5, 37.25], status: "applied-for", powerDbm: 30 },
  { name: "B", position: [-104.75, 37.5], status: "applied-for", powerDbm: 12.5 },
];

describe("a CSV file gives the same sites", () => {
  test.each([
    ["plain", PLAIN],
    ["in UTF-16 with tabs", Buffer.from(`\uFEFF${PLAIN.replaceAll(",", "\t")}`, "utf16le")],
    ["in Windows-1252", Buffer.from(PLAIN.replaceAll("\n", "\r\n"), "latin1")],
    ["with semicolons and decimal commas", PLAIN.replaceAll(",", ";").replaceAll(".", ",")],
    ["with Excel's sep= line", `sep=|\n${PLAIN.replaceAll(",", "|")}`],
    [
      "under a title, with empty rows and a footnote",
      `Applications, 2026\n\n${PLAIN.replace("\nB", "\n,,,\nB")}\nSee the register\n`,
    ],
    [
      "with other headings in another order",
      'TX Power [dBm],LAT,Lng,Site Name\n30,37.25,-104.5,Peña\n12.5, 37.5 ,−104.75,"B"',
    ],
    ["with its units in a second row", "Name,Lon,Lat,Power\n,deg,deg,dBW\nPeña,-104.5,37.25,0\nB,-104.75,37.5,-17.5"],
    ["with a row of totals", `${PLAIN}Total,-209.25,74.75,42.5\n`],
    [
      "with degrees, minutes and seconds",
      `name,lon,lat,power_dbm\nPeña,104°30'00"W,37°15'00"N,30\nB,W 104 45,373000N,12.5`,
    ],
    [
      "with those in columns",
      "name,lon_deg,lon_min,lon_dir,lat_deg,lat_min,lat_sec,power_dbm\nPeña,104,30,W,37,15,0,30\nB,104,45,W,37,30,,12.5",
    ],
    ["with the hemisphere in the heading", PLAIN.replace("longitude", "Longitude (°W)").replaceAll("-", "")],
  ])("%s", async (_, content) => expect((await parse(content)).sites).toEqual(SITES));
});

test.each([
  ["Power (W)", "2", { powerDbm: expect.closeTo(33.01, 2) }],
  ["power_mW", "100", { powerDbm: 20 }],
  ["power", "3 dBW", { powerDbm: 33 }],
  ["power_w;power_dbm", "1;30", { powerDbm: 30 }],
  ["E.I.R.P. (dBW)", "20", { eirpDbm: 50 }],
  ["ERP dBm", "20", { eirpDbm: 22.15 }],
  ["Frequency (MHz)", "16,250", { frequencyGhz: 16.25 }],
  ["freq", "15750", { frequencyGhz: 15.75 }],
  ["frequencyGhz", "16.125", { frequencyGhz: 16.125 }],
  ["BW kHz", "1 750", { bandwidthMhz: 1.75 }],
  ["Antenna height (ft)", "100", { heightM: 30.48 }],
  ["gain_dbd", "10", { antenna: { gainDbi: 12.15 } }],
  ["Downtilt", "2", { elevationDeg: -2 }],
  ["Pulse width (µs);PRF (kHz)", "0.5;2", { pulseWidthUs: 0.5, pulseRatePps: 2000 }],
  ["status;pol;system", "Licensed;H;System 4", { status: "existing", polarisation: "horizontal", system: 4 }],
  ["pattern", "ITU-R F.699-8", { antenna: { pattern: "f699" } }],
  ["pattern", "dishes/a.msi", { antenna: { file: "dishes/a.msi" } }],
])("%s of %s is read in the site's units", async (heading, cell, values) =>
  expect(await one(heading, cell)).toMatchObject(values),
);

test.each([
  ["power", "30", /has no unit/],
  ["Power (dBm/MHz)", "30", /not a heading or a unit/],
  ["power_dbm", "2 W", /not in the heading's unit/],
  ["POWER_MW", "2", /megawatts or milliwatts/],
  ["power_w", "0", /over 0/],
  ["power_w", "1,250", /may mean 1250 or 1.250/],
  ["power_w;power_dbm", "1;20", /disagrees/],
  ["bandwidth", "28", /has no unit/],
  ["frequency_ghz", "16000", /if that is in MHz, write 16/],
  ["height_amsl", "2000", /above the ground/],
  ["Teho", "12", /may hold the power or frequency/],
  ["Korkeus (m)", "12", /may hold the height that/],
  ["power_w;Kuvaus;Yksikkö", "2;x;dBW", /holds units/],
  ["frequency_mhz", "16", /from 0.1 to 50 GHz/],
  ["tilt", "2", /up or down/],
  ["status", "unsure", /not "existing", "applied-for" or/],
  ["power_dbm", "12;5", /5 cells under 4 headings/],
])("%s of %s is refused, not guessed", async (heading, cell, message) =>
  expect(one(heading, cell)).rejects.toThrow(message),
);

test("every fault is listed at once, by the row that a spreadsheet shows and the heading as written", async () => {
  const error = await refusalOf(
    "Title\n\nName,Lon,Lat,Power dBm\nA,37.5N,104.5W,30\n\nB,-104,,high\nC,37,-104,300\nD,104 61W,37,1",
  );
  expect(error).toBeInstanceOf(SiteListError);
  expect(error.faults.map(({ row, column }) => `${row} ${column}`)).toEqual([
    ...["4 Lon", "4 Lat", "6 Power dBm", "6 Lat", "7 Lon, Lat", "7 Power dBm", "8 Lon"],
  ]);
  expect(error.message).toMatch(/row 4, column "Lon".*swapped/);
});

test("an open quote cannot swallow the rows after it", async () => {
  await expect(parse('name,lon,lat\n"A,1,2\nB,3,4\n"C",5,6\n')).rejects.toThrow(/row 2.*quote/);
  await expect(parse('name,lon,lat\nA,1,2\n"B,3,4\n')).rejects.toThrow(/row 3.*quote/);
});

test("a row without a place is a fault, and one that is only named like a note is a site", async () => {
  await expect(parse("name,lon,lat\nA,1,2\nB,,\n")).rejects.toThrow(/row 3/);
  expect((await parse("name,lon,lat\nA,1,2\n# 2,1,3\nTotal,1,4\n")).sites).toHaveLength(3);
});

test("unused columns, and blanks that the study will fill, are named", async () => {
  const { warnings } = await parse("name,lon,lat,Owner,power_dbm,Elevation (m)\nA,1,2,X,,300\n");
  expect(warnings.join()).toMatch(/not used: "Owner"\..*"power_dbm" is empty.*row 2/);
});

describe("a workbook", () => {
  const ROWS = [
    ["name", "longitude", "latitude", "power_dbm"],
    ["Peña", -104.5, 37.25, 30],
    ["B", -104.75, "37,5", 12.5],
  ];
  const bookOf = (sheets: Record<string, unknown[][]>, edit = (book) => book) => {
    const book = utils.book_new();
    for (const [name, rows] of Object.entries(sheets)) utils.book_append_sheet(book, utils.aoa_to_sheet(rows), name);
    edit(book);
    return write(book, { type: "buffer", cellStyles: true });
  };
  const withPower = (cell) => bookOf({ S: ROWS }, (book) => (book.Sheets.S.D3 = cell));

  test("is read from the one visible sheet of sites, and the others are named", async () => {
    const { sites, warnings } = await parse(
      bookOf(
        { Cover: [["Hello"]], Old: ROWS, Sites: ROWS },
        (book) => (book.Workbook = { Sheets: [{}, { Hidden: 1 }, {}] }),
      ),
    );
    expect(sites).toEqual(SITES);
    expect(warnings.join()).toMatch(/"Sites" is read, and not "Cover", "Old"/);
    await expect(parse(bookOf({ North: ROWS, South: ROWS }))).rejects.toThrow(/sheets "North", "South"/);
  });

  test("counts hidden rows, and gives a merged cell to each of its rows", async () => {
    const { sites, warnings } = await parse(
      bookOf({ S: [...ROWS.slice(0, 2), ROWS[2].slice(0, 3)] }, (book) =>
        Object.assign(book.Sheets.S, { "!rows": [{}, { hidden: true }], "!merges": [utils.decode_range("D2:D3")] }),
      ),
    );
    expect(sites.map(({ powerDbm }) => powerDbm)).toEqual([30, 30]);
    expect(warnings.join()).toMatch(/Hidden.*row 2/);
  });

  test("gives a formula's value, and refuses an error, a date or a formula with no value", async () => {
    expect((await parse(withPower({ t: "n", v: 12.5, f: "25/2" }))).sites).toEqual(SITES);
    await expect(parse(withPower({ t: "e", v: 0x2a }))).rejects.toThrow(/row 3, column "power_dbm".*#N\/A/);
    await expect(parse(withPower({ t: "n", v: 12, z: "d-mmm" }))).rejects.toThrow(/date/);
    const parts = unzipSync(withPower({ t: "n", v: 12.5, f: "25/2" }));
    const sheet = strFromU8(parts["xl/worksheets/sheet1.xml"]);
    for (const empty of ["", "<v></v>", "<v/>"]) {
      const stripped = { ...parts, "xl/worksheets/sheet1.xml": strToU8(sheet.replace("<v>12.5</v>", empty)) };
      await expect(parse(zipSync(stripped))).rejects.toThrow(/never calculated/);
    }
  });

  test("that is cut short, or says that it unpacks to too much, is refused", async () => {
    const bytes = Buffer.from(bookOf({ S: ROWS }));
    await expect(parse(bytes.subarray(0, 2000))).rejects.toThrow(/damaged/);
    bytes.writeUInt32LE(3e8, bytes.indexOf("PK\x01\x02", 0, "latin1") + 24);
    await expect(parse(bytes)).rejects.toThrow(/unpacks to more than/);
  });
});

describe("JSON", () => {
  const features = SITES.map(({ position, ...properties }) => ({
    type: "Feature",
    geometry: { type: "Point", coordinates: position },
    properties,
  }));
  const collection = (more = {}) => JSON.stringify({ type: "FeatureCollection", features, ...more });

  test("may be GeoJSON points, or a list of sites", async () => {
    expect((await parse(collection())).sites).toEqual(SITES);
    expect((await parse(JSON.stringify(SITES))).sites).toEqual(SITES);
  });

  test("is refused for a line, another CRS or a misspelt key", async () => {
    const line = { type: "Feature", geometry: { type: "LineString", coordinates: [] } };
    await expect(parse(collection({ features: [...features, line] }))).rejects.toThrow(/feature 3.*LineString/);
    await expect(parse(collection({ crs: { properties: { name: "EPSG:3857" } } }))).rejects.toThrow(/WGS 84/);
    await expect(parse(JSON.stringify([{ ...SITES[0], heigthM: 3 }]))).rejects.toThrow(
      /site 1.*did you mean "heightM"/,
    );
  });
});
