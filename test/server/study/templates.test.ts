import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { booleanPointInPolygon, distance } from "@turf/turf";
import { feature } from "topojson-client";
import { expect, test } from "vitest";
import { parseStudy, studyFaults } from "../../../server/study/parse-study.js";
import { hasIllustrativeMask, illustrativeMask, PRESETS } from "../../../server/study/presets.js";
import { newStudy, TEMPLATES } from "../../../server/study/templates.js";
import { InputError } from "../../../terrain/input-error.js";

test.each(TEMPLATES)("the %s template is sound and on tune, and by default downloads nothing", (template) => {
  const { study, terrain } = newStudy({ template });
  const { radars, transmitter } = parseStudy(study);
  expect(transmitter.frequencyGhz).toBeGreaterThan(radars[0].tuningRangeGhz[0]);
  expect(transmitter.frequencyGhz).toBeLessThan(radars[0].tuningRangeGhz[1]);
  expect(terrain).toBe(template === "ship" ? "none" : "sample");
  expect(study.name).toBeUndefined();
});

test("beyond the sample, the terrain is the user's choice, and a download is stated", () => {
  const at = (terrain?) => newStudy({ at: "80.6,7.3", terrain });
  expect(at().study).toMatchObject({ terrain: { sources: ["copernicus-90"] }, radars: [{ position: [80.6, 7.3] }] });
  expect(at().notes.join()).toMatch(/downloads Copernicus.*Amazon/);
  expect(at("own").study.terrain).toBeUndefined();
  expect(at("sea-level").study.terrain).toEqual({ gaps: "sea-level" });
});

test("a name that several towns have takes the largest and says so; a country chooses another", () => {
  const paris = newStudy({ at: "paris" });
  expect(paris.study.radars[0].position).toEqual([expect.closeTo(2.35, 1), expect.closeTo(48.85, 1)]);
  expect(paris.notes[0]).toMatch(/Paris, France.*also Paris, TX, United States/);
  expect(newStudy({ at: "Trinidad, CO, US" }).terrain).toBe("sample");
});

test("a ship starts at sea, near its port", () => {
  const atlas = JSON.parse(readFileSync(createRequire(import.meta.url).resolve("world-atlas/countries-10m.json")));
  const { features } = feature(atlas, atlas.objects.countries);
  for (const [port, country] of [
    ["Galle", "Sri Lanka"],
    ["Bergen, NO", "Norway"],
    ["Rome", "Italy"],
  ]) {
    const [ship, town] = ["ship", "air"].map((template) => newStudy({ template, at: port }).study.radars[0].position);
    const land = features.find(({ properties }) => properties.name === country);
    expect(booleanPointInPolygon(ship, land), port).toBe(false);
    expect(distance(ship, town)).toBeGreaterThan(1);
    expect(distance(ship, town)).toBeLessThan(40);
  }
  expect(newStudy({ template: "ship", at: [180, -30] }).study.radars[0].position).toEqual([180, -30]);
  expect(newStudy({ template: "land", at: [-30, 40] }).notes[0]).toContain("at sea");
});

test.each([
  [{ template: "ship", at: "Denver" }, /^at: a ship must start at sea/],
  [{ template: "boat" }, /^template: must be one of land, ship, air/],
  [{ at: "Walsenb" }, /did you mean Walsenburg/],
  [{ at: "Xqzw" }, /no town called "Xqzw"/],
  [{ at: "37.5,-104.8" }, /longitude first/],
  [{ at: "" }, /must be a town/],
])("%j is refused", (options, message) => {
  expect(() => newStudy(options)).toThrow(message);
  expect(() => newStudy(options)).toThrow(InputError);
});

test.each(PRESETS)("the preset $id is sound across the band, with a mask that spans it", ({ transmitter }) => {
  const radars = [{ system: 6, position: [0, 0], altitudeM: 5000 }];
  for (const frequencyGhz of transmitter.system ? [undefined] : [15.4, 17.3])
    expect(studyFaults({ radars, transmitter: { ...(frequencyGhz && { frequencyGhz }), ...transmitter } })).toEqual([]);
  expect(transmitter.emissionMask.at(-1).offsetMhz).toBeGreaterThan(17_300 - 15_400);
  expect(
    hasIllustrativeMask(parseStudy({ radars, transmitter: { frequencyGhz: 16.4, ...transmitter } }).transmitter),
  ).toBe(true);
});

test("a system's mask has Table 1's widths, and a mask that was edited is the user's own", () => {
  // System 3 is 6.8 MHz wide at −3 dB, and 20 MHz at −20 dB.
  const emissionMask = illustrativeMask(6.8, 3);
  expect(emissionMask.slice(0, 2)).toEqual([
    { offsetMhz: 3.4, levelDb: 0 },
    { offsetMhz: 10, levelDb: -20 },
  ]);
  expect(hasIllustrativeMask({ system: 3, emissionMask: emissionMask.slice(0, 3) })).toBe(false);
  expect(hasIllustrativeMask({ emissionMask: "25, 0" })).toBe(false);
});
