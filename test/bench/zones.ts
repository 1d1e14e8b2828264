import { readFileSync } from "node:fs";
import path from "node:path";
import { courseBetween, destination } from "../../terrain/geodesy.js";
import { COMMAND, writeStudy } from "../support/command.js";
import { sriLankaStudy, TRANSMITTER } from "../support/studies.js";
import { measure } from "./process.js";

export const zonesArguments = (study: object, cwd: string) => ["zones", writeStudy(cwd, study), "--out", "out"];

export function zones(study: object, cwd: string, runs = 5) {
  return measure(process.execPath, [COMMAND, ...zonesArguments(study, cwd)], cwd, runs);
}

/** The wider studies take in India, of which the reference terrain has only a part. */
const beyondTheIsland = (terrain: string) => ({ sources: [terrain], gaps: "sea-level" });

export const tenfoldStudy = (terrain: string) =>
  sriLankaStudy(terrain, {}, { terrain: beyondTheIsland(terrain), area: { radiusKm: 316.2, cellM: 100 } });

export const dishStudy = (terrain: string) =>
  sriLankaStudy(
    terrain,
    {},
    {
      terrain: beyondTheIsland(terrain),
      transmitter: { ...TRANSMITTER, powerDbm: 25, antenna: { pattern: "f699", gainDbi: 40 } },
      area: undefined,
    },
  );

/** A link's dish in the hills of the land example, alone and in a table of 9 powers and 4 angles around its own. */
export function separation(cwd: string) {
  const study = JSON.parse(readFileSync(path.resolve(import.meta.dirname, "../../examples/land.json"), "utf8"));
  Object.assign(study.transmitter, { powerDbm: 12, antenna: { pattern: "f699", gainDbi: 37 }, offAxisDeg: 20 });
  const lists = ["--power-dbm", "0,3,6,9,12,15,18,21,24", "--off-axis-deg", "10,20,45,90"];
  const table = measure(process.execPath, [COMMAND, "separation", writeStudy(cwd, study), ...lists, "--json"], cwd, 3);
  return { one: zones(study, cwd, 3), table };
}

export const airborneStudy = (terrain: string) =>
  sriLankaStudy(
    terrain,
    { system: 6, heightM: undefined, altitudeM: 10_000 },
    { terrain: beyondTheIsland(terrain), area: { radiusKm: 556, cellM: 500 } },
  );

/** 100 km along the west coast. */
export const SHIP_ROUTE = [
  [79.8, 6.3],
  [79.6, 7.18],
] as const;

/** A ship's route, against five of its positions run from scratch. */
export function route(terrain: string, cwd: string) {
  const [from, to] = SHIP_ROUTE;
  const ship = { system: 3, position: undefined };
  const whole = zones(
    sriLankaStudy(terrain, { ...ship, route: { type: "LineString", coordinates: [from, to] } }),
    cwd,
    3,
  );
  const { envelope } = JSON.parse(readFileSync(path.join(cwd, "out/summary.json"), "utf8")).radars[0];
  const { azimuthDeg, distanceKm } = courseBetween(from, to);
  const singles = [0, 0.25, 0.5, 0.75, 1].map((share) => {
    const position = destination(from, azimuthDeg, share * distanceKm);
    return zones(sriLankaStudy(terrain, { ...ship, position, headingDeg: azimuthDeg }), cwd, 1).seconds;
  });
  return {
    ...whole,
    ...envelope,
    oneByOneSeconds: (envelope.positions * singles.reduce((a, b) => a + b)) / singles.length,
  };
}
