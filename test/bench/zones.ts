import { readFileSync } from "node:fs";
import path from "node:path";
import { courseBetween, destination } from "../../terrain/geodesy.js";
import { COMMAND, writeStudy } from "../support/command.js";
import { sriLankaStudy } from "../support/studies.js";
import { measure, run } from "./process.js";

export function zones(study: object, cwd: string, runs = 5) {
  return measure(process.execPath, [COMMAND, "zones", writeStudy(cwd, study), "--out", "out"], cwd, runs);
}

export function stagesOf(study: object, cwd: string): [string, number][] {
  return JSON.parse(
    run(process.execPath, [path.join(import.meta.dirname, "stages.js"), writeStudy(cwd, study), "out"], cwd).stdout,
  );
}

/** The wider studies take in India, of which the reference terrain has only a part. */
const beyondTheIsland = (terrain: string) => ({ sources: [terrain], gaps: "sea-level" });

export const tenfoldStudy = (terrain: string) =>
  sriLankaStudy(terrain, {}, { terrain: beyondTheIsland(terrain), area: { radiusKm: 316.2, cellM: 100 } });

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
