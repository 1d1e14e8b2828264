import { InputError } from "../../../terrain/input-error.js";
import { checkRange } from "../argument-checks.js";
import { LevelBullington } from "../bullington-sweep.js";
import { bullingtonPoint, withClutter } from "../bullington.js";
import { type AirEnd, AirGeometry, SHORTEST_SLANT_KM } from "./air-geometry.js";
import { AirLink } from "./air-link.js";
import type { AirConditions, AirEnds, AirPathResult, AirProfile } from "./air-types.js";
import { EFFECTIVE_RADIUS_KM } from "./atmosphere.js";
import { type AirMedium, airMedium, HIGHEST_M, LONGEST_KM, LOWEST_M } from "./medium.js";
import { NO_CROSSOVER_WARNING } from "./smooth-path.js";

export type { AirConditions, AirEnds, AirPathResult, AirProfile };

/** The loss and the true angles of a path with an aircraft at one end or both: P.528-5, and the terrain under it. */
export function airPath(conditions: AirConditions, profile: AirProfile, ends: AirEnds): AirPathResult {
  const medium = airMedium(conditions);
  const summitM = checkedSummitM(profile);
  const geometry = placeEnds(profile, ends);
  const { radar, tx, distanceKm } = geometry;
  const link = new AirLink(medium, radar.heightM, tx.heightM, medium.tracer);
  const smooth = link.at(Math.min(distanceKm, LONGEST_KM));
  geometry.horizonsKm = link.path.horizonsKm;
  [radar.reductionM, tx.reductionM] = [link.radarReductionM, link.txReductionM];
  [radar.bendRad, tx.bendRad] = link.bendsRad(distanceKm);
  geometry.aim();
  geometry.drawSightLine(summitM);

  const obstacle = findObstacle(medium, profile, geometry);
  let terrainLossDb = 0;
  if (obstacle !== undefined && conditions.terrain) {
    geometry.aimOverTerrain();
    if (obstacle.lossDb > 0) {
      const scatterDb = link.at(geometry.horizonsKm + geometry.equivalentGapKm()).excessDb;
      terrainLossDb = Math.max(0, Math.min(obstacle.lossDb, scatterDb - smooth.excessDb));
    }
  }

  const smoothEarthLossDb = smooth.unspreadDb + geometry.spreadingDb();
  const inSight = smooth.mode === "line-of-sight";
  const warnings = warningsOf(geometry, ends);
  if (!inSight && !link.path.crossover.found) warnings.push(NO_CROSSOVER_WARNING);
  return {
    lossDb: smoothEarthLossDb + terrainLossDb,
    smoothEarthLossDb,
    terrainLossDb,
    freeSpaceLossDb: smooth.unspreadFreeSpaceDb + geometry.spreadingDb(),
    gasLossDb: smooth.gasDb,
    mode: smooth.mode,
    lineOfSight: inSight && !obstacle?.blocks,
    radarElevationDeg: radar.elevationDeg,
    txElevationDeg: tx.elevationDeg,
    ...(obstacle !== undefined &&
      (terrainLossDb > 0 || (inSight && obstacle.blocks)) && { obstacleIndex: obstacle.index }),
    earthRadiusKm: EFFECTIVE_RADIUS_KM,
    sightAltitudesM: [radar.sightAltitudeM, tx.sightAltitudeM],
    warnings,
  };
}

function placeEnds({ stepKm, heightsM }: AirProfile, ends: AirEnds): AirGeometry {
  checkRange("radarAltitudeM", ends.radarAltitudeM, -1000, HIGHEST_M);
  checkRange("txAltitudeM", ends.txAltitudeM, -1000, HIGHEST_M);
  const geometry = new AirGeometry();
  const last = heightsM.length - 1;
  geometry.distanceKm = stepKm * last;
  geometry.radar.flies = ends.radarFlies;
  geometry.radar.place(ends.radarAltitudeM, heightsM[0]);
  geometry.tx.flies = ends.txFlies;
  geometry.tx.place(ends.txAltitudeM, heightsM[last]);
  return geometry;
}

interface Obstacle {
  index: number;
  blocks: boolean;
  /** The diffraction loss, before troposcatter limits it. */
  lossDb: number;
}

/** Also sets the geometry's slope excesses. A profile with nothing between its ends has no obstacle. */
function findObstacle(medium: AirMedium, profile: AirProfile, geometry: AirGeometry): Obstacle | undefined {
  const { stepKm, heightsM, clutterM } = profile;
  const { radar, tx } = geometry;
  const steps = heightsM.length - 1;
  if (steps < 2 || geometry.distanceKm < SHORTEST_SLANT_KM) return undefined;
  const wavelengthM = 1000 * medium.wavelengthKm;
  const distancesKm = new Float64Array(steps + 1);
  for (let i = 1; i <= steps; i++) distancesKm[i] = i * stepKm;
  const edge = bullingtonPoint(distancesKm, withClutter(distancesKm, heightsM, clutterM), {
    startAltitudeM: radar.sightAltitudeM,
    endAltitudeM: tx.sightAltitudeM,
    earthRadiusKm: EFFECTIVE_RADIUS_KM,
    wavelengthM,
  });
  geometry.radarSlopeExcess = edge.slopeExcess;
  geometry.txSlopeExcess = edge.endSlopeExcess;
  const level = new LevelBullington(stepKm, EFFECTIVE_RADIUS_KM, wavelengthM);
  const smoothNu = level.nu(steps, radar.sightAltitudeM - radar.floorM, tx.sightAltitudeM - tx.floorM);
  return {
    index: edge.worstIndex,
    blocks: edge.slopeExcess > 0,
    lossDb: geometry.diffractionLossDb(edge.nu, smoothNu),
  };
}

/** The highest point of a profile, clutter included. */
function checkedSummitM({ stepKm, heightsM, clutterM }: AirProfile): number {
  checkRange("stepKm", stepKm, 0, 21_000);
  const count = heightsM.length;
  if (count < 2) throw new InputError(`a profile needs 2 points or more, not ${count}`, "heightsM");
  if (clutterM !== undefined && clutterM.length !== count) {
    throw new InputError(`needs ${count} values, one for each height`, "clutterM");
  }
  let summitM = -Infinity;
  for (let i = 0; i < count; i++) {
    const heightM = clutterM === undefined ? heightsM[i] : heightsM[i] + clutterM[i];
    if (!Number.isFinite(heightM)) throw new InputError("has no height; fill the profile's gaps", `heightsM[${i}]`);
    if (heightM > summitM) summitM = heightM;
  }
  return summitM;
}

function warningsOf({ radar, tx, distanceKm }: AirGeometry, ends: AirEnds): string[] {
  const warnings = [
    ...endWarnings("radar", radar, ends.radarAltitudeM),
    ...endWarnings("transmitter", tx, ends.txAltitudeM),
  ];
  if (radar.flies !== tx.flies && (radar.flies ? tx.altitudeM > radar.altitudeM : radar.altitudeM > tx.altitudeM)) {
    warnings.push(
      "The end on the ground is above the aircraft. P.528 takes it as a mast on a smooth Earth, which sees farther.",
    );
  }
  if (Math.hypot(distanceKm, (tx.altitudeM - radar.altitudeM) / 1000) < SHORTEST_SLANT_KM) {
    warnings.push("The radar and the transmitter are in one place. The loss is that of 1 m, where no model holds.");
  }
  if (distanceKm > LONGEST_KM) {
    warnings.push(
      `The path is over ${LONGEST_KM} km long. Beyond that only free space adds loss, which understates it.`,
    );
  }
  return warnings;
}

function endWarnings(name: string, end: AirEnd, givenAltitudeM: number): string[] {
  const warnings: string[] = [];
  if (end.altitudeM > givenAltitudeM) {
    warnings.push(
      `The ${name} is not ${LOWEST_M} m above the surface, the least that P.528 takes, and was lifted to that.`,
    );
  }
  if (end.floorM < 0) {
    warnings.push(`The ground at the ${name} is below sea level, so P.528 was given its height above that ground.`);
  }
  return warnings;
}
