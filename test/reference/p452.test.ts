import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { p452 } from "../../server/propagation/p452/p452.js";
import { referenceData } from "../support/outside.js";

const RADIANS = Math.PI / 180;
const ZONES = { 1: "coastal", 2: "inland", 3: "sea" };

const rowsOf = (file) =>
  readFileSync(file, "utf8")
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(",").map((cell) => cell.trim()));

/** The latitude halfway along the profile, on the great circle from the transmitter toward the receiver. */
function centreLatitudeDeg(row) {
  const [from, to] = [row["phit_n (deg)"] * RADIANS, row["phir_n (deg)"] * RADIANS];
  const across = (row["phir_e (deg)"] - row["phit_e (deg)"]) * RADIANS;
  const bearing = Math.atan2(
    Math.sin(across) * Math.cos(to),
    Math.cos(from) * Math.sin(to) - Math.sin(from) * Math.cos(to) * Math.cos(across),
  );
  const arc = row.dtot / 2 / 6371;
  return Math.asin(Math.sin(from) * Math.cos(arc) + Math.cos(from) * Math.sin(arc) * Math.cos(bearing)) / RADIANS;
}

function* ituCases(folder) {
  for (const name of readdirSync(path.join(folder, "profiles"))) {
    const points = rowsOf(path.join(folder, "profiles", name)).slice(1);
    const column = (index) => points.map((point) => Number(point[index]));
    const profile = {
      distancesKm: column(0),
      heightsM: column(1),
      clutterM: column(2),
      zones: column(4).map((code) => ZONES[code]),
    };
    const [header, ...results] = rowsOf(path.join(folder, "results", name.replace("profile", "result")));
    for (const cells of results) {
      yield { name, profile, row: Object.fromEntries(header.map((key, index) => [key, Number(cells[index])])) };
    }
  }
}

const MECHANISMS = {
  Lb: "lossDb",
  Lbfsg: "freeSpaceGasLossDb",
  Lb0p: "lineOfSightLossDb",
  Ld50: "medianDiffractionLossDb",
  Ldp: "diffractionLossDb",
  Lbs: "troposcatterLossDb",
  Lba: "ductingLossDb",
};

test("all 595 of the ITU's cases agree within 0.001 dB, in the total and in each mechanism", async (context) => {
  let count = 0;
  let worstDb = 0;
  for (const { name, profile, row } of ituCases(referenceData(context, "p452"))) {
    const result = p452(profile, {
      frequencyGhz: row["f (GHz)"],
      timePercent: row["p (%)"],
      txHeightM: row["htg (m)"],
      rxHeightM: row["hrg (m)"],
      txGainDbi: row["Gt (dBi)"],
      rxGainDbi: row["Gr (dBi)"],
      polarisation: row["pol (1-h/2-v)"] === 1 ? "horizontal" : "vertical",
      txCoastKm: row["dct (km)"],
      rxCoastKm: row["dcr (km)"],
      pressureHpa: row["press (hPa)"],
      temperatureC: row["temp (deg C)"],
      deltaN: row.DN,
      n0: row.N0,
      latitudeDeg: centreLatitudeDeg(row),
    });
    for (const [symbol, field] of Object.entries(MECHANISMS)) {
      const errorDb = Math.abs(result[field] - row[symbol]);
      expect(errorDb, `${symbol} of ${name} at ${row["f (GHz)"]} GHz, ${row["p (%)"]} %`).toBeLessThan(0.001);
      worstDb = Math.max(worstDb, errorDb);
    }
    count++;
  }
  expect(count).toBe(595);
  await context.annotate(`largest difference ${worstDb.toExponential(1)} dB`);
});
