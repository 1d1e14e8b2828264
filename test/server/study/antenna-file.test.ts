import { describe, expect, test } from "vitest";
import { parseAntennaFile } from "../../../server/study/load-study.js";
import { MSI } from "./studies.js";

const read = (content, gainDbi?) => parseAntennaFile(Buffer.from(content), "given", gainDbi);

describe("MSI", () => {
  const PANEL = {
    pattern: "file",
    name: "Panel 15",
    gainDbi: 17.15,
    bandGhz: [16, 16],
    horizontal: [
      [-180, -30],
      [-90, -21],
      [0, 0],
      [90, -20.5],
    ],
    vertical: [
      [-180, -30],
      [-5, -3],
      [0, 0],
      [5, -6],
    ],
  };

  test.each([
    ["as it is", MSI],
    ["with its gain in dBi", MSI.replace("GAIN 15", "Gain 17.15 dBi")],
    ["with its gain in dBd", MSI.replace("GAIN 15", "GAIN\t15dBd")],
    ["from Windows", `\uFEFF${MSI.replaceAll("\n", " \r\n\r\n")}`],
    ["with decimal commas", MSI.replace("90 20.5", "90,0\t20,5").replace("GAIN 15", "GAIN 15,00 dBd")],
    ["with commas between", MSI.replace(/^(\d+) (.*)$/gm, "$1,$2,")],
    ["with 360° repeating 0°", MSI.replace("270 21", "270 21\n360 0")],
    ["with a comment in a code page", Buffer.from(`COMMENT tilt 0°\n${MSI}`, "latin1")],
  ])("a file %s has its gain in dBd, its losses positive and its angles downward", (_, content) => {
    expect(read(content)).toEqual(PANEL);
  });

  test("a gain beside the file stands in for the file's own", () => {
    expect(read(MSI.replace("GAIN 15\n", ""), 20).gainDbi).toBe(20);
  });

  test.each([
    [MSI.replace("GAIN 15\n", ""), /states no gain/],
    [MSI.replace("GAIN 15", "GAIN 15 dBm"), /line 3: the gain/],
    [MSI.replace("GAIN 15", "GAIN 1500"), /no antenna's gain/],
    [MSI.replace("355 6\n", ""), /line 9: VERTICAL announces 4 samples, but 3 follow/],
    [MSI.replace("90 20.5", "90 -20.5"), /line 6: .*positive/],
    [MSI.replace("90 20.5", "90,0,20,5"), /line 6: .*an angle and one value/],
    [MSI.slice(0, MSI.indexOf("VERTICAL")), /no co-polar vertical cut/],
    ["0\n-1\n-2\n", /not an MSI pattern/],
  ])("a faulty file is refused with its cause (%#)", (content, message) => {
    expect(() => read(content)).toThrow(message);
  });
});

describe("NSMA", () => {
  const cut = (plane, polarisation, [below, middle, above]) =>
    `PATCUT:,${plane}\nPOLARI:,${polarisation}\nNUPOIN:,3\nFSTLST:,-10,10\n-10,${below},\n0,${middle},\n10,${above},\n`;
  const file = (units, ...cuts) =>
    `REVNUM:,NSMA WG16.99.050\nMODNUM:,D-30\nGUNITS:,${units}\nPATFRE:,16000\nMDGAIN:,30\n${cuts.join("")}ENDFIL:,EOF\n`;
  const both = (units, values) => file(units, cut("AZ", "V/V", values), cut("EL", "V/V", values));

  test.each([
    ["DBI/DBR", [-20, 0, -6.0206], 30],
    ["DBD/DBR", [-20, 0, -6.0206], 32.15],
    ["DBI/DBI", [10, 30, 23.9794], 30],
    ["DBI/DBD", [7.85, 27.85, 21.8294], 30],
    ["DBI/LIN", [0.1, 1, 0.5], 30],
  ])("the units %s give the same cuts, with up positive", (units, values, gainDbi) => {
    const samples = [
      [-10, -20],
      [0, 0],
      [10, -6.0206],
    ];
    expect(read(both(units, values))).toEqual({
      pattern: "file",
      name: "D-30",
      bandGhz: [16, 16],
      gainDbi,
      horizontal: samples,
      vertical: samples,
    });
  });

  test("several co-polar cuts give their envelope, and a cross-polar one is passed over", () => {
    const cuts = [
      cut("H", "V/V", [-20, 0, -9]),
      cut("H", "H/H", [-15, 0, -12]),
      cut("H", "V/H", [-1, -1, -1]),
      cut("V", "V/V", [-9, 0, -9]),
    ];
    expect(read(file("DBI/DBR", ...cuts)).horizontal).toEqual([
      [-10, -15],
      [0, 0],
      [10, -9],
    ]);
  });

  test("a sample over the stated gain raises the peak", () => {
    expect(read(both("DBI/DBI", [10, 30.5, 10])).gainDbi).toBe(30.5);
  });

  test.each([
    [both("DBI/DBR", [10, 30, 10]), /check GUNITS/],
    [both("DB", [-9, 0, -9]), /line 3: GUNITS must be/],
    [both("DBI/DBR", [-9, 0, -9]).replace("0,0,\n", ""), /NUPOIN announces 3 samples, but 2 follow/],
  ])("a faulty file is refused with its cause (%#)", (content, message) => {
    expect(() => read(content)).toThrow(message);
  });
});
