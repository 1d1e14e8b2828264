import { describe, expect, test } from "vitest";
import { seededRandom } from "../../../support/random.js";
import { csvOf, goodColumns, reviewOf } from "./good-list.js";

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
